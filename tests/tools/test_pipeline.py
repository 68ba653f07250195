"""What the tools promise as Unix programs."""

import math
import random

import meshio
import pytest

from conftest import COARSE, SL, parse_rows, relative

TOOLS = ["meshgen", "solve", "refine", "errnorm", "probe", "fieldconv", "studytool"]
CENTRE = 0.5 - 0.01 * math.sqrt(2)


@pytest.mark.parametrize("tool", TOOLS)
def test_help_and_version(sh, tool):
    assert f"Examples:\n  {'meshgen' if tool == 'solve' else tool}" in sh(f"{tool} --help")
    assert sh(f"{tool} --version").startswith(f"{tool} (notchkit) ")


def test_pipes_and_files_give_the_same_bytes(sh):
    sh(f"{COARSE} -o 'my mésh.msh'; solve 'my mésh.msh' --model LIN2,NLS2 --threads 2 -o f.msh")
    assert sh("refine f.msh -o g.msh; solve g.msh") == sh(f"{COARSE} | solve --model LIN2,NLS2 | refine | solve")
    assert "f.msh" not in sh.read("g.msh") and 'command "solve --model LIN2,NLS2"' in sh.read("g.msh")
    assert sorted(path.name for path in sh.folder.iterdir()) == ["f.msh", "g.msh", "my mésh.msh"]


@pytest.mark.parametrize("order", range(1, 9))
def test_a_file_survives_a_round_trip(sh, order):
    sh(f"meshgen --alpha {20 * order} --rc 0.0{order} --size 0.4 | solve --order {order} --model NLB2 -o f.msh")
    written = sh("fieldconv f.msh --to msh")
    assert written.startswith(sh.read("f.msh"))


def test_new_nodes_lie_on_the_arc_after_many_reloads(sh):
    sh(f"{COARSE} --order 1 | refine --uniform | solve --order 3 --model NLS2" + " | refine | solve" * 4 + " -o f.msh")
    mesh = meshio.read(sh.folder / "f.msh", "gmsh")
    points = mesh.points[mesh.cells_dict["line4"].ravel()]
    on_arc = [math.hypot(x - CENTRE, y - 0.5) for x, y, _ in points if 0.493 < x < 0.5 and abs(y - 0.5) < 0.007]
    assert len(on_arc) > 40 and max(abs(radius - 0.01) for radius in on_arc) < 1e-15


def test_models_load_and_laws_travel_with_the_field(sh):
    sh.write("sl.yaml", SL)
    sh(f"{COARSE} | solve --materials sl.yaml --model SL,NLB1 --load '20 MPa' | refine --by SL --growth 3 -o m.msh")
    rows = sh.rows("solve m.msh | probe --at 1,0.5")
    assert [row["model"] for row in rows] == ["SL", "NLB1"] and rows[0]["A"] == pytest.approx(-20e6)
    assert sh.rows("solve m.msh --model sl --load 1e7 | probe --at 1,0.5")[0]["A"] == pytest.approx(-1e7)
    sh.refuses("probe --summary m.msh", "guess")
    sh.refuses("errnorm --bound m.msh", "guess")
    sh.refuses(f"{COARSE} | refine", "--uniform")


def test_the_default_indicator_is_the_linear_problems(sh):
    sh(f"{COARSE} --order 1 | solve --model LIN1,NLS3 -o both.msh; {COARSE} | solve --model NLS3 -o alone.msh")
    bounds = [sh.rows(f"refine {options} | solve --model NLS3 | errnorm --bound")[0]["rel_bound"]
              for options in ("both.msh", "alone.msh", "--by NLS3 alone.msh")]
    assert bounds[0] == pytest.approx(bounds[1], rel=0.02) and bounds[2] < 0.95 * bounds[0]


def test_lines_points_and_boundaries(sh):
    sh(f"{COARSE} --order 4 | solve --model LIN2 -o f.msh")
    for phi, end in [(0, (1, 0.5)), (90, (CENTRE + 0.01, 1)), (-90, (CENTRE + 0.01, 0)), (45, (CENTRE + 0.51, 1))]:
        rows = sh.rows(f"probe --phi {phi} --samples 30 f.msh")
        assert len(rows) == 30 and (rows[-1]["x"], rows[-1]["y"]) == pytest.approx(end)
        assert rows[0]["r"] == 0 and rows[1]["r"] < rows[-1]["r"] / 300 and not any(math.isnan(r["T23"]) for r in rows)
    on_arc = [f"--at {CENTRE + 0.01 * math.cos(t / 10)},{0.5 + 0.01 * math.sin(t / 10)}" for t in range(-7, 8)]
    for order in (1, 2, 4):
        rows = sh.rows(f"solve f.msh --order {order} | probe " + " ".join(on_arc))
        assert all(5e8 < math.hypot(row["T13"], row["T23"]) < 9e8 for row in rows)
    notch = sh.rows("probe --boundary notch --samples 101 f.msh")
    assert notch[-1]["r"] == pytest.approx(math.sqrt(2) - 0.02 + 0.005 * math.pi) and all(r["A"] == 0 for r in notch)
    assert notch[50]["T23"] == pytest.approx(836237571, rel=2e-3)
    # The displacement rises across the plate as the integral of 2 e23.
    line = sh.rows("probe --line 0.8,0,0.8,1 --samples 401 f.msh")
    rise = sum(a["e23"] + b["e23"] for a, b in zip(line, line[1:])) / 400
    assert line[-1]["u"] - line[0]["u"] == pytest.approx(rise, rel=1e-4) and abs(line[200]["u"]) < 1e-9 * rise


def test_a_point_outside_keeps_its_row(sh):
    done = sh.run(f"{COARSE} | solve --model LIN2 | probe --at {CENTRE + 0.00999},0.5 --at 0.7,0.5 --at -3,2")
    assert [math.isnan(row["T23"]) for row in parse_rows(done.stdout)] == [True, False, True]
    assert "2 of 3 points are outside" in done.stderr


def test_the_maximum_comes_from_the_field_and_distances_from_roots(sh):
    sh("meshgen --alpha 60 --rc 0.05 --size 0.5 --order 3 | solve --model NLB2 -o f.msh")
    summary = sh.rows("probe --summary f.msh")[0]
    sampled = max(row["T23"] for row in sh.rows("probe --boundary notch --samples 50001 f.msh"))
    assert -1e-12 <= summary["T23_max"] / sampled - 1 < 1e-4
    at_distances = sh.rows(f"probe --at {0.45 + summary['DT3']},0.5 --at {0.45 + summary['DE1']},0.5 f.msh")
    assert relative(at_distances[0]["T23"], 300e6) < 1e-10 and relative(at_distances[1]["e23"], 0.01) < 1e-10
    assert math.isnan(summary["T23_max_error"]) and summary["status"] == "unestimated"


def test_errnorm_agrees_with_the_bound_on_unrelated_meshes(sh):
    sh(f"{COARSE} | solve --model LIN2,NLB3 -o f.msh; solve f.msh --accuracy 1e-7 -o r.msh")
    for row in sh.rows("errnorm --bound --reference r.msh f.msh"):
        assert row["rel_stress"] <= row["rel_bound"] <= 3 * row["rel_stress"]
        assert row["rel_l2"] < row["rel_h1"] < row["rel_stress"]
    swapped = sh.rows("errnorm --reference f.msh --model LIN2 r.msh")[0]
    assert swapped["rel_h1"] == pytest.approx(sh.rows("errnorm --reference r.msh < f.msh")[0]["rel_h1"], rel=0.01)


def test_a_closed_pipe_ends_quietly(sh):
    done = sh.run(f"{COARSE} | solve --model LIN2 | probe --phi 0 --samples 100000 | head -n 1")
    assert done.stdout.startswith("model,r,x,y,A,T13,T23,e13,e23") and done.stderr == ""


def test_a_decimal_comma_locale_changes_nothing(sh):
    sh.write("p.yaml", "boundaries:\n  top: {traction: 1.5 * F * x}\n  bottom: {displacement: 0.5 mm}\n")
    command = f"{COARSE} | solve --model NLB2 --problem p.yaml | probe --summary"
    sh("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8")
    german = "export LOCPATH=$PWD LC_ALL=de_DE.UTF-8; "
    assert sh(german + "env printf %.1f 1") == "1,0" and sh(german + command) == sh(command)


def test_completion_offers_the_options_of_the_help(sh):
    script = "source $DATA/../../cmake/completion.bash; _notchkit {}; echo ${{COMPREPLY[*]}}"
    assert sh(script.format("probe --su probe")) == "--summary\n"
    assert sh(script.format("solve LIN2,NLS --model")) == "LIN2,NLS1 LIN2,NLS2 LIN2,NLS3\n"


@pytest.mark.parametrize("seed", range(10))
def test_random_fields_survive_a_round_trip(sh, seed):
    dice = random.Random(seed)
    scale = 10 ** dice.uniform(-4, 2)
    alpha, rc = f"--alpha {dice.uniform(20, 80)}", f"--rc {scale * 10 ** dice.uniform(-5, -1.5)}"
    shape = dice.choice([f"vc {alpha} {rc}", f"vo {alpha} {rc}", f"v {alpha}", f"u {rc}", f"ellipse {rc}", "crack"])
    sh(f"meshgen --shape {shape} --width {scale} --height {scale * dice.uniform(1, 3)} --size {scale / 3} | solve "
       f"--order {dice.randint(1, 8)} --model NLO2,NLS1 --load {dice.uniform(-2e8, 2e8)} | refine | solve -o f.msh")
    assert sh("fieldconv f.msh --to msh").startswith(sh.read("f.msh"))
