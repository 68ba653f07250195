"""A few of the random parts that bench/random_parts.py checks by the hundred."""

import re

import pytest

from conftest import HOME

CHECK = f"'{HOME}/bench/random_parts.py' --parts 1 --tolerances 1e-2,1e-4"
SEEDS = {"anti-plane": [0, 2, 3, 4, 16, 18], "section-torsion": [1, 3], "plane-stress": [0, 1],
         "plane-strain": [21, 26], "axisymmetric": [2, 3], "shaft-torsion": [1], "shaft-bending": [2]}


@pytest.mark.parametrize("analysis, seed", [(analysis, seed) for analysis, seeds in SEEDS.items() for seed in seeds])
def test_a_random_part_is_within_its_tolerance(sh, analysis, seed):
    done = sh.run(f"{CHECK} --analysis {analysis} --first {seed}", status=None)
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"converged, within tolerance +1 +1\n", done.stdout), done.stdout


@pytest.mark.parametrize("seed", [30, 54])
def test_a_corner_does_not_draw_the_refinement_from_the_notch(sh, seed):
    assert "failed with a named cause; " not in sh(f"{CHECK} --tolerances 1e-6 --first {seed}")


@pytest.mark.parametrize("analysis, seed", [("axisymmetric", 24), ("shaft-torsion", 74)])
def test_the_estimate_covers_the_error_with_a_table(sh, analysis, seed):
    report = sh(f"{CHECK} --analysis {analysis} --tolerances 1e-6 --first {seed}")
    assert float(re.search(r"worst error / estimate +(\S+)", report)[1]) < 0.5


# Among them: diagonals between two grooves (21), a shallow chamfer (24), two ribs (95) and a weld's upper toe (48).
@pytest.mark.parametrize("family, seed", [("anti-plane", 21), ("anti-plane", 24), ("anti-plane", 95), ("plates", 15),
                                          ("plates", 30), ("shafts", 16), ("shafts", 23), ("shafts", 48)])
def test_every_column_of_a_random_bars_notches(sh, family, seed):
    report = sh(f"'{HOME}/bench/random_notches.py' --parts 1 --family {family} --first {seed}")
    assert re.search(r"reached the tolerance +1\n", report) and re.search(r"with a complaint +0\n", report), report


def test_a_failure_counts_as_a_fault_unless_it_is_listed(sh):
    assert "raise --max-dofs" in sh.run(f"{CHECK} --tolerances 1e-7 --max-dofs 3000", status=1).stdout


def test_a_layer_at_the_strain_limit_is_named_and_not_the_limit_of_dofs(sh):
    assert "gathers in a layer" in sh(f"{CHECK} --tolerances 1e-2 --max-dofs 20000 --first 82")


def test_a_wrong_peak_is_caught_and_kept(sh):
    # This solve loads the part, but not its copy, by 0.1 % too much.
    sh.write("wrong/solve", """#!/bin/sh
        [ "$1" = part.msh ] && sed -i 's/F \\* /F*1.001*/' part-problem.yaml
        PATH=${PATH#*:} exec solve "$@"\n""")
    done = sh.run(f"chmod +x wrong/solve; PATH=$PWD/wrong:$PATH {CHECK} --keep kept", status=1)
    assert "seed 0 (linear) at 0.0001: converged, OUTSIDE" in done.stdout
    assert "T_max" in sh("sh kept/anti-plane-0/run.sh")


@pytest.mark.parametrize("error, doubt, outcome", [
    (2e-7, 5e-7, "WITHIN"), (7e-7, 5e-7, "UNCHECKED"), (1.3e-6, 5e-7, "UNCHECKED"), (2e-6, 5e-7, "OUTSIDE"),
    (0, 2e-6, "UNCHECKED"), (1.2e-6, 3e-8, "OUTSIDE")])
def test_a_weak_reference_counts_only_where_its_own_error_cannot_matter(monkeypatch, error, doubt, outcome):
    monkeypatch.syspath_prepend(HOME / "bench")
    from random_parts_runs import Run
    from random_parts_verdicts import judge_peak
    run, reference = Run(row={"T_max": 1 + error, "error": 9e-7}), Run(row={"T_max": 1, "error": doubt})
    assert judge_peak(run, reference, 1e-6, False).outcome.name == outcome
