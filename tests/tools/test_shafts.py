"""Shafts under tension, torsion and bending against closed forms."""

import math

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq, fsolve

from solids import (ELASTIC, F, GUM, MU, NU, STEEL, YOUNG, at, check, check_reference, columns, every_law, path,
                    pipeline, rectangle, reference_rows, shear_stress, solve, strain_of, turned)

LOADS = ["axisymmetric", "shaft-torsion", "shaft-bending"]
RADIUS, LENGTH = 0.02, 0.1
BAR = {"boundary": rectangle(0, 0, RADIUS, LENGTH), "size": 0.01}
SHOULDER = "--shape shoulder --diameter 40mm --minor 32mm --rc 2mm --height 160mm"
RING_CRACK = {**BAR, "slits": [{"start": [1, LENGTH / 2], "path": [{"line_to": [RADIUS / 2, LENGTH / 2]}]}]}


def tube(inner, outer, length):
    return {"boundary": rectangle(inner, 0, outer, length)}


def bar_with_cavity(radius, length):
    return {"boundary": path([0, -length], ("bottom", [radius, -length]), ("side", [radius, length]),
                             ("top", [0, length]), ("axis", [0, 1]), ("cavity", [0, -1], [1, 0]),
                             ("axis", [0, -length])),
            "tip": [1, 0]}


@pytest.mark.parametrize("accuracy", [1e-3, 1e-6])
@pytest.mark.parametrize("row", reference_rows("shafts.csv", lambda row: "keyway" not in row["meshgen"]))
def test_reference_shafts(sh, row, accuracy):
    check_reference(sh, row, accuracy)


@every_law
def test_a_plain_bar_in_tension(sh, law):
    row = solve(sh, BAR, f"axisymmetric --force {4e8 * math.pi * RADIUS**2}", law)
    check([row["Kt_net"], row["Kt_gross"]], 1, 1e-8)
    check(row["surface_90"], 2 * math.pi * RADIUS * (LENGTH + RADIUS), 1e-6)
    check(row["volume_90"], math.pi * RADIUS**2 * LENGTH, 1e-6)
    for point in at(sh, [(0, 0.03), (1e-12, 0), (0.01, 0.07)]):
        check(columns([point], "e11", "e22", "e33"), strain_of(law, [0, 4e8, 0]), 1e-8)


@every_law
@pytest.mark.parametrize("given", ["twist", "torque"])
def test_a_plain_bar_in_torsion(sh, law, given):
    torque = quad(lambda r: 2 * math.pi * r * r * shear_stress(law, 0.3 * r), 0, RADIUS, epsrel=1e-11)[0]
    row = solve(sh, BAR, f"shaft-torsion --{given} {0.6 if given == 'twist' else torque} --accuracy 1e-6", law)
    peak = shear_stress(law, 0.3 * RADIUS)
    check([row["torque"] / torque, row["twist"] / 0.6, row["T1_max"] / peak], 1, 1e-6)
    hot = 2 * strain_of(law, [0.9 * peak, -0.9 * peak, 0])[0] / 0.6
    check(row["volume_90"], math.pi * (RADIUS**2 - hot**2) * LENGTH, 1e-3)


@pytest.mark.parametrize("inner", [0, 0.015])
def test_a_plain_bar_or_tube_in_bending(sh, inner):
    row = solve(sh, tube(inner, RADIUS, LENGTH), "shaft-bending --moment '300 N m' --accuracy 1e-6")
    slope = 300 / (math.pi / 4 * (RADIUS**4 - inner**4))
    check([row["T1_max"] / (slope * RADIUS), row["Kt_net"], row["gradient"] * RADIUS], 1, 1e-6)
    rows = at(sh, [(inner, 0.05), (0.017, 0.02)])
    check(columns(rows, "T22"), slope * columns(rows, "x"), 1e-6)
    check(columns(rows, "T11", "T33", "T12", "T13_side", "T23_side"), 0, 1e-6, scale=row["T1_max"])
    angle = math.acos(0.9)  # the side in tension
    check(row["volume_90"], RADIUS**2 * (angle - 0.9 * math.sin(angle)) * LENGTH, 1e-3)


def test_the_centre_of_a_spinning_sphere(sh):
    """Chree's solution, for the force split into a radial part and the gradient of a harmonic."""
    spin = 7850 * 1000**2
    ball = path([0, -1], ("surface", [0, 1], [1, 0]), ("axis", [0, -1]))
    solve(sh, {"boundary": ball}, "axisymmetric --accuracy 1e-6", problem={"body_force": [f"{spin} * x", 0]})
    uniform = (3 - NU) / (15 * (1 - NU))
    harmonic = (3 + 2 * NU) / (3 * (7 + 5 * NU))
    expected = spin * np.array([uniform + harmonic, uniform - 2 * harmonic, uniform + harmonic])
    check(columns(at(sh, [(0, 0)]), "T11", "T22", "T33"), expected, 1e-6)


@pytest.mark.parametrize("inner", [0, 0.2])
def test_a_spinning_rotor_in_plane_strain(sh, inner):
    spin, nu = 7850 * 300**2, NU / (1 - NU)
    problem = {"boundaries": {"top": "symmetry", "bottom": "symmetry"}, "body_force": [f"{spin} * x", 0]}
    row = solve(sh, tube(inner, 1, 0.2), "axisymmetric --accuracy 1e-6", problem=problem)
    check(row["T1_max"], spin * ((3 + nu) + (1 - nu) * inner**2) / (4 if inner else 8), 1e-6)


@pytest.mark.parametrize("nu", [-0.9, 0.3, 0.499])
def test_lames_tube(sh, nu):
    problem = {"boundaries": {"left": {"pressure": "F"}, "top": "symmetry", "bottom": "symmetry"}}
    row = solve(sh, tube(1, 2, 0.5), "axisymmetric --accuracy 1e-6", {**ELASTIC, "nu": nu}, problem)
    check([row["T1_max"], row["T3_min"]], [5 / 3 * F, -F], 1e-6)
    check(at(sh, [(1.5, 0.2)])[0]["T22"], 2 * nu * F / 3, 1e-6, scale=F)


@pytest.mark.parametrize("law", [STEEL, GUM], ids=["steel", "gum"])
def test_a_nonlinear_thick_tube_against_its_ode(sh, law):
    pressure = 5e8

    def state(r, u, radial):
        """The three stresses at which Eθθ = u / r and Eyy = 0."""
        rest = fsolve(lambda s: 1e3 * (strain_of(law, [radial, *(s * pressure)])[1:] - [0, u / r]), [0, 1], xtol=1e-11)
        return np.array([radial, *(rest * pressure)])

    def slopes(r, values):
        stress = state(r, values[0] / 1e3, values[1] * pressure)
        return [1e3 * strain_of(law, stress)[0], (stress[2] - stress[0]) / r / pressure]

    def shoot(u):
        return solve_ivp(slopes, (1, 2), [1e3 * u, -1], method="DOP853", rtol=1e-9, atol=1e-10).y[:, -1]
    problem = {"boundaries": {"left": {"pressure": pressure}, "top": "symmetry", "bottom": "symmetry"}}
    solve(sh, tube(1, 2, 0.25), "axisymmetric --accuracy 1e-6", law, problem)
    bore, rim = at(sh, [(1, 0.1), (2, 0.1)])
    u = brentq(lambda u: shoot(u)[1], 0.99 * bore["ux"], 1.01 * bore["ux"], rtol=1e-9)
    check(bore["ux"], u, 1e-6)
    check(columns([bore], "T11", "T22", "T33"), state(1, u, -pressure), 1e-6)
    check(columns([rim], "T11", "T22", "T33"), state(2, shoot(u)[0] / 1e3, 0), 1e-6)


def test_a_thick_sphere_under_pressure_and_its_hot_zone(sh):
    shell = path([0, -2], ("outside", [0, 2], [2, 0]), ("axis", [0, 1]), ("inside", [0, -1], [1, 0]), ("axis", [0, -2]))
    row = solve(sh, {"boundary": shell}, "axisymmetric --accuracy 1e-6",
                problem={"boundaries": {"outside": {"pressure": "-F"}}})
    check(row["T1_max"], 12 / 7 * F, 1e-6)
    check(row["gradient"], 1, 1e-4)
    check(row["surface_90"], 4 * math.pi, 1e-6)
    check(row["volume_90"], 4 / 3 * math.pi * (1 / 0.7 - 1), 1e-3)


CAVITY = {"axisymmetric": (27 - 15 * NU) / (14 - 10 * NU), "shaft-torsion": 5 / 4,
          "shaft-bending": 5 * (17 - 7 * NU) / (4 * (13 - 7 * NU))}


@pytest.mark.parametrize("analysis", LOADS)
def test_a_spherical_cavity_on_the_axis(sh, analysis):
    """The bar is 300 radii thick, which adds less than 1e-7. The nominal stress is that at the cavity's equator."""
    size = 300
    row = solve(sh, bar_with_cavity(size, 3 * size), f"{analysis} --accuracy 1e-6")
    [equator] = at(sh, [(1, 0)])
    nominal = row["nominal_gross"] / (1 if analysis == "axisymmetric" else size)
    check(equator["T1"] / nominal, CAVITY[analysis], 1e-6)


def penny(size):
    return {"boundary": rectangle(0, -3 * size, size, 3 * size),
            "slits": [{"start": [-1, 0], "path": [{"line_to": [1, 0]}]}]}


@pytest.mark.parametrize("analysis, name, factor", [
    ("axisymmetric", "K1", 2 / math.pi), ("shaft-torsion", "K3", 4 / (3 * math.pi)),
    ("shaft-bending", "K1", 4 / (3 * math.pi))])
def test_a_penny_crack(sh, analysis, name, factor):
    size = 200
    row = solve(sh, penny(size), f"{analysis} --accuracy 1e-6")
    intensity = factor * math.sqrt(math.pi) * row["nominal_gross"] / (1 if analysis == "axisymmetric" else size)
    check(row[name], intensity, 1e-6)
    check(row["J"], intensity**2 * ((1 - NU**2) / YOUNG if name == "K1" else 1 / (2 * MU)), 2e-6)


def test_a_penny_crack_under_pressure(sh):
    outline = penny(200)
    outline["slits"][0]["path"][0]["name"] = "faces"
    row = solve(sh, outline, "axisymmetric --accuracy 1e-5", problem={"boundaries": {"faces": {"pressure": "1 MPa"}}})
    check(row["K1"], 2e6 / math.sqrt(math.pi), 1e-5)
    check(row["J"], row["K1"]**2 * (1 - NU**2) / YOUNG, 2e-5)


def test_two_materials_share_a_torque(sh):
    outline = {**BAR, "inclusions": [{"region": "core", **rectangle(0, 0, RADIUS / 2, LENGTH)}]}
    row = solve(sh, outline, "shaft-torsion --torque 100 --accuracy 1e-6", problem={"regions": {"core": "c"}},
                others={"c": {**ELASTIC, "mu": 4 * MU}})
    twist = 100 / (MU * math.pi / 2 * RADIUS**4 * (15 + 4) / 16)
    check([row["twist"] / twist, row["T1_max"] / (2 * MU * twist * RADIUS)], 1, 1e-6)


@pytest.mark.parametrize("force, torque, moment", [(5e4, 400, 200), (-8e4, -300, -100)])
def test_three_loads_against_a_search_round_the_circumference(sh, force, torque, moment):
    loads = {"axisymmetric": f"--force={force}", "shaft-torsion": f"--torque={torque}",
             "shaft-bending": f"--moment={moment}"}
    row = solve(sh, SHOULDER, f"shaft-bending {' '.join(loads.values())} --accuracy 1e-4")
    fillet = [np.add((0.018, 0.078), turned((0.002, 0), angle)) for angle in np.linspace(90, 180, 541)]
    fillet += [(row["x_max"], row["y_max"]), (row["x_mises"], row["y_mises"])]
    rows = {}
    for analysis, load in loads.items():
        sh(f"solve f.msh --analysis {analysis} {load} -o one.msh")
        rows[analysis] = at(sh, fillet, "one.msh")

    def tensor(analysis, names):
        def entry(name):
            return columns(rows[analysis], name) if name else np.zeros(len(fillet))
        xx, yy, zz, xy, xz, yz = map(entry, names)
        return np.moveaxis([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]], 2, 0)
    in_plane = ["T11", "T22", "T33", "T12", "", ""]
    steady = tensor("axisymmetric", in_plane) + tensor("shaft-torsion", ["", "", "", "", "T13", "T23"])
    theta = np.radians(np.arange(0, 360, 0.5)).reshape(-1, 1, 1, 1)
    principal = np.linalg.eigvalsh(steady + np.cos(theta) * tensor("shaft-bending", in_plane)
                                   + np.sin(theta) * tensor("shaft-bending", ["", "", "", "", "T13_side", "T23_side"]))
    check(row["T1_max"], principal.max(), 1e-5)
    check(row["T3_min"], principal.min(), 1e-5)
    check(row["mises_max"], math.sqrt(4.5) * principal.std(axis=-1).max(), 1e-5)


@pytest.mark.parametrize("analysis, option, modulus", [
    ("axisymmetric", "--force '200 kN'", math.pi * 0.032**2 / 4 / 200e3),
    ("shaft-torsion", "--torque '300 N m'", math.pi * 0.032**3 / 16 / 300),
    ("shaft-bending", "--moment '0.3 kN m'", math.pi * 0.032**3 / 32 / 300)])
def test_kt_is_the_same_in_millimetres_and_under_an_engineers_load(sh, analysis, option, modulus):
    small = solve(sh, SHOULDER, f"{analysis} {option} --accuracy 1e-4")
    large = solve(sh, "--shape shoulder --diameter 1 --minor 0.8 --rc 0.05 --height 4", f"{analysis} --accuracy 1e-4")
    check(small["nominal_net"], 1 / modulus, 1e-9)
    check([small["Kt_net"], small["T1_max"] * modulus], large["T1_max"] / F, 2e-4)
    check(small["gradient"] * 0.04, large["gradient"], 1e-2)


@pytest.mark.parametrize("shape, analysis, radius, ratio", [
    ("groove", "axisymmetric", 0.001, 6), ("groove", "shaft-torsion", 1, 1.01), ("groove", "shaft-bending", 1, 6),
    ("groove", "shaft-torsion", 0.001, 1.01), ("shoulder", "shaft-torsion", 0.001, 6),
    ("shoulder", "axisymmetric", 1, 6), ("shoulder", "shaft-bending", 1, 1.01),
    ("shoulder", "axisymmetric", 0.001, 1.01)])
def test_the_corners_of_the_charts_reach_their_accuracy(sh, shape, analysis, radius, ratio):
    part = f"--shape {shape} --diameter {ratio} --minor 1 --rc {radius}"
    coarse, fine = (solve(sh, part, f"{analysis} --accuracy {accuracy}") for accuracy in (1e-3, 1e-6))
    assert fine["status"] == "converged" and fine["Kt_net"] > 1
    check(coarse["Kt_net"], fine["Kt_net"], coarse["error"])


@pytest.mark.parametrize("options, words", [
    ("axisymmetric --torque 5", ["--torque", "axisymmetric"]),
    ("axisymmetric --force 5 --load 1MPa", ["force", "--load"]),
    ("shaft-torsion --moment 5", ["--moment", "shaft-torsion"]),
    ("shaft-torsion --torque 5 --twist 1", ["--torque", "--twist"]),
    ("shaft-bending --twist 1", ["--twist", "shaft-bending"]),
    ("axisymmetric --force '5 N m'", ["--force", "5 N m"]),
])
def test_loads_that_make_no_sense_are_refused(sh, options, words):
    sh.refuses(pipeline(sh, BAR, options), *words)


@pytest.mark.parametrize("law", [STEEL, {"law": "linear", "mu": MU, "bulk": GUM["bulk"]}])
def test_bending_refuses_a_nonlinear_law(sh, law):
    sh.refuses(pipeline(sh, BAR, "shaft-bending", law), "shaft-bending", "linear")


@pytest.mark.parametrize("analysis", LOADS)
def test_a_meridian_across_the_axis_is_refused(sh, analysis):
    sh.refuses(pipeline(sh, tube(-0.25, 1, 1), analysis), "x", "-0.25")


def test_an_unbalanced_shaft_is_refused(sh):
    pressed = {"boundaries": {"top": {"pressure": "F"}}}
    sh.refuses(pipeline(sh, BAR, "axisymmetric", problem=pressed), "force along the axis")
    sh.refuses(pipeline(sh, BAR, "shaft-torsion", problem={"boundaries": {"right": {"traction": "F"}}}), "torque")


@pytest.mark.parametrize("load, name, factor", [
    ("axisymmetric --force", "K1", 1 / 2), ("shaft-torsion --torque", "K3", 3 / 4),
    ("shaft-bending --moment", "K1", 3 / 2)])
def test_a_deep_ring_crack(sh, load, name, factor):
    """Two half spaces that are joined by a disc of radius 1."""
    outline = {"boundary": rectangle(0, -600, 300, 600), "slits": [{"start": [400, 0], "path": [{"line_to": [1, 0]}]}]}
    row = solve(sh, outline, f"{load} 1e6 --accuracy 1e-4")
    check(abs(row[name]), factor * 1e6 / math.sqrt(math.pi), 1e-4)


@pytest.mark.parametrize("analysis", LOADS[:2])
def test_j_of_a_nonlinear_shaft_is_free_of_its_domain(sh, analysis):
    half = path([0, 0], ("neck", [0.5, 0]), ("crack", [1, 0]), ("side", [1, 2]), ("top", [0, 2]), ("axis", [0, 0]))
    load, neck = ("--force 1e8", "symmetry") if analysis == "axisymmetric" else ("--torque 3e7", {"displacement": 0})
    row = solve(sh, {"boundary": half}, f"{analysis} {load} --accuracy 1e-4", STEEL,
                {"boundaries": {"neck": neck}, "tip": [0.5, 0]})
    check(sh.rows("probe --summary f.msh --j-radius 0.03")[0]["J"], row["J"], 1e-5)


def test_a_cone_in_torsion(sh):
    """Föppl's ψ = c / ρ³ leaves the mantle free, and has the shear stress 3μc r / ρ⁴."""
    c = 1e-3
    cone = path([0, 1], ("cap", turned((1, 0), 60), turned((1, 0), 75)), ("mantle", turned((2, 0), 60)),
                ("cap", [0, 2], turned((2, 0), 75)), ("axis", [0, 1]))
    problem = {"boundaries": {"cap": {"displacement": f"{c} * x / (x^2 + y^2)^1.5"}}}
    check(solve(sh, {"boundary": cone}, "shaft-torsion --accuracy 1e-6", problem=problem)["T1_max"], 1.5 * MU * c, 1e-6)


def test_st_venants_flexure_of_a_cantilever(sh):
    """A force across the end: far from it, the shear on the axis is (3 + 2ν) / (2 + 2ν) of the mean."""
    problem = {"boundaries": {"bottom": {"displacement": 0}, "top": {"traction": ["F", 0, "-F"]}}}
    solve(sh, {**tube(0, 1, 16), "size": 0.5}, "shaft-bending --order 5", problem=problem)
    axis, fibre = at(sh, [(0, 8), (1, 8)])
    check([axis["T12"], -axis["T23_side"]], (3 + 2 * NU) / (2 + 2 * NU) * F, 1e-6)
    check(fibre["T22"], -32 * F, 1e-6)
    check(fibre["T23_side"], -(1 + 2 * NU) / (1 + NU) * F, 1e-6)


@pytest.mark.parametrize("shape, names", [(SHOULDER, ["T1_max", "T_point", "T_line", "SED"]),
                                          (RING_CRACK, ["K1", "J", "T_point", "T_line", "SED"])],
                         ids=["fillet", "crack"])
def test_the_sign_of_the_moment_only_turns_the_shaft(sh, shape, names):
    up, down = (solve(sh, shape, f"shaft-bending --force 20kN --moment={moment} --accuracy 1e-2",
                      probe="--critical-distance 0.2mm --sed-radius 0.2mm") for moment in (100, -100))
    check(columns([down], *names) / columns([up], *names), 1, 1e-6)


def test_the_net_section_of_a_ring_crack_is_its_neck(sh):
    row = solve(sh, RING_CRACK, "axisymmetric --force 20kN")
    check(row["minor"], RADIUS, 1e-9)
    check(row["nominal_net"], 4 * row["nominal_gross"], 1e-9)


def test_a_load_on_the_axis_is_refused(sh):
    sh.refuses(pipeline(sh, BAR, "axisymmetric", problem={"boundaries": {"left": {"pressure": "F"}}}), "left", "axis")


def test_a_shaft_needs_its_analysis_named(sh):
    sh.refuses(f"meshgen {SHOULDER} | solve --model LIN2", "--analysis", "axisymmetric")
