"""Load cases, their sums, and cycles."""

import math
import re

import meshio
import pytest

from conftest import DATA, parse_rows
from loaded import CYCLIC, HOLE, SHOULDER, STRESSES, at, rectangle, solve
from solids import check, columns

BAR = {"boundary": rectangle(0, 10, 40)}
AREA = math.pi * 1e-4
SHAFT_CASES = {"drive": {"torque": "400 N m"}, "belt": {"moment": "300 N m"}, "pull": {"force": "20 kN"},
               "fast": {"spin": "30000 rpm"}, "warm": {"temperature": "80 * x / (20 mm)"},
               "oil": {"boundaries": {"notch": {"pressure": "300 bar"}, "bottom": "symmetry"}}}
SHAFT_POINTS = (16, 57), (12, 70), (20, 100)
SHAFT_COLUMNS = STRESSES + ["T13", "T23", "T23_side"]


def by_case(rows):
    return {row["case"]: row for row in rows}


def cyclic_strain(stress):
    return stress / CYCLIC["E"] + (stress / CYCLIC["K"]) ** (1 / CYCLIC["n_prime"])


def test_each_case_is_its_own_solve_in_any_order(sh):
    sh(solve(sh, SHOULDER, {"analysis": "shaft", "cases": SHAFT_CASES}))
    sh(solve(sh, SHOULDER, {"analysis": "shaft", "cases": dict(reversed(SHAFT_CASES.items()))}, name="reversed"))
    for name, loads in SHAFT_CASES.items():
        sh(solve(sh, SHOULDER, {"analysis": "shaft"} | loads, name="alone"))
        alone = columns(at(sh, *SHAFT_POINTS, name="alone"), *SHAFT_COLUMNS)
        for field in ("field", "reversed"):
            check(columns(at(sh, *SHAFT_POINTS, options=f"--case {name}", name=field), *SHAFT_COLUMNS), alone, 1e-9)


def test_a_sum_of_cases_of_any_kind_is_one_direct_solve(sh):
    cases = {name: loads for name, loads in SHAFT_CASES.items() if name != "oil"}
    sh(solve(sh, SHOULDER, {"analysis": "shaft", "cases": cases}, "--accuracy 1e-5"))
    direct = {"analysis": "shaft", "torque": 600, "moment": -300, "force": 1e4, "spin": "60000 rpm",
              "temperature": "-80 * x / (20 mm)"}
    sh(solve(sh, SHOULDER, direct, "--accuracy 1e-6", name="direct"))
    [summed] = sh.rows("probe field.msh --summary --combine '1.5 * drive - (belt + warm) + pull / 2 + 4 * fast'")
    [expected] = sh.rows("probe direct.msh --summary")
    error = check(columns([summed], "T1_max", "mises_max"), columns([expected], "T1_max", "mises_max"), 1e-5)
    assert error <= summed["error"] + expected["error"] < 1e-4


def test_a_sum_has_its_own_nominal_stress(sh):
    sh(solve(sh, SHOULDER, {"analysis": "shaft", "cases": {k: SHAFT_CASES[k] for k in ("drive", "belt")}},
             "--accuracy 1e-4"))
    [row] = sh.rows("probe field.msh --notches --combine 'drive + belt'")
    check(row["nominal"], 16 * (300 + 500) / (math.pi * 0.032 ** 3), 1e-9)
    assert row["case"] == "drive + belt" and row["status"] == "converged"


def test_cases_with_other_supports_add_as_tensors(sh):
    cases = {"hung": {"boundaries": {"top": {"displacement": 0}, "notch": {"pin": [0, "-2 kN"]}}},
             "pulled": {"force": "5 kN"}, "standard": {"load": "10 MPa"}}
    sh(solve(sh, HOLE, {"analysis": "plane-stress", "thickness": "4 mm", "cases": cases}, "--accuracy 1e-4"))
    hung, pulled, standard = columns(at(sh, (25, 50)), *STRESSES).T
    option = "--combine 'hung + 2 * pulled - standard'"
    check(columns(at(sh, (25, 50), options=option), *STRESSES), hung + 2 * pulled - standard, 1e-12)
    row = sh.rows(f"probe field.msh --notches {option}")[0]
    assert row["T_peak"] >= (hung + 2 * pulled - standard)[1] and row["error"] < 1e-3
    check(row["nominal"], (2000 + 10000 - 1600) / (0.03 * 0.004), 1e-3)


@pytest.mark.parametrize("part, analysis, cases, column", [
    (HOLE, "anti-plane", {"a": {"load": 3e7}, "b": {"load": -1e7}}, "T_max"),
    ("meshgen --shape keyway --diameter 40mm --rc 1mm", "section-torsion", {"a": {"torque": 30}, "b": {"torque": -10}},
     "T1_max"),
    (SHOULDER, "shaft-torsion", {"a": {"twist": 0.03}, "b": {"twist": -0.01}}, "T1_max"),
    (SHOULDER, "shaft-bending", {"a": {"moment": 30, "force": 3e3}, "b": {"moment": -10, "force": -1e3}}, "mises_max"),
    (HOLE, "plane-strain", {"a": {"load": 3e7}, "b": {"load": -1e7}}, "mises_max")])
def test_linear_cases_share_one_factorisation(sh, part, analysis, cases, column):
    done = sh.run(solve(sh, part, {"analysis": analysis, "cases": cases | {"rest": {}}}, "-v"))
    assert re.findall(r"(\d+) factorisations", done.stderr) == ["1", "0", "0"]
    a, b, rest = sh.rows("probe --summary field.msh")
    check([b[column], rest[column]], [a[column] / 3, 0], 1e-9)
    u, v, _ = at(sh, (5, 5))
    check(columns([v], *{"u", "uy"} & set(v)), columns([u], *{"u", "uy"} & set(v)) / -3, 1e-8)


def test_what_stands_outside_holds_in_all_cases(sh):
    sh(solve(sh, BAR, {"analysis": "shaft", "force": 1000, "cases": {"idle": {}, "more": {"force": 500}}}))
    check(columns(at(sh, (5, 20)), "T22"), [1000 / AREA, 1500 / AREA], 1e-9)
    sh.refuses("probe field.msh --summary --combine 'idle + more'", "outside `cases`")


def test_every_tool_knows_the_cases(sh):
    cases = {"full load": {"load": 2e8}, "swing": {"load": 3e8, "ratio": 0.1}}
    sh(solve(sh, HOLE, {"analysis": "plane-stress", "cases": cases}, model="elastic,cyclic"))
    names = ["full load", "swing.max", "swing.amplitude", "swing.min"]
    for command in ("probe --summary", "probe --at 0,0", "errnorm --reference field.msh"):
        assert [row["case"] for row in sh.rows(f"{command} field.msh")] == 2 * names
    assert {row["case"] for row in sh.rows("probe --peaks field.msh --case swing --model cyclic")} == set(names[1:])
    assert sh.rows("solve field.msh --binary | errnorm --reference field.msh")[-1]["rel_stress"] < 1e-7
    assert 0 < sh.rows("refine field.msh | solve | errnorm --reference field.msh")[-1]["rel_stress"] < 1e-2
    sh("fieldconv field.msh --model cyclic --case swing.min -o min.vtu; fieldconv field.msh --case swing -o swing.png")
    assert {name.rsplit("_", 1)[0] for name in meshio.read(sh.folder / "min.vtu").point_data} == {"cyclic/swing.min"}
    assert sh("fieldconv field.msh --case swing.min --to msh | "
              "probe --at 0,0 --case swing.min") == sh("probe field.msh --at 0,0 --case swing.min")
    sh.refuses("probe --summary field.msh --case swung", "unknown case 'swung'")
    sh.refuses("probe --summary field.msh --combine '2 * swing.max'", "cyclic is nonlinear", "case of its own")
    sh.refuses("probe --summary field.msh --model elastic --combine 'full load + belt'", "unknown case 'belt'")
    for formula in ("full load * swing.max", "full load + 1", "abs(full load)", "full load +"):
        sh.refuses(f"probe --summary field.msh --model elastic --combine '{formula}'", "no sum of cases")


@pytest.mark.parametrize("ratio, high, low", [(0.1, 5e8, 5e7), (-1, 5e8, -5e8), (-1.2, -6e8, 5e8)])
def test_a_plain_bar_follows_its_hysteresis_loop(sh, ratio, high, low):
    sh(solve(sh, BAR, {"analysis": "shaft", "force": 5e8 * AREA}, f"--ratio {ratio}", "cyclic"))
    top, amplitude, bottom = at(sh, (5, 20))
    assert [row["case"] for row in (top, amplitude, bottom)] == ["max", "amplitude", "min"]
    check(columns([top, amplitude, bottom], "T22"), [high, (high - low) / 2, low], 1e-8)
    peak, swing = cyclic_strain(abs(high)), cyclic_strain(abs(high - low) / 2)
    check(math.copysign(1, high) * columns([top, amplitude, bottom], "e22"), [peak, swing, peak - 2 * swing], 1e-7)
    check(bottom["uy"] - at(sh, (5, 0))[2]["uy"], bottom["e22"] * 0.02, 1e-7)


def test_an_elastic_law_returns_along_its_curve(sh):
    sh(solve(sh, HOLE, {"analysis": "plane-stress", "load": 3e8}, "--ratio 0.2 --accuracy 1e-5", "alloy"))
    sh(solve(sh, HOLE, {"analysis": "plane-stress", "load": 6e7}, "--accuracy 1e-5", "alloy", "low"))
    top, amplitude, bottom = sh.rows("probe --summary field.msh")
    check(bottom["T1_max"], sh.rows("probe --summary low.msh")[0]["T1_max"], 2e-5)
    row = sh.rows("probe --notches field.msh")[0]
    check(columns([row], "T_amplitude", "T_mean", "T_residual"),
          [(top["T1_max"] - bottom["T1_max"]) / 2, (top["T1_max"] + bottom["T1_max"]) / 2, 0], 2e-5)
    check([row["e_amplitude"], amplitude["e1_max"]], [(top["e1_max"] - bottom["e1_max"]) / 2] * 2, 1e-4)
    assert math.isnan(amplitude["T_neuber"])


def test_masings_rule_leaves_a_residual_stress(sh):
    cases = {"high": {"load": 2.4e8}, "swing": {"load": 9e7}, "half": {"load": 1.2e8}, "low": {"load": 6e7},
             "service": {"between": ["low", "high"]}}
    sh(solve(sh, HOLE, {"analysis": "plane-stress", "cases": cases}, "--accuracy 1e-5", "cyclic"))
    rows = by_case(sh.rows("probe --notches field.msh"))
    assert list(rows) == ["high", "swing", "half", "low", "service.amplitude"]
    high, swing, half = (rows[name]["T_peak"] for name in ("high", "swing", "half"))
    check(columns([rows["service.amplitude"]], "T_amplitude", "T_mean", "T_residual", "mises_mean"),
          [swing, high - swing, high - 2 * half, high - swing], 1e-5)
    check(rows["service.amplitude"]["e_amplitude"], cyclic_strain(swing), 1e-5)
    assert rows["service.amplitude"]["T_residual"] < -1e8 and math.isnan(rows["high"]["T_mean"])


def test_rotating_bending_on_a_steady_torque(sh):
    cases = {"up": {"moment": 300}, "down": {"moment": -300}, "service": {"between": ["up", "down"]}}
    sh(solve(sh, SHOULDER, {"analysis": "shaft", "torque": 400, "force": 2e4, "cases": cases}, "--accuracy 1e-5"))
    [row] = sh.rows("probe --notches field.msh --case service")
    [bent] = sh.rows(f"{SHOULDER} | solve --analysis shaft-bending --model LIN2 --nu 0.3 --moment 300 "
                     "--accuracy 1e-5 | probe --notches")
    check(columns([row], "T_amplitude", "Kt"), columns([bent], "T_peak", "Kt"), 2e-5, 1e8)
    sh(solve(sh, SHOULDER, {"analysis": "shaft", "torque": 400, "force": 2e4}, "--accuracy 1e-5", name="steady"))
    [steady] = at(sh, (1e3 * row["x"], 1e3 * row["y"]), name="steady")
    check(columns([row], "T_mean", "mises_mean"), [steady["T11"] + steady["T22"], steady["mises"]], 1e-3)


def test_a_reversed_pin_bears_on_the_other_side(sh):
    def problem(force):
        return {"analysis": "plane-stress", "thickness": "8 mm",
                "boundaries": {"notch": {"pin": [0, force]}, "bottom": {"force": [0, -force]}}}
    sh(solve(sh, HOLE, problem(2e4), "--ratio -0.5 --order 6"))
    sh(solve(sh, HOLE, problem(-1e4), "--order 6", name="pushed"))
    check(columns(at(sh, (20, 44), options="--case min"), *STRESSES),
          columns(at(sh, (20, 44), name="pushed"), *STRESSES), 1e-8)


def test_masings_rule_by_default_is_told_unless_the_curve_is_cyclic(sh):
    law = "models: {m: {law: ramberg-osgood, E: 200 GPa, nu: 0.3, yield_stress: 350 MPa, offset: 0.002, n: 7%s}}"
    residuals = []
    for rule, is_told in (("", True), (", cyclic: masing", False), (", cyclic: elastic", False)):
        sh.write("m.yaml", law % rule)
        done = sh.run(f"{HOLE} | solve --analysis plane-stress --materials m.yaml --model m --load 200MPa "
                      "--ratio 0 | probe --notches")
        assert ("cyclic curve" in done.stderr) == is_told
        residuals.append(parse_rows(done.stdout)[0]["T_residual"])
    assert residuals[0] == residuals[1] < residuals[2] == 0


@pytest.mark.parametrize("cases, words", [
    ("{a: {force: 1}, c: {between: [a, b]}}", "'b'"), ("{a: {force: 1}, c: {between: [a]}}", "two different"),
    ("{a: {force: 1}, b: {}, c: {between: [a, b], force: 2}}", "no loads of its own"), ("{a: {}}", "none of the cases"),
    ("{a.b: {force: 1}}", "name of a case"), ("{a: {ratio: 0}}", "a ratio needs"),
    ("{a: {force: 1, load: 2}}", "no effect"),
    ("{a: {boundaries: {top: {force: [0, 1]}}}}\nboundaries: {top: {displacement: 0}}", "either a force"),
    ("{a: {force: 1}}\nratio: 0", "those that swing")])
def test_cases_that_cannot_be_meant_are_refused(sh, cases, words):
    sh.refuses(solve(sh, SHOULDER, f"analysis: shaft\ncases: {cases}"), words)


@pytest.mark.parametrize("name", ["shaft_cases", "lug_cycle"])
def test_a_sample_of_format_3_gives_its_recorded_stresses(sh, name):
    old = parse_rows((DATA / "format3" / f"{name}_points.csv").read_text())
    for command in (f"cat {DATA}/format3/{name}.msh", f"solve {DATA}/format3/{name}.msh --order 2"):
        new = sh.rows(f"{command} | probe --at 14mm,52mm")
        assert [row["case"] for row in new] == [row["case"] for row in old]
        check(columns(new, *STRESSES, "e22"), columns(old, *STRESSES, "e22"), 1e-7)
    assert sh(f"{SHOULDER} | solve --analysis axisymmetric --model LIN2 --nu 0.3 | grep ^version") == "version 2\n"
