#include "conversion.hpp"

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/physics/common/shear.hpp>

namespace notchkit::v1 {
namespace {

using Kind = Condition::Kind;

Corners corners_of(const Mesh& mesh, const std::vector<Singularity>& singularities, std::optional<Vec2> tip) {
  std::vector<int> cell_at(mesh.vertices.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int vertex : mesh.triangles[cell].vertices) cell_at[vertex] = cell;
  }
  std::vector<Corner> corners;
  corners.reserve(singularities.size());
  for (const auto& [vertex, exponent, is_facet] : singularities)
    corners.push_back({.kind = Corner::Kind::singular,
                       .exponent = exponent,
                       .point = Point::of(mesh.vertices[vertex]),
                       .vertex = vertex,
                       .cell = cell_at[vertex]});
  return {mesh, corners, tip};
}

}  // namespace

const AntiPlane& analysis() { return dynamic_cast<const AntiPlane&>(anti_plane_analysis()); }

core::Problem to_core(const Problem& problem) {
  core::Problem result{.load = problem.load};
  for (const auto& [name, traction, displacement] : problem.boundaries)
    result.conditions.push_back(displacement ? Condition{name, Kind::displacement, format_number(*displacement)}
                                             : Condition{name, Kind::traction, traction});
  if (problem.boundaries.empty()) result.conditions = {{other_boundaries, Kind::traction, "0"}};
  if (result.conditions == opposed_tractions()) result.conditions.clear();
  for (const auto& [name, model] : problem.regions) result.regions.push_back({name, model});
  return result;
}

Problem from_core(const core::Problem& problem) {
  if (problem.analysis != analysis().traits().name)
    throw InputError("this is of the analysis {}, but the library's interface is for anti-plane shear; use the tools",
                     problem.analysis);
  if (problem.has_cases())
    throw InputError("this has load cases, which this interface lacks; use <notchkit/notchkit.hpp>");
  Problem result{problem.load, {}, {}};
  for (const Condition& c :
       problem.is_standard() ? opposed_tractions() : shear_conditions(problem, analysis().traits().name))
    result.boundaries.push_back(c.kind == Kind::displacement
                                    ? Boundary{c.boundary, "", parse_quantity(c.formula, Dimension::length)}
                                    : Boundary{c.boundary, c.formula});
  for (const auto& [name, model] : problem.regions) result.regions.push_back({name, model});
  return result;
}

core::Solution to_core(const Solution& solution) {
  const auto& [status, steps, residual, error] = solution.record;
  return {solution.model, solution.airy, {static_cast<core::Status>(status), steps, residual, error}};
}

Solution from_core(core::Solution solution) {
  const core::Record& record = solution.record;
  return {std::move(solution.model),
          std::move(solution.values),
          {static_cast<Status>(record.status), record.steps, record.residual, record.error}};
}

core::Field to_core(const Field& field) {
  core::Field result{field.space, field.tip, field.plate, to_core(field.problem), {}, field.history};
  for (const Solution& solution : field.solutions) result.solutions.push_back(to_core(solution));
  return result;
}

Field from_core(core::Field field) {
  Field result{std::move(field.space), field.tip, field.plate, from_core(field.problem), {}, field.history};
  for (core::Solution& solution : field.solutions) result.solutions.push_back(from_core(std::move(solution)));
  return result;
}

Detached::Detached(const Space& space, const Body& body, const Values& airy,
                   const std::vector<Singularity>& singularities, std::optional<Vec2> tip)
    : Attached({space, tip, std::nullopt, {default_load, {}, {}}}),
      solved(setting, space, Access::body(body), airy, corners_of(space.mesh(), singularities, tip)) {}

}  // namespace notchkit::v1
