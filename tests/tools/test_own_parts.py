"""Numbers that must hold on any part: competing peaks, corners, loads with fine structure, and parts that lie askew."""

import math

import pytest

from conftest import relative

HELD = "boundaries:\n  top: {{traction: \"{}\"}}\n  bottom: {{displacement: 0}}\n"
SQUARE = [("bottom", 1, 0), ("right", 1, 1), ("top", 0, 1), ("left", 0, 0)]
NOTCHED = [("bottom", 1, 0), ("right", 1, 2), ("top", 0, 2), ("left", 0, 1.1), ("notch", 0, 0.9, 0.15, 1),
           ("left", 0, 0)]
SLIT = [("bottom", 1, 0), ("right", 1, 2), ("top", 0, 2), ("left", 0, 1.1), ("notch", 0.3, 1), ("notch", 0, 0.9),
        ("left", 0, 0)]
PLANE = "--analysis plane-stress --nu 0.3"


def outline(path, holes=(), tip=None, place=lambda x, y: (x, y)):
    def point(x, y):
        return "[{!r}, {!r}]".format(*place(x, y))
    text = f"boundary:\n  start: {point(*path[-1][1:3])}\n  path:\n"
    for name, x, y, *through in path:
        step = f"arc_to: {point(x, y)}, through: {point(*through)}" if through else f"line_to: {point(x, y)}"
        text += f"    - {{name: {name}, {step}}}\n"
    if holes:
        text += "holes:\n" + "".join(f"  - {{name: h{i}, circle: {{centre: {point(x, y)}, radius: {r}}}}}\n"
                                     for i, (x, y, r) in enumerate(holes))
    return text + (f"tip: {point(*tip)}\n" if tip else "")


def summary(sh, part, solve, probe="", model="LIN2"):
    sh.write("part.yaml", part)
    sh(f"meshgen part.yaml | solve --model {model} {solve} -o f.msh")
    return sh.rows(f"probe f.msh --summary {probe} 2>warnings")[0]


@pytest.mark.parametrize("analysis, peak", [("", "T_max"), (PLANE, "T1_max")])
def test_a_rival_peak_on_a_coarser_mesh_is_controlled(sh, analysis, peak):
    holes = [(0.26, 0.5, 0.09), (0.74, 0.5, 0.0903)]
    rough = summary(sh, outline(SQUARE, holes, (0.17, 0.5)), f"{analysis} --accuracy 1e-4", model="NLB3")
    assert "Kt_net is that of the notch at the tip" in sh.read("warnings")
    peaks = sh.rows("probe --peaks f.msh")
    assert [row["boundary"] for row in peaks[:4]].count("h0") == 2 and peaks[0]["x"] > 0.3
    assert peaks[0][peak] == rough[peak] and peaks[0]["status"] == "converged" and peaks[3]["status"] == "unestimated"
    own = min((row for row in peaks if row["boundary"] == "h0"), key=lambda row: row["x"])
    assert relative(rough["Kt_net"] * rough["nominal_net"], own[peak]) < 1e-9
    for rival in peaks[:2]:
        part = outline(SQUARE, holes, (rival["x"], rival["y"]))
        fine = summary(sh, part, f"{analysis} --accuracy 1e-6", model="NLB3")
        assert relative(rough[peak], fine[peak]) < 1e-4 and fine["Kt_net"] > 1


@pytest.mark.parametrize("way_up", [1, -1])
def test_a_shoulder_with_a_rounded_edge_has_the_minor_section(sh, way_up):
    inset = 1 - math.sqrt(0.5)
    path = [("bottom", 1, 0), ("side", 1, 0.9), ("fillet", 1.1, 1, 1 + 0.1 * inset, 1 - 0.1 * inset), ("side", 1.3, 1),
            ("side", 1.5, 1.2, 1.5 - 0.2 * inset, 1 + 0.2 * inset), ("side", 1.5, 2), ("top", 0, 2), ("axis", 0, 0)]
    part = outline(path, place=lambda x, y: (x, way_up * y))
    row = summary(sh, part, "--analysis shaft-bending --nu 0.3 --moment 1 --accuracy 1e-3")
    assert relative(row["minor"], 2) < 1e-9 and relative(row["nominal_net"], 4 / math.pi) < 1e-9


@pytest.mark.parametrize("angle", [110, 145, 172])
@pytest.mark.parametrize("model", ["LIN2", "NLS2"])
def test_two_tractions_fix_the_peak_at_a_convex_corner(sh, angle, model):
    drop = 0.1 * math.tan(math.radians(180 - angle))
    path = [("bottom", 1, 0), ("right", 1, 1 - drop), ("chamfer", 0.9, 1), ("top", 0, 1), ("left", 0, 0)]
    sh.write("p.yaml", HELD.format("F"))
    row = summary(sh, outline(path), "--problem p.yaml --accuracy 1e-3", model=model)
    assert relative(row["T_max"], 1e8 / math.sin(math.radians(angle))) < 1e-9
    assert (row["T_max_x"], row["T_max_y"]) == (0.9, 1)
    corner = sh.rows("probe --at 0.9,1 f.msh")[0]
    assert relative(math.hypot(corner["T13"], corner["T23"]), row["T_max"]) < 1e-12


def test_a_loaded_wedge_in_the_plane_has_levys_peak(sh):
    angle = math.radians(165)
    path = [("bottom", 1, 0), ("right", 1, 1 + 0.4 * math.tan(angle)), ("chamfer", 0.6, 1), ("top", 0, 1),
            ("left", 0, 0)]
    sh.write("p.yaml", "boundaries:\n  top: {pressure: F}\n  bottom: symmetry\n  left: symmetry\n")
    row = summary(sh, outline(path), f"{PLANE} --problem p.yaml --accuracy 1e-4")
    assert row["T3_min"] <= -1e8 * (1 - 1e-7) and row["status"] == "converged"
    # On the loaded flank, with Tθθ = −F, the stress along it is F ω / (tan ω − ω).
    along = 1e8 * angle / (math.tan(angle) - angle)
    assert row["mises_max"] >= math.sqrt(along ** 2 + 1e16 + 1e8 * along) * (1 - 1e-7)


def test_a_narrow_bump_carries_the_peak(sh):
    sh.write("p.yaml", HELD.format("F + 5*F*exp(-((x - 0.4127)/5e-5)^2)"))
    row = summary(sh, outline(SQUARE, [(0.6, 0.4, 0.1)]), "--problem p.yaml --accuracy 1e-3")
    assert 6e8 * (1 - 1e-3) < row["T_max"] < 6.01e8 and abs(row["T_max_x"] - 0.4127) < 1e-5


@pytest.mark.parametrize("extra, force", [("abs(x - 0.313) < 2e-5 ? F/4e-5 : 0", 1), ("F*abs(x - 0.3)", 0.29),
                                          ("F*sqrt(max(0, 0.01 - (x - 0.52)^2))", math.pi * 0.005)])
def test_steps_kinks_and_cusps_are_integrated(sh, extra, force):
    sh.write("part.yaml", outline(SQUARE))
    sh.write("p.yaml", HELD.format(f"F + ({extra})"))
    ends = sh.rows("meshgen part.yaml --size 0.4 | solve --model LIN2 --problem p.yaml | probe --at 0,1 --at 1,1")
    assert relative(ends[0]["A"] - ends[1]["A"], 1e8 * (1 + force)) < 1e-8


@pytest.mark.parametrize("traction", ["x < 0.43 ? F : 0", "abs(x - 0.43) < 1e-4 ? 30*F : F"])
def test_a_step_in_a_formula_is_singular(sh, traction):
    sh.write("part.yaml", outline(SQUARE))
    sh.write("p.yaml", HELD.format(traction))
    sh.refuses("meshgen part.yaml | solve --model LIN2 --problem p.yaml --accuracy 0.1", "singular at (0.4")


def test_a_mild_step_leaves_the_notch_its_peak_and_is_named(sh):
    sh.write("p.yaml", HELD.format("x < 0.81 ? F : 1.2*F"))
    part = outline(SQUARE, [(0.4, 0.4, 0.1)])
    rough = summary(sh, part, "--problem p.yaml --accuracy 1e-3")
    assert "singular at (0.81, 1)" in sh.read("warnings")
    assert relative(rough["T_max"], summary(sh, part, "--problem p.yaml --accuracy 1e-7")["T_max"]) < 1e-3


def test_the_domain_of_j_holds_no_load_and_no_other_tip(sh):
    sh.write("p.yaml", "boundaries:\n  top: {traction: F}\n  bottom: {traction: -F}\n"
                       "  notch: {traction: \"-ny*30*F*max(0, 1 - abs(x - 0.41)/0.001)\"}\n")
    sh("meshgen --shape crack | solve --model LIN2 --problem p.yaml --accuracy 1e-4 -o f.msh")
    wide, narrow = (sh.rows(f"probe --summary {option} f.msh")[0] for option in ("", "--j-radius 0.01"))
    assert wide["J_radius"] < 0.089 and relative(wide["J"], narrow["J"]) < 1e-4
    sh.refuses("probe --summary --j-radius 0.2 f.msh", "--j-radius")
    slit = "slits: [{start: [0.45, 0.5], path: [{line_to: [0.55, 0.5]}]}]\ntip: [0.55, 0.5]\n"
    sh.write("part.yaml", outline(SQUARE) + slit)
    row = sh.rows("meshgen part.yaml | solve --model LIN2 --accuracy 1e-4 | probe --summary")[0]
    assert row["J_radius"] < 0.1 and relative(row["J"], row["K3"] ** 2 / (2 * 21.75e9)) < 1e-4
    assert relative(row["K3"], 1e8 * math.sqrt(math.pi * 0.05)) < 0.01


def placed(degrees, mirror):
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return lambda x, y: (3 + c * mirror * x - s * y, -7 + s * mirror * x + c * y)


@pytest.mark.parametrize("analysis, intensity", [("", "K3"), (PLANE, "K1")])
@pytest.mark.parametrize("path, tip", [(NOTCHED, (0.15, 1)), (SLIT, (0.3, 1))])
def test_the_numbers_do_not_depend_on_how_the_part_lies(sh, analysis, intensity, path, tip):
    options = (f"{analysis} --accuracy 1e-4", "--critical-distance 0.02 --sed-radius 0.02")
    upright = summary(sh, outline(path, tip=tip), *options)
    names = ["T_point", "T_line", "SED", *(["Kt_gross", "Kt_net"] if path is NOTCHED else ["J", intensity])]
    for place in (placed(37, 1), placed(90, -1), placed(200, -1)):
        row = summary(sh, outline(path, tip=tip, place=place), *options)
        row[intensity] = abs(row[intensity])
        for name in names:
            assert relative(row[name], upright[name]) < 2e-4, name


def test_a_load_round_a_corner_has_no_nominal_stress(sh):
    sh.write("p.yaml", "boundaries: {top: {traction: F}, right: {traction: -F}}\n")
    part = outline(SQUARE, [(0.5, 0.5, 0.1)])
    assert math.isnan(summary(sh, part, "--problem p.yaml --accuracy 1e-2")["Kt_gross"])
    assert "--nominal" in sh.read("warnings")
    row = sh.rows("probe --summary --nominal 50MPa f.msh")[0]
    assert row["Kt_gross"] == row["T_max"] / 5e7


def test_a_reversed_load_is_pointed_out(sh):
    done = sh.run("meshgen --alpha 90 --rc 0.01 | solve --model LIN2 --load=-100MPa --accuracy 1e-4 | probe --summary "
                  "--columns T_max,e_max")
    assert "negative extreme" in done.stderr
    stress, strain = map(float, done.stdout.splitlines()[1].split(","))
    assert relative(stress, 836237522) < 1e-4 and relative(strain, stress / (2 * 21.75e9)) < 1e-12


def test_a_missing_tip_is_named_only_when_it_is_missed(sh):
    summary(sh, outline(SQUARE, [(0.5, 0.5, 0.1)]), "--accuracy 1e-2")
    assert sh.read("warnings") == ""
    assert "no tip" in sh.run("probe --summary --columns Kt_net f.msh").stderr
    sh.refuses("probe --summary --sed-radius 1mm f.msh", "no tip")


HOLED = """SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Disk(2) = {0.5, 0.5, 0, 0.1};
BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}
Mesh.MeshSizeMax = 0.2; Mesh.MeshSizeFromCurvature = %d;
"""
SHEARED = 'boundaries: {others: {traction: "abs(x - 0.5) + abs(y - 0.5) > 0.3 ? F * ny : 0"}}\n'


@pytest.mark.parametrize("order, sides", [(1, 60), (1, 500), (2, 8)])
def test_a_coarse_curve_gets_advice_and_is_not_called_sharp(sh, order, sides):
    sh.write("part.geo", HOLED % sides)
    sh.write("p.yaml", SHEARED + "tip: [0.6, 0.5]\n")
    sh(f"gmsh -2 -order {order} -v 1 part.geo -o part.msh")
    sh.refuses("solve part.msh --problem p.yaml --model LIN2 --accuracy 1e-4", "higher order", status=1)
    done = sh.run("solve part.msh --problem p.yaml --model LIN2 | refine --uniform | solve | probe --summary")
    assert "higher order" in done.stderr and "sharp" not in done.stderr


def test_points_on_the_true_curve_are_on_the_meshed_one(sh):
    sh.write("part.geo", HOLED % 12)
    sh.write("p.yaml", SHEARED)
    sh("gmsh -2 -order 2 -v 1 part.geo -o part.msh && solve part.msh --problem p.yaml --model LIN2 -o f.msh")
    points = " ".join(f"--at {0.5 + 0.1 * math.cos(i / 7)!r},{0.5 + 0.1 * math.sin(i / 7)!r}" for i in range(44))
    assert all(math.isfinite(row["T23"]) for row in sh.rows(f"probe {points} f.msh"))
    assert math.isnan(sh.rows("probe --at 0.59,0.5 f.msh")[0]["T23"])


def test_max_steps_leaves_linear_models_alone(sh):
    sh("meshgen --alpha 90 --rc 0.01 -o m.msh && solve m.msh --model LIN2 --max-steps 1 -o f.msh")
    sh.refuses("solve m.msh --model NLS2 --max-steps 1", "--max-steps is too low", status=1)


@pytest.mark.parametrize("formula, value", [("5 N/mm2 * x", 2.5e6), ("F * x / (500000 µm)", 1e8), ("F * sin(30°)", 5e7),
                                            ("F * cos(60 deg)", 5e7), ("F * (0.5 && 1)", 1e8), ("F * (0 || 0.2)", 1e8)])
def test_formulas_take_every_unit(sh, formula, value):
    sh.write("part.yaml", outline(SQUARE))
    sh.write("p.yaml", HELD.format(formula))
    row = sh.rows("meshgen part.yaml --size 0.5 | solve --model LIN2 --problem p.yaml | probe --at 0.5,1")[0]
    assert relative(row["T23"], value) < 1e-9


def test_a_table_has_units_and_the_digits_of_its_estimate(sh):
    sh("meshgen --alpha 90 --rc 0.01 | solve --model LIN2 --accuracy 1e-6 -o f.msh")
    digits = int(-math.log10(sh.rows("probe --summary f.msh")[0]["T23_max_error"]))
    shown = sh("probe --summary --table --columns T_max,x_max f.msh").split()[:3]
    assert digits >= 6 and shown == ["T_max", f"{836.237522:.{digits}g}", "MPa"]
    *headings, x, _ = sh("probe --at 0.6,0.5 --table --columns x,T23 f.msh").split()
    assert headings == ["x", "T23", "mm", "MPa"] and float(x) == 600
    sh.refuses("probe --summary --columns Tmaxx f.msh", "T_max")


GROOVE = "meshgen --shape groove --minor 0.8 --rc 0.05"


def test_a_shaft_needs_its_analysis_named(sh):
    sh(f"{GROOVE} -o m.msh")
    sh.refuses("solve m.msh --model LIN2", "--analysis", "axisymmetric")
    sh.refuses("solve m.msh --model LIN2 --analysis section-torsion --torque 1", "shaft-torsion")
    done = sh.run("solve m.msh --model LIN2 --analysis shaft-torsion --torque 5 | "
                  "solve --analysis axisymmetric --nu 0.3")
    assert "torque is dropped" in done.stderr


def test_a_pressed_shaft_has_the_factor_and_place_of_a_pulled_one(sh):
    pulled, pressed = (sh.rows(f"{GROOVE} | solve --model LIN2 --nu 0.3 --analysis axisymmetric --force={force} "
                               "--accuracy 1e-4 | probe --summary")[0] for force in ("2MN", "-2MN"))
    assert relative(pressed["Kt_net"], pulled["Kt_net"]) < 1e-4 and relative(pressed["x_min"], pulled["x_max"]) < 1e-6


def test_the_weakest_section_of_a_ring_crack_is_its_neck(sh):
    row = sh.rows("meshgen --shape groove --minor 0.5 --rc 0 | solve --model LIN2 --nu 0.3 --analysis axisymmetric "
                  "--load=-1e8 | probe --summary 2>warnings")[0]
    assert (row["minor"], row["nominal_net"], row["nominal_gross"]) == pytest.approx((0.5, -1e8, -0.25e8), rel=1e-9)
    assert "pass through each other" in sh.read("warnings")


def test_a_cantilever_is_bent_and_twisted_like_a_free_shaft(sh):
    sh.write("p.yaml", "boundaries: {bottom: {displacement: 0}}\n")
    free, held = (sh.rows(f"{GROOVE} | solve --model LIN2 --nu 0.3 --analysis shaft-bending --moment 3e6 --torque 2e6 "
                          f"{problem} --accuracy 1e-3 | probe --summary")[0] for problem in ("", "--problem p.yaml"))
    assert relative(held["Kt_net"], free["Kt_net"]) < 1e-3


def test_a_field_keeps_its_order(sh):
    sh("meshgen --alpha 90 --rc 0.1 --size 0.5 | solve --analysis plane-stress --model LIN2 --nu 0.3 --order 2 | "
       "refine | solve -o f.msh")
    assert sh("fieldconv f.msh --to edges").splitlines()[0].endswith("order 2")


def test_a_load_on_the_axis_is_refused(sh):
    sh.write("part.yaml", outline(SQUARE))
    sh.write("p.yaml", "boundaries: {left: {pressure: F}}\n")
    sh.refuses("meshgen part.yaml | solve --analysis axisymmetric --model LIN2 --nu 0.3 --problem p.yaml",
               "on the axis")


def test_under_a_reversed_load_the_maximum_of_t23_is_at_a_free_corner(sh):
    path = [("bottom", 1, 0), ("right", 1.03, 0.5), ("right", 1, 1), ("top", 0, 1), ("left", 0, 0)]
    row = summary(sh, outline(path), "--load=-1e8 --accuracy 1e-4")
    assert (row["T23_max"], row["x_max"]) == (0, 1.03)


def test_a_tip_at_no_peak_has_no_net_factor(sh):
    row = summary(sh, outline(SQUARE, [(0.5, 0.5, 0.1)], (0.5, 0.6)), f"{PLANE} --accuracy 1e-3")
    assert math.isnan(row["Kt_net"]) and row["Kt_gross"] > 3 and "at no peak" in sh.read("warnings")


def test_a_peak_at_a_jump_in_curvature_stops_at_rounding(sh):
    """Under the reversed load T23 is largest where the arc ends, and the shift costs three digits there."""
    path = [("bottom", 1, 0), ("right", 1, 1), ("top", 0, 1), ("left", 0, 0.46), ("notch", 0.3, 0.5), ("notch", 0, 0.2),
            ("left", 0, 0)]
    part = outline(path, place=lambda x, y: (x + 1000, y + 1000))
    sh.write("part.yaml", part.replace("1000.5]", "1000.5], round: 0.005"))
    done = sh.run("meshgen part.yaml --size 0.3 | solve --model LIN2 --load=-1e8 --accuracy 1e-7 -v", status=1)
    assert "rounding is reached" in done.stderr and done.stderr.count("DOFs, error") < 9
