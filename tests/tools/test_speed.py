"""What saves time must not change results. The times themselves are in bench/."""

import pytest

STEEL = "models: {s: {law: ramberg-osgood, E: 210 GPa, nu: 0.3, yield_stress: 355 MPa, offset: 0.002, n: 13}}\n"


@pytest.mark.parametrize("analysis", ["plane-strain", "plane-stress"])
def test_a_steep_law_needs_few_steps_at_a_crack(sh, analysis):
    sh.write("m.yaml", STEEL)
    sh(f"meshgen --shape crack --depth 0.35 | solve --analysis {analysis} --materials m.yaml --model s --accuracy 1e-3 "
       "--order 6 --max-steps 18 -o f.msh")
    near, far = (sh.rows(f"probe f.msh --summary --j-radius {radius} --columns J")[0]["J"] for radius in (0.01, 0.3))
    assert near == pytest.approx(far, rel=1e-3)


def test_columns_are_those_of_the_whole_table(sh):
    sh("meshgen --shape groove --minor 0.6 --rc 0.05 --size 0.5 | solve --analysis shaft-torsion --model NLS2 -o f.msh")
    for table, columns in ("--summary", "T1_max T_glinka volume_90 nonlinear_zone"), ("--at 0.2,4", "T1 u"):
        [whole] = sh.rows(f"probe f.msh {table}")
        for column in columns.split():
            assert sh.rows(f"probe f.msh {table} --columns ' {column.upper()}'") == [{column: whole[column]}]


def test_any_threads_give_the_same_bytes(sh):
    sh.write("m.yaml", STEEL)
    job = "solve m.msh --analysis plane-strain --materials m.yaml --model s --load 40MPa --order 6"
    sh(f"meshgen --alpha 90 --rc 0.05 --size 0.2 -o m.msh; {job} --threads 1 -o f.msh")
    sh(f"{job} | cmp - f.msh; {job} --threads 3 | cmp - f.msh")
    sh(f"ulimit -s 8000000 -v 4000000; {job} --threads 3 | cmp - f.msh")  # no further thread can start


def test_the_stages_of_a_distant_strain_limit_share_a_factor(sh):
    sh.write("m.yaml", "models: {s: {law: strain-limiting, mu: 22 GPa, tau: 500 MPa, a: 2, nu: 0.3}}")
    job = "--analysis plane-stress --materials m.yaml --model s --load 10MPa"
    sh(f"meshgen --alpha 90 --rc 0.05 --order 5 | solve {job} -o f.msh; solve f.msh {job} -v -o again.msh 2>log")
    sh("grep ' 1 factorisations' log")
    first, again = (sh.rows(f"probe {name}.msh --summary")[0]["T1_max"] for name in ("f", "again"))
    assert again == pytest.approx(first, rel=1e-8)
