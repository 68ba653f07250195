#include "cases.hpp"

#include <notchkit/base/csv.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/meshing/generate.hpp>
#include <notchkit/meshing/refinement.hpp>
#include <notchkit/solving/solve_field.hpp>

namespace notchkit::testing {

Model builtin(const std::string& name) {
  return builtin_models()[require_name(name, names_of(builtin_models()), "model")];
}
Model power(double q, double tau0) { return {"power", {"power", {{"mu", 20e9}, {"tau0", tau0}, {"q", q}}, {}}}; }
Model strain_limiting(double a) { return {"SL", {"strain-limiting", {{"mu", 22e9}, {"tau", 500e6}, {"a", a}}, {}}}; }

std::vector<Model> every_law() {
  return {builtin("LIN2"),
          power(1.3),
          power(9.15),
          strain_limiting(0.7),
          strain_limiting(2),
          {"RO", {"ramberg-osgood", {{"mu", 26e9}, {"tau0", 200e6}, {"alpha", 0.4}, {"n", 5}}, {}}},
          {"table", {"table", {}, {{1e8, 0.002}, {2e8, 0.0045}, {3e8, 0.01}, {3.2e8, 0.03}, {9e8, 0.04}}}}};
}

Condition held(const std::string& name, double displacement) {
  return {name, Condition::Kind::displacement, format_number(displacement)};
}

Vec2 shear_at(const Field& field, Vec2 point) {
  return Solved(setting_of(field), field, field.solutions[0]).stress(Sampler(field.space).at(point)).steady.shear();
}

Field solved(Field field, const std::vector<Model>& models, const NewtonOptions& options) {
  select_models(field, models);
  solve_field(setting_of(field), field, options);
  return field;
}

Field vc_notch(double alpha, double rc, double size, int order) { return plate_field({"vc", alpha, rc}, size, order); }

Field field_of(const Outline& outline, std::optional<double> size, int order, std::vector<Condition> boundaries) {
  Field field{Space(mesh_outline(outline, {size}), order)};
  field.problem.conditions = std::move(boundaries);
  if (outline.tip) set_tip(field, *outline.tip);
  return field;
}

Outline polygon(const std::vector<std::pair<std::string, Vec2>>& corners) {
  Contour contour;
  for (std::size_t i = 0; i < corners.size(); ++i)
    contour.pieces.push_back({corners[i].first, corners[i].second, corners[(i + 1) % corners.size()].second});
  return {{contour}, std::nullopt};
}

std::vector<ExactCase> exact_cases(int order, int refinements) {
  const Contour sector{{{"start", {1, 0}, {2, 0}},
                        {"outer", {2, 0}, {0, 2}, circle({}, 2), pi / 2},
                        {"end", {0, 2}, {0, 1}},
                        {"inner", {0, 1}, {1, 0}, circle({}, 1), -pi / 2}}};
  Mesh mesh = mesh_outline({{sector}, std::nullopt}, {1.0});
  for (int i = 0; i < refinements; ++i) mesh = refine_uniformly(mesh).mesh;
  ExactCase angular{{Space(mesh, order)}, [](const Law&, Vec2 x) { return 3e8 / dot(x, x) * x; }};
  angular.field.problem.conditions = {loaded("inner", "-3e8"), loaded("outer", "1.5e8")};
  // u = U θ / (π/2), so e = U / πr along the circles.
  constexpr double displacement = 0.009;
  ExactCase radial{{Space(mesh, order)}, [](const Law& law, Vec2 x) {
                     return law.stress_at(displacement / (pi * norm(x))) * turn_left(unit(x));
                   }};
  radial.field.problem.conditions = {held("start", 0.0), held("end", displacement)};
  return {angular, radial};
}

double integrate_error(const ExactCase& exact, const Field& field,
                       const std::function<double(const Law&, Vec2, Vec2)>& density) {
  const Quadrature rule = triangle_rule(2 * field.space.order() + 4);
  const Body body = field.body(field.solutions[0]);
  double sum = 0;
  for (int cell = 0; cell < field.mesh().cell_count(); ++cell) {
    for (int q = 0; q < rule.size(); ++q) {
      const PointBasis basis = field.space.at(cell, rule.points[q]);
      sum += rule.weights[q] * basis.jacobian.determinant() *
             density(body.material(0).shear(), exact.stress(body.material(0).shear(), basis.position),
                     turn_right(basis.gradient(field.solutions[0].values)));
    }
  }
  return sum;
}

}  // namespace notchkit::testing
