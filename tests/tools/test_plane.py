"""Plane stress and plane strain against closed forms and published values."""

import math

import gmsh
import meshio
import numpy as np
import pytest
from scipy.optimize import fsolve
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from solids import (ELASTIC, F, GUM, LIMITING, MU, NU, PLANE, STEEL, YOUNG, at, check, check_reference, circle, columns,
                    ellipse, every_law, path, pipeline, rectangle, reference_rows, root, solve, strain_of, turned)

NOTCH = "--alpha 90 --rc 0.01"
BAR = {"boundary": rectangle(0, 0, 1, 2), "size": 0.5}
PULL = {"pressure": "-F"}
both_planes = pytest.mark.parametrize("plane", PLANE)


@pytest.mark.parametrize("accuracy", [1e-3, 1e-6])
@pytest.mark.parametrize("row", reference_rows("plates.csv", lambda row: row["T1_max"]))
def test_reference_plates(sh, row, accuracy):
    check_reference(sh, row, accuracy)


@pytest.mark.parametrize("angle, unit", [(0, 1), (37, 1e-3)])
def test_nafems_le1_as_a_free_ring(sh, angle, unit):
    outline = {"boundary": ellipse(3.25 * unit, 2.75 * unit, angle=angle, name="outer"),
               "holes": [ellipse(2 * unit, unit, angle=angle)]}
    row = solve(sh, outline, "plane-stress --accuracy 1e-6", problem={"boundaries": {"outer": {"pressure": "-10 MPa"}}})
    check(row["T1_max"], 92.65818e6, 1e-6)
    check(np.abs(turned((row["x_max"], row["y_max"]), -angle)), [2 * unit, 0], 1e-3)


def hole_in_tension(a, b):
    """Inglis's stress round an elliptic hole that is pulled along y, as tractions on the confocal ellipse ρ = 3.

    With z = R(ζ + m/ζ), Muskhelishvili's potentials are φ = FR(ζ − (2 + m)/ζ)/4 and
    ψ = FR(ζ + 1/mζ − (1 + m²)(1 + m)ζ/m(ζ² − m))/2. The traction is a Fourier series in the ellipse's angle."""
    radius, m, rho = (a + b) / 2, (a - b) / (a + b), 3
    angles = np.arange(128) * 2 * math.pi / 128
    zeta = rho * np.exp(1j * angles)
    z, slope = radius * (zeta + m / zeta), radius * (1 - m / zeta**2)
    phi, phi_slope = radius / 4 * (zeta - (2 + m) / zeta), radius / 4 * (1 + (2 + m) / zeta**2)
    psi = radius / 2 * (zeta - (1 + (1 + m + m * m) * zeta**2) / (zeta * (zeta**2 - m)))
    # The force on an arc is −i times the change of φ + z φ̄′ + ψ̄ along it.
    terms = np.fft.fft(phi + z * np.conj(phi_slope / slope) + np.conj(psi)) / len(angles)
    long, short = radius * (rho + m / rho), radius * (rho - m / rho)
    angle = f"atan2(y / {short}, x / {long})"
    speed = f"sqrt((y * {long / short})^2 + (x * {short / long})^2)"
    orders = [n for n in range(-31, 32, 2) if abs(terms[n]) > 1e-11]
    series = ["+".join(f"({n * terms[n].real}) * {wave}({n} * {angle})" for n in orders) for wave in ("cos", "sin")]
    traction = [f"F * ({each}) / {speed}" for each in series]
    outline = {"boundary": ellipse(long, short, name="outer"), "holes": [ellipse(a, b)], "tip": [a, 0]}
    return outline, {"boundaries": {"outer": {"traction": traction}}}


@pytest.mark.parametrize("a, b, plane", [(1, 1, "plane-stress"), (1, 0.1, "plane-strain"), (1, 2, "plane-stress")])
def test_holes_in_a_large_plate(sh, a, b, plane):
    outline, problem = hole_in_tension(a, b)
    row = solve(sh, outline, f"{plane} --accuracy 1e-6", problem=problem, probe="--nominal 1e8")
    kt = 1 + 2 * a / b
    check(row["Kt_gross"], kt, 1e-6)
    check(row["T3_min"], -F, 1e-4)
    check(row["gradient"], (2 + 1 / kt) * a / b**2, 1e-4)  # 7/3R at a circle


def test_critical_distances_at_a_hole(sh):
    outline, problem = hole_in_tension(1, 1)
    row = solve(sh, outline, "plane-strain --accuracy 1e-6", problem=problem, probe="--critical-distance 0.4")
    check(row["T_point"], F * (1 + 1 / (2 * 1.2**2) + 3 / (2 * 1.2**4)), 1e-6)
    check(row["T_line"], F * (1.8 - 1 / (2 * 1.8) - 1 / (2 * 1.8**3)) / 0.8, 1e-6)


def test_a_hole_that_carries_a_net_force(sh):
    """Kelvin's line force along x, on a ring."""
    def stress(x, y):
        r2 = x * x + y * y
        a, b = 1 - NU, 2 * (1 + NU) / r2
        return F / r2 * np.array([-x * (a + b * x * x), x * (a - b * y * y), -y * (a + b * x * x)])
    r2 = "(x^2 + y^2)"
    t11, t22, t12 = (f"F / {r2} * {term}" for term in (f"-x * ({1 - NU} + {2 + 2 * NU} * x^2 / {r2})",
                                                       f"x * ({1 - NU} - {2 + 2 * NU} * y^2 / {r2})",
                                                       f"-y * ({1 - NU} + {2 + 2 * NU} * x^2 / {r2})"))
    load = {"traction": [f"({t11}) * nx + ({t12}) * ny", f"({t12}) * nx + ({t22}) * ny"]}
    outline = {"boundary": circle(3, (0.5, 0.4), name="rim"), "holes": [circle(1, name="pin")]}
    row = solve(sh, outline, "plane-stress --accuracy 1e-6", problem={"boundaries": {"rim": load, "pin": load}})
    check([row["T1_max"], row["T3_min"]], [(3 + NU) * F, -(3 + NU) * F], 1e-6)
    points = [(1.1, 0.3), (-0.5, 1.5), (0.2, -2)]
    check(columns(at(sh, points), "T11", "T22", "T12"), stress(*np.transpose(points)), 1e-5)


def test_a_pinned_lug_is_the_same_free_held_or_halved(sh):
    """The pin presses by a cosine on half of the bore. The shank is long enough for its end not to matter."""
    pin = {"pressure": "y > 0 ? F * y / 0.5 : 0"}
    shank = {"pressure": f"-F * {math.pi * 0.5 / 2 / 2}"}
    whole = {"boundary": path([-1, -6], ("end", [1, -6]), ("side", [1, 0]), ("head", [-1, 0], [0, 1]),
                              ("side", [-1, -6])),
             "holes": [path([0.5, 0], ("bore", [-0.5, 0], [0, 0.5]), ("bore", [0.5, 0], [0, -0.5]))]}
    half = {"boundary": path([0, -6], ("end", [1, -6]), ("side", [1, 0]), ("head", [0, 1], turned((1, 0), 45)),
                             ("middle", [0, 0.5]), ("bore", [0, -0.5], [0.5, 0]), ("middle", [0, -6]))}
    peaks = [solve(sh, outline, "plane-stress --accuracy 1e-4", problem={"boundaries": {"bore": pin, **rest}})["T1_max"]
             for outline, rest in [(whole, {"end": shank}), (whole, {"end": {"displacement": {"y": 0}}}),
                                   (half, {"end": shank, "middle": "symmetry"})]]
    check(peaks, peaks[0], 2e-4)
    rows = sh.rows("probe f.msh --line 0.5,0,1,0 --samples 2001")
    check(np.trapz(columns(rows, "T22"), columns(rows, "r")), F * math.pi / 8, 1e-4)


@pytest.mark.parametrize("nu", [-0.9, 0, 0.499])
@both_planes
def test_slanted_symmetry_and_no_locking_in_lames_ring(sh, plane, nu):
    def polar(r, angle):
        return turned((r, 0), angle)
    sector = path(polar(1, 20), ("cut", polar(2, 20)), ("rim", polar(2, 75), polar(2, 50)), ("cut", polar(1, 75)),
                  ("bore", polar(1, 20), polar(1, 50)))
    problem = {"boundaries": {"cut": "symmetry", "bore": {"pressure": "F"}}}
    row = solve(sh, {"boundary": sector}, f"{plane} --accuracy 1e-6", {**ELASTIC, "nu": nu}, problem)
    check(row["T1_max"], 5 / 3 * F, 1e-6)
    kappa = 3 - 4 * nu if plane == "plane-strain" else (3 - nu) / (1 + nu)
    check(columns(at(sh, [polar(1, 20)]), "ux", "uy"), polar(F / (6 * MU) * ((kappa - 1) / 2 + 4), 20), 1e-6)


@pytest.mark.parametrize("nu", [-0.9, 0.499])
def test_the_peak_under_tractions_does_not_depend_on_nu(sh, nu):
    row = solve(sh, NOTCH, "plane-strain --load 2e7 --accuracy 1e-5", {**ELASTIC, "nu": nu})
    check(row["T1_max"], 843322872, row["error"])


@every_law
@both_planes
@pytest.mark.parametrize("load", [4e8, -4e8])
def test_a_plain_bar_follows_its_law(sh, plane, law, load):
    across = root(lambda t: strain_of(law, [0, load, t])[2]) if plane == "plane-strain" else 0
    solve(sh, BAR, f"{plane} --load={load}", law)
    [row] = at(sh, [(0.3, 0.4)])
    check(columns([row], "T11", "T22", "T33"), [0, load, across], 1e-8)
    check(columns([row], "e11", "e22", "e33"), strain_of(law, [0, load, across]), 1e-8)


@both_planes
def test_a_plain_bar_follows_a_table(sh, plane):
    stresses = np.linspace(0, 4e8, 201)[1:]
    sh.write("t.csv", "stress,strain\n" + "".join(f"{t},{strain_of(STEEL, [t, -t, 0])[0]}\n" for t in stresses))
    table = {"law": "table", "file": "t.csv", "stress_unit": "Pa", "strain": "tensor", "nu": NU}
    across = root(lambda t: strain_of(STEEL, [0, 5e8, t])[2]) if plane == "plane-strain" else 0
    solve(sh, BAR, f"{plane} --load 5e8", table)
    check(columns(at(sh, [(0.3, 0.4)]), "e11", "e22", "e33"), strain_of(STEEL, [0, 5e8, across]), 1e-6)


@both_planes
@pytest.mark.parametrize("a", [1, 4])
def test_a_bar_stretched_to_99_percent_of_its_strain_limit(sh, plane, a):
    law = {**LIMITING, "a": a}
    t = law["tau"] / math.sqrt(2) * (0.99**-a - 1) ** (-1 / a)

    def stress(unknowns):
        return np.array([0, unknowns[0], unknowns[1] * (plane == "plane-strain")]) * t

    def residual(unknowns):
        out_of_plane = 1e3 * strain_of(law, stress(unknowns))[2] if plane == "plane-strain" else unknowns[1]
        return [np.std(stress(unknowns)) * math.sqrt(1.5) / t - 1, out_of_plane]
    exact = stress(fsolve(residual, [2, 0], xtol=1e-13))
    ends = {"bottom": {"displacement": {"y": 0}}, "top": {"displacement": {"y": 2 * strain_of(law, exact)[1]}}}
    solve(sh, BAR, plane, law, {"boundaries": ends})
    check(columns(at(sh, [(0.3, 0.4)]), "T11", "T22", "T33"), exact, 1e-6)


def test_a_notch_at_99_percent_of_the_strain_limit(sh):
    law = {**LIMITING, "a": 2}
    row = solve(sh, "--alpha 90 --rc 0.05", "plane-stress --load 1.05e8 --accuracy 1e-3", law)
    assert row["status"] == "converged" and row["mises_max"] * math.sqrt(2 / 3) > law["tau"] * (0.99**-2 - 1) ** -0.5


@both_planes
@pytest.mark.parametrize("law", [{**STEEL, "n": 20}, {**GUM, "q": 21}], ids=["ramberg-osgood", "power"])
def test_an_exponent_of_20_converges_from_a_cold_start(sh, plane, law):
    """The ligament then carries the load's force and moment."""
    row = solve(sh, NOTCH, f"{plane} --load 4e7 --accuracy 1e-3", law)
    assert row["status"] == "converged" and row["T_glinka"] < row["T_neuber"]
    rows = sh.rows("probe f.msh --phi 0 --samples 2001")
    x, stress = columns(rows, "x", "T22")
    check([np.trapz(stress, x), np.trapz(stress * x, x)], [4e7, 2e7], 1e-3)


def test_the_peak_below_the_surface_is_found(sh):
    row = solve(sh, "--alpha 45 --rc 0.003", "plane-strain --load 30MPa --accuracy 1e-4", STEEL)
    line = columns(sh.rows("probe f.msh --phi 0 --samples 2000"), "T1")
    check(row["T1_max"], line.max(), 1e-4)
    assert row["T1_max"] / line[0] == pytest.approx(1.13, abs=0.005) and row["gradient"] == 0


def test_neubers_and_glinkas_rules_start_from_the_linear_peak(sh):
    row = solve(sh, NOTCH, "plane-stress --load 2e7 --accuracy 1e-5", STEEL)

    def plastic(stress):
        return strain_of(STEEL, [stress, 0, 0])[0] - stress / YOUNG
    target = 843322868**2 / YOUNG
    check(row["T_neuber"], root(lambda s: abs(s) * (s / YOUNG + plastic(s)) - target), 1e-5)
    check(row["T_glinka"], root(lambda s: abs(s) * (s / YOUNG + 2 * 5 / 6 * plastic(s)) - target), 1e-5)


def test_a_reversed_load_reverses_the_stress(sh):
    row = solve(sh, NOTCH, "plane-strain --load=-2e7 --accuracy 1e-5", STEEL)
    check([row["T3_min"], row["mises_max"]], [-520071919, 451256792], 1e-5)
    check(row["Kt_gross"], 520071919 / 2e7, 1e-5)


def test_a_bonded_round_inclusion(sh):
    """Under a uniform pull all round, u = A r inside and B r + C / r outside."""
    core = {"law": "linear", "mu": 3 * MU, "nu": 0.2}
    bulk, core_bulk = 2 * MU / (1 - 2 * NU), 6 * MU / (1 - 2 * 0.2)
    a, b, c = np.linalg.solve([[1, -1, -1], [core_bulk, -bulk, 2 * MU], [0, bulk, -2 * MU / 4]], [0, 0, F])
    outline = {"boundary": circle(2, name="rim", region="matrix"), "inclusions": [circle(1, region="core")]}
    row = solve(sh, outline, "plane-strain --accuracy 1e-6", others={"c": core},
                problem={"boundaries": {"rim": PULL}, "regions": {"core": "c"}})
    check(row["T1_max"], core_bulk * a, 1e-6)
    check(at(sh, [(1.5, 0)])[0]["T22"], bulk * b + 2 * MU * c / 1.5**2, 1e-6)


def test_a_bar_that_hangs_by_its_weight(sh):
    problem = {"boundaries": {"top": {"traction": [0, 2 * 77e3]}}, "body_force": [0, -77e3]}
    row = solve(sh, BAR, "plane-stress --accuracy 1e-6", STEEL, problem)
    check(row["T1_max"], 2 * 77e3, 1e-6)
    check(columns(at(sh, [(0.2, 0.5)]), "T11", "T22", "T12"), [0, 0.5 * 77e3, 0], 1e-6)


def test_a_flat_bar_is_half_of_a_plate_with_two_notches(sh):
    row = solve(sh, "--shape groove --minor 0.6 --rc 0.2 --height 4", "plane-stress --accuracy 1e-5")
    whole = path([-0.5, 0], ("bottom", [0.5, 0]), ("side", [0.5, 1.8]), ("east", [0.5, 2.2], [0.3, 2]),
                 ("side", [0.5, 4]), ("top", [-0.5, 4]), ("side", [-0.5, 2.2]), ("west", [-0.5, 1.8], [-0.3, 2]),
                 ("side", [-0.5, 0]))
    solve(sh, {"boundary": whole}, "plane-stress --load 6e7 --accuracy 1e-5")
    peaks = sh.rows("probe --peaks f.msh")[:2]
    assert {peak["boundary"] for peak in peaks} == {"east", "west"}
    check(columns(peaks, "T1_max"), row["Kt_net"] * F, 2e-5)


@pytest.mark.parametrize("boundaries, words", [
    ({"top": PULL}, ["force", "y"]),
    ({"top": {"traction": ["F", 0]}, "bottom": {"traction": ["-F", 0]}}, ["moment"]),
    ({"top": {"traction": ["F", 0]}, "bottom": "symmetry"}, ["force", "x"]),
    ({"top": {"traction": "F"}, "bottom": {"displacement": 0}}, ["top", "[x, y]"]),
    ({"top": {"traction": [0, 0, "F"]}, "bottom": {"displacement": 0}}, ["top", "along z"]),
])
def test_problems_without_a_solution_are_refused(sh, boundaries, words):
    sh.refuses(pipeline(sh, BAR, "plane-stress", problem={"boundaries": boundaries}), *words)


@pytest.mark.parametrize("option", ["--torque 5", "--twist 1e-3", "--moment 5", "--force 5"])
def test_loads_of_shafts_are_refused_by_name(sh, option):
    sh.refuses(pipeline(sh, BAR, f"plane-strain {option}"), option.split()[0], "plane-strain")


def test_a_model_without_a_bulk_law_needs_nu(sh):
    sh(f"meshgen {NOTCH} --size 0.3 -o m.msh")
    sh.refuses("solve m.msh --analysis plane-strain --model LIN2", "LIN2", "--nu")
    sh.refuses("solve m.msh --analysis plane-strain --model LIN2 --nu 0.5", "0.5")
    sh("solve m.msh --analysis plane-strain --model LIN2 --nu 0.25 -o f.msh")
    [row] = at(sh, [(0.7, 0.5)])
    check(row["T33"], 0.25 * (row["T11"] + row["T22"]), 1e-9)
    sh.refuses("errnorm --bound f.msh", "--bound", "plane-strain")


def test_viewers_get_vectors_and_tensors(sh):
    t11, t22, t12 = 3e7, -2e7, 1e7
    load = {"traction": [f"{t11} * nx + {t12} * ny", f"{t12} * nx + {t22} * ny"]}
    solve(sh, BAR, "plane-strain", problem={"boundaries": {"others": load}})
    stress = np.array([[t11, t12, 0], [t12, t22, 0], [0, 0, NU * (t11 + t22)]])
    strain = strain_of(ELASTIC, stress)
    sh("fieldconv f.msh -o f.vtu; fieldconv f.msh -o views.msh")

    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(sh.folder / "f.vtu"))
    reader.Update()
    data = reader.GetOutput().GetPointData()
    symmetric = ([0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2])  # VTK's order: xx, yy, zz, xy, yz, xz
    check(vtk_to_numpy(data.GetArray("m_stress")), stress[symmetric], 1e-8)
    check(vtk_to_numpy(data.GetArray("m_strain")), strain[symmetric], 1e-8)
    points = vtk_to_numpy(reader.GetOutput().GetPoints().GetData())
    moved = vtk_to_numpy(data.GetArray("m_u"))
    slope = np.linalg.lstsq(points - points[0], moved - moved[0], rcond=None)[0]
    check((slope + slope.T) / 2, strain, 1e-8)

    for name in ("f.msh", "views.msh", "f.vtu"):
        assert len(meshio.read(sh.folder / name).points) == len(points)

    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(sh.folder / "views.msh"))
        views = {gmsh.option.getString(f"View[{index}].Name"): gmsh.view.getModelData(tag, 0)[2]
                 for index, tag in enumerate(gmsh.view.getTags())}
    finally:
        gmsh.finalize()
    check(views["m_stress"], stress.ravel(), 1e-8)
    assert np.shape(views["m_u"]) == points.shape


def test_a_plain_bar_follows_a_handbooks_tensile_curve(sh):
    law = {"law": "ramberg-osgood", "E": "70 GPa", "nu": 0.33, "yield_stress": "300 MPa", "offset": 0.002, "n": 12}
    solve(sh, BAR, "plane-stress --load 330MPa", law)
    plastic = 0.002 * 1.1**12
    check(columns(at(sh, [(0.3, 0.4)]), "e22", "e11"), [33 / 7e3 + plastic, -0.33 * 33 / 7e3 - plastic / 2], 1e-8)


def test_refinement_stops_once_rounding_takes_over(sh):
    done = sh.run("meshgen --shape hole --rc 0.1 | solve --analysis plane-strain --model LIN2 --nu 0.499999 "
                  "--accuracy 1e-8 -v", status=1)
    assert "rounding is reached" in done.stderr and done.stderr.count("DOFs, error") < 10
