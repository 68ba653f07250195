"""The forecast mesh that --accuracy starts a standard part from."""

import re

import pytest

SHEAR = "--model LIN2,NLB2,NLS1"
PLANE = "--analysis plane-strain --model LIN2 --nu 0.3"
NOTCHES = ["--alpha 12 --rc 0.002", "--alpha 47 --rc 0.03", "--alpha 125 --rc 0.002", "--shape u --depth 0.4 --rc 0.02",
           "--shape ellipse --depth 0.2 --rc 0.02", "--shape hole --rc 0.07"]
GROOVE = "--shape groove --diameter 40mm --minor 30mm --rc 1mm"
SHOULDER = "--shape shoulder --diameter 50mm --minor 30mm --height 400mm --rc 2.5mm"
CASES = [*((notch, SHEAR, 10000) for notch in NOTCHES), *((notch, PLANE, 15000) for notch in NOTCHES[:5]),
         (GROOVE, "--analysis axisymmetric --model LIN2 --nu 0.3", 13000),
         (GROOVE, "--analysis shaft-torsion --model LIN2", 13000),
         *((SHOULDER, f"--analysis {analysis} --model LIN2 --nu 0.3", 13000)
           for analysis in ("axisymmetric", "shaft-bending", "plane-stress"))]


@pytest.mark.parametrize("shape, job, most_dofs", CASES)
def test_one_lean_pass_gives_six_digits(sh, shape, job, most_dofs):
    report = sh.run(f"meshgen {shape} | solve {job} --accuracy 1e-6 -v -o field.msh").stderr
    (dofs,) = re.findall(r"(\d+) DOFs", report)
    assert int(dofs) < most_dofs
