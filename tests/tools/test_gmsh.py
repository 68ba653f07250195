"""Meshes from Gmsh, and our files in Gmsh, meshio and VTK."""

import math
import random

import gmsh
import meshio
import numpy as np
import pytest
import vtk
from vtk.util.numpy_support import vtk_to_numpy

from conftest import COARSE, relative

SOLVE = "solve --model NLB2 --problem p.yaml"
PROBLEM = "boundaries:\n  top: {traction: F}\n  bottom: {displacement: 0}\n"
UNIFORM = "boundaries:\n  others: {traction: F * (ny + nx / 2)}\n"
POINTS = "--at 0.9,0.2 --at 0.2,0.7 --at 0.65,0.5"


def mesh_plate(sh, options, name="m.msh", geo="$DATA/gmsh/plate.geo"):
    sh.write("p.yaml", PROBLEM)
    sh(f"gmsh -2 {geo} {options} -o {name}")


def msh2(nodes, elements):
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", len(nodes)]
    lines += [f"{tag} {point}" for tag, point in enumerate(nodes, 1)]
    lines += ["$EndNodes", "$Elements", len(elements)]
    lines += [f"{tag} {kind} 2 0 1 {corners}" for tag, (kind, corners) in enumerate(elements, 1)]
    return "\n".join(map(str, lines)) + "\n$EndElements\n"


def scrambled(text):
    """An MSH 2.2 file of order 2 with sparse shuffled tags, an unused node, mixed orientation and CRLF."""
    shuffler = random.Random(1)
    head, rest = text.split("$Nodes\n")
    nodes, elements = ([line.split() for line in part.split("\n")[1:] if line and "$" not in line]
                       for part in rest.split("$Elements\n"))
    tags = dict(zip((node[0] for node in nodes), map(str, shuffler.sample(range(2, 10**9), len(nodes)))))
    nodes = [[tags[node[0]], *node[1:]] for node in nodes] + [["1", "7", "7", "7"]]
    for element in elements:
        corners = [tags[tag] for tag in element[5:]]
        if element[1] == "9":
            corners = [corners[i] for i in shuffler.choice([(0, 2, 1, 5, 4, 3), (1, 2, 0, 4, 5, 3)])]
        element[5:] = corners
    sections = ""
    for name, rows in (("Nodes", nodes), ("Elements", elements)):
        shuffler.shuffle(rows)
        sections += f"${name}\n{len(rows)}\n" + "".join(" ".join(row) + "\n" for row in rows) + f"$End{name}\n"
    return (head + sections).replace("\n", "\r\n")


@pytest.mark.parametrize("order", range(1, 9))
def test_every_way_to_save_a_mesh_gives_the_same_result(sh, order):
    results = []
    for options in ["", "-bin", "-format msh22", "-format msh22 -bin", "-save_all", "-save_parametric",
                    "-save_parametric -bin", "-save_parametric -format msh22", "-save_parametric -format msh22 -bin"]:
        mesh_plate(sh, f"-order {order} {options}")
        results.append([row["T23"] for row in sh.rows(f"{SOLVE} m.msh | probe {POINTS}")])
    assert np.allclose(results, results[0], rtol=1e-9, atol=0)


def test_numbering_and_orientation_change_no_byte(sh):
    mesh_plate(sh, "-order 2 -format msh22")
    sh.write("scrambled.msh", scrambled(sh.read("m.msh")))
    sh.write("returns.msh", sh.read("m.msh").replace("\n", "\r"))
    sh.write("utf16.msh", sh.read("m.msh").encode("utf-16"))
    assert len({sh(f"{SOLVE} {name}.msh") for name in ("m", "scrambled", "returns", "utf16")}) == 1


def test_a_triangle_in_two_groups_counts_once(sh):
    mesh_plate(sh, "-order 2 -format msh22")
    triangles = meshio.read(sh.folder / "m.msh", "gmsh").cells_dict["triangle6"]
    assert sh.rows(f"{SOLVE} m.msh | errnorm --bound")[0]["elements"] == len(triangles) / 2


def test_refinement_follows_the_imported_edge(sh):
    mesh_plate(sh, "-order 4")
    sh(f"{SOLVE} m.msh | refine | solve | refine --uniform | solve --order 2 -o f.msh")
    mesh = meshio.read(sh.folder / "f.msh", "gmsh")
    radii = np.hypot(*(mesh.points[mesh.cells_dict["line3"].ravel(), :2] - 0.5).T)
    assert (radii < 0.3).sum() > 60 and np.abs(radii[radii < 0.3] - 0.15).max() < 2e-6


def test_the_notch_meshed_by_gmsh_matches_the_reference(sh):
    sh("gmsh -2 -order 5 $DATA/gmsh/vc.geo -o m.msh")
    for options in ("", "--accuracy 1e-5"):
        rows = sh.rows(f"solve m.msh --model LIN2,NLB2,NLS2 {options} | probe --summary")
        for row, (stress, dt2) in zip(rows, [(836237571, 0.141425781), (669769300, 0.147235642),
                                             (329744283, 0.159104175)], strict=True):
            assert relative(row["T23_tip"], stress) < 1e-4 and relative(row["T23_max"], stress) < 1e-4
            assert relative(row["DT2"], dt2) < 1e-4


def test_pieces_without_line_elements_are_solved_each_by_itself(sh):
    # Two squares that touch in a corner, and a triangle apart.
    nodes = ["0 0 0", "1 0 0", "1 1 0", "0 1 0", "2 1 0", "2 2 0", "1 2 0", "5 5 0", "6 5 0", "5 6 0"]
    sh.write("m.msh", msh2(nodes, [(2, "1 2 3"), (2, "1 4 3"), (2, "3 5 6"), (2, "3 6 7"), (2, "8 9 10")]))
    sh.write("p.yaml", UNIFORM)
    sh(f"{SOLVE} m.msh | refine --uniform | solve -o f.msh")
    for row in sh.rows("probe f.msh --at 0.5,0.2 --at 1.5,1.7 --at 5.2,5.2"):
        assert (row["T13"], row["T23"]) == pytest.approx((0.5e8, 1e8), rel=1e-9)
    assert sh.rows("probe --summary f.msh")[0]["T23_max"] == pytest.approx(1e8)
    sh.refuses("solve m.msh --model LIN2", "--problem")


@pytest.mark.parametrize("options, words", [
    ("-format msh40", "MSH 4.0"), ("-order 9", "order is above 8"), ("-format msh1", "MSH 1")])
def test_other_meshes_are_refused_by_name(sh, options, words):
    mesh_plate(sh, options)
    sh.refuses(f"{SOLVE} m.msh", words)


@pytest.mark.parametrize("nodes, elements, words", [
    (["0 0 0", "1 0 0", "0 1 0", "0 0 1"], [(7, "1 2 3 4 1")], "3D"),
    (["0 0 0", "1 0 0", "0 1 1"], [(2, "1 2 3")], "3D"),
    (["0 0 0", "1 0 0", "2 0 0"], [(2, "1 2 3")], "tangled"),
    (["0 0 0", "1 0 0", "0 1 0", "0.2 0.2 0"], [(2, "1 2 3"), (2, "2 1 4")], "tangled"),
    (["0 0 0", "1 0 0", "0 1 0", "0.5 0.6 0", "0.5 0.5 0", "0 0.5 0"], [(9, "1 2 3 4 5 6")], "tangled"),
    (["0 0 0", "1 0 0"], [(1, "1 2")], "no triangles"),
    (["0 0 0", "1 0 0"], [(2, "1 2 3")], "node 3"),
])
def test_broken_meshes_are_refused_by_name(sh, nodes, elements, words):
    sh.write("m.msh", msh2(nodes, elements))
    sh.refuses("refine --uniform m.msh", words)


@pytest.mark.parametrize("order", [1, 2, 5, 8])
def test_gmsh_meshio_and_vtk_see_the_values_of_probe(sh, order):
    sh(f"{COARSE} | solve --order {order} --model LIN2,NLS2 -o f.msh; fieldconv f.msh -o f.vtu")
    sh("fieldconv f.msh -o views.msh")
    expected = sh.rows("probe --model NLS2 --at 0.71,0.37 f.msh")[0]

    mesh = meshio.read(sh.folder / "f.msh", "gmsh")
    x, y, _ = mesh.points.T
    assert np.allclose(mesh.point_data["NLS2"][y == 1], -1e8 * x[y == 1], atol=1e-5) and "notch" in mesh.field_data

    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(str(sh.folder / "views.msh"))
    seen = [gmsh.view.probe(view, 0.71, 0.37, 0) for view in gmsh.view.getTags()]
    _, kind, nodes, u, v, _ = gmsh.model.mesh.getElementByCoordinates(0.71, 0.37, 0, 2)
    weights = gmsh.model.mesh.getBasisFunctions(kind, [u, v, 0], "Lagrange")[1]
    _, tags, values, _, _ = gmsh.view.getHomogeneousModelData(gmsh.view.getTags()[1], 0)
    gmsh.finalize()
    assert len(seen) == 8
    assert np.dot(weights, [dict(zip(tags, values))[node] for node in nodes]) == pytest.approx(expected["A"], rel=1e-8)

    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(sh.folder / "f.vtu"))
    reader.Update()
    grid = reader.GetOutput()
    assert grid.GetCellType(0) == vtk.VTK_LAGRANGE_TRIANGLE
    cell = grid.GetCell(grid.GetNumberOfCells() // 3)
    point, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(vtk.reference(0), [0.3, 0.25, 0], point, weights)
    nodes = [cell.GetPointId(i) for i in range(len(weights))]
    there = sh.rows(f"probe --model NLS2 --at {point[0]},{point[1]} f.msh")[0]

    def value(name):
        return np.dot(weights, vtk_to_numpy(grid.GetPointData().GetArray(f"NLS2_{name}"))[nodes])
    assert (value("A"), value("u")) == pytest.approx((there["A"], there["u"]), rel=1e-9)
    if order > 2:
        assert value("stress") == pytest.approx([there["T13"], there["T23"], 0], abs=1e-3 * there["T23"])
        assert value("strain") == pytest.approx([there["e13"], there["e23"], 0], abs=1e-2 * there["e23"])


def test_the_gnuplot_grid_has_the_values_of_probe(sh):
    sh(f"{COARSE} | solve --model NLB2 -o f.msh; fieldconv f.msh --window 0.4,0.4,0.6,0.6 --pixels 10 -o map.dat")
    grid = np.loadtxt(sh.folder / "map.dat")
    row = sh.rows(f"probe --at {grid[-1, 0]},{grid[-1, 1]} f.msh")[0]
    assert grid[-1, 2:] == pytest.approx([row[key] for key in ("A", "u", "T13", "T23", "e13", "e23")], rel=1e-5)
    assert len(grid) == 100 and math.isnan(grid[50, 2])
