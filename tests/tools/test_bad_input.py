"""Broken options and files: one clear line, the right status, and no damaged output."""

import os
import pty
import random
import re
import subprocess

import pytest

from conftest import BIN, COARSE


@pytest.fixture
def field(sh):
    sh(f"{COARSE} | solve --model LIN2,NLS2 -o f.msh")
    return sh.read("f.msh")


@pytest.mark.parametrize("command, words", [
    ("meshgen", "needs --alpha"),
    ("meshgen --alpha 90", "needs --rc"),
    ("meshgen --alpha 0 --rc 0.01", "out of range"),
    ("meshgen --alpha 181 --rc 0.01", "out of range"),
    ("meshgen --alpha nan --rc 0.01", "not a finite number"),
    ("meshgen --alpha 90 --rc -1", "too small"),
    ("meshgen --alpha 90 --rc 1,000", "ambiguous"),
    ("meshgen --alpha 90 --rc 1MPa", "not a unit here"),
    ("meshgen --alpha --rc 0.01", "--alpha needs a value"),
    ("meshgen --alpha 90 --rc 0.01 --rc 0.02", "given twice"),
    ("meshgen --alfa 90", "the nearest is --alpha"),
    ("meshgen --alpha 90 --rc 0.01 --order -1", "from 1 to 8"),
    ("meshgen --alpha 90 --rc 0.01 --order 2.5", "whole number"),
    ("meshgen --shape crack --rc 0.01", "takes no --rc"),
    ("meshgen --shape elipse", "the nearest is 'ellipse'"),
    ("meshgen --shape u --rc 0.6", "does not fit"),
    ("meshgen --shape v --alpha 120 --depth 0.4", "does not fit"),
    ("meshgen --shape crack --depth 1", "between 0 and the width"),
    ("solve f.msh --model NLS4", "the nearest is 'NLS1'"),
    ("solve f.msh --load 100mPa", "millipascal"),
    ("solve f.msh --accuracy 1e-12", "from 1e-8"),
    ("solve f.msh --keep-best", "goes with --accuracy"),
    ("solve f.msh --threads 0", "from 1 to"),
    ("solve missing.msh", "cannot open"),
    ("solve .", "cannot read"),
    ("solve", "empty"),
    ("refine f.msh --growth 1", "not above 1"),
    ("refine f.msh --by NLB2", "unknown model"),
    ("refine f.msh --uniform --growth 3", "cannot be used together"),
    ("probe f.msh", "give one of"),
    ("probe f.msh --phi 0 --summary", "give one of"),
    ("probe f.msh --phi 0 --samples -1", "whole number"),
    ("probe f.msh --at 0.5", "X,Y"),
    ("probe f.msh --boundary noch", "the nearest is 'notch'"),
    ("probe f.msh --summary --critical-distance 1", "more than half the ligament"),
    ("probe f.msh --summary --j-radius 0.7", "reaches another boundary"),
    ("probe f.msh --summary --tip 0.1,0.5", "outside the body"),
    ("errnorm f.msh", "--reference"),
    ("fieldconv f.msh --to vtk", "the nearest is 'vtu'"),
])
def test_bad_usage(sh, field, command, words):
    sh.write("out", "precious")
    sh.refuses(f"{command} -o out", words)
    assert sh.read("out") == "precious" and len(list(sh.folder.iterdir())) == 2


def test_no_convergence_gives_step_residual_and_cause(sh):
    sh.write("out", "precious")
    sh.refuses(f"{COARSE} | solve --model NLS3 --max-steps 2 -o out", "NLS3", "step 2", "residual", "cause", status=1)
    sh.write("sl.yaml", "models:\n  SL: {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 2}\n")
    sh.write("p.yaml", "boundaries:\n  top: {displacement: 0.1}\n  bottom: {displacement: 0}\n")
    sh.refuses(f"{COARSE} | solve --materials sl.yaml --model SL --problem p.yaml -o out", "law's limit", status=1)
    assert sh.read("out") == "precious"


@pytest.mark.parametrize("command", [
    "meshgen --alpha 90 --rc 0.01 --size 1e-9", "meshgen --alpha 90 --rc 0.01 --size 1e-4",
    "refine f.msh --growth 1e9", "probe f.msh --phi 0 --samples 1e12", "solve f.msh --materials /dev/zero",
    "truncate -s 20G big.msh; solve big.msh"])
def test_limits_refuse_before_memory_runs_out(sh, field, command):
    done = sh.run(f"ulimit -v 300000; {command}", 2)
    assert re.search("limit|from 2 to", done.stderr)


def test_a_failed_write_keeps_the_old_file(sh, field):
    sh.refuses("probe f.msh --summary >/dev/full", "No space left", status=1)
    sh.refuses("ulimit -f 8; refine f.msh -o f.msh", "cannot write", status=1)
    sh.refuses("solve f.msh -o nowhere/f.msh", "cannot write")
    assert sh.read("f.msh") == field and len(list(sh.folder.iterdir())) == 1


def test_a_terminal_is_not_waited_on():
    controller, terminal = pty.openpty()
    done = subprocess.run([BIN / "solve"], stdin=terminal, capture_output=True, text=True, timeout=30)
    os.close(controller)
    os.close(terminal)
    assert done.returncode == 2 and "no input" in done.stderr


def test_a_failure_upstream_fails_the_pipe(sh):
    done = sh.run("meshgen --alpha 5 --rc 0.05 | solve --model LIN2 | probe --summary", 2)
    assert done.stdout == "" and "a tool before this one" in done.stderr
    sh.refuses("solve </dev/zero", "not a Gmsh MSH file")


def test_every_truncation_is_refused(sh, field):
    sections = [match.end() for match in re.finditer(r"\$End\w+\n", field)][:-1]
    for length in sections + random.Random(1).sample(range(len(field) - 1), 40):
        sh.write("cut.msh", field[:length])
        sh.refuses("probe --summary cut.msh", "cut.msh")


@pytest.mark.parametrize("pattern, replacement, words", [
    ("version 1", "version 99", "newer"),
    (r"\n7 \S+\n8 ", "\n7 nan\n8 ", "not a finite number"),
    (r"\n7 (\S+)\n8 ", r"\n8 \1\n8 ", "lacks a finite value"),
    (r"\$Nodes\n1 \d+", "$Nodes\n1 999999999999", "more than the section holds"),
    (r"(\$Elements\n\d+) \d+", r"\1 7", "announces 7"),
    (r"\n1 1 0\n", "\n1 1.01 0\n", "does not match the curves"),
    (r"ellipse 0\.48", "ellipse 0.47", "does not match the curves"),
    (r"tip \S+", "tip 0.2", "outside the body"),
    (r"q 9\.15", "q 0.5", "must be above 1"),
    (r"(?s)\A(.*)\Z", r"\1\1", "several"),
])
def test_damaged_fields(sh, field, pattern, replacement, words):
    damaged, changes = re.subn(pattern, replacement, field, count=1)
    assert changes == 1
    sh.write("damaged.msh", damaged)
    sh.refuses("probe --summary damaged.msh", words)


@pytest.mark.parametrize("other, words", [
    ("meshgen --alpha 90 --rc 0.0101 | solve --model LIN2", "different geometry"),
    ("meshgen --alpha 91 --rc 0.01 | solve --model LIN2", "different geometry"),
    (f"{COARSE} | solve --model LIN2 --load 99MPa", "load"),
    (f"{COARSE} | solve --model NLB2", "unknown model"),
    (f"{COARSE} | solve --model NLS2 --materials m.yaml", "different law"),
    (f"{COARSE} | solve --model LIN2 --problem p.yaml", "different loads, supports"),
])
def test_errnorm_refuses_fields_of_different_problems(sh, field, other, words):
    sh.write("m.yaml", "models:\n  NLS2: {law: linear, mu: 10 GPa}\n")
    sh.write("p.yaml", "boundaries:\n  top: {traction: F}\n  bottom: {displacement: 0}\n")
    sh.refuses(f"{other} | errnorm --reference f.msh", words)
