"""DXF drawings from ezdxf and FreeCAD, and meshgen's other inputs."""

import math
import random

import ezdxf
import pytest
from conftest import DATA, HOME, relative
from drawings import PLATE, check_hole, drawing, listed, saved
from ezdxf.math import Matrix44, Vec3

FLIPPED = {"extrusion": (0, 0, -1)}


@pytest.mark.parametrize("gap", [0, 1e-7, 1e-5, 3e-3])
def test_pieces_come_in_any_order_and_direction_with_gaps(sh, gap):
    generator = random.Random(1)
    document, space = drawing(plate=False)
    lines = [((0, 0), (100, 0)), ((100, 0), (100, 20)), ((100, 20), (50, 20)), ((40, 30), (40, 60)),
             ((40, 60), (0, 60)), ((0, 60), (0, 0))]
    space.add_arc((50, 30), 10, 180, 270, dxfattribs={"layer": "fillet"})
    for a, b in generator.sample(lines, len(lines)):
        way = (Vec3(b) - a).normalize(gap)
        space.add_line(*generator.sample([Vec3(a) + way * generator.uniform(-1, 1), Vec3(b) - way], 2))
    groups = listed(sh, saved(sh, document))
    assert relative(groups["body"][1], 3700 - 25 * math.pi) < 1e-7
    assert relative(groups["fillet"][1], 5 * math.pi) < 1e-7


def test_an_axis_that_is_off_by_the_drawings_errors_is_put_on_x_0(sh):
    document, space = drawing(plate=False)
    space.add_lwpolyline([(0, 0), (20, 0), (20, 100), (0, 100)])
    space.add_line((-0.001, 100), (0.002, 0), dxfattribs={"layer": "axis"})
    assert listed(sh, saved(sh, document))["axis"][0] == pytest.approx([0, 0, 0, 100], abs=1e-12)


def test_flipped_normals_mirror_arcs_and_polylines_but_not_an_ellipses_centre(sh):
    def arc(space):
        space.add_arc((-30, 20), 10, 90, 270, dxfattribs=FLIPPED)
        space.add_line((30, 10), (30, 30))

    def polyline(space):
        space.add_lwpolyline([(-30, 30, 1), (-30, 10, 0)], "xyb", close=True, dxfattribs=FLIPPED)

    def ellipse(space):
        space.add_ellipse((30, 20), (0, 10), 1, 0, math.pi, dxfattribs=FLIPPED)
        space.add_line((30, 10), (30, 30))

    for draw in (arc, polyline, ellipse):
        document, space = drawing()
        draw(space)
        check_hole(sh, document, [30, 10, 40, 30], 50 * math.pi)


def test_blocks_are_placed_as_ezdxf_places_them(sh):
    document, space = drawing()
    document.blocks.new("half", base_point=(1, 2)).add_lwpolyline([(1, 2, 1), (5, 2, 0)], "xyb", close=True)
    document.blocks.new("outer").add_blockref("half", (1, 1), dxfattribs={"xscale": -3, "yscale": 2, "rotation": 30})
    insert = space.add_blockref("outer", (-50, 30), dxfattribs={"yscale": 1.5, "rotation": 70, **FLIPPED})
    matrix = Matrix44.chain(document.blocks["outer"][0].matrix44(), insert.matrix44())
    points = [matrix.transform((3 + 2 * math.cos(t / 100), 2 - 2 * math.sin(t / 100))) for t in range(315)]
    box = [pick(point[axis] for point in points) for pick in (min, max) for axis in (0, 1)]
    check_hole(sh, document, box, 2 * math.pi * 9)


def test_a_grid_of_blocks_takes_the_layer_of_its_insert(sh):
    document, space = drawing()
    document.blocks.new("bore").add_circle((0, 0), 3)
    space.add_blockref("bore", (20, 20), dxfattribs={"layer": "Bohrung ø"}).grid((2, 3), (15, 25))
    box, length = listed(sh, saved(sh, document))["Bohrung ø"]
    assert box == pytest.approx([17, 17, 73, 38]) and relative(length, 36 * math.pi) < 1e-9


def test_splines_keep_their_shape(sh):
    document, space = drawing()
    space.add_open_spline([(20, 10), (40, 50), (60, 10)], degree=2)
    space.add_line((20, 10), (60, 10))
    check_hole(sh, document, [20, 10, 60, 30], 40 * 20 * 2 / 3)

    document, space = drawing()
    space.add_open_spline([(20, 10), (20, 10), (40, 50), (60, 10)], degree=3)  # it starts at rest
    space.add_line((20, 10), (60, 10))
    check_hole(sh, document, [20, 10, 60, 10 + 160 / 9], 480)

    for ratio in (1, 0.25):
        document, space = drawing()
        space.add_ellipse((50, 30), (20, 0), ratio).to_spline(replace=True)
        check_hole(sh, document, [30, 30 - 20 * ratio, 70, 30 + 20 * ratio], 400 * math.pi * ratio)


def test_a_spline_through_fit_points_has_straight_ends(sh):
    document, space = drawing()
    space.add_spline([(20, 10), (50, 50), (80, 10)])  # each half is y = 10 + 20 (3u − u³)
    space.add_line((20, 10), (80, 10))
    check_hole(sh, document, [20, 10, 80, 50], 1500)


def test_a_spline_through_fit_points_keeps_its_tangents(sh):
    tangents = [Vec3(0, 1), Vec3(0.6, -0.8)]
    points = [(20, 10), (25, 30), (45, 40), (55, 25), (80, 10)]
    areas = []
    for has_controls in (False, True):
        document, space = drawing()
        space.add_line(points[0], points[-1])
        spline = space.add_spline(points)
        if has_controls:
            spline.apply_construction_tool(ezdxf.math.fit_points_to_cad_cv(points, tangents))
        else:
            spline.dxf.start_tangent, spline.dxf.end_tangent = tangents
        areas.append(listed(sh, saved(sh, document))["body"][1])
    assert relative(*areas) < 1e-9


def test_a_spline_has_the_stress_of_the_ellipse_that_it_draws(sh):
    peaks = []
    for is_spline in (False, True):
        document, space = drawing(plate=False)
        for a, b, layer in zip(PLATE, PLATE[1:] + PLATE, ("bottom", "right", "top", "left")):
            space.add_line(a, b, dxfattribs={"layer": layer})
        ellipse = space.add_ellipse((50, 30), (20, 0), 0.5)
        if is_spline:
            ellipse.to_spline(replace=True)
        peaks.append(sh.rows(saved(sh, document) + " | solve --model LIN2 --accuracy 1e-6 | probe --summary")[0])
    assert relative(peaks[0]["T_max"], peaks[1]["T_max"]) < 2e-6


def test_annotation_is_left_out_and_copies_count_once(sh):
    document, space = drawing()
    document.linetypes.add("Strichpunkt", [4, 2, -1, 0, -1])
    document.layers.add("Mitte", linetype="Strichpunkt")
    document.layers.add("old").off()
    document.layers.add("cold").freeze()
    for attributes in ({"layer": "Mitte"}, {"layer": "old"}, {"layer": "cold"}, {"layer": "Center_Lines"},
                       {"linetype": "CENTER2"}):
        space.add_line((-5, 30), (105, 30), dxfattribs=attributes)
    space.add_mtext("0\nLINE " * 300)
    space.add_hatch().paths.add_polyline_path(PLATE)
    space.add_linear_dim((0, -10), (0, 0), (100, 0), dimstyle="Standard").render()
    document.layout().add_circle((50, 30), 5)
    space.add_line((100, 0), (0, 0))
    space.add_line((30, 30), (30.001, 30))
    space.add_line((20, 60), (50, 60), dxfattribs={"layer": "load"})
    groups = listed(sh, saved(sh, document))
    sizes = {name: size for name, (_, size) in groups.items()}
    assert sizes == pytest.approx({"boundary": 290, "load": 30, "body": 6000})


def test_layers_make_regions_slits_and_the_tip(sh):
    document, space = drawing()
    space.add_lwpolyline([(0, 0), (100, 0), (100, 10), (0, 10)], close=True, dxfattribs={"layer": "region_coat"})
    space.add_line((0, 30), (20, 30), dxfattribs={"layer": "slit"})
    space.add_point((100, 30), dxfattribs={"layer": "TIP"})
    groups = listed(sh, saved(sh, document))
    assert [groups[name][1] for name in ("coat", "body", "slit")] == pytest.approx([1000, 5000, 40])
    assert "\ntip 0.1 0.03\n" in sh("meshgen a.dxf")


def test_the_unit_is_the_drawings_or_the_users(sh):
    assert listed(sh, saved(sh, drawing(units=1)[0]) + " --unit mm")["body"][1] == pytest.approx(6000)
    assert listed(sh, "meshgen a.dxf")["body"][1] == pytest.approx(6000 * 25.4 ** 2)
    sh.refuses(saved(sh, drawing(version="R12")[0]), "--unit mm")
    saved(sh, drawing(units=6)[0])
    assert "100 m across" in sh.run("meshgen a.dxf").stderr


def test_layers_can_be_chosen(sh):
    document, space = drawing()
    space.add_circle((200, 0), 10, dxfattribs={"layer": "view"})
    sh.refuses(saved(sh, document), "'view'", "outside", "--layers")
    assert listed(sh, "meshgen a.dxf --layers view")["body"][1] == pytest.approx(100 * math.pi)
    sh.refuses("meshgen a.dxf --layers viw", "view")


@pytest.mark.parametrize("draw, words", [
    (lambda space: space.add_lwpolyline([(10, 10), (30, 10), (30, 30), (10, 10.5)]), ["open", "(10, 10.5)"]),
    (lambda space: space.add_lwpolyline([(10, 10), (30, 30), (30, 10), (10, 30)], close=True), ["crosses", "(20, 20)"]),
    (lambda space: space.add_circle((100, 30), 10), ["crosses", "(100, 20)"]),
    (lambda space: space.add_line((50, 0), (50, 60)), ["branches", "(50, 0)"]),
    (lambda space: space.add_line((-5, 30), (20, 30)), ["ends in the body", "(20, 30)", "slit"]),
    (lambda space: space.add_circle((50, 30), 5, dxfattribs={"extrusion": (0, 1, 1)}), ["xy plane"]),
    (lambda space: space.add_blockref("missing", (0, 0)), ["'missing'"]),
    (lambda space: [layout.add_blockref("a", (0, 0)) for layout in (space.doc.blocks.new("a"), space)], ["itself"]),
])
def test_faults_are_refused_with_their_place(sh, draw, words):
    document, space = drawing()
    draw(space)
    sh.refuses(saved(sh, document), "a.dxf", *words)


def test_damaged_and_binary_files_are_refused(sh):
    text = (DATA / "dxf" / "minimal.dxf").read_text()
    for damaged, word in ((text[:-30], "cut short"), (text.replace("\n40.0\n", "\n4O.0\n"), "'4O.0'"),
                          (text.replace("90\n4\n", "90\n999999999\n"), "announces"), ("AC1027\0\0", "DWG")):
        sh.write("a.dxf", damaged)
        sh.refuses("meshgen a.dxf", word)
    drawing()[0].saveas(sh.folder / "a.dxf", fmt="bin")
    sh.refuses("meshgen a.dxf", "ASCII")


def test_windows_line_ends_and_decimal_commas_change_nothing(sh):
    text = (DATA / "dxf" / "minimal.dxf").read_text()
    sh.write("a.txt", "\ufeff" + text.replace("\n", "\r\n").replace(".", ","))
    assert sh("meshgen a.txt --list") == sh("meshgen - --list <$DATA/dxf/minimal.dxf")


def test_a_drawing_from_freecad(sh):
    groups = listed(sh, "meshgen $DATA/dxf/freecad_bracket.dxf")
    assert relative(groups["body"][1], 2095.17581) < 1e-7  # from the curves as ezdxf evaluates them


def test_the_tutorials_shaft(sh):
    groups = listed(sh, f"meshgen {HOME}/examples/tutorial/shaft.dxf")
    assert set(groups) == {"axis", "bottom", "top", "surface", "fillet", "groove", "body"}
    assert groups["axis"][0] == [0, 0, 0, 160]
    assert relative(groups["body"][1], 2800 - 1.6 * 0.7 + (1.5 ** 2 + 2 * 0.4 ** 2) * (1 - math.pi / 4)) < 1e-10


def test_a_mesh_is_converted_to_metres(sh):
    sh("meshgen --shape hole --width 100 --height 60 --rc 10 --order 3 -o mm.msh")
    groups = listed(sh, "meshgen mm.msh --unit mm")
    assert relative(groups["plate"][1], 6000 - 100 * math.pi) < 1e-10
    assert "\ntip 0.06 0.03\n" in sh("meshgen mm.msh --unit mm")
    sh.refuses("meshgen mm.msh --size 1", "--size", "mesh")
    sh.refuses("meshgen mm.msh --unit MPa", "--unit")
    sh.refuses("meshgen --shape crack --unit mm", "--unit")


def test_a_drawing_past_the_limits_is_refused(sh):
    start, end = "0\nSECTION\n2\nENTITIES\n", "0\nENDSEC\n0\nEOF\n"
    sh.write("a.dxf", start + "0\nPOINT\n" * 1_000_001 + end)
    sh.refuses("meshgen a.dxf --unit mm", "more than 1000000 entities")
    lines = (f"0\nLINE\n10\n{i}\n20\n0\n11\n{i + 9000}\n21\n9000\n" for i in range(9000))
    sh.write("a.dxf", start + "".join(lines) + end)
    sh.refuses("meshgen a.dxf --unit mm", "crowd", "--layers")
