"""J, K1 and K2 of cracks and sharp notches in plates."""

import math

import numpy as np
import pytest

from solids import (F, NU, PLANE, STEEL, YOUNG, check, check_reference, circle, columns, path, pipeline, rectangle,
                    reference_rows, solve, turned)

# The half angle of the body round the tip, and Williams' exponents of the two modes.
CRACK = (180, 0.5, 0.5)
SQUARE_NOTCH = (135, 0.544483736782464, 0.908529189846099)
K1, K2 = 3e7, -2e7
PULLED = {"boundaries": {"top": {"pressure": "-F"}, "bottom": {"pressure": "-F"}}}


def modulus(plane):
    return YOUNG / (1 - NU**2) if plane == "plane-strain" else YOUNG


def williams_load(wedge, k1, k2, ahead=0, radius=1):
    """The traction of Williams' two fields on an arc round the origin; the bisector points at `ahead` degrees."""
    c, s = turned((1, 0), ahead)
    theta = f"atan2(({c}) * y - ({s}) * x, ({c}) * x + ({s}) * y)"
    gamma = math.radians(wedge[0])
    normal, shear = [], []
    for is_opening, k, lam in [(True, k1, wedge[1]), (False, k2, wedge[2])]:
        low, high = 1 - lam, 1 + lam
        second = -(low if is_opening else high) * math.sin(low * gamma) / math.sin(high * gamma)
        size = k * radius**-low / math.sqrt(2 * math.pi) / ((high if is_opening else low) + second)
        even, odd = ("cos", "sin") if is_opening else ("-sin", "cos")
        normal.append(f"({size}) * ({3 - lam} * ({even}({low} * {theta})) - ({second}) * ({even}({high} * {theta})))")
        shear.append(f"({size}) * ({low} * {odd}({low} * {theta}) + ({second}) * {odd}({high} * {theta}))")
    normal, shear = "+".join(normal), "+".join(shear)
    return {"traction": [f"({normal}) * nx - ({shear}) * ny", f"({normal}) * ny + ({shear}) * nx"]}


def sector(wedge, ahead=0, radius=1):
    def rim(angle):
        return turned((radius, 0), ahead + angle)
    if wedge == CRACK:
        return {"boundary": circle(radius, name="rim"),
                "slits": [{"start": turned((-2 * radius, 0), ahead), "path": [{"line_to": [0, 0]}]}]}
    return {"boundary": path([0, 0], ("flank", rim(-wedge[0])), ("rim", rim(wedge[0]), rim(0)), ("flank", [0, 0])),
            "tip": [0, 0]}


@pytest.mark.parametrize("wedge", [CRACK, SQUARE_NOTCH], ids=["crack", "notch"])
@pytest.mark.parametrize("plane, ahead, k2, radius, accuracy", [
    ("plane-strain", 0, K2, 1, 1e-6), ("plane-stress", 180, -K2, 0.004, 1e-4), ("plane-strain", -63, K2, 50, 1e-4)])
def test_williams_fields_under_mixed_modes(sh, wedge, plane, ahead, k2, radius, accuracy):
    problem = {"boundaries": {"rim": williams_load(wedge, K1, k2, ahead, radius)}}
    row = solve(sh, sector(wedge, ahead, radius), f"{plane} --accuracy {accuracy}", problem=problem)
    check([row["lambda"], row["lambda2"]], wedge[1:], 1e-12)
    check(row["K1"], K1, accuracy)
    check(row["K2"], k2, accuracy)
    assert math.isnan(row["T1_max"])
    if wedge == CRACK:
        check(row["J"], (K1**2 + K2**2) / modulus(plane), accuracy)


@pytest.mark.parametrize("wedge, ahead, mirrored", [
    (CRACK, 0, False), (CRACK, 110, True), (SQUARE_NOTCH, 0, False), (SQUARE_NOTCH, 110, True)])
def test_a_half_model_gives_the_whole_body(sh, wedge, ahead, mirrored):
    def rim(angle):
        return turned(turned((1, 0), angle), ahead, mirrored)
    half = path([0, 0], ("ligament", rim(0)), ("rim", rim(wedge[0]), rim(60)), ("flank", [0, 0]))
    problem = {"boundaries": {"rim": williams_load(wedge, K1, 0, ahead), "ligament": "symmetry"}, "tip": [0, 0]}
    row = solve(sh, {"boundary": half}, "plane-strain --accuracy 1e-5", problem=problem,
                probe="--critical-distance 0.1 --sed-radius 0.2")
    check([row["K1"], row["K2"]], [K1, 0], 1e-5)
    lam = wedge[1]
    check(row["T_point"], K1 / math.sqrt(2 * math.pi) * 0.05 ** (lam - 1), 1e-5)
    check(row["T_line"], K1 / math.sqrt(2 * math.pi) * 0.2 ** (lam - 1) / lam, 1e-5)
    if wedge == CRACK:
        check(row["J"], K1**2 / modulus("plane-strain"), 1e-5)
        check(row["SED"], (1 + NU) * (5 - 8 * NU) / (8 * math.pi) * K1**2 / (YOUNG * 0.2), 1e-5)


def test_an_edge_crack_in_a_half_plane(sh):
    """The plate's width adds about 5 (a/W)²."""
    row = solve(sh, "--shape crack --depth 1e-4 --height 2", "plane-stress --accuracy 1e-6")
    check(row["K1"], 1.1215223 * F * math.sqrt(math.pi * 1e-4), 1e-6)


def test_an_edge_crack_to_half_of_a_strip(sh):
    row = solve(sh, "--shape crack --depth 0.5 --height 6", "plane-stress --accuracy 1e-5")
    assert round(row["K1"] / (F * math.sqrt(math.pi * 0.5)), 4) == 2.8246
    check(row["J"], row["K1"] ** 2 / YOUNG, 1e-5)


@pytest.mark.parametrize("slant", [30, -115])
def test_a_slanted_crack_inside_a_large_plate(sh, slant):
    a = 1e-3
    outline = {"boundary": rectangle(-1, -1, 1, 1),
               "slits": [{"start": turned((-a, 0), slant), "path": [{"line_to": turned((a, 0), slant)}]}]}
    row = solve(sh, outline, "plane-strain --accuracy 1e-4", problem=PULLED)
    c, s = turned((1, 0), slant)
    check([row["K1"], row["K2"]], F * math.sqrt(math.pi * a) * np.array([c * c, s * c]), 1e-4)


@pytest.mark.parametrize("plane", PLANE)
def test_nonlinear_j_is_free_of_its_domain_and_the_stress_is_hrrs(sh, plane):
    half = path([0, 0], ("crack", [0.5, 0]), ("ligament", [1, 0]), ("right", [1, 1]), ("top", [0, 1]), ("left", [0, 0]))
    problem = {"boundaries": {"top": {"pressure": "-F"}, "ligament": "symmetry"}, "tip": [0.5, 0]}
    row = solve(sh, {"boundary": half}, f"{plane} --load 1e8 --accuracy 1e-5", STEEL, problem)
    for radius in (0.02, 0.45):
        check(sh.rows(f"probe --summary f.msh --j-radius {radius}")[0]["J"], row["J"], 1e-5)
    near, far = columns(sh.rows("probe f.msh --at 0.5,1e-5 --at 0.5,1e-4"), "mises")
    check(math.log10(near / far), 1 / (STEEL["n"] + 1), 0.02)


@pytest.mark.parametrize("plane", PLANE)
def test_a_clamped_end_is_singular_and_says_so(sh, plane):
    problem = {"boundaries": {"bottom": {"displacement": 0}, "top": {"pressure": "-F"}}}
    done = sh.run(pipeline(sh, {"boundary": rectangle(0, 0, 1, 2)}, plane, problem=problem) + " | probe --summary")
    assert "singular" in done.stderr or "unbounded" in done.stderr


@pytest.mark.parametrize("model", ["LIN2", "NLB2"])
@pytest.mark.parametrize("load", [5e7, -5e7])
def test_a_crack_that_closes_gets_a_warning(sh, model, load):
    done = sh.run(f"meshgen --shape crack --depth 0.3 | solve --analysis plane-strain --model {model} --nu 0.3 "
                  f"--load {load} --accuracy 1e-2 | probe --summary")
    assert ("closes the crack" in done.stderr) == (load < 0)


@pytest.mark.parametrize("slant", [0, -115])
def test_a_crack_under_pressure_and_shear(sh, slant):
    """The plate's width adds about (a/W)². A pressure that rises as x/a adds half of its value at the tip."""
    a = 2e-4
    c, s = turned((1, 0), slant)
    tip = turned((a, 0), slant)
    outline = {"boundary": rectangle(-1, -1, 1, 1), "tip": tip,
               "slits": [{"start": turned((-a, 0), slant), "path": [{"name": "faces", "line_to": tip}]}]}
    pressure, shear = f"F * (1 + (({c}) * x + ({s}) * y) / {a})", f"0.3 * F * (({s}) * nx - ({c}) * ny)"
    problem = {"boundaries": {"faces": {"traction": [f"-{pressure} * nx + {shear} * ({c})",
                                                     f"-{pressure} * ny + {shear} * ({s})"]}}}
    row = solve(sh, outline, "plane-stress --accuracy 1e-5", problem=problem)
    check([row["K1"], row["K2"]], F * math.sqrt(math.pi * a) * np.array([1.5, 0.3]), 1e-5)
    check(row["J"], (row["K1"]**2 + row["K2"]**2) / YOUNG, 1e-5)


@pytest.mark.parametrize("wedge, mirrored", [(CRACK, False), (SQUARE_NOTCH, False), (SQUARE_NOTCH, True)])
def test_pressure_on_the_flanks_opens_as_a_pull_on_the_rest_does(sh, wedge, mirrored):
    def rim(angle):
        return turned(turned((1, 0), angle), 20, mirrored)
    half = path([0, 0], ("ligament", rim(0)), ("rim", rim(wedge[0]), rim(60)), ("flank", [0, 0]))
    gamma = math.radians(wedge[0])
    balance = [f"({-math.sin(gamma) / gamma * along}) * F" for along in rim(0)]
    loads = ({"flank": {"pressure": "F"}, "rim": {"traction": balance}},
             {"rim": {"traction": [f"{balance[0]} + F * nx", f"{balance[1]} + F * ny"]}})
    pressed, pulled = (solve(sh, {"boundary": half}, "plane-strain --accuracy 1e-5", probe="--critical-distance 0.1",
                             problem={"boundaries": {**load, "ligament": "symmetry"}, "tip": [0, 0]})
                       for load in loads)
    check(pressed["K1"], pulled["K1"], 1e-5)
    check(pressed["T_line"] + F, pulled["T_line"], 1e-5)


def test_nonlinear_j_under_pressure_is_free_of_its_domain(sh):
    problem = {"boundaries": {"notch": {"pressure": "F"}}}
    row = solve(sh, "--shape crack --depth 0.3", "plane-strain --load 1e8 --accuracy 1e-5", STEEL, problem)
    check(sh.rows("probe --summary f.msh --j-radius 0.01")[0]["J"], row["J"], 1e-5)


@pytest.mark.parametrize("accuracy", [1e-3, 1e-6])
@pytest.mark.parametrize("row", reference_rows("plates.csv", lambda row: row["J"]))
def test_reference_cracks(sh, row, accuracy):
    check_reference(sh, row, accuracy)
