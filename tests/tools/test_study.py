"""Makefile.study, as a researcher uses it."""

import html
import os
import re
import shutil
import signal
import subprocess

import pytest

from conftest import BIN, DATA, HOME, parse_rows

MAKE = f"make -f '{HOME}/Makefile.study' STUDY=s.yaml BIN=tools"
STUDY = """angles: [5, 60..90 step 30]
radii: [0.05, 10 mm]
models: [LIN2, mine]
materials: m.yaml
size: 0.3
levels: 3
"""
PLAIN = STUDY + "figures: false\n"
MATERIALS = "models:\n  mine: {law: power, mu: 20 GPa, tau0: 0.5 GPa, q: 3}\n"
FIGURES = ["geometry", "meshes", "maps", "profiles", "maxima", "distances", "convergence"]


@pytest.fixture(autouse=True)
def study(sh):
    shutil.copytree(BIN, sh.folder / "tools")
    sh.write("s.yaml", PLAIN)
    sh.write("m.yaml", MATERIALS)


def steps(sh, arguments=""):
    """The tools that a run calls on cases."""
    return re.findall(r'^"\$NOTCHKIT_BIN"/(?!studytool)(\w+)', sh(f"{MAKE} VERBOSE=1 {arguments}"), re.MULTILINE)


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_study_gives_every_table_and_figure_whatever_the_jobs(sh):
    sh.write("s.yaml", STUDY)
    assert "[3/5] α=60° rc=0.01\n" in sh.run(MAKE).stderr
    results = sh.folder / "results" / "s"
    summary = sh.read("results/s/summary.csv")
    by_hand = sh("meshgen --alpha 90 --rc 0.01 --size 0.3 | solve --materials m.yaml --model LIN2,mine | refine | solve"
                 " | refine | solve | probe --summary").splitlines()
    by_hand = [line.rsplit(",", 1)[0] for line in by_hand]  # a study has no load cases
    assert summary.startswith("alpha,rc," + by_hand[0].replace(",status,", ",status,load,") + "\n")
    assert "\n90,0.01," + by_hand[2].replace(",unestimated,", ",unestimated,100000000,") + "\n" in summary
    assert [len(parse_rows(sh.read(f"results/s/{name}.csv"))) for name in ("summary", "errors", "profiles", "skipped",
                                                                           "failed")] == [10, 30, 4000, 1, 0]
    assert sh.read("results/s/errors.tex").count(r"\begin{table}") == 5 and not list(results.rglob("*.msh"))
    assert r"for $\alpha$=90$^\circ$ $r_c$=0.01.}" in sh.read("results/s/errors.tex")
    page = sh.read("results/s/index.html")
    links = re.findall(r'(?:href|src)="([^#"]+)"', page)
    assert all((results / link).stat().st_size > 0 for link in links) and "does not fit" in page
    assert all(f"figures/{name}.{ending}" in links for name in FIGURES for ending in ("png", "pdf"))
    sh(f"GNUTERM=absent {MAKE} -j2 RESULTS=parallel")
    assert contents(sh.folder / "parallel" / "s") == contents(results)


def test_only_what_changed_is_done_again(sh):
    one_case = ["meshgen", "solve", "refine", "solve", "refine", "solve", "probe", "errnorm", "probe", "probe"]
    assert steps(sh) == one_case * 5
    dates = {path: path.stat().st_mtime_ns for path in (sh.folder / "results").rglob("*")}
    sh.write("m.yaml", MATERIALS + "  unused: {law: linear, mu: 1 GPa}  # and a comment\n")
    assert sh.run(MAKE).stderr == "" and all(path.stat().st_mtime_ns == date for path, date in dates.items())
    sh.write("s.yaml", PLAIN.replace("[5,", "[120, 5,"))
    assert steps(sh) == one_case * 2
    before = sh.read("results/s/summary.csv")
    sh.write("m.yaml", MATERIALS.replace("q: 3", "q: 4"))
    assert steps(sh) == one_case * 7 and sh.read("results/s/summary.csv") != before
    sh.write("s.yaml", PLAIN + "loads: [50 MPa]\nkeep: all\n")
    assert steps(sh) == one_case * 5
    assert {row["load"] for row in parse_rows(sh.read("results/s/summary.csv"))} == {50e6}
    assert {path.read_bytes()[:20] for path in sh.folder.rglob("*.msh")} == {b"$MeshFormat\n4.1 0 8\n"}
    assert sh("touch tools/errnorm") == "" and steps(sh) == ["errnorm"] * 5
    assert sh("touch tools/refine") == "" and steps(sh).count("refine") == 10
    assert sh("rm results/s/cases/a60_rc0.01_F50MPa/phi0.csv results/s/errors.tex") == "" and steps(sh) == ["probe"]
    assert (sh.folder / "results/s/errors.tex").exists()


@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGKILL, None])
def test_a_broken_run_goes_on_to_the_same_bytes(sh, interrupt):
    sh(f"{MAKE} RESULTS=unbroken")
    if interrupt is None:
        assert "cannot write" in sh.run(f"ulimit -f 100; {MAKE}", 2).stderr
    for steps_allowed in (4, 9, 13) if interrupt else ():
        with subprocess.Popen(f"exec {MAKE} -j2 VERBOSE=1", shell=True, cwd=sh.folder, env=sh.environment,
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as make:
            while steps_allowed > 0:
                steps_allowed -= (make.stdout.readline() or b'"').startswith(b'"')
            os.killpg(make.pid, interrupt)
            make.stdout.read()
    assert not (sh.folder / "results/s/summary.csv").exists()
    sh(MAKE)
    assert contents(sh.folder / "results/s") == contents(sh.folder / "unbroken/s")


def test_a_failed_case_is_named_and_does_not_stop_the_others(sh):
    sh.write("s.yaml", "angles: [90]\nradii: [0.01]\nloads: [1 GPa, 1 Pa]\nmodels: [NLS3]\nlevels: 1\nmax_steps: 3\n"
             "size: 0.3\nfigures: false\n")
    assert "no convergence" in sh.run(f"{MAKE} -k", 2).stderr
    assert [row["load"] for row in parse_rows(sh.read("results/s/summary.csv"))] == [1]
    assert [row["load"] for row in parse_rows(sh.read("results/s/failed.csv"))] == [1e9]
    assert re.search("F=1000 MPa</td><td>solve: NLS3: no convergence", sh.read("results/s/index.html"))
    sh.write("s.yaml", sh.read("s.yaml").replace("max_steps: 3\n", ""))
    sh(MAKE)
    assert parse_rows(sh.read("results/s/failed.csv")) == []
    sh.write("s.yaml", sh.read("s.yaml") + "max_steps: 3\n")
    sh.run(MAKE, 2)
    assert not (sh.folder / "results/s/summary.csv").exists()


def test_names_and_paths_stay_plain_text(sh):
    name = "<b>a&b</b> $(shell touch made) `touch made` 'q\" #1, 50%_^{x}\\ @é @RT"
    quoted = "'" + name.replace("'", "''") + "'"
    folder = "my $(touch made) #1 'é'"
    sh.write(f"{folder}/m.yaml", MATERIALS.replace("mine", quoted))
    sh.write(f"{folder}/a b.yaml", f"title: {quoted}\n" + STUDY.replace("mine", quoted))
    sh.environment["PLACE"] = folder
    sh(f'{MAKE} -j2 "STUDY=$PLACE/a b.yaml" "RESULTS=$PLACE/out"')
    results = f"{folder}/out/a b"
    assert parse_rows(sh.read(f"{results}/summary.csv"))[1]["model"] == name
    page = sh.read(f"{results}/index.html")
    assert "<b>" not in page and f"<h1>{name}</h1>" in html.unescape(page)
    assert r"\#1, 50\%\_\textasciicircum{}\{x\}\textbackslash{}" in sh.read(f"{results}/errors.tex")
    printed = sh.run('cd "$PLACE/out/a b/figures"; gnuplot -d settings.gp -e "print models[2]"').stderr
    assert printed == name + "\n" and not list(sh.folder.rglob("made"))


def test_a_users_own_part_to_an_accuracy(sh):
    sh.write("s.yaml", f"mesh: {DATA}/format1/motz.yaml\nproblem: {DATA}/format1/motz_problem.yaml\n"
             "models: [LIN2]\naccuracy: 1e-4\nkeep: finest\nsed_radius: 1 cm\n")
    sh(MAKE)
    row = parse_rows(sh.read("results/s/summary.csv"))[0]
    assert row["J_error"] <= 1e-4 and row["SED"] > 0 and row["status"] == "converged"
    assert [path.name for path in (sh.folder / "results").rglob("*.msh")] == ["final.msh"]
    sh("gmsh -2 -order 3 $DATA/gmsh/plate.geo -o part.msh")
    sh.write("s.yaml", "mesh: part.msh\nloads: [10..30 MPa step 10 MPa]\nmodels: [NLS2]\nlevels: 2\n")
    assert "s.yaml:2: loads: give a unit" in sh.run(MAKE, 2).stderr
    sh.write("s.yaml", sh.read("s.yaml").replace("10..", "10 MPa.."))
    sh(MAKE)
    assert len(parse_rows(sh.read("results/s/summary.csv"))) == 3
    assert (sh.folder / "results/s/figures/maxima.png").exists()


def test_help_case_and_clean(sh):
    assert "slurm" in sh(f"{MAKE} help")
    assert sh(f"{MAKE} case ALPHA=60° RC=1cm").endswith("cases/a60_rc0.01_F100MPa\n")
    assert len(list(sh.folder.rglob("summary.csv"))) == 1
    assert "does not fit" in sh.run(f"{MAKE} case ALPHA=5 RC=0.05", 2).stderr
    sh.write("results/other/notes.txt", "precious")
    sh(f"{MAKE} clean")
    assert "left alone" in sh.run(f"{MAKE} clean STUDY=other.yaml", 2).stderr
    assert [path.name for path in (sh.folder / "results").iterdir()] == ["other"]


def test_an_edited_script_or_a_failed_write_redraws_its_figure(sh):
    sh.write("s.yaml", STUDY + "figures: {scripts: mine}\n")
    sh(f"mkdir mine; cp '{HOME}/studies/figures/maxima.gp' mine; {MAKE} -j2")
    before = contents(sh.folder / "results/s/figures")
    sh(f"sed -i 's/max T/peak T/' mine/maxima.gp; {MAKE}")
    after = contents(sh.folder / "results/s/figures")
    assert {name for name in after if after[name] != before[name]} == {"maxima.gp", "maxima.png", "maxima.pdf"}
    no_room = f"rm results/s/figures/maxima.png; trap '' XFSZ; ulimit -f 16; {MAKE}"
    assert "maxima.png is cut short" in sh.run(no_room, 2).stderr
    sh(MAKE)
    assert contents(sh.folder / "results/s/figures") == after


def test_ten_thousand_geometries_are_planned_and_reported(sh):
    sh.write("s.yaml", "angles: [80.01..180 step 0.01]\nradii: [0.01]\nmodels: [LIN2]\nlevels: 1\nfigures: no\n")
    assert "[ 1234/10000] α=92.34° rc=0.01" in sh.run(f"{MAKE} case ALPHA=92.34").stderr
    sh(f"{MAKE} report")
    assert len(parse_rows(sh.read("results/s/failed.csv"))) == 9999


@pytest.mark.parametrize("change, words", [
    (("angles", "angels"), "s.yaml:1: unknown key 'angels'; the nearest is 'angles'"),
    (("[5,", "[190,"), "out of range"),
    (("60..90", "90..60"), "empty"),
    (("60..90 step 30", "1..90 step 1e-9"), "more than"),
    (("LIN2", "LIN4"), "unknown model"),
    (("levels: 3", "levels: 3\naccuracy: 1e-4"), "cannot be used together"),
    (("levels: 3", "levels: 3\ntables: [{alpha: 61}]"), "no case"),
])
def test_bad_studies(sh, change, words):
    sh.write("s.yaml", PLAIN.replace(*change))
    assert words in sh.run(MAKE, 2).stderr and not (sh.folder / "results").exists()
