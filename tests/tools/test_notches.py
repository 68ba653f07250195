"""probe --notches: each hot spot has a row, and every column belongs to it."""

import math

import numpy as np
import pytest

from solids import ELASTIC, F, STEEL, YOUNG, at, check, circle, columns, pipeline, rectangle, turned

MM = 1e-3
ROW = ["T_peak", "mises", "radius", "nominal", "Kt", "gradient", "T_point", "T_line", "SED"]
DEPTHS = "--critical-distance 0.1mm --sed-radius 0.2mm"


def outline(*corners, place=list, **more):
    """From corners (name of the side that ends there, x, y) in mm, with a fourth entry the radius that rounds it."""
    def step(name, x, y, radius=None):
        return {"name": name, "line_to": place([x * MM, y * MM]), **({"round": radius * MM} if radius else {})}
    return {"boundary": {"start": place([value * MM for value in corners[-1][1:3]]),
                         "path": [step(*corner) for corner in corners]}, **more}


def notches(sh, shape, options, probe="", **more):
    sh(pipeline(sh, shape, options, **more) + " -o f.msh")
    return sh.rows(f"probe --notches f.msh {probe} 2>warnings")


def summary(sh, probe=""):
    return sh.rows(f"probe --summary f.msh {probe} 2>warnings")[0]


def same_row(row, other, tolerance=2e-4):
    for name in ROW:
        check(row[name], other[name], 50 * tolerance if name == "gradient" else tolerance)


def shaft(*flank, bore=0):
    return outline(("bottom", flank[0][1], 0), *flank, ("top", bore, flank[-1][2]), ("bore", bore, 0))


SHOULDER = [("side", 16, 160, 1), ("side", 20, 160), ("side", 20, 320)]
COLLAR = [("f", 16, 100, 1), ("g", 22, 100, 1), ("g", 22, 90), ("side", 30, 90), ("side", 30, 180)]
TWO_GROOVES = [("side", 20, 60), ("ring", 18.75, 60, 0.2), ("ring", 18.75, 61.85, 0.2), ("ring", 20, 61.85),
               ("side", 20, 150), ("vee", 19, 153, 2), ("vee", 20, 156), ("side", 20, 240)]
PULLED = {"boundaries": {"top": {"pressure": -F}, "bottom": {"pressure": -F}}}
BENT = "shaft-bending --moment 400Nm --accuracy 1e-4"


def bending(diameter, bore=0):
    return 32 * 400 * diameter * MM / (math.pi * ((diameter * MM)**4 - (bore * MM)**4))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_hole_has_two_rows_with_kirschs_values(sh, sign):
    plate = {"boundary": rectangle(-500, -500, 500, 500), "holes": [circle(1, name="bore")]}
    rows = notches(sh, plate, f"plane-stress --load={sign * F} --accuracy 1e-6", "--critical-distance 0.4")
    assert [(row["notch"], row["boundary"], row["status"]) for row in rows] == [(n, "bore", "converged")
                                                                                for n in (1, 2)]
    check(sorted(columns(rows, "x")), [-1, 1], 1e-6)
    for row in rows:
        check([row["T_peak"] / sign, row["mises"]], 3 * F, 2e-5)
        check([row["radius"], row["nominal"] * 0.998 / (sign * F), row["Kt"] * row["nominal"] / row["T_peak"]], 1, 1e-9)
        check(row["gradient"], 7 / 3, 1e-3)
        check(row["T_point"], sign * F * (1 + 1 / (2 * 1.2**2) + 3 / (2 * 1.2**4)), 3e-5)
        check(row["T_line"], sign * F * (1.8 - 1 / (2 * 1.8) - 1 / (2 * 1.8**3)) / 0.8, 3e-5)
        check(sorted([row["section_x0"], row["section_x1"]]), [-500, 500], 1e-9)


def test_a_sheared_hole_has_four_rows_and_no_nominal_stress(sh):
    plate = {"boundary": rectangle(-500, -500, 500, 500), "holes": [circle(1)]}
    shear = {"boundaries": {side: {"traction": ["F * ny", "F * nx"]} for side in ("top", "bottom", "left", "right")}}
    rows = notches(sh, plate, "plane-stress --accuracy 1e-4", problem=shear)
    check(sorted(columns(rows, "T_peak")), np.array([-4, -4, 4, 4]) * F, 1e-4)
    assert np.isnan(columns(rows, "nominal", "Kt", "section_x0")).all() and "--section" in sh.read("warnings")


@pytest.mark.parametrize("analysis", ["axisymmetric --force 50kN", "shaft-torsion --torque 300Nm",
                                      "shaft-bending --moment=-300Nm --torque 200Nm --force 10kN"])
def test_a_drawn_shaft_gives_the_standard_parts_row_either_way_up(sh, analysis):
    options = f"{analysis} --accuracy 1e-5"
    [built_in] = notches(sh, "--shape shoulder --diameter 40mm --minor 32mm --rc 1mm", options, DEPTHS)
    own = summary(sh, DEPTHS)
    check([own["T_point"] / built_in["T_point"], own["T_line"] / built_in["T_line"], own["SED"] / built_in["SED"],
           own["Kt_net"] / built_in["Kt"]], 1, 1e-9)
    upside_down = [("side", 20, 160), ("side", 16, 160, 1), ("side", 16, 320)]
    for flank in (SHOULDER, upside_down):
        [drawn] = notches(sh, shaft(*flank), options, DEPTHS)
        same_row(drawn, built_in)


@pytest.mark.parametrize("degrees, mirrored", [(0, False), (37, True), (200, False)])
def test_a_flat_bar_gives_the_row_of_its_half_however_it_lies(sh, degrees, mirrored):
    options = "plane-strain --accuracy 1e-5"
    [half] = notches(sh, "--shape shoulder --diameter 40mm --minor 32mm --rc 1mm", options, DEPTHS)
    bar = outline(("bottom", 16, 0), *SHOULDER, ("top", -20, 320), ("side", -20, 160), ("side", -16, 160, 1),
                  ("side", -16, 0), place=lambda point: turned(point, degrees, mirrored),
                  tip=turned([16 * MM, 160 * MM], degrees, mirrored))
    pull = {"boundaries": {"top": {"pressure": -0.8 * F}, "bottom": {"pressure": -F}}}
    rows = notches(sh, bar, options, DEPTHS, problem=pull)
    assert len(rows) == 2
    for row in rows:
        same_row(row, half)
    check(summary(sh)["Kt_net"], half["Kt"], 1e-4)  # the ligament leaves the tip at 45°


@pytest.mark.parametrize("planes", [["left"], ["bottom"], ["left", "bottom"]])
def test_a_hole_that_mirrors_cut_keeps_its_row(sh, planes):
    options, depths = "plane-stress --accuracy 1e-5", "--critical-distance 0.02 --sed-radius 0.05"
    whole = notches(sh, {"boundary": rectangle(-1, -2, 1, 2), "holes": [circle(0.3)]}, options, depths)[0]
    x, y = (0 if "left" in planes else -1), (0 if "bottom" in planes else -2)
    steps = [{"name": "right", "line_to": [1, 2]}, {"name": "top", "line_to": [x, 2]}]
    if x == 0:
        end = [0.3, 0] if y == 0 else [0, -0.3]
        steps += [{"name": "left", "line_to": [0, 0.3]},
                  {"name": "hole", "arc_to": end, "through": turned([0.3, 0], 45)}]
        steps += [] if y == 0 else [{"name": "left", "line_to": [0, y]}]
    else:
        steps += [{"name": "free", "line_to": [x, 0]}, {"name": "bottom", "line_to": [-0.3, 0]},
                  {"name": "hole", "arc_to": [0.3, 0], "through": [0, 0.3]}]
    part = {"boundary": {"start": [1, y], "path": [*steps, {"name": "bottom", "line_to": [1, y]}]}}
    problem = {"boundaries": PULLED["boundaries"] | {plane: "symmetry" for plane in planes}}
    rows = notches(sh, part, options, depths, problem=problem)
    assert len(rows) == (1 if x == 0 else 2)
    same_row(rows[0], whole)


def test_an_overhang_is_no_part_of_the_section(sh):
    fillet, corner = notches(sh, shaft(*COLLAR), BENT)
    check([fillet["nominal"], summary(sh)["nominal_net"]], bending(32), 1e-9)
    check([fillet["Kt"], summary(sh)["Kt_net"], summary(sh)["minor"] / 0.032 * 2.774], 2.774, 5e-4)
    check(columns([fillet], "section_x0", "section_y0", "section_x1", "section_y1"), np.array([16, 99, 0, 99]) * MM,
          1e-8)
    assert math.isnan(corner["nominal"]) and math.isnan(corner["Kt"])
    warnings = sh.run("probe --notches f.msh").stderr
    assert "notch 2: nominal and Kt are nan: the section there carries no load" in warnings


def test_an_overhang_is_no_part_of_a_sharp_notchs_section(sh):
    sharp = shaft(*(corner[:3] for corner in COLLAR)) | {"tip": [16 * MM, 100 * MM]}
    assert [row["status"] for row in notches(sh, sharp, BENT)] == ["singular"] * 2
    check(summary(sh)["nominal_net"], bending(32), 1e-9)


@pytest.mark.parametrize("analysis", ["plane-strain", "anti-plane"])
def test_an_attachment_carries_no_load(sh, analysis):
    joint = outline(("bottom", 12, 0), ("toe", 12, 86, 1), ("weld", 20, 94, 1), ("rib", 72, 94), ("rib", 72, 106),
                    ("weld", 20, 106, 1), ("toe", 12, 114, 1), ("side", 12, 200), ("top", 0, 200), ("back", 0, 0),
                    tip=[12 * MM, 86 * MM])
    rows = notches(sh, joint, f"{analysis} --accuracy 1e-4")
    row = summary(sh)
    check([*columns(rows[:2], "nominal"), row["nominal_net"], row["nominal_gross"]], F, 1e-8)
    check([rows[1]["Kt"], row["Kt_gross"], row["Kt_net"]], rows[0]["Kt"], 1e-4)
    assert np.isnan(columns(rows[2:], "nominal")).all()


def test_a_notch_opposite_a_rib_has_no_evident_section_until_one_is_given(sh):
    plate = outline(("bottom", 12, 0), ("rib", 12, 95, 2), ("rib", 60, 95), ("rib", 60, 105), ("rib", 12, 105, 2),
                    ("side", 12, 200), ("top", 0, 200), ("back", 0, 104), ("vee", 4, 100, 1), ("vee", 0, 96),
                    ("back", 0, 0))
    row = notches(sh, plate, "plane-stress --accuracy 1e-3")[0]
    assert row["boundary"] == "vee" and math.isnan(row["Kt"]) and "far side steps out" in sh.read("warnings")
    for section in ("0,50mm,12mm,50mm", "20mm,50mm,-5mm,50mm"):
        check(sh.rows(f"probe --notches f.msh --section {section}")[0]["nominal"], F, 1e-8)
    check(sh.rows("probe --notches f.msh --section 2mm,50mm,6mm,50mm")[0]["nominal"], F, 1e-3)
    assert sh.rows("probe --notches f.msh --nominal 50MPa")[0]["Kt"] == row["T_peak"] / 5e7
    sh.refuses("probe --notches f.msh --section 30mm,0,40mm,0", "misses the body")
    sh.refuses("probe --notches f.msh --section 0,0,1,0 --nominal 1MPa", "--section", "--nominal")


@pytest.mark.parametrize("held", [False, True])
def test_a_cantilevers_notches_have_the_stress_of_their_own_edge(sh, held):
    bar = outline(("bottom", 5, 0), ("side", 5, 29), ("a", 3.5, 30, 0.5), ("a", 5, 31), ("side", 5, 60),
                  ("top", -5, 60),
                  ("side", -5, 31), ("b", -3.5, 30, 0.5), ("b", -5, 29), ("side", -5, 0), tip=[3.5 * MM, 30 * MM])
    shear = "6e6 * (0.25 - (x / 10 mm)^2)"
    bottom = {"displacement": 0} if held else {"traction": [shear, "-72e6 * x / 10 mm - 1e6"]}
    problem = {"boundaries": {"top": {"traction": [f"-{shear}", 1e6]}, "bottom": bottom}}
    rows = notches(sh, bar, "plane-stress --accuracy 1e-4", problem=problem)
    width = 2 * (3.5 + 0.5 * (math.hypot(1.5, 1) - 1)) / 10  # in widths of the bar
    expected = 1e6 * (1 / width + np.array([1, -1]) * 6 * 3 / width**2)
    assert list(columns(rows, "boundary")) == ["a", "b"]
    check(columns(rows, "nominal"), expected, 1e-8)
    check(summary(sh)["nominal_net"], expected[0], 1e-8)


def test_an_eccentric_force_bends_the_rows_section_and_not_the_summarys(sh):
    [row] = notches(sh, "--shape u --rc 0.05 --depth 0.2 --height 4", "plane-stress --accuracy 1e-5")
    check(row["nominal"], F / 0.8 + 6 * F * 0.1 / 0.8**2, 1e-9)
    check(summary(sh)["nominal_net"], F / 0.8, 1e-5)


def test_a_lugs_section_is_square_to_its_pin(sh):
    ring = {"boundary": circle(2, name="rim"), "holes": [circle(1, name="bore")]}
    pins = {"boundaries": {"bore": {"pressure": "F * abs(ny)^3"}}}
    row = notches(sh, ring, "plane-stress --accuracy 1e-4", problem=pins)
    pulled = next(each for each in row if each["T_peak"] > 0)
    check(pulled["nominal"], F * 3 * math.pi / 8 / 2, 1e-6)
    check(pulled["section_y0"], 0, 1e-3, scale=1)


def test_each_of_several_notches_is_controlled_and_as_it_is_alone(sh):
    rows = notches(sh, shaft(*TWO_GROOVES, bore=10), BENT, DEPTHS)
    assert [row["boundary"] for row in rows] == ["ring", "ring", "vee"]
    assert all(row["status"] == "converged" and row["error"] <= 1e-4 for row in rows)
    check(rows[0]["nominal"], bending(37.5, 20), 1e-9)
    tip = f"--tip {rows[2]['x']},{rows[2]['y']} {DEPTHS}"
    both = summary(sh, tip)
    assert "Kt_net is that of the notch at the tip" in sh.read("warnings")
    check(both["T1_max"], rows[0]["T_peak"], 1e-8)
    [alone] = notches(sh, shaft(*TWO_GROOVES[4:], bore=10), BENT.replace("1e-4", "1e-6"), DEPTHS)
    same_row(rows[2], alone)
    own = summary(sh, tip)
    for name in ("Kt_net", "Kt_gross", "minor", "gradient", "surface_90", "volume_90", "T_neuber", "T_point", "SED"):
        check(both[name], own[name], 1e-2 if name.endswith("90") or name == "gradient" else 2e-4)


def test_a_low_notch_has_its_own_error_and_is_controlled_by_name(sh):
    part = shaft(("side", 10, 60, 0.5), ("side", 24, 60), ("side", 24, 120), ("low", 22, 122, 1), ("low", 24, 124),
                 ("side", 24, 200)) | {"size": 0.08}
    options = "axisymmetric --force 10kN --accuracy 1e-6"
    loose = notches(sh, part, options)[1]
    assert loose["status"] == "inaccurate" and "solve --notches" in sh.read("warnings")
    named = notches(sh, part, options + " --notches low")[1]
    assert named["status"] == "converged" and named["error"] <= 1e-6 < loose["error"]
    check(loose["T_peak"], named["T_peak"], loose["error"])
    assert "no rounded notch" in sh.run(pipeline(sh, part, options.replace("1e-6", "1e-2") + " --notches top")).stderr
    sh.refuses(pipeline(sh, part, options + " --notches lwo"), "lwo")


def test_a_sharp_step_has_a_row_and_does_not_stop_the_fillets_accuracy(sh):
    fillet, step = notches(sh, shaft(*SHOULDER, ("side", 28, 320), ("side", 28, 400)), BENT)
    assert (fillet["status"], step["status"], step["radius"]) == ("converged", "singular",
                                                                  0) and math.isnan(step["T_peak"])
    check([step["x"], step["y"]], [20 * MM, 320 * MM], 1e-12)
    check(fillet["Kt"], 2.51510, 1e-4)


def test_a_cracks_row_has_the_stresses_of_its_intensity(sh):
    [row] = notches(sh, "--shape crack", "plane-strain --accuracy 1e-5", "--critical-distance 1e-4")
    intensity = summary(sh)["K1"] / math.sqrt(2 * math.pi)
    check([row["T_point"] * math.sqrt(5e-5), row["T_line"] * math.sqrt(2e-4) / 2], intensity, 3e-3)


def test_a_peak_below_the_surface_is_its_notchs(sh):
    groove = "--shape u --rc 0.02 --depth 0.2 --height 3"
    [row] = notches(sh, groove, "plane-strain --load 150MPa --accuracy 1e-4", "--critical-distance 1e-7", law=STEEL)
    whole = summary(sh)
    assert (row["T_peak"], row["mises"], row["gradient"]) == (whole["T1_max"], whole["mises_max"], 0)
    assert row["x"] > 0.203 and row["radius"] == pytest.approx(0.02)
    check(row["T_point"], at(sh, [(0.2, 1.5)])[0]["T1"], 1e-5)


def test_the_critical_distance_counts_a_torque(sh):
    groove = "--shape groove --diameter 40mm --minor 32mm --rc 1mm"
    [row] = notches(sh, groove, "shaft-bending --moment 30Nm --torque 600Nm --accuracy 1e-4",
                    "--critical-distance 0.05mm")
    check([row["T_point"], summary(sh, "--critical-distance 0.05mm")["T_point"]], at(sh, [(0.015975, 0.16)])[0]["T1"],
          1e-5)
    modulus = math.pi * 0.032**3 / 32
    check(row["nominal"], (15 + math.hypot(15, 300)) / modulus, 1e-9)
    assert math.isnan(sh.rows("probe --notches f.msh --critical-distance 9mm 2>warnings")[0]["T_line"])
    assert "thinner than twice" in sh.read("warnings")


def test_the_energy_is_the_mean_over_the_crescent(sh):
    """Of Kirsch's stress, within ρ/2 + R of the point ρ/2 outside the root."""
    plate = {"boundary": rectangle(-500, -500, 500, 500), "holes": [circle(1)], "tip": [1, 0]}
    row = notches(sh, plate, "plane-stress --accuracy 1e-6", "--sed-radius 0.3")[0]
    widest = math.acos(1.25 - 0.8**2)
    nodes, weights = np.polynomial.legendre.leggauss(40)
    angle = widest * nodes[:, None]
    depth = 0.5 * np.cos(angle) + np.sqrt(0.8**2 - (0.5 * np.sin(angle))**2) - 1
    r = 1 + depth * (nodes + 1) / 2
    radial = (1 - r**-2) / 2 - (1 - 4 * r**-2 + 3 * r**-4) / 2 * np.cos(2 * angle)
    hoop = (1 + r**-2) / 2 + (1 + 3 * r**-4) / 2 * np.cos(2 * angle)
    shear = (1 + 2 * r**-2 - 3 * r**-4) / 2 * np.sin(2 * angle)
    nu = ELASTIC["nu"]
    energy = F**2 * (radial**2 + hoop**2 - 2 * nu * radial * hoop + 2 * (1 + nu) * shear**2) / (2 * YOUNG)
    area = weights[:, None] * weights * depth * r
    check([row["SED"], summary(sh, "--sed-radius 0.3")["SED"]], np.sum(energy * area) / np.sum(area), 1e-4)


def test_a_load_patch_does_not_take_over_the_notch_at_the_tip(sh):
    patch = "20 * F * exp(-((x - 0.5) / 0.01)^2)"
    problem = {"boundaries": {"top": {"pressure": f"{patch} - F"}, "bottom": {"displacement": {"y": 0}}}}
    [row] = notches(sh, "--shape u --rc 0.05 --depth 0.2 --height 3", "plane-stress --accuracy 1e-3", problem=problem)
    assert "higher at" in sh.read("warnings")
    whole = summary(sh, "--nominal 100MPa")
    assert whole["T3_min"] < -2 * row["T_peak"]
    check([whole["Kt_gross"] * F, whole["gradient"] / row["gradient"] * row["T_peak"]], row["T_peak"], 1e-9)
    check(whole["T_neuber"], row["mises"], 1e-9)


def test_a_drawn_keyway_has_the_standard_ones_nominal_stress(sh):
    options = "section-torsion --torque 100Nm --accuracy 1e-5"
    built_in = notches(sh, "--shape keyway --diameter 40mm --rc 1mm", options, DEPTHS)
    edge = math.sqrt(20**2 - 5**2)
    part = outline(("slot", 5, 15, 1), ("slot", -5, 15, 1), ("slot", -5, edge), ("rim", 5, edge))
    part["boundary"]["path"][-1] = {"arc_to": [5 * MM, edge * MM], "through": [0, -20 * MM]}
    drawn = notches(sh, part, options, DEPTHS)
    assert len(built_in) == len(drawn) == 2
    same_row(drawn[0], built_in[0])
    check(drawn[0]["nominal"], 1600 / (math.pi * 0.04**3), 1e-9)


def test_the_torsion_constant_of_a_sharp_section_is_controlled(sh):
    angle = outline(("a", 20, 0), ("a", 20, 5), ("a", 5, 5), ("a", 5, 20), ("a", 0, 20), ("a", 0, 0))
    constants = []
    for accuracy in (1e-3, 1e-7):
        assert [row["status"]
                for row in notches(sh, angle, f"section-torsion --twist 1 --accuracy {accuracy}")] == ["singular"]
        constants.append(summary(sh))
        assert constants[-1]["status"] == "converged" and math.isnan(constants[-1]["T1_max"])
    check(constants[0]["torsion_constant"], constants[1]["torsion_constant"], constants[0]["error"])


def test_a_field_without_the_notches_errors_still_has_that_of_its_peak(sh):
    rows = notches(sh, shaft(*TWO_GROOVES, bore=10), BENT)
    old = sh.rows("sed '/^.NotchErrors/,/^.EndNotchErrors/d' f.msh | probe --notches")
    assert [row["status"] for row in old] == ["converged", "converged", "unestimated"]
    assert list(columns(old, "T_peak")) == list(columns(rows, "T_peak"))
    assert sh.rows("refine f.msh | solve | probe --notches")[0]["status"] == "unestimated"


def test_the_table_and_the_picture_number_the_notches(sh):
    notches(sh, shaft(*TWO_GROOVES, bore=10), BENT.replace("1e-4", "1e-2"))
    lines = [line.split() for line in sh("probe --notches --table f.msh").splitlines()]
    assert lines[0][:3] == ["model", "notch", "boundary"] and "SED" not in lines[0]
    assert [line[1:3] for line in lines[2:]] == [["1", "ring"], ["2", "ring"], ["3", "vee"]]
    picture = sh("fieldconv f.msh --to svg")
    assert all(f">{number}<" in picture for number in (1, 2, 3))


def test_a_plain_bar_has_no_row_and_says_so(sh):
    assert notches(sh, shaft(("side", 16, 100)), "axisymmetric") == [] and "no notch" in sh.read("warnings")


def test_a_grooves_mouth_is_no_notch(sh):
    assert len(notches(sh, "--shape groove --diameter 32mm --minor 30mm --rc 1mm", BENT)) == 1


def test_a_plateau_on_the_axis_is_no_hot_spot_of_a_collars_outer_fillet(sh):
    collar = shaft(("side", 17.12, 129.72, 0.43), ("side", 19.9, 132.5, 0.43), ("side", 40, 132.5),
                   ("side", 40, 141.47),
                   ("side", 19.9, 141.47, 0.43), ("side", 17.12, 144.25, 0.43), ("side", 17.12, 270))
    rows = notches(sh, collar, "axisymmetric --force -206kN --accuracy 1e-3", law=ELASTIC | {"nu": 0.19})
    assert len(rows) >= 2 and min(row["x"] for row in rows) > 17 * MM
