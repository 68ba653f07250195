"""Binary fields hold what text fields hold."""

import meshio
import numpy as np
import pytest

from conftest import COARSE, DATA

JOBS = ["--model LIN2,NLS2", "--analysis plane-strain --model NLB2 --nu 0.3 --accuracy 1e-3"]


def write_both(sh, job):
    sh(f"{COARSE} -o m.msh; solve m.msh {job} -o text.msh; solve m.msh {job} --binary -o binary.msh")


@pytest.mark.parametrize("job", JOBS)
def test_every_tool_gives_the_same_bytes_from_either(sh, job):
    write_both(sh, job)
    assert (sh.folder / "binary.msh").read_bytes().startswith(b"$MeshFormat\n4.1 1 8\n")
    for command in ("probe --summary", "probe --phi 30", "fieldconv --to vtu", "refine"):
        assert sh(f"{command} <binary.msh") == sh(f"{command} <text.msh")
    assert sh("refine --binary text.msh | solve") == sh("refine text.msh | solve")


def test_gmsh_and_meshio_open_it(sh):
    write_both(sh, JOBS[0])
    text, binary = (meshio.read(sh.folder / name, "gmsh") for name in ("text.msh", "binary.msh"))
    assert np.array_equal(text.points, binary.points)
    assert np.array_equal(text.cells_dict["triangle6"], binary.cells_dict["triangle6"])
    assert np.array_equal(text.point_data["NLS2"], binary.point_data["NLS2"])
    sh("gmsh -0 text.msh -format msh22 -o a.msh; gmsh -0 binary.msh -format msh22 -o b.msh; cmp a.msh b.msh")


def test_a_file_that_is_cut_short_is_refused(sh):
    write_both(sh, JOBS[0])
    whole = (sh.folder / "binary.msh").read_bytes()
    for tenths in range(1, 10):
        sh.write("cut.msh", whole[:len(whole) * tenths // 10])
        sh.refuses("probe --summary cut.msh", "cut.msh")


def test_the_stored_sample_opens(sh):
    sample = DATA / "format2" / "binary.msh"
    stored, solved = (sh.rows(f"{command} | probe --summary")[0]["T1_max"]
                      for command in (f"cat '{sample}'", f"solve '{sample}'"))
    assert stored == pytest.approx(solved, rel=1e-8)
