"""Laws typed as formulas, and the bounded bulk law."""

import math

import pytest

from conftest import DATA, parse_rows, relative

NORM = "sqrt(2 * t^2 + p^2 / 3)"
MODELS = f"""models:
  power: {{law: power, mu: 22 GPa, tau0: 0.5 GPa, q: 3.5, bulk: {{K: 60 GPa, tau: 0.4 GPa, s: 3}}}}
  typed: {{law: formula, sigma: "(1 + 3 * (t / tau)^2)^((q - 2) / 2) / (2 * mu)", mu: 22 GPa, tau: 0.5 GPa, q: 3.5,
          sigma1: "sqrt(1 + (p / 0.4 GPa)^2) / (3 * K)", K: 60 GPa}}
  energy: {{law: formula, mu: 22 GPa, tau: 0.5 GPa, q: 3.5, K: 60 GPa, b: 0.4 GPa,
           energy: "tau^2 * (1 + 3 * (t / tau)^2)^(q / 2) / (3 * mu * q) + b^2 * (1 + (p / b)^2)^1.5 / (27 * K)"}}
  whole: {{law: formula, sigma: "1 / (2 * mu * (1 + beta * {NORM}))", sigma1: "1 / (2 * mu * (1 + beta * {NORM}))",
          mu: 22 GPa, beta: 1 / (500 MPa)}}
  bounded: {{law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 1, bulk: {{K: 60 GPa, tau: 400 MPa, a: 2}}}}
  dilatant: {{law: formula, energy: "t^2 / (2 * mu) + p^2 / (18 * K) + (sqrt(t^2 + p^2 / 9) + p / 5)^4 / (mu * tau^2)",
             mu: 22 GPa, K: 60 GPa, tau: 1 GPa}}
  bimodular: {{law: formula, energy: "t^2 / (2 * mu) + p^2 / (18 * (p > 0 ? K / 4 : K))", mu: 22 GPa, K: 60 GPa}}
  falling: {{law: formula, sigma: "(1 - (t / tau)^2 / 3) / (2 * mu)", mu: 22 GPa, tau: 300 MPa, nu: 0.3}}
"""
SOLVE = "solve --materials m.yaml"
HOLE = "meshgen --shape hole --rc 0.1 --size 0.4"
GROOVE = "meshgen --shape groove --rc 0.1 --minor 0.7 --height 2 --size 0.5"
PLAIN = "meshgen --alpha 180 --size 1"


@pytest.fixture(autouse=True)
def models(sh):
    sh.write("m.yaml", MODELS)


@pytest.mark.parametrize("mesh, options", [
    (HOLE, "anti-plane"), (HOLE, "section-torsion --twist 0.02"), (HOLE, "plane-stress"), (HOLE, "plane-strain"),
    (GROOVE, "axisymmetric"), (GROOVE, "shaft-torsion")])
def test_a_formula_gives_the_values_of_its_built_in_law(sh, mesh, options):
    built_in, *typed = sh.rows(f"{mesh} | {SOLVE} --model power,typed,energy --analysis {options} | probe --summary")
    keys = built_in.keys() & {"T_max", "e_max", "T1_max", "mises_max", "e1_max", "T_neuber", "T_glinka"}
    for row in typed:
        assert [row[key] for key in keys] == pytest.approx([built_in[key] for key in keys], rel=1e-8)


def test_a_linear_formula_bends_a_shaft_and_no_other_does(sh):
    sh.write("l.yaml", "models:\n  a: {law: linear, E: 200 GPa, nu: 0.25}\n"
             "  b: {law: formula, sigma: (1 + nu) / E, sigma1: (1 - 2 * nu) / E, E: 200 GPa, nu: 0.25}\n")
    a, b = sh.rows(f"{GROOVE} | solve --materials l.yaml --model a,b --analysis shaft-bending | probe --summary")
    assert relative(b["e1_max"], a["e1_max"]) < 1e-10
    sh.refuses(f"{GROOVE} | {SOLVE} --model bimodular --analysis shaft-bending", "bimodular", "nonlinear")


def dilatant_strain(s):
    """dW*/ds of a bar, where t = |s|/√3 and p = s."""
    return s / (3 * 22e9) + s / (9 * 60e9) + 4 * (2 / 3 + math.copysign(0.2, s))**4 * s**3 / (22e9 * 1e18)


@pytest.mark.parametrize("load", [7e8, -7e8])
@pytest.mark.parametrize("model, strain", [
    ("whole", lambda s: s / (44e9 * (1 + abs(s) / 5e8))),
    ("bounded", lambda s: s / (66e9 * (1 + math.sqrt(2 / 3) * abs(s) / 5e8)) + s / (540e9 * math.hypot(1, s / 4e8))),
    ("dilatant", dilatant_strain),
    ("bimodular", lambda s: s / 66e9 + s / (540e9 / (4 if s > 0 else 1)))])
def test_a_bar_follows_its_law_in_tension_and_compression(sh, model, strain, load):
    sh(f"{PLAIN} | {SOLVE} --model {model} --analysis plane-stress --load={load} -o f.msh")
    [row] = sh.rows("probe --at 0.3,0.6 f.msh")
    assert relative(row["T22"], load) < 1e-8 and relative(row["e22"], strain(load)) < 1e-8


def test_neubers_rule_takes_the_curve_of_the_peaks_sign(sh):
    [row] = sh.rows(f"{HOLE} | {SOLVE} --model dilatant --analysis plane-stress --load=-200MPa | probe --summary")
    assert relative(row["e_neuber"], -dilatant_strain(-row["T_neuber"])) < 1e-10


def test_a_law_that_is_not_odd_gets_no_anti_mirror(sh):
    sh.write("p.yaml", "analysis: plane-stress\nboundaries:\n"
             "  left: {pressure: F * (y - 0.5)}\n  right: {pressure: F * (y - 0.5)}\n")
    sh(f"{HOLE} | {SOLVE} --model bimodular --problem p.yaml -o f.msh")
    pressed, pulled = sh.rows("probe --at 0.2,0.9 --at 0.2,0.1 f.msh")
    assert pulled["e11"] > -1.15 * pressed["e11"] > 0


def test_shear_alone_refuses_a_law_that_dilates(sh):
    sh.refuses(f"{HOLE} | {SOLVE} --model dilatant", "dilatant", "volume", "anti-plane")
    sh.refuses(f"{GROOVE} | {SOLVE} --model dilatant --analysis shaft-torsion", "dilatant", "shaft-torsion")
    sh(f"{HOLE} | {SOLVE} --model bimodular,whole -o f.msh")


@pytest.mark.parametrize("analysis", ["anti-plane", "plane-strain"])
def test_a_law_is_used_only_below_its_flaw(sh, analysis):
    solve = f"{SOLVE} --model falling --analysis {analysis}"
    sh(f"{HOLE} | {solve} --load 50MPa -o f.msh")
    sh.refuses(f"{HOLE} | {solve} --load 250MPa", "falling", "does not rise", "t = 3e+08 Pa")
    sh.refuses(f"meshgen --shape crack | {solve} --load 1MPa", "t = 3e+08 Pa", "sharp tip")


@pytest.mark.parametrize("model, words", [
    ('sigma: "(1 + t / tau) / (2 mu)", mu: 1 GPa, tau: 1 GPa', ["sigma", "character 20", "mu)"]),
    ('sigma: "(1 + t / tua) / mu", mu: 1 GPa, tau: 1 GPa', ["character 10", "'tua' has no value"]),
    ('sigma: "(1 + t / 1 GPa / mu", mu: 1 GPa', ["end of the formula", "')'"]),
    ('sigma: "cohs(t / mu) / mu", mu: 1 GPa', ["character 1 ", "cosh"]),
    ('sigma: "1 / mu", mu: 1 GPa, tau: 1 GPa', ["no formula uses"]),
    ('sigma: "(1 + (p / mu)^2) / mu", mu: 1 GPa, nu: 0.3', ["depends on p"]),
    ('sigma: "1 / mu", sigma1: "1 / mu", mu: 1 GPa, nu: 0.3', ["nu or sigma1"]),
    ('sigma: "1 / mu", energy: "t^2 / mu", mu: 1 GPa', ["not both"]),
    ('energy: "t^2 / mu", mu: 1 GPa', ["sigma1 must tend"]),
    ("mu: 1 GPa", ["needs sigma or energy"])])
def test_a_mistake_is_named(sh, model, words):
    sh.write("bad.yaml", f"models:\n  bad: {{law: formula, {model}}}\n")
    sh.refuses(f"{PLAIN} | solve --materials bad.yaml --model bad", "bad.yaml:2", *words)


def test_only_the_new_laws_need_format_3(sh):
    for model, version in {"power": 2, "whole": 3, "bounded": 3}.items():
        assert f"\nversion {version}\n" in sh(f"{PLAIN} | {SOLVE} --model {model} --analysis plane-stress")


def test_a_field_of_format_3_keeps_its_laws(sh):
    new = sh.rows("probe --at 0.7,0.6 $DATA/format3/laws.msh")
    for row, old in zip(new, parse_rows((DATA / "format3" / "laws_points.csv").read_text()), strict=True):
        assert {key: row[key] for key in old} == pytest.approx(old, rel=1e-8)


def write_test(sh, name, strain, sign=1, lateral=None):
    stresses = [sign * 1e7 * i for i in range(81)]
    rows = [f"{strain(s)},{s / 1e6}" + (f",{lateral(s)}" if lateral else "") for s in stresses]
    sh.write(name, "\n".join(["strain,stress (MPa)" + (",lateral strain" if lateral else ""), *rows]))


def test_fit_finds_the_constants_of_a_formula_and_solve_takes_them(sh):
    write_test(sh, "t.csv", lambda s: s / 66e9 * (1 + (s / math.sqrt(3) / 4e8)**2.5) + s * 0.4 / (3 * 57.2e9))
    fit = "fit t.csv --law formula --sigma '(1 + (t / tau)^n) / (2 * mu)' --nu 0.3 --max-strain 5%"
    sh.refuses(fit, "--start n=")
    [row] = sh.rows(f"{fit} --start n=4 --summary")
    assert [row[f"constant_{name}"] for name in ("mu", "tau", "n")] == pytest.approx([22e9, 4e8, 2.5], rel=1e-3)
    sh(f"{fit} --fix n=2.5 -o fitted.yaml")
    [row] = sh.rows(f"{PLAIN} | solve --materials fitted.yaml --model fitted --analysis plane-stress --load 500MPa | "
                    "probe --at 0.5,0.5")
    assert relative(row["e22"], float(sh.read("t.csv").splitlines()[51].split(",")[0])) < 1e-3


def test_fit_tells_tension_from_compression(sh):
    write_test(sh, "pull.csv", dilatant_strain)
    write_test(sh, "push.csv", dilatant_strain, -1)
    [row] = sh.rows("fit pull.csv push.csv --law formula --fix K=60GPa --start c=0.1 --max-strain 10% --summary "
                    "--energy 't^2 / (2 * mu) + p^2 / (18 * K) + (sqrt(t^2 + p^2 / 9) + c * p)^4 / (mu * tau^2)'")
    assert [row[f"constant_{name}"] for name in ("mu", "tau", "c")] == pytest.approx([22e9, 1e9, 0.2], rel=2e-3)


def test_fit_takes_a_bulk_formula_from_the_lateral_strain(sh):
    def volume(s):
        return s * (1 + (s / 1e9)**2) / 180e9
    write_test(sh, "t.csv", lambda s: s / 66e9 + volume(s) / 3, lateral=lambda s: volume(s) / 3 - s / 132e9)
    [row] = sh.rows("fit t.csv --law formula --sigma '1 / (2 * mu)' --sigma1 '(1 + (p / tau)^2) / (3 * K)' --summary")
    assert [row[f"constant_{name}"] for name in ("mu", "tau", "K")] == pytest.approx([22e9, 1e9, 60e9], rel=1e-3)
