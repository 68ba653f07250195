"""The law that `fit` writes starts with the measured modulus, and what the rows do not show is not guessed."""

import math
import random

import pytest

from conftest import parse_rows, relative
from synthetic_curves import Material, as_csv, exact_rows


def fit(sh, rows, options=""):
    sh.write("test.csv", as_csv([(strain, stress, 0) for strain, stress in rows]))
    done = sh.run(f"fit test.csv --nu 0.3 --summary {options}")
    return parse_rows(done.stdout)[0] | {"report": done.stderr}


def strain_under(sh, stress, options=""):
    sh(f"fit test.csv --nu 0.3 {options} -o m.yaml")
    return sh.rows("meshgen --alpha 180 --size 0.5 | solve --analysis plane-stress --materials m.yaml --model fitted "
                   f"--load {stress}MPa | probe --at 0.5,0.5")[0]["e22"]


def soft_metal(modulus, knee, hardening, start=0):
    """Elastic up to the knee, and then s = knee + hardening · plastic strain^0.7."""
    stresses = [start + i * knee / 40 for i in range(140)]
    return [((s - start) / modulus + (max(s - knee, 0) / hardening) ** (1 / 0.7), s) for s in stresses]


def test_a_formula_that_cannot_follow_gives_way_to_a_table(sh):
    row = fit(sh, soft_metal(110e3, 45, 1500))
    assert row["law"] == "table" and "no formula follows the data" in row["report"]
    assert relative(strain_under(sh, 40), 40 / 110e3) < 1e-4


@pytest.mark.parametrize("law", ["ramberg-osgood", "power", "strain-limiting", "linear"])
def test_a_named_formula_keeps_the_modulus_unless_it_is_freed(sh, law):
    row = fit(sh, soft_metal(110e3, 45, 1500), f"--law {law}")
    assert row["law"] == law and relative(row["E_law"], 110e9) < 1e-4 and "--free-modulus" in row["report"]
    assert relative(strain_under(sh, 0.01, f"--law {law}"), 0.01 / 110e3) < 1e-3
    free = fit(sh, soft_metal(110e3, 45, 1500), f"--law {law} --free-modulus")
    assert relative(free["E_law"], 110e9) > 0.05 and free["rms"] < row["rms"] and "starts with" in free["report"]


def test_the_modulus_is_kept_in_shear_and_with_a_lateral_strain(sh):
    rows = soft_metal(110e3, 45, 1500)
    sh.write("shear.csv", "gamma (-),tau (MPa)\n" + "".join(f"{e},{s}\n" for e, s in rows))
    assert relative(sh.rows("fit shear.csv --law ramberg-osgood --summary")[0]["mu"], 110e9) < 1e-4
    sh.write("bar.csv", as_csv([(e, s, (0.32 * s / 110e3 - e) / 2) for e, s in rows], True))
    row = sh.rows("fit bar.csv --law ramberg-osgood --summary")[0]
    assert (row["E_law"], row["nu"]) == pytest.approx((110e9, 0.34), rel=1e-3)


@pytest.mark.parametrize("start", [0, 15, 25, 32])
def test_a_preload_does_not_lift_the_line_past_the_knee(sh, start):
    row = fit(sh, soft_metal(180e3, 50, 2500, start))
    assert (row["E"], row["Rp02"]) == pytest.approx((180e9, (50 + 2500 * 0.002 ** 0.7) * 1e6), rel=5e-3)


def test_the_line_ends_below_an_early_knee(sh):
    rows = [(s / 120e3 + max(s - 30, 0) / 22e3, s) for s in range(200)]
    assert relative(fit(sh, rows)["E"], 120e9) < 0.01


@pytest.mark.parametrize("length, slack, noise", [(4, 1, 0), (10, 1.5, 0), (12, 0.6, 0), (8, 3, 0.03)])
def test_a_seating_toe_is_no_law(sh, length, slack, noise):
    rng = random.Random(1)
    rows = [((s - slack * length * math.exp(-s / length)) / 25e3, s + rng.gauss(0, noise))
            for s in (i / 4 for i in range(320))]
    row = fit(sh, rows, "--test compression")
    assert row["law"] == "linear" and relative(row["E_law"], 25e9) < 0.03 and "toe" in row["report"]


def test_a_named_law_may_stiffen_like_a_toe(sh):
    material = Material("power", {"mu": 20e3, "tau0": 40, "q": 1.6}, 900)
    row = fit(sh, [row[:2] for row in exact_rows(material, 400)], "--law power --free-modulus")
    assert (row["mu"], row["q"]) == pytest.approx((20e9, 1.6), rel=0.01)


@pytest.mark.parametrize("points", [6, 30])
def test_points_beyond_yield_give_a_law_but_no_measured_modulus(sh, points):
    stresses = [300 + 220 * i / (points - 1) for i in range(points)]
    row = fit(sh, [(s / 195e3 + (s / 1100) ** (1 / 0.17), s) for s in stresses])
    assert math.isnan(row["E"]) and math.isnan(row["Rp02"]) and "too few rows are elastic" in row["report"]
    assert (row["E_law"], row["K"], row["n_prime"]) == pytest.approx((195e9, 1100e6, 0.17), rel=1e-3)


def test_few_rows_give_only_what_they_show(sh):
    row = fit(sh, [(0, 0), (0.0005, 100), (0.001, 200), (0.0015, 300), (0.02, 450), (0.05, 500)])
    assert relative(row["E"], 200e9) < 1e-6 and math.isnan(row["Rp02"])


def test_a_curve_that_softens_from_the_start_has_no_toe(sh):
    row = fit(sh, [(s / 30e3 * (1 + s / 400), s) for s in (i / 4 for i in range(200))])
    assert math.isnan(row["Rp02"]) and "toe" not in row["report"] and relative(row["E"], 30e9) < 0.06
