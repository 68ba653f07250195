"""The exponent of a tip, a crack's opening and nonlinear zone, and cracks under strain-limiting laws."""

import json
import math

import pytest

from conftest import HOME, parse_rows, relative
from solids import PLANE, path, rectangle

YOUNG = 57.2e9
NORM = "sqrt(2 * t^2 + p^2 / 3)"
MODELS = f"""models:
  linear: {{law: linear, mu: 22 GPa, nu: 0.3}}
  n3: {{law: ramberg-osgood, mu: 80 GPa, tau0: 50 MPa, alpha: 1, n: 3, nu: 0.3}}
  n5: {{law: ramberg-osgood, mu: 80 GPa, tau0: 50 MPa, alpha: 1, n: 5, nu: 0.3}}
  n13: {{law: ramberg-osgood, mu: 80 GPa, tau0: 50 MPa, alpha: 1, n: 13, nu: 0.3}}
  limiting: {{law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 1, nu: 0.3}}
  bounded: {{law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 2, bulk: {{K: 60 GPa, tau: 500 MPa, a: 2}}}}
  bulky: {{law: linear, mu: 22 GPa, bulk: {{K: 60 GPa, tau: 500 MPa, a: 2}}}}
  whole: {{law: formula, energy: "tau / (2 * mu) * ({NORM} - tau * log1p({NORM} / tau))", mu: 22 GPa, tau: 500 MPa}}
"""
SOLVE = "solve --materials m.yaml --accuracy 1e-3"
CRACK = "meshgen --shape crack"


@pytest.fixture(autouse=True)
def models(sh):
    sh.write("m.yaml", MODELS)


def slopes(sh, r):
    return [row["slope"] for row in sh.rows(f"probe f.msh --line 0.5,0.5,{0.5 + r},0.5 --samples 2")[1::2]]


@pytest.mark.parametrize("analysis, exponent", [("plane-strain", 0.544483736782464), ("anti-plane", 2 / 3)])
def test_the_slope_at_a_linear_notch_is_that_of_its_wedge(sh, analysis, exponent):
    sh(f"meshgen --shape v --alpha 90 | solve --materials m.yaml --accuracy 1e-5 --model linear --analysis {analysis} "
       "-o f.msh")
    assert slopes(sh, 4e-4) == pytest.approx([exponent - 1], abs=1e-3)
    assert sh.rows("probe f.msh --phi 0 --samples 50")[1]["slope"] == pytest.approx(exponent - 1, abs=2e-3)


# In plane strain the second term of the series fades almost as slowly as a logarithm.
@pytest.mark.parametrize("analysis, tolerance",
                         [("plane-stress", 0.007), ("plane-strain", 0.02), ("anti-plane", 0.004)])
def test_the_slope_at_a_crack_is_hrrs(sh, analysis, tolerance):
    sh(f"{CRACK} | {SOLVE} --model n3,n5,n13 --load 20MPa --analysis {analysis} | refine | solve -o f.msh")
    assert slopes(sh, 2e-5) == pytest.approx([-1 / 4, -1 / 6, -1 / 14], abs=tolerance)


def test_the_slope_is_the_derivative_of_the_printed_stress(sh):
    sh("meshgen --shape hole --rc 0.1 --size 0.3 | solve --materials m.yaml --model n3 --analysis plane-strain >f.msh")
    before, row, after = sh.rows("probe f.msh --line 0.61,0.55,0.6101,0.5502 --samples 3")
    low, high = (math.hypot(r["T11"], r["T22"], r["T33"], r["T12"], r["T12"]) for r in (before, after))
    assert relative(row["slope"], math.log(high / low) / 2) < 1e-5


def summary(sh, outline, problem, options="--analysis plane-stress"):
    sh.write("o.yaml", json.dumps(outline))
    sh.write("p.yaml", json.dumps(problem))
    return sh.rows(f"meshgen o.yaml | {SOLVE} --model linear --problem p.yaml {options} | probe --summary")[0]


def test_an_inner_crack_opens_as_griffiths_whole_halved_and_quartered(sh):
    a, pull = 0.005, {"pressure": "-F"}
    slit = {"start": [-0.6 * a, -0.8 * a], "path": [{"line_to": [0.6 * a, 0.8 * a]}]}
    half = path([-1, 0], ("held", [-a, 0]), ("crack", [a, 0]), ("held", [1, 0]), ("out", [1, 1]), ("out", [-1, 1]),
                ("out", [-1, 0]))
    quarter = path([0, 0], ("crack", [a, 0]), ("held", [1, 0]), ("out", [1, 1]), ("out", [0, 1]), ("held", [0, 0]))
    rows = [summary(sh, {"boundary": rectangle(-1, -1, 1, 1), "slits": [slit]},
                    {"boundaries": dict.fromkeys(("top", "bottom", "left", "right"), pull)})]
    rows += [summary(sh, {"boundary": part, "tip": [a, 0]}, {"boundaries": {"out": pull, "held": "symmetry"}})
             for part in (half, quarter)]
    assert [row["opening"] for row in rows] == pytest.approx([4e8 * a / YOUNG] * 3, rel=1e-3)


def test_an_edge_crack_opens_and_slides_as_in_a_half_plane(sh):
    solve = f"{CRACK} --depth 0.002 --height 2 | {SOLVE} --model linear"
    [pulled] = sh.rows(f"{solve} --analysis plane-stress --load=-100MPa | probe --summary")
    [sheared] = sh.rows(f"{solve} | probe --summary")
    assert relative(pulled["opening"], -1.454 * 4e8 * 0.002 / YOUNG) < 1e-3  # Tada's handbook
    assert relative(sheared["opening"], 2e8 * 0.002 / 22e9) < 1e-3
    [notch] = sh.rows(f"meshgen --shape v --alpha 30 | {SOLVE} --model linear | probe --summary")
    assert math.isnan(notch["opening"])


@pytest.mark.parametrize("analysis", ["shaft-bending", "shaft"])
def test_a_ring_crack_opens_on_the_fibre_that_the_moment_stretches(sh, analysis):
    sh("meshgen --shape groove --rc 0 --minor 0.6 --height 2 --size 0.3 -o ring.msh")
    up, down = (sh.rows(f"solve ring.msh --materials m.yaml --model linear --analysis {analysis} --force 1e6 "
                        f"--moment={moment} | probe --summary")[0] for moment in (1e6, -1e6))
    assert up["opening"] > 0 and relative(down["opening"], up["opening"]) < 1e-9


@pytest.mark.parametrize("analysis", ["anti-plane", "plane-stress"])
def test_a_cycles_opening_is_the_sum_of_its_terms(sh, analysis):
    rows = sh.rows(f"{CRACK} --size 0.3 | solve --materials m.yaml --model n3 --analysis {analysis} --load 20MPa "
                   "--ratio 0.5 | probe --summary")
    opening = {row["case"]: row["opening"] for row in rows}
    assert relative(opening["min"], opening["max"] - 2 * opening["amplitude"]) < 1e-9


def test_the_nonlinear_zone_ends_where_the_law_is_a_tenth_off(sh):
    sh(f"{CRACK} | {SOLVE} --model n3,linear --load 5MPa -o f.msh")
    curved, straight = sh.rows("probe --summary f.msh")
    [end] = sh.rows(f"probe f.msh --model n3 --at {0.5 + curved['nonlinear_zone']},0.5")
    assert relative((end["T23"] / 5e7)**2, 0.1) < 1e-5 and straight["nonlinear_zone"] == 0


@pytest.mark.parametrize("plane, model, load", [(PLANE[1], "limiting", 100), (PLANE[0], "bounded", 20),
                                                (PLANE[0], "whole", 20)])
def test_a_limiting_crack_converges_and_its_strain_stays_bounded(sh, plane, model, load):
    sh(f"{CRACK} | {SOLVE} --model {model} --analysis {plane} --load {load}MPa -o f.msh")
    wide, narrow = (sh.rows(f"probe --summary f.msh {radius}")[0] for radius in ("", "--j-radius 0.01"))
    assert wide["status"] == "converged" and relative(narrow["J"], wide["J"]) < 1e-3
    rows = [row for phi in (0, 90, 180) for row in sh.rows(f"probe f.msh --phi {phi}")[1:]]
    traces = [row["e11"] + row["e22"] + row["e33"] for row in rows]
    squares = [row["e11"]**2 + row["e22"]**2 + row["e33"]**2 + 2 * row["e12"]**2 for row in rows]
    sizes = [math.sqrt(square - (model != "whole") * trace**2 / 3) for square, trace in zip(squares, traces)]
    assert 0.95 < max(sizes) / (5e8 / 44e9) < 1
    assert model != "bounded" or 0.95 < max(traces) / (5e8 / 180e9) < 1


@pytest.mark.parametrize("model", ["bulky", "whole"])
def test_a_volume_beyond_the_limit_has_no_solution(sh, model):
    sh.write("p.yaml", "analysis: plane-strain\nboundaries: {others: {displacement: [0.01 * x, 0.01 * y]}}\n")
    sh.refuses(f"meshgen --alpha 180 --size 0.5 | solve --materials m.yaml --model {model} --problem p.yaml",
               "more strain", "limit", status=1)


def test_a_study_draws_a_crack(sh):
    sh.write("s.yaml", "shape: crack\nanalysis: plane-stress\nmaterials: m.yaml\nmodels: [linear]\naccuracy: 1e-2\n"
             "tables: none\nsamples: 20\nfigures: {show: [crack]}\n")
    sh(f"make -f '{HOME}/Makefile.study' STUDY=s.yaml")
    assert (sh.folder / "results/s/figures/crack.png").stat().st_size > 10000
    mouth = sh.read("results/s/figures/faces.dat").split()[-2:]
    [row] = parse_rows(sh.read("results/s/summary.csv"))
    assert relative(float(mouth[0]) - float(mouth[1]), row["opening"]) < 1e-9
