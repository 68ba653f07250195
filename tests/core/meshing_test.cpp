#include "cases.hpp"

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/boundary.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/meshing/generate.hpp>
#include <notchkit/meshing/refinement.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;
using namespace notchkit::testing;

BOOST_AUTO_TEST_SUITE(meshing)

namespace {

double least_angle(const Mesh& mesh) {
  double least = pi;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int k = 0; k < 3; ++k) {
      least = std::min(least, angle_between(mesh.corner(cell, next(k)) - mesh.corner(cell, k),
                                            mesh.corner(cell, previous(k)) - mesh.corner(cell, k)));
    }
  }
  return degrees(least);
}

/// Conforming, unfolded, on its curves, and of the right area.
void check_valid(const Mesh& mesh, double area, int loops = 1) {
  double stretch = 1;
  double off_curve = 0;
  int unnamed = 0;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (!mesh.across(side).exists() && mesh.curve(side) == none) ++unnamed;
    if (!mesh.edge(side).is_curved()) continue;
    stretch = std::min(stretch, ExactMap(mesh, side.cell()).least_stretch());
    for (const double s : {0.0, 0.3})
      off_curve = std::max(off_curve, distance_from(mesh.curves[mesh.curve(side)].shape, mesh.edge(side).at(s)));
  }
  BOOST_CHECK_EQUAL(unnamed, 0);
  BOOST_CHECK_GT(stretch, 0.15);
  BOOST_CHECK_SMALL(off_curve, 1e-13);
  BOOST_CHECK_GT(least_angle(mesh), 0);
  BOOST_CHECK_CLOSE_FRACTION(exact_area(mesh), area, 1e-11);
  BOOST_CHECK_EQUAL(count(boundary_loops(mesh)), loops);
}

double vc_area(double alpha, double rc) {
  const double h = radians(alpha / 2);
  const double apex = alpha < 90 ? 0.5 : 0.5 / std::tan(h);
  return 1 - square(apex) * std::tan(h) + square(rc) * (1 / std::tan(h) - (pi / 2 - h));
}

double largest_radius(double alpha) {
  const double h = radians(alpha / 2);
  return alpha < 90 ? 0.5 * std::sin(h) / square(std::cos(h)) : 0.5 / std::cos(h);
}

}  // namespace

BOOST_AUTO_TEST_CASE(vc_notches_have_quality_meshes_at_the_extremes) {
  for (const double alpha : {0.001, 0.1, 1.0, 45.0, 89.9999, 90.0, 90.0001, 135.0, 179.0, 179.999}) {
    for (const double rc : {1e-6, 1e-3, 0.3, 0.999999 * std::min(largest_radius(alpha), 10.0)}) {
      if (rc >= largest_radius(alpha)) continue;
      BOOST_TEST_INFO_SCOPE("alpha " << alpha << ", rc " << rc);
      const Mesh mesh = mesh_plate({"vc", alpha, rc}, 0.15);
      check_valid(mesh, vc_area(alpha, rc));
      BOOST_CHECK_GT(least_angle(mesh), 20);
    }
  }
}

BOOST_AUTO_TEST_CASE(other_shapes_have_their_areas) {
  check_valid(mesh_plate({"crack", {}, {}, 0.3, 2, 3}), 6);
  check_valid(mesh_plate({"v", 90, {}, 0.3}), 1 - 0.09);
  check_valid(mesh_plate({"u", {}, 0.1, 0.4}), 1 - 0.3 * 0.2 - pi * 0.01 / 2);
  check_valid(mesh_plate({"vo", 90, 0.1, 0.4}), 1 - 0.16 - 0.75 * pi * 0.01);
  check_valid(mesh_plate({"ellipse", {}, 0.025, 0.4}), 1 - pi * 0.4 * 0.1 / 2);
}

BOOST_AUTO_TEST_CASE(random_refinement_keeps_the_mesh_valid) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const double alpha = uniform(random, 5, 175);
    const double rc = std::min(0.9 * largest_radius(alpha), std::exp(uniform(random, -9, -1)));
    BOOST_TEST_INFO_SCOPE("alpha " << alpha << ", rc " << rc);
    Mesh mesh = mesh_plate({"vc", alpha, rc}, 0.4);
    const double first_angle = least_angle(mesh);
    for (int round = 0; round < 4; ++round) {
      Marking marking{std::vector<double>(mesh.cell_count()), 0.25, 2 * mesh.cell_count()};
      for (double& error : marking.errors) error = std::exp(uniform(random, 0, 20));
      mesh = refine(mesh, marking).mesh;
      BOOST_CHECK_CLOSE_FRACTION(1.0 * mesh.cell_count(), 1.0 * marking.cell_target, 0.1);
    }
    check_valid(mesh, vc_area(alpha, rc));
    BOOST_CHECK_GT(least_angle(mesh), 0.4 * first_angle);
    check_valid(refine_uniformly(mesh).mesh, vc_area(alpha, rc));
  }
}

BOOST_AUTO_TEST_CASE(outlines_may_have_thin_walls_and_nested_parts) {
  const Outline outline{
      {{full_ellipse("outer", circle({}, 1))},
       {full_ellipse("near", circle(0.699 * direction(20), 0.3)), Contour::Role::hole},
       {full_ellipse("interface", {{-0.4, 0}, 0.4 * direction(70), 0.5}), Contour::Role::material, "core"},
       {full_ellipse("bore", circle({-0.4, 0}, 0.1)), Contour::Role::hole}},
      std::nullopt};
  const Mesh mesh = mesh_outline(outline, {0.5});
  check_valid(mesh, pi * (1 - 0.09 - 0.01), 3);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const double inside = norm(
        outline.contours[2].pieces[0].ellipse.value_or(Ellipse()).frame().solve(mesh.centroid(cell) - Vec2{-0.4, 0}));
    BOOST_CHECK_EQUAL(mesh.triangles[cell].surface, inside < 1 ? 1 : 0);
  }
}

BOOST_AUTO_TEST_CASE(an_arc_may_meet_a_line_at_an_acute_angle) {
  for (const double angle : {2.0, 10.0, 25.0, 50.0}) {
    BOOST_TEST_INFO_SCOPE("angle " << angle);
    const double radius = 0.5 / direction(angle).y;
    const Piece arc{"b", {1, 0}, {0, 0}, circle({0.5, -radius * direction(angle).x}, radius), radians(2 * angle)};
    check_valid(mesh_outline({{{{{"a", {0, 0}, {1, 0}}, arc}}}, std::nullopt}),
                square(radius) * (arc.sweep - std::sin(arc.sweep)) / 2);
  }
}

BOOST_AUTO_TEST_CASE(cusps_and_slivers_are_refused) {
  const Contour cusp{{{"a", {0, 0}, {1, 0}}, {"a", {1, 0}, {1, 1}}, {"a", {1, 1}, {0, 0}, circle({0, 1}, 1), -pi / 2}}};
  BOOST_CHECK_THROW(mesh_outline({{cusp}, std::nullopt}), InputError);
  BOOST_CHECK_THROW(mesh_outline(polygon({{"a", {0, 0}}, {"a", {1, 0}}, {"a", {1, 1e-9}}, {"a", {0, 1e-9}}})),
                    InputError);
}

BOOST_AUTO_TEST_CASE(outlines_that_cross_or_stray_are_refused) {
  BOOST_CHECK_THROW(mesh_outline(polygon({{"a", {0, 0}}, {"a", {1, 1}}, {"a", {1, 0}}, {"a", {0, 1}}})), InputError);
  BOOST_CHECK_THROW(mesh_outline(polygon({{"a", {0, 0}}, {"a", {1, 0}}, {"a", {2, 0}}})), InputError);
  for (const double x : {0.8, 0.75, 3.0}) {
    const Outline outline{
        {{full_ellipse("a", circle({}, 1))}, {full_ellipse("b", circle({x, 0}, 0.25)), Contour::Role::hole}},
        std::nullopt};
    BOOST_CHECK_THROW(mesh_outline(outline), InputError);
  }
}

BOOST_AUTO_TEST_CASE(renumbering_changes_nothing) {
  const Mesh mesh = mesh_plate({"vc", 70, 0.02});
  Mesh shuffled = mesh;
  std::mt19937 random(4);
  std::ranges::shuffle(shuffled.triangles, random);
  std::ranges::reverse(shuffled.vertices);
  for (Triangle& triangle : shuffled.triangles) {
    for (int& vertex : triangle.vertices) vertex = count(mesh.vertices) - 1 - vertex;
    const auto turn = static_cast<int>(random() % 3);
    std::ranges::rotate(triangle.vertices, triangle.vertices.begin() + turn);
    std::ranges::rotate(triangle.curves, triangle.curves.begin() + turn);
  }
  canonicalise(shuffled);
  BOOST_CHECK(shuffled.vertices == mesh.vertices && shuffled.triangles == mesh.triangles);
}

BOOST_AUTO_TEST_SUITE_END()
