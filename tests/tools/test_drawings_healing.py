"""The slips of drawing that are too small to see."""

import math
import random

import pytest
from drawings import PLATE, area, check_hole, drawing, listed, messages, saved
from ezdxf.math import Vec2


@pytest.mark.parametrize("start, end", [(0, 6.28319), (0, 6.2832), (0, 6.283), (-3.1416, 3.1416), (1.5708, 7.854)])
def test_a_rounded_whole_turn_is_a_whole_ellipse(sh, start, end):
    document, space = drawing()
    space.add_ellipse((50, 30), (10, 0), 0.5, start, end)
    check_hole(sh, document, [40, 25, 60, 35], 50 * math.pi)


def test_an_arc_without_length_gets_a_warning(sh):
    document, space = drawing()
    space.add_arc((50, 30), 10, 0, 0)
    assert "the arc round (50, 30)" in messages(sh, saved(sh, document))[1]


@pytest.mark.parametrize("slip", [
    [(40, 0), (39.999, 0)], [(40, 0), (39.999, 0.0002)], [(40, 0), (40, 0.003), (40, 0)],
    [(40.002, 0), (40, 0.002), (40, -0.001), (40.003, 0.001)], [(100.004, 0), (100, 0.0001)],
])
def test_steps_back_spikes_and_knots_in_a_polyline(sh, slip):
    document, space = drawing(plate=False)
    space.add_lwpolyline([(0, 0), *slip, *PLATE[1 if slip[0][0] < 100 else 2:]], close=True)
    assert area(sh, saved(sh, document)) == pytest.approx(6000, abs=0.1)


@pytest.mark.parametrize("lines", [
    [((100, 0), (100.003, -0.002))], [((30, -0.002), (30.001, 0.003))], [((0, 0.003), (100, -0.002))],
    [((0, 0), (100, 0.004))], [((20, 0.003), (70, 0.003))], [((0, 0), (50, 0.004)), ((50, 0.004), (100, 0))],
    [((x + 0.003, y + 0.002), (u + 0.003, v + 0.002)) for (x, y), (u, v) in zip(PLATE, PLATE[1:] + PLATE)],
])
def test_specks_and_doubled_pieces(sh, lines):
    document, space = drawing()
    for line in lines:
        space.add_line(*line)
    assert area(sh, saved(sh, document)) == pytest.approx(6000, abs=0.3)


@pytest.mark.parametrize("layer", ["scraps", "region core"])
def test_a_speck_on_a_layer_of_its_own(sh, layer):
    document, space = drawing()
    space.add_line((20, 20), (20, 20.001), dxfattribs={"layer": layer})
    assert "1 speck" in messages(sh, saved(sh, document))[0]


def test_pieces_that_overlap_side_by_side(sh):
    document, space = drawing(plate=False)
    space.add_lwpolyline([(40, 0.002), *PLATE[1:], (0, 0), (60, 0)])
    assert area(sh, saved(sh, document)) == pytest.approx(6000, abs=0.1)


def test_a_doubled_hole_stays_a_hole(sh):
    document, space = drawing()
    space.add_circle((50, 30), 10)
    space.add_arc((50.002, 30.001), 10, 17, 200)
    space.add_arc((49.999, 30), 10.001, 33, 393)
    check_hole(sh, document, [40, 20, 60, 40], 100 * math.pi, tolerance=3e-4)


def test_a_line_just_beside_a_side_names_it(sh):
    document, space = drawing()
    space.add_line((20, 60.003), (50, 59.998), dxfattribs={"layer": "load"})
    assert listed(sh, saved(sh, document))["load"][0] == pytest.approx([20, 60, 50, 60])


def test_sound_features_below_the_gap_tolerance_are_kept(sh):
    document, space = drawing(plate=False)
    space.add_lwpolyline([(0, 0), (20, 0), (20.003, 0.01), (20.006, 0), (50, 0), (50, 0.5), (50.01, 0.5), (50.01, 0),
                          *PLATE[1:]], close=True)
    space.add_circle((50, 30), 0.005)
    groups = listed(sh, saved(sh, document))
    assert groups["hole"][1] == pytest.approx(0.01 * math.pi)
    assert groups["boundary"][1] == pytest.approx(321 + 2 * math.hypot(0.003, 0.01) - 0.006, rel=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_a_star_with_slips_of_all_kinds(sh, seed):
    generator = random.Random(seed)
    document, space = drawing(plate=False)
    corners = [Vec2.from_deg_angle(30 * i + 7, generator.uniform(30, 50)) for i in range(12)]

    def near(point):
        return point + Vec2.from_angle(generator.uniform(0, 7), generator.choice([0, 1e-5, 1e-3, 3e-3]))

    for a, b in zip(corners, corners[1:] + corners):
        for _ in range(generator.choice([1, 1, 2, 3])):
            space.add_line(near(a), near(b))
        spot = a.lerp(b, generator.choice([0, 0.4]))
        space.add_line(near(spot), near(spot))
    exact = sum(a.det(b) for a, b in zip(corners, corners[1:] + corners)) / 2
    assert area(sh, saved(sh, document)) == pytest.approx(exact, rel=2e-4)


def test_a_hole_in_tiny_steps_with_gaps_is_no_row_of_specks(sh):
    document, space = drawing()
    for i in range(400):
        space.add_line(*(Vec2(50, 30) + Vec2.from_deg_angle(0.9 * k) for k in (i, i + 0.99)))
    check_hole(sh, document, [49, 29, 51, 31], math.pi, tolerance=1e-4)
