"""Input that could be read in a way that nobody meant: the axis, formulas, loads, slits and many holes."""

import json
import math

import pytest

from solids import ELASTIC, F, NU, at, check, circle, path, pipeline, rectangle, solve

SQUARE = {"boundary": rectangle(0, 0, 1, 1), "size": 0.5}
SPIN = {"boundaries": {"top": "symmetry", "bottom": "symmetry"}, "body_force": ["7.8e9 * x", 0]}


def pulled_by(formula):
    return {"boundaries": {"top": {"traction": [0, formula]}, "bottom": {"displacement": {"y": 0}}}}


@pytest.mark.parametrize("gap", [1e-9, -3e-8])
def test_a_side_that_misses_the_axis_by_rounding_is_put_on_it(sh, gap):
    rotor = {"boundary": rectangle(gap, 0, 0.1, 0.05), "size": 0.03}
    assert "is put on it" in sh.run(pipeline(sh, rotor, "axisymmetric", problem=SPIN) + " -o f.msh").stderr
    check(sh.rows("probe --summary f.msh")[0]["T1_max"], (3 - 2 * NU) / (8 * (1 - NU)) * 7.8e7, 1e-8)


def test_a_ball_that_misses_the_axis(sh):
    ball = path([1e-7, -1], ("surface", [1e-7, 1], [1, 0]), ("axis", [1e-7, -1]))
    row = solve(sh, {"boundary": ball}, "axisymmetric --accuracy 1e-4",
                problem={"boundaries": {"surface": {"pressure": "-F"}}})
    check(row["T1_max"], F, 1e-4)


@pytest.mark.parametrize("gap, warns", [(1e-5, True), (1e-3, False)])
def test_an_unlikely_bore_gets_a_warning(sh, gap, warns):
    rotor = {"boundary": rectangle(gap, 0, 0.1, 0.05), "size": 0.03}
    assert ("fine bore" in sh.run(pipeline(sh, rotor, "axisymmetric", problem=SPIN)).stderr) == warns


@pytest.mark.parametrize("condition", ["symmetry", {"displacement": {"x": 0}}, {"displacement": 0}])
@pytest.mark.parametrize("load, stress", [("axisymmetric --force 1e5", 1e5 / (math.pi * 0.02**2)),
                                          ("shaft-bending --moment 300", 1200 / (math.pi * 0.02**3))])
def test_a_condition_on_the_axis_does_not_hold_the_shaft(sh, condition, load, stress):
    bar = {"boundary": rectangle(0, 0, 0.02, 0.05), "size": 0.01}
    check(solve(sh, bar, load, problem={"boundaries": {"left": condition}})["T1_max"], stress, 1e-8)


def test_a_bore_that_slides_does_not_hold_the_shaft(sh):
    tube = {"boundary": rectangle(1, 0, 2, 1), "size": 0.5}
    row = solve(sh, tube, f"axisymmetric --force {3 * math.pi * F}", {**ELASTIC, "nu": 0},
                {"boundaries": {"left": "symmetry"}})
    check(row["T1_max"], F, 1e-8)


@pytest.mark.parametrize("moment", ["300 Nm", "300Nm", "0.3 kNm", "3e5 Nmm", "300 N m", "0.3 kN*m", "3e11 nm * 1 N"])
def test_a_moment_in_a_formula(sh, moment):
    solve(sh, SQUARE, "plane-stress", problem=pulled_by(f"{moment} / (10 mm)^3"))
    check(at(sh, [(0.5, 0.5)])[0]["T22"], 3e8, 1e-8)


@pytest.mark.parametrize("formula, word", [("300 NM / (10 mm)^3", "ambiguous"), ("F * (0.4 < x < 0.6)", "&&"),
                                           ("0.6 >= abs(x) >= 0.4 ? F : 0", "&&"), ("F * (x == y == 1)", "&&")])
def test_a_formula_with_a_trap_is_refused(sh, formula, word):
    mesh, command = pipeline(sh, SQUARE, "plane-stress", problem=pulled_by(formula)).split("|")
    sh.refuses(f"{mesh} -o m.msh; {command} m.msh", "p.yaml", word)


@pytest.mark.parametrize("formula", ["F * (-1 < x && x <= 2)", "F * (x < 2) * (x > -1)", "x < -1 ? 0 : x < 2 ? F : 0",
                                     "F * max(x > 2, y > 0)", "F * (x < 2 == y < 2)"])
def test_comparisons_that_are_no_chain(sh, formula):
    check(solve(sh, SQUARE, "plane-stress", problem=pulled_by(formula))["T1_max"], F, 1e-8)


@pytest.mark.parametrize("problem, warns", [({"boundaries": {"left": {"pressure": 1e6}}}, True),
                                            ({"boundaries": {"top": {"traction": [0, 1e6]}}}, True),
                                            ({"boundaries": {}, "body_force": ["1e6 * x", 0]}, True),
                                            ({"boundaries": {"top": {"pressure": "1e6 * x"}}}, False),
                                            ({"boundaries": {"top": {"traction": [1e6, 0, -1e6]}}}, False)])
def test_a_load_in_bending_that_looks_the_same_all_round(sh, problem, warns):
    held = {**problem, "boundaries": {**problem["boundaries"], "bottom": {"displacement": 0}}}
    tube = {"boundary": rectangle(1, 0, 2, 1), "size": 0.5}
    assert ("cos θ" in sh.run(pipeline(sh, tube, "shaft-bending", problem=held)).stderr) == warns


@pytest.mark.parametrize("analysis, support", [("axisymmetric", "symmetry"), ("plane-stress", {"displacement": [0, 0]}),
                                               ("anti-plane", {"displacement": 0})])
def test_supports_without_a_load_are_refused(sh, analysis, support):
    mesh, command = pipeline(sh, SQUARE, analysis, problem={"boundaries": {"bottom": support}}).split("|")
    sh.refuses(f"{mesh} -o m.msh; {command} m.msh", "no load")


@pytest.mark.parametrize("more", [{}, {"tip": [0.01, 0]}])
def test_a_slit_along_an_interface_has_its_tip(sh, more):
    shape = {"boundary": rectangle(-1, -1, 1, 1), "inclusions": [rectangle(-1, 0, 1, 1)], "size": 0.5,
             "slits": [path([-0.01, 0], ("crack", [0.01, 0]))], **more}
    for piece in shape["inclusions"][0]["path"]:
        del piece["name"]
    check(solve(sh, shape, "plane-strain --accuracy 1e-3")["K1"], F * math.sqrt(math.pi * 0.01), 1e-3)


def test_four_hundred_holes(sh):
    holes = [circle(0.012, ((i + 0.5) / 20, (j + 0.5) / 20)) for i in range(20) for j in range(20)]
    sh.write("o.yaml", json.dumps({"boundary": rectangle(0, 0, 1, 1), "holes": holes}))
    [body] = [row for row in sh.rows("meshgen o.yaml --list") if row["kind"] == "region"]
    check(body["measure"], 1 - 400 * math.pi * 0.012**2, 1e-9)
