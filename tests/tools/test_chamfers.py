"""Chamfers under steep laws, and at the ends of twisted shafts."""

import math

import pytest

from solids import ELASTIC, LIMITING, at, check, columns, path, pipeline, solve

STEEP = {"law": "ramberg-osgood", "E": 210e9, "nu": 0.3, "yield_stress": 355e6, "offset": 0.002, "n": 25}
LINEAR = {"law": "linear", "E": 210e9, "nu": 0.3}
PLATEAU = {"law": "table", "test": "tension", "nu": 0.3, "stress_unit": "MPa",
           "points": [{"strain": e, "stress": s} for e, s in [(0.0015, 315), (0.02, 316), (0.05, 420), (0.15, 500)]]}


def meridian(*corners, rounded=None):
    """A shaft through corners in mm, with radii by their number. Its lowest and highest sides are the ends."""
    points = [[x / 1e3, y / 1e3] for x, y in corners]
    ends = {min(y for _, y in points): "bottom", max(y for _, y in points): "top"}
    contour = path(points[0], *((ends.get(b[1], "side") if a[1] == b[1] else "side", b)
                                for a, b in zip(points, points[1:] + points[:1])))
    for corner, radius in (rounded or {}).items():
        contour["path"][corner - 1]["round"] = {"radius": radius / 1e3, "name": f"round{corner}"}
    return {"boundary": contour, "size": 0.015}


BAR = meridian((0, 0), (12, 0), (14.5, 0.6), (14.5, 60), (0, 60))
FACE = math.pi * 0.012**2
STEP = [(15, 70), (20, 70)]


def shoulder(bore=0):
    return meridian((bore, 0), (15, 0), *STEP, (20, 150), (bore, 150), rounded={2: 2})


ENDS = {
    "chamfers": (0, meridian((0, 0), (13, 0), (15, 2), *STEP, (20, 147), (19, 150), (0, 150), rounded={3: 2})),
    "one chamfer": (0, meridian((0, 0), (15, 0), *STEP, (20, 149), (19, 150), (0, 150), rounded={2: 2})),
    "roundings": (0, meridian((0, 0), (15, 0), *STEP, (20, 150), (0, 150), rounded={1: 3, 2: 2, 4: 1})),
    "hollow": (6, meridian((7, 0), (14, 0), (15, 1), *STEP, (20, 150), (8, 150), (6, 149), (6, 1), rounded={3: 2})),
}


@pytest.mark.parametrize("law", [STEEP, PLATEAU], ids=["steep", "table"])
def test_a_chamfer_below_the_yield_point_is_linear(sh, law):
    options = f"axisymmetric --force {2e8 * FACE} --accuracy 1e-4"
    check(*(columns([solve(sh, BAR, options, each)], "T1_max", "mises_max") for each in (law, LINEAR)), 2e-4)


@pytest.mark.parametrize("law, stress", [(STEEP, 330e6), (STEEP, 400e6), (PLATEAU, 330e6)])
def test_a_yielding_chamfer_has_no_higher_peak_than_the_field_round_it(sh, law, stress):
    row = solve(sh, BAR, f"axisymmetric --force {stress * FACE}", law)
    assert stress <= row["T1_max"] <= 1.1 * stress and row["mises_max"] <= 1.05 * stress


@pytest.mark.parametrize("load, law", [("--torque 900Nm", ELASTIC), ("--torque=-1100Nm", STEEP), ("--twist 0.3", STEEP),
                                       ("--twist=-0.1", ELASTIC), ("--twist 0.3", LIMITING)])
@pytest.mark.parametrize("ends", ENDS)
def test_a_chamfered_shaft_twists_as_a_plain_one(sh, ends, load, law):
    bore, shape = ENDS[ends]
    rows = [solve(sh, each, f"shaft-torsion {load} --accuracy 1e-4", law) for each in (shoulder(bore), shape)]
    for name in ("T1_max", "Kt_net", "torque", "angle"):
        check(rows[1][name], rows[0][name], 2e-4)
    check(at(sh, [(0.01, 0)])[0]["psi"], 0, 1e-4, scale=abs(rows[0]["angle"]))


@pytest.mark.parametrize("ends", ENDS)
def test_a_chamfered_shaft_bends_and_twists_as_a_plain_one(sh, ends):
    bore, shape = ENDS[ends]
    options = "shaft-bending --moment 100Nm --torque 600Nm --force 5kN --accuracy 1e-4"
    check(*(columns([solve(sh, each, options)], "T1_max", "mises_max") for each in (shape, shoulder(bore))), 2e-4)


@pytest.mark.parametrize("load", ["--torque 100Nm", "--twist 0.01"])
def test_a_chamfered_bar_that_the_problem_holds(sh, load):
    shape = meridian((0, 0), (10, 0), (10, 48), (8, 50), (0, 50))
    problem = {"boundaries": {"bottom": {"displacement": 0}}}
    row = solve(sh, shape, f"shaft-torsion {load} --accuracy 1e-5", problem=problem)
    check(row["T1_max"], 200 / (math.pi * 0.01**3) if "torque" in load else ELASTIC["mu"] * 1e-4, 1e-5)


def test_a_cone_has_no_singular_end(sh):
    """Far from its ends τ = C r / ρ⁴, with ρ from the apex; Föppl's solution."""
    solve(sh, meridian((0, 50), (5, 50), (15, 150), (0, 150)), "shaft-torsion --torque 10Nm --accuracy 1e-4")
    [point] = at(sh, [(0.01, 0.1)])
    cosine = math.cos(math.atan(0.1))
    check(point["T1"], 10 / (2 * math.pi * (2 / 3 - cosine + cosine**3 / 3)) * 0.01 / math.hypot(0.01, 0.1)**4, 1e-4)


def test_a_centre_hole_changes_nothing(sh):
    drilled = meridian((2, 0), (15, 0), *STEP, (20, 150), (0, 150), (0, 3), rounded={2: 2})
    options = "shaft-torsion --torque 300Nm --accuracy 1e-4"
    assert sh.run(pipeline(sh, drilled, options) + " | probe --summary").stderr == ""
    check(solve(sh, drilled, options)["T1_max"], solve(sh, shoulder(), options)["T1_max"], 2e-4)


def test_a_chamfered_bar_with_a_core_of_another_material(sh):
    core = meridian((0, 0), (10, 0), (10, 60), (0, 60))["boundary"]
    shape = {**meridian((0, 0), (18, 0), (20, 2), (20, 58), (18, 60), (0, 60)), "inclusions": [{**core, "region": "c"}]}
    row = solve(sh, shape, "shaft-torsion --twist 0.1", problem={"regions": {"c": "LIN2"}})
    check(row["torque"], 0.1 * math.pi / 2 * (21.75e9 * 0.01**4 + ELASTIC["mu"] * (0.02**4 - 0.01**4)), 1e-7)
