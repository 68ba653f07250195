"""What meshgen leaves out of a drawing, and that it says so."""

import math

import pytest
from drawings import PLATE, add_box, add_sheet, area, check_hole, drawing, listed, messages, saved


@pytest.mark.parametrize("encoding, name", [("cp1251", "отверстие"), ("cp1250", "díra síť"), ("cp932", "表の穴"),
                                            ("gbk", "圆孔"), ("cp950", "圓孔"), ("cp1255", "חור"), ("cp1252", "τ 穴")])
def test_names_are_decoded_by_the_code_page(sh, encoding, name):
    document, space = drawing(version="R2000")
    document.encoding = encoding
    space.add_circle((50, 30), 5, dxfattribs={"layer": name})
    space.add_text(name)
    assert listed(sh, saved(sh, document) + f" --layers '0,{name}'")[name][1] == pytest.approx(10 * math.pi)


@pytest.mark.parametrize("version", ["R2000", "R2018"])
def test_text_that_is_not_used_never_refuses_a_drawing(sh, version):
    document, space = drawing(version=version)
    document.layers.add("NOTE")
    space.add_text("NOTE")
    saved(sh, document)
    text = (sh.folder / "a.dxf").read_bytes().replace(b"\nNOTE\n", b"\n\x81\x8d\x00\xff\x01" + 2000 * b"\x90" + b"\n")
    for line_end in (b"\n", b"\r\n", b"\r", b"\r\r\n"):
        sh.write("a.dxf", text.replace(b"\n", line_end))
        assert area(sh, "cat a.dxf") == pytest.approx(6000)


def test_every_curve_is_accounted_for(sh):
    document, space = drawing()
    document.layers.add("old").off()
    space.add_circle((20, 30), 5)
    space.add_line((0, 0), (100, 0))
    space.add_line((0, -9), (100, -9), dxfattribs={"layer": "dim"})
    space.add_circle((200, 30), 5, dxfattribs={"layer": "old"})
    space.add_text("A")
    account, warnings = messages(sh, saved(sh, document))
    for words in ("used 2 contours: the boundary, 1 hole", "1 TEXT", "1 piece drawn twice",
                  "1 curve on layer 'dim' (annotation)", "1 curve on layer 'old' (off)"):
        assert words in account
    assert warnings == ""


@pytest.mark.parametrize("attributes, options, why", [
    ({"layer": "old"}, "", "off"), ({"layer": "cold"}, "", "frozen"), ({"linetype": "DASHED"}, "", "broken lines"),
    ({"layer": "text"}, "", "annotation"), ({"layer": "Laser_Engraving 2"}, "", "markings"),
    ({"layer": "holes"}, " --layers 0", "not in --layers")])
def test_a_closed_contour_in_the_body_is_not_dropped_without_a_warning(sh, attributes, options, why):
    document, space = drawing()
    document.layers.add("old").off()
    document.layers.add("cold").freeze()
    space.add_arc((50, 30), 5, 0, 180, dxfattribs=attributes)
    space.add_line((45, 30), (55.001, 30), dxfattribs=attributes)
    command = saved(sh, document) + options
    assert area(sh, command) == pytest.approx(6000)
    assert f"({why}) lies in the body" in messages(sh, command)[1]


def test_only_a_frozen_layer_hides_a_whole_block(sh):
    document, space = drawing()
    block = document.blocks.new("bores")
    block.add_circle((0, 0), 5, dxfattribs={"layer": "hole"})
    block.add_circle((20, 0), 5)
    space.add_blockref("bores", (50, 30), dxfattribs={"layer": "aux"})
    layer = document.layers.add("aux")
    layer.off()
    check_hole(sh, document, [45, 25, 55, 35], 25 * math.pi)
    assert area(sh, "meshgen a.dxf --layers 0,hole") == pytest.approx(6000 - 25 * math.pi)
    layer.freeze()
    assert area(sh, saved(sh, document)) == pytest.approx(6000)
    assert messages(sh, "meshgen a.dxf")[1].count("in blocks on layer 'aux' (frozen)") == 2


def test_bend_lines_are_left_out_but_a_side_may_be_named_bend(sh):
    document, space = drawing(plate=False)
    space.add_lwpolyline(PLATE)
    space.add_line(PLATE[-1], PLATE[0], dxfattribs={"layer": "bend"})
    for x, layer in ((58, "IV_TANGENT"), (60, "IV_BEND_DOWN"), (80, "Bend Lines")):
        space.add_line((x, 0), (x, 60), dxfattribs={"layer": layer})
    sizes = {name: size for name, (_, size) in listed(sh, saved(sh, document)).items()}
    assert sizes == pytest.approx({"boundary": 260, "bend": 60, "body": 6000})


def test_solid_centre_lines_and_exploded_dimensions_are_left_out_with_a_warning(sh):
    document, space = drawing()
    space.add_circle((50, 30), 10)
    for line in (((-5, 30), (105, 30)), ((50, 17), (50, 43)), ((0, 0), (0, -12)), ((100, -1), (100, -12)),
                 ((0, -10), (100, -10))):
        space.add_line(*line)
    check_hole(sh, document, [40, 20, 60, 40], 100 * math.pi)
    assert "bounds nothing" in messages(sh, "meshgen a.dxf")[1]


@pytest.mark.parametrize("gapped", [1, 2, 4])
def test_the_hole_of_an_open_boundary_does_not_become_the_body(sh, gapped):
    document, space = drawing(plate=False)
    space.add_circle((50, 30), 20)
    for i, (a, b) in enumerate(zip(PLATE, PLATE[1:] + PLATE)):
        share = 0.01 if i % (4 // gapped) == 0 else 0
        space.add_line([p + share * (q - p) for p, q in zip(a, b)], b)
    sh.refuses(saved(sh, document), "open")


def test_one_of_several_bodies_is_taken_with_what_belongs_to_it(sh):
    document, space = drawing()
    space.add_circle((50, 30), 10)
    space.add_line((0, 30), (20, 30), dxfattribs={"layer": "slit"})
    space.add_circle((150, 30), 20)
    space.add_circle((150, 30), 5, dxfattribs={"layer": "region core"})
    command = saved(sh, document)
    sh.refuses(command, "2 bodies", "--list", "--body")
    assert "--layers" not in sh.run(command, 2).stderr
    rows = sh.rows(command + " --list")
    assert [(row["kind"], row["number"]) for row in rows] == [("body", 1), ("body", 2)]
    assert [rows[1][key] for key in ("x_min", "y_max", "measure")] == pytest.approx([0.13, 0.05, 400e-6 * math.pi])
    for choice in ("1", "5mm,5mm", "0.05,0.03"):
        assert set(listed(sh, f"{command} --body {choice}")) == {"boundary", "hole", "slit", "body"}
    for choice in ("2", "15cm,3cm", "150,30"):
        groups = listed(sh, f"{command} --body {choice}")
        assert [groups["body"][1], groups["core"][1]] == pytest.approx([375 * math.pi, 25 * math.pi])
    assert "drawing's own unit" in messages(sh, command + " --body 150,30")[1]
    sh.refuses(command + " --body 3", "only 2")
    sh.refuses(command + " --body 115mm,30mm", "(115, 30)", "no closed contour")
    sh.refuses("meshgen --shape crack --body 1", "--body")


def test_an_island_is_dropped_with_a_warning_unless_it_is_chosen(sh):
    document, space = drawing()
    for radius in (20, 10, 5):
        space.add_circle((50, 30), radius)
    check_hole(sh, document, [30, 10, 70, 50], 400 * math.pi)
    assert "(40, 30) on layer '0' lies in a hole" in messages(sh, "meshgen a.dxf")[1]
    assert area(sh, "meshgen a.dxf --body 57mm,30mm") == pytest.approx(75 * math.pi)


@pytest.mark.parametrize("draw", [
    lambda space: add_sheet(space, -100, -100),
    lambda space: add_box(space, -50, -80, 247, 130, layer="Border (ISO)"),
    lambda space: [add_box(space, -50 + m, -80 + m, 247 - m, 130 - m) for m in (0, 8)],
])
def test_a_frame_is_left_out(sh, draw):
    document, space = drawing()
    draw(space)
    assert area(sh, saved(sh, document)) == pytest.approx(6000)
    assert "taken for a frame" in messages(sh, "meshgen a.dxf")[1]


@pytest.mark.parametrize("width, layer", [(297, "0"), (300, "border")])
def test_what_may_be_a_frame_or_a_plate_gets_a_warning_and_a_choice(sh, width, layer):
    document, space = drawing()
    add_box(space, -50, -80, width - 50, 130, layer=layer)
    assert area(sh, saved(sh, document)) == pytest.approx(210 * width - 6000)
    assert "looks like a frame" in messages(sh, "meshgen a.dxf")[1]
    assert area(sh, "meshgen a.dxf --body 5mm,5mm") == pytest.approx(6000)
    space.add_circle((50, 30), 10)
    assert area(sh, saved(sh, document) + " --body 5mm,5mm") == pytest.approx(6000 - 100 * math.pi)
    assert area(sh, "meshgen a.dxf --body 200mm,5mm") == pytest.approx(210 * width - 6000)


def test_the_arrowheads_of_an_exploded_dimension_are_no_contours(sh):
    document, space = drawing()
    style = {"dimblk": "CLOSEDBLANK", "dimtsz": 0}
    space.add_linear_dim((0, -10), (0, 0), (100, 0), dimstyle="Standard", override=style).render()
    space.query("DIMENSION")[0].explode()
    assert len(space.query("INSERT")) == 2
    assert area(sh, saved(sh, document)) == pytest.approx(6000)
