"""Shafts as they are usually drawn, and meshgen --axis."""

import math

import pytest
from conftest import relative
from drawings import add_box, add_sheet, area, drawing, listed, messages, saved
from ezdxf.math import Matrix44

FILLET = math.tan(math.pi / 8)
# Along the axis, the radius and the bulge: diameters of 32 and 40 mm with a fillet of 1 mm.
PROFILE = [(0, 16, 0), (159, 16, FILLET), (160, 17, 0), (160, 20, 0), (320, 20, 0)]
AREA = 160 * 36 + 1 - math.pi / 4
CENTRE = {"linetype": "CENTER"}
BENT = "solve --analysis shaft-bending --model LIN2 --nu 0.3 --moment 300Nm --accuracy 1e-5 | probe --summary"


def add_profile(space, side):
    space.add_lwpolyline([(x, side * r, side * bulge) for x, r, bulge in PROFILE], "xyb")


def half(space, side=1):
    add_profile(space, side)
    for x, r in ((0, 16), (320, 20)):
        space.add_line((x, 0), (x, side * r))


def closed_half(space):
    half(space, -1)
    space.add_line((0, 0), (320, 0))


def whole(space):
    for side in (1, -1):
        add_profile(space, side)
    for x, r in ((0, 16), (160, 17), (320, 20)):
        space.add_line((x, -r), (x, r))


def dimensioned(space):
    whole(space)
    for line in (((0, -16), (0, -42)), ((320, -21), (320, -42)), ((0, -40), (320, -40)), ((80, -16), (80, 16)),
                 ((320, 20), (332, 20)), ((320, -20), (332, -20)), ((330, -20), (330, 20)), ((159, -15), (159, 15))):
        space.add_line(*line)
    space.add_linear_dim((0, 40), (0, 16), (160, 20), dimstyle="Standard").render()


def on_a_sheet(space):
    dimensioned(space)
    add_sheet(space, -30, -150)
    space.add_circle((355, 0), 20)
    space.add_line((355, -25), (355, 25), dxfattribs=CENTRE)
    add_box(space, 50, 60, 90, 90)


def shaft(sh, draw, angle=0, shift=(0, 0), centre=CENTRE):
    document, space = drawing(plate=False)
    draw(space)
    if centre:
        space.add_line((325, 0), (-5, 0), dxfattribs=centre)
    for entity in space:
        entity.transform(Matrix44.z_rotate(math.radians(angle)) @ Matrix44.translate(*shift, 0))
    return saved(sh, document)


def check_meridian(sh, command, bore=0):
    groups = listed(sh, command)
    assert groups["body"][1] == pytest.approx(AREA - 320 * bore, rel=1e-10)
    assert groups["bottom"][0] == pytest.approx([bore, 0, 16, 0], abs=1e-9)
    assert groups["top"][0] == pytest.approx([bore, 320, 20, 320], abs=1e-9)
    assert ("axis" in groups) == (bore == 0)


@pytest.mark.parametrize("draw", [half, closed_half, whole, dimensioned])
@pytest.mark.parametrize("angle, shift", [(0, (0, 0)), (0, (37.3, 151.7)), (90, (5, -40)), (30, (11, 3))])
def test_a_shaft_is_stood_on_its_axis(sh, draw, angle, shift):
    check_meridian(sh, shaft(sh, draw, angle, shift) + " --axis auto")


def test_a_shaft_on_a_sheet_has_the_peak_of_the_built_in_shoulder(sh):
    drawn = sh.rows(shaft(sh, on_a_sheet, shift=(60, 170)) + " --axis auto | " + BENT)[0]
    built_in = sh.rows("meshgen --shape shoulder --diameter 40mm --minor 32mm --rc 1mm | " + BENT)[0]
    assert all(relative(drawn[column], built_in[column]) < 2e-5 for column in ("Kt_net", "T1_max", "minor"))


def test_the_axis_is_given_found_by_its_layer_or_by_symmetry(sh):
    command = shaft(sh, whole, shift=(10, 50), centre=None)
    for axis in ("auto", "0,50mm,1,50mm", "0,50,100,50"):
        check_meridian(sh, f"{command} --axis {axis}")
    assert listed(sh, command + " --axis 1,0.05,0,0.05")["bottom"][1] == pytest.approx(20)
    sh.refuses(command + " --axis 1,1,1,1", "two different points")
    sh.refuses(shaft(sh, half, centre=None) + " --axis auto", "no centre line", "X0,Y0,X1,Y1")
    for layer in ("Centerline (ISO)", "axis", "Mittellinie", "0"):
        check_meridian(sh, shaft(sh, half, centre={"layer": layer}) + " --axis auto")


def test_without_the_option_a_centre_line_off_x_0_is_pointed_out(sh):
    assert "centre line is on y = 7" in messages(sh, shaft(sh, closed_half, shift=(0, 7)))[1]
    assert "centre line is on x = 5" in messages(sh, shaft(sh, closed_half, 90, (5, 0)))[1]
    assert messages(sh, shaft(sh, closed_half, 90))[1] == ""
    for draw in (half, whole):
        sh.refuses(shaft(sh, draw), "--axis auto")


@pytest.mark.parametrize("sides", [(1, -1), (-1,)], ids=["section", "half section"])
def test_a_hollow_shaft_in_section(sh, sides):
    def draw(space):
        whole(space)
        for edge in space.query("LINE"):
            if edge.dxf.start.x == 160:
                edge.dxf.start = (160, 0 if len(sides) == 1 else 16.9)
        for side in sides:
            space.add_line((0, 6 * side), (320, 6 * side))
        if len(sides) == 2:
            space.delete_entity(space.query("LINE")[1])

    command = shaft(sh, draw) + " --axis auto"
    check_meridian(sh, command, bore=6)
    assert ("halves of the shaft differ" in messages(sh, command)[1]) == (len(sides) == 1)


def test_what_is_not_round_or_not_solid_gets_a_warning(sh):
    def draw(space):
        whole(space)
        space.add_lwpolyline([(20, 4, 1), (20, -4, 0), (60, -4, 1), (60, 4, 0)], "xyb", close=True)
        space.add_line((250, 5), (320, 5), dxfattribs={"linetype": "HIDDEN"})

    command = shaft(sh, draw) + " --axis auto"
    check_meridian(sh, command)
    warnings = messages(sh, command)[1]
    assert "keyway" in warnings and "dashed line from (250, 5)" in warnings


def test_a_blind_bore_is_read_with_a_warning(sh):
    def draw(space):
        whole(space)
        space.add_lwpolyline([(320, 5), (280, 5), (277, 0), (280, -5), (320, -5)])
        space.add_line((280, 5), (280, -5))

    command = shaft(sh, draw) + " --axis auto"
    assert area(sh, command) == pytest.approx(AREA - 207.5)
    assert "blind bore" in messages(sh, command)[1]


def test_names_regions_slits_and_the_tip_turn_with_the_shaft(sh):
    def draw(space):
        whole(space)
        space.add_line((0, -16), (0, 16), dxfattribs={"layer": "top"})
        add_box(space, 200, -5, 240, 5, layer="region core")
        space.add_line((100, -20), (100, -13), dxfattribs={"layer": "slit"})
        space.add_point((100, -13), dxfattribs={"layer": "tip"})

    command = shaft(sh, draw) + " --axis auto"
    groups = listed(sh, command)
    for name, box in (("top", [0, 320, 16, 320]), ("core", [0, 80, 5, 120]), ("slit", [13, 220, 16, 220])):
        assert groups[name][0] == pytest.approx(box)
    tip = next(line for line in sh(command).splitlines() if line.startswith("tip "))
    assert [float(word) for word in tip.split()[1:]] == pytest.approx([0.013, 0.22])


def test_of_two_shafts_a_point_chooses_one_with_its_centre_line(sh):
    def draw(space):
        whole(space)
        add_box(space, 0, 90, 320, 110)
        space.add_line((-5, 100), (325, 100), dxfattribs=CENTRE)

    command = shaft(sh, draw) + " --axis auto"
    sh.refuses(command, "y = 0", "y = 100")
    check_meridian(sh, command + " --body 50mm,0")
    assert area(sh, command + " --body 50mm,95mm") == pytest.approx(3200)


def test_the_centre_line_of_a_cross_hole_is_not_taken_for_the_axis(sh):
    def draw(space):
        add_box(space, 0, -16, 320, 16)
        space.add_line((80, -6), (80, 6), dxfattribs=CENTRE)

    sh.refuses(shaft(sh, draw, centre=None) + " --axis auto", "short centre line", "x = 80")


def test_a_frame_of_any_size_is_told_from_a_bush_by_the_axis(sh):
    def framed(space):
        whole(space)
        add_box(space, -40, -100, 400, 200)
        for x in (-40, 390):
            space.add_line((x, 50), (x + 10, 50), dxfattribs=CENTRE)

    def bush(space):
        add_box(space, 0, -12, 320, 12)
        add_box(space, 0, -5, 30, 5)
        add_box(space, 30, -8, 320, 8)
        space.add_circle((15, 0), 2)

    check_meridian(sh, shaft(sh, framed) + " --axis auto")
    assert area(sh, shaft(sh, bush) + " --axis auto") == pytest.approx(30 * 7 + 290 * 4)
