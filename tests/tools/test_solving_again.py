"""Solving a field again equals solving its mesh with the same options."""

import json

import pytest

from solids import check, circle, columns, rectangle

GROOVE = "meshgen --shape groove --diameter 40mm --minor 32mm --rc 2mm --size 20mm -o m.msh"
PULLED = "--analysis axisymmetric --force 10kN"
INCLUSION = {"boundary": rectangle(0, 0, 1, 1), "inclusions": [circle(0.1, (0.5, 0.5), region="c")], "size": 0.3}


def peaks(sh, arguments):
    assert sh.run(f"solve {arguments} -o out.msh").stderr == ""
    return columns(sh.rows("probe --summary out.msh"), "T1_max", "mises_max", "e1_max")


def same(sh, again, anew):
    for a, b in zip(peaks(sh, f"f.msh {again}"), peaks(sh, f"m.msh {anew}")):
        check(a, b, 1e-7)


@pytest.mark.parametrize("regions", [{"c": "core"}, {"c": "core", "body": "skin"}])
def test_new_materials_reach_the_regions(sh, regions):
    sh.write("o.yaml", json.dumps(INCLUSION))
    sh.write("p.yaml", json.dumps({"analysis": "plane-stress", "regions": regions}))
    for name, mu in [("old", 80e9), ("new", 5e9)]:
        sh.write(f"{name}.yaml", json.dumps({"models": {"core": {"law": "linear", "mu": mu},
                                                        "skin": {"law": "linear", "mu": 20e9}}}))
    model = "--model skin" if len(regions) == 1 else ""
    sh(f"meshgen o.yaml -o m.msh; solve m.msh --problem p.yaml --materials old.yaml {model} --nu 0.3 -o f.msh")
    same(sh, "--materials new.yaml --nu 0.2", f"--problem p.yaml --materials new.yaml {model} --nu 0.2")


def test_a_new_poisson_ratio_replaces_the_earlier_one(sh):
    sh.write("o.yaml", json.dumps(INCLUSION))
    sh.write("p.yaml", "{analysis: plane-strain, regions: {c: NLS2}}")
    sh("meshgen o.yaml -o m.msh; solve m.msh --problem p.yaml --model LIN2 --nu 0.3 -o f.msh")
    same(sh, "--model LIN2,NLB2 --nu 0.2", "--problem p.yaml --model LIN2,NLB2 --nu 0.2")
    same(sh, "", "--problem p.yaml --model LIN2 --nu 0.3")


def test_a_poisson_ratio_that_may_be_a_models_own_is_kept_with_a_warning(sh):
    sh.write("m.yaml", "models: {mine: {law: linear, mu: 20 GPa}}")
    sh(f"{GROOVE}; solve m.msh {PULLED} --materials m.yaml --model mine --nu 0.3 -o f.msh")
    assert "has for mine" in sh.run("solve f.msh --model mine,LIN2 --nu 0.2 -o g.msh").stderr


@pytest.mark.parametrize("load, problem", [("--force 10kN", "tip: [16 mm, 160 mm]"), ("--load 7MPa", "tip: [0, 0]"),
                                           ("--force 10kN", "boundaries: {bottom: symmetry}"),
                                           ("--load 7MPa", "boundaries: {others: {pressure: F}}")])
def test_a_new_problem_keeps_the_load_of_the_options(sh, load, problem):
    sh.write("p.yaml", problem)
    options = f"--analysis axisymmetric {load} --model LIN2 --nu 0.3"
    sh(f"{GROOVE}; solve m.msh {options} -o f.msh")
    same(sh, "--problem p.yaml", f"--problem p.yaml {options}")


def test_what_a_new_problem_drops_is_named(sh):
    sh.write("p.yaml", "boundaries: {others: {pressure: 3 MPa}}")
    sh.write("tip.yaml", "tip: [16 mm, 160 mm]")
    sh(f"{GROOVE}; solve m.msh {PULLED} --model LIN2 --nu 0.3 -o f.msh")
    assert "drops its force" in sh.run("solve f.msh --problem p.yaml -o g.msh").stderr
    check(sh.rows("probe --summary g.msh")[0]["T3_min"], -3e6, 1e-4)
    assert "drops its boundaries" in sh.run("solve g.msh --problem tip.yaml -o h.msh").stderr
