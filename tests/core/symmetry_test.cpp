#include "parts.hpp"

#include <notchkit/mesh/symmetry.hpp>
#include <notchkit/plane/marking.hpp>
#include <notchkit/solving/setup.hpp>
#include <notchkit/solving/solve_field.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;
using namespace notchkit::testing;

namespace {

using Kind = Condition::Kind;

/// A part with a line of symmetry along x.
Field symmetric_part(const Analysis& analysis, const LawSpec& material) {
  Field field = loaded_part(analysis, material, 4);
  if (analysis.traits().is_revolved) return field;
  Field notched = plate_field(make_plate({.shape = "u", .rc = 0.1, .depth = 0.3}), 0.5, 4);
  notched.problem = field.problem;
  notched.problem.load = 3e7;
  for (auto& [resultant, value] : notched.problem.resultants) value /= 3;
  select_models(notched, {{"model", material}});
  return notched;
}

bool is_folded(const Analysis& analysis, const Field& field) {
  const Discretisation whole = analysis.discretise(Setting(analysis, field), field.space);
  return Fold::find(field.space, whole.constraints, analysis.traits().terms, whole.free_motions).has_value();
}

/// The largest difference from a solve of the whole, relative to the largest value.
double gap_to_whole(const Analysis& analysis, Field field) {
  const Setting setting(analysis, field);
  solve_field(setting, field);
  const Body body = field.body(field.solutions[0]);
  const Discretisation discretisation = analysis.discretise(setting, field.space);
  System system(field.space, discretisation.constraints, analysis.traits().terms);
  NewtonResult whole = minimise(system, analysis.energy(setting, body, 1), discretisation.constraints.lift, {});
  BOOST_REQUIRE(whole.reason == Stop::converged);
  if (discretisation.normalise) discretisation.normalise(whole.field);
  double gap = 0;
  double largest = 0;
  for (int i = 0; i < count(whole.field); ++i) {
    gap = std::max(gap, std::abs(whole.field[i] - field.solutions[0].values[i]));
    largest = std::max(largest, std::abs(whole.field[i]));
  }
  return gap / largest;
}

Field pulled_plate(std::vector<Condition> conditions) {
  Field field = symmetric_part(find_analysis("plane-stress"), every_material()[1]);
  field.problem.conditions = std::move(conditions);
  return field;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(symmetry)

BOOST_AUTO_TEST_CASE(half_of_a_part_gives_the_solution_of_the_whole) {
  for (const Analysis* analysis : all_analyses()) {
    const Field field = symmetric_part(*analysis, every_material()[analysis->traits().is_linear_only ? 0 : 1]);
    BOOST_TEST_CONTEXT(analysis->traits().name) {
      BOOST_TEST(gap_to_whole(*analysis, field) < 1e-8);
      const bool has_grip = analysis->traits().name == "shaft-torsion" || analysis->traits().name == "shaft";
      if (!has_grip) BOOST_TEST(is_folded(*analysis, field));
    }
  }
}

BOOST_AUTO_TEST_CASE(loads_and_supports_decide_whether_half_is_enough) {
  const Condition held{"right", Kind::displacement, "0"};
  const std::vector<std::pair<std::vector<Condition>, bool>> cases{
      {{held, {"top", Kind::traction, "F", Axis::x}, {"bottom", Kind::traction, "F", Axis::x}}, true},
      {{held, {"top", Kind::traction, "F", Axis::y}, {"bottom", Kind::traction, "F", Axis::y}}, true},
      {{{"top", Kind::displacement, "1e-4", Axis::y}, {"bottom", Kind::displacement, "-1e-4", Axis::y}}, true},
      {{{"top", Kind::displacement, "1e-4", Axis::x}, {"bottom", Kind::displacement, "-1e-4", Axis::x}}, true},
      {{{"right", Kind::symmetry}, {"top", Kind::pressure, "F * x"}, {"bottom", Kind::pressure, "F * x"}}, true},
      {{held, {"top", Kind::traction, "F", Axis::x}, {"bottom", Kind::traction, "1.000001 * F", Axis::x}}, false},
      {{held, {"top", Kind::traction, "F", Axis::x}}, false},
      {{{"bottom", Kind::symmetry}, {"top", Kind::pressure, "F"}}, false}};
  const Analysis& analysis = find_analysis("plane-stress");
  for (int i = 0; i < count(cases); ++i) {
    BOOST_TEST(is_folded(analysis, pulled_plate(cases[i].first)) == cases[i].second, "case " << i);
    BOOST_TEST(gap_to_whole(analysis, pulled_plate(cases[i].first)) < 1e-8, "case " << i);
  }
}

BOOST_AUTO_TEST_CASE(any_flaw_of_the_mesh_ends_its_symmetry) {
  const Mesh mesh = pulled_plate({}).mesh();
  BOOST_TEST(find_symmetry(mesh).has_value());
  for (int vertex = 0; vertex < count(mesh.vertices); ++vertex) {
    Mesh moved = mesh;
    moved.vertices[vertex].y += 1e-12;
    BOOST_TEST(!find_symmetry(moved), vertex);
  }
  Mesh two_regions = mesh;
  two_regions.triangles.back().surface = 1;
  BOOST_TEST(!find_symmetry(two_regions));
  Mesh one_straight = mesh;
  std::ranges::find_if(one_straight.curves, [](const Curve& c) { return c.shape.index() != 0; })->shape = Line{};
  BOOST_TEST(!find_symmetry(one_straight));
}

BOOST_AUTO_TEST_CASE(refinement_keeps_the_symmetry_of_a_solution) {
  const Analysis& analysis = find_analysis("plane-stress");
  const auto refined = [&](Field field) {
    for (int round = 0; round < 3; ++round) {
      const Setting setting(analysis, field);
      solve_field(setting, field);
      const int cells = field.mesh().cell_count();
      field = carry_over(field, refine_mesh_of(field, mark(field.space, indicate_error(setting, field, {}), 1.5)));
      BOOST_TEST(field.mesh().cell_count() >= 1.5 * cells);
    }
    return field;
  };
  BOOST_TEST(is_folded(analysis, refined(pulled_plate({}))));
  BOOST_TEST(!find_symmetry(
      refined(pulled_plate({{"bottom", Kind::displacement, "0"}, {"top", Kind::pressure, "F"}})).mesh()));
}

BOOST_AUTO_TEST_SUITE_END()
