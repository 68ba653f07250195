"""Values outside the theory, or beyond the mesh, come with a word."""

import math

import pytest

from conftest import parse_rows
from solids import ELASTIC, STEEL, at, check, columns, path, pipeline, rectangle, solve

LIMITED = {"law": "strain-limiting", "mu": 22e9, "tau": 5e8, "a": 1, "nu": 0.3}
SQUARE = {"boundary": rectangle(0, 0, 1, 1), "size": 0.5}


def sheared(strain):
    return {"boundaries": {"others": {"displacement": [f"{2 * strain} * y", 0]}}}


def test_a_strain_past_the_limit_has_no_solution(sh):
    limit = 5e8 / (2 * math.sqrt(2) * 22e9)
    sh.refuses(pipeline(sh, SQUARE, "plane-strain", LIMITED, sheared(1.2 * limit)), "limit allows", status=1)
    solve(sh, SQUARE, "plane-strain", LIMITED, sheared(0.99 * limit))
    check(at(sh, [(0.5, 0.25)])[0]["e12"], 0.99 * limit, 1e-8)


def test_no_stress_is_given_past_the_limit_at_a_tip(sh):
    sh(pipeline(sh, "--shape crack", "plane-stress --load 20MPa --accuracy 1e-2", LIMITED) + " -o f.msh")
    done = sh.run("probe f.msh " + " ".join(f"--at {0.5 + 10.0**-k},0.5" for k in range(2, 8)))
    assert "strain limit" in done.stderr and "too near a singular point" in done.stderr
    stresses = [row["T22"] for row in parse_rows(done.stdout) if not math.isnan(row["T22"])]
    assert 2 <= len(stresses) < 6 and stresses == sorted(stresses) and 0 < stresses[0] < stresses[-1] < 1e12
    assert sh.run("probe f.msh --at 0.51,0.5").stderr == ""


@pytest.mark.parametrize("analysis, modulus", [("anti-plane", 2 * 80e9), ("plane-stress", 208e9)])
@pytest.mark.parametrize("strain", [0.09, 0.11, -0.11])
def test_a_strain_above_a_tenth_gets_a_warning(sh, analysis, modulus, strain):
    message = sh.run(pipeline(sh, SQUARE, f"{analysis} --load={strain * modulus}")).stderr
    assert "reaches 11 %" in message if abs(strain) > 0.1 else message == ""


def test_a_large_strain_counts_at_a_rounded_notch_and_not_at_a_sharp_one(sh):
    assert "small strains" in sh.run("meshgen --alpha 90 --rc 0.01 | solve --model NLS2 --load 1GPa").stderr
    assert sh.run(pipeline(sh, "--shape crack", "anti-plane --accuracy 1e-4", STEEL)).stderr == ""


def test_a_modulus_without_its_unit(sh):
    law = {"law": "ramberg-osgood", "E": 210000, "nu": 0.3, "yield_stress": "355 MPa", "offset": 0.002, "n": 12}
    assert "below its yield_stress" in sh.run(pipeline(sh, SQUARE, "plane-stress --load 1kPa", law)).stderr


def test_a_path_along_a_crack_keeps_to_one_face(sh):
    solve(sh, "--shape crack --size 0.3", "plane-strain", ELASTIC)

    def opening(options):
        return columns(sh.rows(f"probe f.msh {options} --samples 17"), "uy")
    upper = opening("--line 0,0.5,0.4,0.5")
    assert all(upper > 0) and all(opening("--phi 180")[1:] > 0)
    check(opening("--line 0.4,0.5,0,0.5")[::-1], -upper, 1e-8)
    check(opening("--phi=-180"), -opening("--phi 180"), 1e-8)
    assert "both faces" in sh.run("probe f.msh --at 0.2,0.5").stderr
    assert sh.run("probe f.msh --at 0.2,0.50000001").stderr == ""


def test_a_line_along_a_slanted_slit_keeps_to_one_face(sh):
    solve(sh, {**SQUARE, "slits": [path([0.3, 0.4], ("crack", [0.7, 0.6]))]}, "plane-stress")
    left, right = (columns(sh.rows(f"probe f.msh --line {line} --samples 23"), "uy")
                   for line in ("0.32,0.41,0.68,0.59", "0.68,0.59,0.32,0.41"))
    assert all(left > right[::-1])
