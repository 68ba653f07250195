"""Totals, pins, bearings, heat and spin, against closed forms."""

import math
import re

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import fsolve

from loaded import ALPHA, CYCLIC, HOLE, RHO, SHOULDER, STRESSES, at, path, rectangle, solve
from solids import NU, YOUNG, check, columns

RING = {"boundary": {"name": "rim", "circle": {"centre": [0, 0], "radius": 0.1}},
        "holes": {"name": "bore", "circle": {"centre": [0, 0], "radius": 0.02}}}
BAR = {"boundary": rectangle(0, 10, 80)}
SEATED = {"boundary": path(("bottom", 10, 0), ("a", 10, 10), ("free", 10, 90), ("seat", 10, 110), ("free", 10, 290),
                           ("b", 10, 300), ("top", 0, 300), ("axis", 0, 0))}


def test_a_spinning_disc_with_a_bore(sh):
    sh(solve(sh, RING, {"analysis": "plane-stress", "spin": "9000 rpm"}, "--accuracy 1e-6"))
    load = RHO * (300 * math.pi) ** 2
    check(sh.rows("probe --summary field.msh")[0]["T1_max"], load * ((3 + NU) * 0.01 + (1 - NU) * 0.0004) / 4, 1e-6)


def test_a_spinning_rotor_takes_each_regions_density(sh):
    core = {"region": "core"} | rectangle(0, 4, 20)
    problem = {"analysis": "shaft", "spin": "6000 rpm", "regions": {"core": "soft"}}
    part = {"boundary": rectangle(0, 10, 20), "inclusions": core}
    sh(solve(sh, part, problem))
    force = f"{(200 * math.pi) ** 2} * x * (x < 4 mm ? 2700 : {RHO})"
    sh(solve(sh, part, {"analysis": "axisymmetric", "body_force": [force, 0], "regions": {"core": "soft"}},
             name="same"))
    points = (2, 10), (7, 3)
    check(columns(at(sh, *points), *STRESSES), columns(at(sh, *points, name="same"), *STRESSES), 1e-9)


@pytest.mark.parametrize("analysis", ["axisymmetric", "shaft"])
def test_a_tube_with_a_radial_temperature(sh, analysis):
    problem = {"analysis": analysis, "temperature": "80 K * ln(30 mm / x) / ln(1.5)",
               "boundaries": {"top": "symmetry", "bottom": "symmetry"}}
    sh(solve(sh, {"boundary": rectangle(20, 30, 10)}, problem, "--accuracy 1e-6"))

    def rise(r):
        return 80 * math.log(30 / r) / math.log(1.5)

    def hoop(r):
        whole, part = (quad(lambda s: rise(s) * s, 20, end)[0] for end in (30, r))
        return ALPHA * YOUNG / (1 - NU) * ((r * r + 400) / 500 * whole + part - rise(r) * r * r) / r ** 2
    check(columns(at(sh, (20, 5), (24, 5), (30, 5)), "T33"), [hoop(20), hoop(24), hoop(30)], 1e-6)


def test_a_bimetal_strip_far_from_its_ends(sh):
    part = {"boundary": rectangle(0, 3, 60), "inclusions": {"region": "layer"} | rectangle(0, 1, 60), "size": 0.001}
    sh(solve(sh, part, {"analysis": "plane-stress", "temperature": "50 K", "regions": {"layer": "soft"}}, "--order 6"))
    layers = [(0, 1, 7e10, 23e-6), (1, 3, YOUNG, ALPHA)]
    # The strain a + b x leaves no force and no moment.
    stiffness = [[sum(e * (hi ** (i + j + 1) - lo ** (i + j + 1)) / (i + j + 1) for lo, hi, e, _ in layers)
                  for j in (0, 1)] for i in (0, 1)]
    heat = [sum(e * 50 * alpha * (hi ** (i + 1) - lo ** (i + 1)) / (i + 1) for lo, hi, e, alpha in layers)
            for i in (0, 1)]
    a, b = np.linalg.solve(stiffness, heat)
    expected = [7e10 * (a + b * x - 50 * 23e-6) for x in (0, 0.9)] + [YOUNG * (a + b * x - 50 * ALPHA)
                                                                      for x in (1.1, 3)]
    check(columns(at(sh, (0, 30), (0.9, 30), (1.1, 30), (3, 30)), "T22"), expected, 1e-6)


@pytest.mark.parametrize("part, analysis, rise", [
    (HOLE, "plane-stress", "100"), (HOLE, "plane-stress", "2e3 * (x - y / 2)"), (SHOULDER, "shaft", "40 + 500 * y")])
def test_free_expansion_gives_no_stress(sh, part, analysis, rise):
    sh(solve(sh, part, {"analysis": analysis, "temperature": rise}, "--accuracy 1e-5"))
    assert sh.rows("probe --summary field.msh")[0]["mises_max"] < 1e-6 * YOUNG * ALPHA * 100
    assert abs(at(sh, (10, 100))[0]["uy"]) > 1e-6


def test_a_plain_bar_that_is_pulled_and_twisted_into_yielding(sh):
    # The bar stays a cylinder. Equilibrium, that kinematics and the law fix its solution.
    problem = {"analysis": "shaft", "force": "-90 kN", "torque": "450 N m"}
    sh(solve(sh, BAR, problem, "--accuracy 1e-7", "cyclic"))
    radii, weights = np.polynomial.legendre.leggauss(24)
    radii, weights = 5 * (radii + 1), 5e-3 * weights
    rows = at(sh, *[(r, 3) for r in radii])
    r = radii / 1e3
    check(np.sum(weights * 2 * math.pi * r * columns(rows, "T22")), -90e3, 1e-6)
    check(np.sum(weights * 2 * math.pi * r * r * columns(rows, "T23")), 450, 1e-6)
    check(columns(rows, "e22"), [rows[0]["e22"]] * 24, 1e-6)
    check(columns(rows, "e23") / r, [rows[0]["e23"] / r[0]] * 24, 1e-6)
    [skin] = at(sh, (10, 41))

    def misfit(stress):
        axial, hoop, shear = 1e8 * stress
        mises = math.sqrt(axial ** 2 - axial * hoop + hoop ** 2 + 3 * shear ** 2)
        flow = (mises / CYCLIC["K"]) ** (1 / CYCLIC["n_prime"]) / mises
        return 1e3 * np.array([(axial - NU * hoop) / 2e11 + flow * (axial - hoop / 2) - skin["e22"],
                               (hoop - NU * axial) / 2e11 + flow * (hoop - axial / 2) - skin["ux"] / 0.01,
                               ((1 + NU) / 2e11 + 1.5 * flow) * shear - skin["e23"]])
    check(columns([skin], "T22", "T33", "T23"), 1e8 * fsolve(misfit, [-2, 0, 2], xtol=1e-12), 1e-6)
    assert skin["mises"] > 4e8


def test_a_linear_bar_under_every_load_at_once(sh):
    problem = {"analysis": "shaft", "force": "30 kN", "torque": "-80 N m", "moment": "50 N m",
               "boundaries": {"outer": {"pressure": "200 bar"}}}
    sh(solve(sh, BAR, problem))
    modulus = math.pi * 0.02 ** 3 / 32
    check(columns(at(sh, (10, 40)), "T11", "T22", "T23"), [-2e7, 3e8 / math.pi + 50 / modulus, -40 / modulus], 1e-9)


def test_a_shaft_on_two_bearings_is_a_beam(sh):
    problem = {"analysis": "shaft", "boundaries": {"a": "bearing", "b": "bearing", "seat": {"force": ["1 kN", 0]}}}
    done = sh.run(solve(sh, SEATED, problem, "--order 6 -v"))
    far = 1000 * 95 / 290
    assert f"'b' takes a force across the axis of {-far:.6g} N" in done.stderr
    inertia = math.pi * 0.02 ** 4 / 64
    [skin, middle] = at(sh, (10, 200), (0, 100))
    check(skin["T22"], far * 0.095 * 0.01 / inertia, 1e-6)
    # Shear adds about 1 % to the deflection.
    check(middle["ux"], 1000 * 0.095 ** 2 * 0.195 ** 2 / (3 * YOUNG * inertia * 0.29), 0.02)


def test_totals_on_seats_are_those_on_the_ends(sh):
    loads = {"force": [0, "5 kN"], "torque": "40 N m", "moment": "30 N m"}
    opposite = {"force": [0, "-5 kN"], "torque": "-40 N m", "moment": "-30 N m"}
    sh(solve(sh, SEATED, {"analysis": "shaft", "boundaries": {"b": loads, "seat": opposite}}, "--order 6"))
    modulus = math.pi * 0.02 ** 3 / 32
    check(columns(at(sh, (10, 200)), "T22", "T23"), [5e7 / math.pi + 30 / modulus, 20 / modulus], 1e-6)
    check(columns(at(sh, (10, 30)), "T22", "T23"), 0, 1e-6, 1e8)


@pytest.mark.parametrize("analysis", ["plane-stress", "plane-strain"])
def test_a_force_and_a_moment_on_a_plate(sh, analysis):
    strip = {"boundary": rectangle(-30, -10, 80)}
    sh(solve(sh, strip, {"analysis": analysis}, "--thickness 4mm --force 8kN --moment '10 N m'"))
    check(columns(at(sh, (-10, 40), (-30, 40)), "T22"), [1e8 + 3.75e7, 1e8 - 3.75e7], 1e-9)
    held = {"bottom": {"displacement": 0}, "top": {"force": ["100 N", 0], "moment": "1 N m"}}
    done = sh.run(solve(sh, strip, {"analysis": analysis, "thickness": "4 mm", "boundaries": held}, "--order 6 -v"))
    check(at(sh, (-10, 40))[0]["T22"], (1 - 4) * 3.75e6, 1e-4)
    assert "'bottom' takes a force along x of -100 N\n" in done.stderr
    assert "'bottom' takes a moment of 7 N m\n" in done.stderr


def test_a_standard_flat_bar_takes_the_whole_force(sh):
    [row] = sh.rows(f"{SHOULDER} | "
                    "solve --analysis plane-stress --modulus 70GPa --nu 0.3 --thickness 5mm --force 16kN | "
                    "probe --notches")
    check(row["nominal"], 1e8, 1e-9)
    assert row["model"] == "linear"


def test_a_pin_presses_as_a_cosine_in_its_own_direction(sh):
    loads = {"notch": {"pin": ["3 kN", "-4 kN"]}, "top": {"displacement": 0}}
    done = sh.run(solve(sh, HOLE, {"analysis": "plane-stress", "thickness": "8 mm", "boundaries": loads},
                        "--accuracy 1e-4 -v"))
    assert "'notch' takes a force along y of -4000 N\n" in done.stderr
    assert "'top' takes a force along x of -3000 N\n" in done.stderr
    t11, t22, t12 = columns(at(sh, (23, 46), (17, 54)), "T11", "T22", "T12")
    check(0.36 * t11 + 0.64 * t22 - 0.96 * t12, [-2 * 5000 / (math.pi * 0.005 * 0.008), 0], 1e-3)


def test_the_linearised_stress_of_lames_tube(sh):
    problem = {"analysis": "shaft", "boundaries": {"inner": {"pressure": "50 MPa"}}, "force": "10 kN"}
    sh(solve(sh, {"boundary": rectangle(20, 30, 10)}, problem, "--accuracy 1e-7"))
    membrane, bending, start, end = sh.rows("probe field.msh --linearise 20mm,5mm,30mm,5mm")
    arm = quad(lambda r: 4e7 * (1 + 900 / r ** 2) * (25 - r), 20, 30)[0] * 6 / 100
    check(columns([membrane, bending, start, end], "T33"), [1e8, arm, 1e8 + arm, 1e8 - arm], 1e-6)
    check(columns([membrane, bending], "T22"), [1e4 / (math.pi * 5e-4), 0], 1e-6, 1e8)
    assert [row["part"] for row in (membrane, bending, start, end)] == ["membrane", "bending", "start", "end"]
    sh.refuses("probe field.msh --linearize 10mm,5mm,30mm,5mm", "leaves the body")


def test_the_radius_weights_the_meridional_stress(sh):
    loads = {"top": {"traction": [0, "F * x / (20 mm)"]}, "bottom": "symmetry"}
    sh(solve(sh, {"boundary": rectangle(20, 30, 10)}, {"analysis": "axisymmetric", "boundaries": loads}, "--order 8"))
    membrane = sh.rows("probe field.msh --linearise 30mm,5mm,20mm,5mm")[0]
    check(membrane["T22"], 1e8 * (30 ** 3 - 20 ** 3) / 60 / 250, 1e-6)


@pytest.mark.parametrize("shape", ["groove", "shoulder"])
def test_a_hollow_shaft(sh, shape):
    sh(f"meshgen --shape {shape} --diameter 40mm --minor 32mm --rc 2mm --bore 20mm | "
       "solve --analysis shaft --modulus 210GPa --nu 0.3 --torque 300 --accuracy 1e-5 -o field.msh")
    [row] = sh.rows("probe --notches field.msh")
    check(row["nominal"], 16 * 300 * 0.032 / (math.pi * (0.032 ** 4 - 0.02 ** 4)), 1e-9)
    check(at(sh, (10, 5))[0]["T23"],
          16 * 300 * 0.02 / (math.pi * ((0.04 if shape == "groove" else 0.032) ** 4 - 0.02 ** 4)), 1e-5)
    sh.refuses(f"meshgen --shape {shape} --diameter 40mm --minor 32mm --rc 2mm --bore 32mm", "--bore")


def test_a_hollow_keyed_section(sh):
    rows = sh.rows("meshgen --shape keyway --diameter 40mm --rc 0.5mm --bore 16mm --list")
    check(next(row["measure"] for row in rows if row["name"] == "bore"), 0.016 * math.pi, 1e-9)


def test_nu_without_effect_is_no_error(sh):
    done = sh.run("meshgen --alpha 90 --rc 0.05 | solve --model LIN2 --nu 0.3")
    assert "no effect" in done.stderr
    assert sh.run("meshgen --alpha 90 --rc 0.05 | solve --modulus 210GPa --nu 0.3").stderr == ""
    sh.refuses("solve --modulus 210GPa", "--nu")


@pytest.mark.parametrize("part, problem, model, words", [
    (HOLE, "analysis: plane-stress\nthickness: 1 mm\nboundaries: {notch: {pin: [0, 1 kN]}}", "elastic",
     "do not balance"),
    (HOLE, "analysis: plane-stress\nforce: 1 kN", "elastic", "--thickness"),
    (HOLE, "analysis: plane-stress\nthickness: 1 mm\nboundaries: {top: {force: 1 kN}}", "elastic", "direction"),
    (HOLE, "analysis: plane-stress\nthickness: 1 mm\nboundaries: {top: {pin: [1 kN, -1 kN]}}", "elastic", "bore"),
    (HOLE, "analysis: plane-stress\nthickness: 1 mm\nboundaries: {top: {moment: 3 * x}}", "elastic", "one number"),
    (HOLE, "analysis: plane-stress\nspin: 100 rpm", "elastic", "do not balance"),
    (HOLE, "analysis: plane-stress\ntemperature: 80 °C", "elastic", "°C"),
    (HOLE, "temperature: 80", "elastic", "anti-plane"),
    (HOLE, "boundaries: {top: {force: [0, 1]}}", "elastic", "anti-plane"),
    (SHOULDER, "analysis: shaft\nspin: 100 rpm", "bare", "density"),
    (SHOULDER, "analysis: shaft\ntemperature: 10", "bare", "expansion"),
    (SHOULDER, "analysis: shaft", "elastic", "no standard load"),
    (SHOULDER, "analysis: shaft\nmoment: 10", "cyclic", "3D"),
    (SHOULDER, "analysis: shaft\nforce: 10\nthickness: 1 mm", "elastic", "--thickness"),
    (SHOULDER, "analysis: shaft\nboundaries: {top: {torque: 5}}", "elastic", "a torque of 5 N m"),
    (SHOULDER, "analysis: shaft\nboundaries: {top: {force: [5, 0]}, bottom: bearing}", "elastic", "two bearings"),
    (SHOULDER, "analysis: shaft\nboundaries: {top: {force: [0, 0, 5]}}", "elastic", "two planes"),
    (SHOULDER, "analysis: axisymmetric\nboundaries: {top: {force: [5, 0]}}", "elastic", "--analysis shaft"),
    (SHOULDER, "analysis: plane-stress\nthickness: 1 mm\nmoment: 5", "elastic", "whole bar"),
])
def test_what_cannot_be_meant_is_refused_by_name(sh, part, problem, model, words):
    sh.refuses(solve(sh, part, problem, model=model), words)


def test_a_picture_draws_loads_and_supports(sh):
    loads = {"notch": {"pin": [0, "-4 kN"]}, "top": {"displacement": 0}}
    sh(solve(sh, HOLE, {"analysis": "plane-stress", "thickness": "8 mm", "boundaries": loads}))
    whole, zoomed = (sh(f"fieldconv field.msh --to svg {option}") for option in ("", "--zoom 3mm"))
    for colour in (r"rgb\(192, +32, +32\)", r"rgb\( *48, +48, +48\)"):
        assert re.search(colour, whole) and not re.search(colour, zoomed)
