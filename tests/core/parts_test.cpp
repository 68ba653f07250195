#include <notchkit/base/error.hpp>
#include <notchkit/mesh/boundary.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/meshing/plate.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;

BOOST_AUTO_TEST_SUITE(parts)

namespace {

Plate bar(const std::string& shape, double diameter, double rc, std::optional<double> alpha = std::nullopt) {
  return make_plate({.shape = shape, .alpha = alpha, .rc = rc, .diameter = diameter, .minor = 1});
}

/// The first mesh of `solve --accuracy` is whole, lean, unfolded, within its bounds, and has a vertex at the tip.
void check_first_mesh(const Plate& plate, double area, int loops = 1, int most_cells = 1200) {
  const Box bounds = plate_bounds(plate);
  const Mesh mesh = mesh_graded_plate(plate, {0.5, 0.3, 1.4, true});
  BOOST_CHECK_CLOSE_FRACTION(exact_area(mesh), area, 1e-9);
  BOOST_CHECK_EQUAL(count(boundary_loops(mesh)), loops);
  BOOST_CHECK_LT(mesh.cell_count(), most_cells);
  BOOST_CHECK(mesh.bounds().low == bounds.low && mesh.bounds().high == bounds.high);
  BOOST_CHECK_EQUAL(std::ranges::count(mesh.vertices, plate_tip(plate)), 1);
  double stretch = 1;
  for (int cell = 0; cell < mesh.cell_count(); ++cell)
    stretch = std::min(stretch, ExactMap(mesh, cell).least_stretch());
  BOOST_CHECK_GT(stretch, 0.15);
}

/// The part of a quarter disc that lies within `depth` of its outermost point.
double half_segment(double rc, double depth) {
  const double angle = std::acos(std::max(0.0, 1 - depth / rc));
  return square(rc) * (angle - std::sin(angle) * std::cos(angle)) / 2;
}

}  // namespace

BOOST_AUTO_TEST_CASE(bars_mesh_over_the_range_of_the_charts) {
  for (const double diameter : {1.01, 1.2, 6.0}) {
    const double depth = (diameter - 1) / 2;
    for (const double rc : {1e-3, 0.03, 1.0, depth, depth * (1 + 1e-15), depth * (1 - 1e-9), depth * (1 - 2e-4)}) {
      BOOST_TEST_INFO_SCOPE("diameter " << diameter << ", rc " << rc);
      const double side = half_segment(rc, depth) + std::max(0.0, depth - rc) * rc;
      const Plate groove = bar("groove", diameter, rc);
      check_first_mesh(groove, groove.height * diameter / 2 - 2 * side);
      const Plate shoulder = bar("shoulder", diameter, rc);
      const double length = shoulder.height / 2 - plate_tip(shoulder).y;
      check_first_mesh(shoulder, shoulder.height * (diameter + 1) / 4 + length * depth - side);
    }
  }
}

BOOST_AUTO_TEST_CASE(grooves_may_have_flanks_or_be_sharp) {
  check_first_mesh(bar("groove", 2, 0), 16);
  check_first_mesh(bar("groove", 2, 0, 90), 16 - 0.25);
  check_first_mesh(bar("shoulder", 2, 0), 12);
  const double to_apex = 0.5 + 0.1 * (std::numbers::sqrt2 - 1);
  check_first_mesh(bar("groove", 2, 0.1, 90), 16 - square(to_apex) + 0.01 * (1 - pi / 4));
  check_first_mesh(bar("groove", 1.02, 0.1, 90), 8 * 1.02 * 0.51 - 2 * half_segment(0.1, 0.01));
}

BOOST_AUTO_TEST_CASE(holes_and_keyways_have_their_areas) {
  for (const double rc : {1e-4, 0.25, 0.499})
    check_first_mesh(make_plate({.shape = "hole", .rc = rc, .height = 6}), 6 - pi * square(rc), 2, 2000);
  const double mouth = std::sqrt(0.25 - square(0.125));
  const double cap = 0.25 * std::asin(0.25) - 0.125 * mouth;
  for (const double depth : {0.125, 0.3}) {
    const double wall = mouth - (0.5 - depth);
    for (const double rc : {0.0, 1e-3, 0.02, std::min(wall, 0.125)}) {
      BOOST_TEST_INFO_SCOPE("depth " << depth << ", rc " << rc);
      check_first_mesh(make_plate({.shape = "keyway", .rc = rc, .depth = depth}),
                       pi / 4 - cap - 0.25 * wall + 2 * square(rc) * (1 - pi / 4));
    }
  }
  // Two discs whose centres are as far apart as the larger radius overlap in a lens.
  const double lens = square(0.125) * std::acos(0.125) + 0.25 * std::acos(1 - 2 * square(0.125)) -
                      0.0625 * std::sqrt(1 - square(0.125));
  check_first_mesh(make_plate({.shape = "keyway", .rc = 0.125}), pi / 4 - lens);
}

BOOST_AUTO_TEST_CASE(tips_lie_where_the_manual_says) {
  BOOST_CHECK(plate_tip(make_plate({.shape = "hole", .rc = 0.25, .height = 6})) == (Vec2{0.75, 3}));
  BOOST_CHECK(plate_tip(bar("groove", 2, 0.25)) == (Vec2{0.5, 8}));
  BOOST_CHECK(plate_tip(bar("shoulder", 2, 0.25)) == (Vec2{0.5, 7.75}));
  const Vec2 fillet = Vec2{0.105, 0.395} + 0.02 * direction(-45);
  BOOST_CHECK_SMALL(norm(plate_tip(make_plate({.shape = "keyway", .rc = 0.02})) - fillet), 1e-15);
}

BOOST_AUTO_TEST_SUITE_END()
