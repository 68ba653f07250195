"""errnorm --exact, and body forces in shear."""

import json
import math

import pytest

from conftest import relative
from solids import rectangle

MU = 20e9
MODELS = """models:
  linear: {law: linear, mu: 20 GPa, nu: 0.25}
  limiting: {law: strain-limiting, mu: 20 GPa, tau: 200 MPa, a: 2}
"""
WAVE = "2 * x + y"
# With g = 2μ|e| = μ|∇u|, this law has T = g / √(1 − 2g²/τ²).
LIMITED = f"5 * {MU} * 2e-3 * sin({WAVE}) / (1 - 10 * ({MU} * 2e-3 * cos({WAVE}) / 200 MPa)^2)^1.5"


def prepare(sh, problem, left=0, size=0.3):
    sh.write("m.yaml", MODELS)
    sh.write("o.yaml", json.dumps({"boundary": rectangle(left, 0, left + 1, 1), "size": size}))
    sh.write("p.yaml", json.dumps(problem))
    return "meshgen o.yaml | solve --problem p.yaml --materials m.yaml"


@pytest.mark.parametrize("order", [1, 2, 4])
@pytest.mark.parametrize("analysis, model, exact, force", [
    ("anti-plane", "limiting", [f"2e-3 * sin({WAVE})"], LIMITED),
    ("shaft-torsion", "linear", ["1e-3 * sin(2 * y) * x"], f"{MU} * 1e-3 * sin(2 * y) * (4 * x^2 - 3)"),
    ("plane-strain", "linear", ["1e-3 * sin(2 * y)", "1e-3 * cos(2 * y)"],
     [f"4e-3 * {MU} * sin(2 * y)", f"12e-3 * {MU} * cos(2 * y)"])])
def test_the_rates_are_those_of_theory(sh, analysis, model, exact, force, order):
    moved = exact if len(exact) == 2 else exact[0] + (" * x" if analysis == "shaft-torsion" else "")
    solve = prepare(sh, {"analysis": analysis, "boundaries": {"others": {"displacement": moved}}, "body_force": force},
                    left=1, size=0.15)
    sh(f"{solve} --model {model} --order {order} -o 0.msh; refine --uniform 0.msh | solve --order {order} -o 1.msh")
    first, second = sh.rows("errnorm " + " ".join(f"--exact '{formula}'" for formula in exact) + " 0.msh 1.msh")
    assert math.isnan(first["rate_h1"])
    rates = [second[f"rate_{norm}"] for norm in ("h1", "l2", "stress")]
    assert rates == pytest.approx([order, order + 1, order], abs=0.3)


def test_the_errors_are_the_norms_of_the_difference(sh):
    solve = prepare(sh, {"boundaries": {"others": {"displacement": "1e-3 * x"}}})
    [row] = sh.rows(f"{solve} --model linear | errnorm --exact '1e-3 * (x + y^2)'")
    value, gradient = 1 / 3 + 1 / 3 + 1 / 5, 1 + 4 / 3
    assert [row["rel_l2"], row["rel_stress"], row["rel_h1"]] == pytest.approx(
        [math.sqrt(1 / 5 / value), math.sqrt(4 / 3 / gradient), math.sqrt((1 / 5 + 4 / 3) / (value + gradient))],
        rel=1e-9)


def test_what_the_problem_leaves_open_is_no_error(sh):
    plain = "meshgen --alpha 180 --size 0.5 | solve --materials m.yaml --model linear"
    sh.write("m.yaml", MODELS)
    [row] = sh.rows(f"{plain} | errnorm --exact '7e7 - F * x'")
    assert row["rel_h1"] < 1e-10
    [row] = sh.rows(f"{plain} --analysis plane-stress | errnorm --exact '1 mm + (y - x / 4) * F / 5e10' "
                    "--exact '(y - x) * F / 5e10'")
    assert row["rel_h1"] < 1e-9
    sh.refuses(f"{plain} --analysis plane-stress | errnorm --exact x", "once for each unknown", "has 2")
    assert "stress function" in sh.run(f"{plain} | errnorm --exact 'F * y / {MU}'").stderr


def test_a_body_force_in_one_case_leaves_the_others_right(sh):
    solve = prepare(sh, {"boundaries": {"bottom": {"displacement": 0}},
                         "cases": {"pull": {"boundaries": {"top": {"traction": 1e6}}}, "weight": {"body_force": 4e6}}})
    rows = sh.rows(f"{solve} --model linear | probe --at 0.5,0.25")
    assert [row["T23"] for row in rows] == pytest.approx([1e6, 3e6], rel=1e-9)


def test_both_forms_of_anti_plane_shear_agree(sh):
    sh.write("p.yaml", "boundaries: {top: {traction: F}, bottom: {traction: -F}}\nbody_force: 0\n")
    for shape, keys in (("--alpha 90 --rc 0.05", ["T23_max", "e23_max", "Kt_net", "DT2", "T_line", "nonlinear_zone"]),
                        ("--shape crack", ["J", "T_point", "opening"])):
        airy, moved = (sh.rows(f"meshgen {shape} | solve --model NLB2 --accuracy 1e-4 {problem} | "
                               "probe --summary --critical-distance 0.02")[0] for problem in ("", "--problem p.yaml"))
        assert list(airy) == list(moved)
        assert [moved[key] for key in keys] == pytest.approx([airy[key] for key in keys], rel=5e-4)


@pytest.mark.parametrize("analysis, shape", [("anti-plane", "crack"),
                                             ("shaft-torsion", "groove --rc 0 --minor 0.5 --height 1")])
def test_j_and_k3_hold_under_a_body_force(sh, analysis, shape):
    sh.write("m.yaml", MODELS)
    sh.write("p.yaml", "boundaries: {bottom: {displacement: 0}}\nbody_force: 1e8 * (y + x)\n")
    sh(f"meshgen --shape {shape} | solve --analysis {analysis} --problem p.yaml --materials m.yaml --model linear "
       "--accuracy 1e-4 -o f.msh")
    wide, narrow = (sh.rows(f"probe --summary f.msh {radius}")[0] for radius in ("", "--j-radius 0.03"))
    assert relative(narrow["J"], wide["J"]) < 2e-4 and relative(wide["K3"]**2 / (2 * MU), wide["J"]) < 3e-4
    assert "\nversion 3\n" in sh.read("f.msh")


@pytest.mark.parametrize("analysis, force, words", [
    ("anti-plane", "[1, 0]", "one value"), ("plane-stress", "1", "[x, y]"),
    ("section-torsion --twist 1", "1", "no sense"), ("shaft-torsion --torque 1", "1", "--torque")])
def test_a_body_force_that_does_not_fit_is_refused(sh, analysis, force, words):
    sh.write("p.yaml", f"body_force: {force}\n")
    sh.write("m.yaml", MODELS)
    sh.refuses(f"meshgen --alpha 180 | solve --materials m.yaml --model linear --problem p.yaml --analysis {analysis}",
               "body_force", words)
