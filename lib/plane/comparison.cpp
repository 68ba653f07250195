#include <notchkit/plane/comparison.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/fem/norms.hpp>
#include <notchkit/fem/overlay.hpp>
#include <notchkit/mesh/boundary.hpp>
#include <notchkit/problem/solved.hpp>

namespace notchkit {
namespace {

std::vector<Ellipse> exact_arcs(const Mesh& mesh) {
  std::vector<Ellipse> arcs;
  for (const Curve& curve : mesh.curves) {
    if (const auto* ellipse = std::get_if<Ellipse>(&curve.shape)) arcs.push_back(*ellipse);
  }
  return arcs;
}

/// Whether the mesh's sides are those of the part, and do not stand for a curve.
bool has_exact_shape(const Setting& setting) {
  const auto is_meshed = [](const Curve& curve) { return std::holds_alternative<Polynomial>(curve.shape); };
  return std::ranges::none_of(setting.mesh().curves, is_meshed) &&
         std::ranges::none_of(setting.joints(), &Joint::is_in_polygon);
}

void require_same_body(const Analysis& analysis, const Field& field, const Field& reference) {
  // Two imported meshes of one body differ by their approximation of it.
  constexpr double rounding = 1e-9;
  constexpr double approximation = 1e-2;
  const std::vector<Ellipse> arcs = exact_arcs(field.mesh());
  const std::vector<Ellipse> reference_arcs = exact_arcs(reference.mesh());
  const bool is_standard = field.origin().is_standard();
  const bool are_alike = is_standard == reference.origin().is_standard();
  const bool same_part = !field.is_other_part(reference) && (!is_standard || !are_alike || arcs == reference_arcs);
  const double mismatch = std::abs(exact_area(field.mesh()) / exact_area(reference.mesh()) - 1);
  const bool differs = mismatch > rounding || (are_alike && !std::ranges::is_permutation(arcs, reference_arcs));
  if (!same_part || mismatch > approximation ||
      (differs && has_exact_shape({analysis, field}) && has_exact_shape({analysis, reference})))
    throw InputError("it has a different geometry from the reference");
}

double ratio(double difference, double reference) { return difference == 0 ? 0 : std::sqrt(difference / reference); }

double stress_error(const Solved& solved, const Solved& reference) {
  const bool reference_is_finer = reference.mesh().cell_count() >= solved.mesh().cell_count();
  const Solved& fine = reference_is_finer ? reference : solved;
  const Solved& coarse = reference_is_finer ? solved : reference;
  const bool is_revolved = solved.setting().analysis().traits().is_revolved;
  double difference = 0;
  double size = 0;
  integrate_overlay(fine.space(), coarse.space(), [&](const OverlayPoint& point) {
    const Stress a = fine.stress(point.fine_cell, *point.fine);
    const Stress b = coarse.stress(point.coarse_cell, *point.coarse);
    const double weight = is_revolved ? point.weight * point.fine->position.x : point.weight;
    difference += weight * mean_square(a - b);
    size += weight * mean_square(reference_is_finer ? a : b);
  });
  return ratio(difference, size);
}

}  // namespace

RelativeError relative_error(const Comparison& norms) {
  const auto& [difference, size] = norms;
  return {ratio(difference.value + difference.gradient, size.value + size.gradient),
          ratio(difference.value, size.value), ratio(difference.gradient, size.gradient)};
}

void require_same_problem(const Problem& problem, const Problem& reference) {
  if (!std::ranges::is_permutation(problem.conditions, reference.conditions) ||
      problem.body_force != reference.body_force || problem.resultants != reference.resultants ||
      problem.cases != reference.cases || problem.ratio != reference.ratio ||
      problem.thickness != reference.thickness || problem.spin_squared != reference.spin_squared ||
      problem.temperature != reference.temperature ||
      !std::ranges::is_permutation(problem.regions, reference.regions)) {
    throw InputError("it has different loads, supports or regions from the reference");
  }
  if (problem.load != reference.load)
    throw InputError("its load is {:g} Pa, but that of the reference is {:g} Pa", problem.load, reference.load);
}

const Solution& counterpart(const Solution& solution, const Field& reference) {
  const std::vector<std::string> models = reference.model_names();
  const Solution* found =
      reference.find(models[require_name(solution.model.name, models, "model in the reference")], solution.load_case);
  if (found == nullptr || found->mix != solution.mix)
    throw InputError("the reference has other loads for {}", solution.label());
  if (found->model.spec != solution.model.spec)
    throw InputError("its model {} has a different law in the reference", solution.model.name);
  return *found;
}

std::vector<RelativeError> relative_errors(const Analysis& analysis, const Field& field, const Field& reference) {
  if (field.problem.analysis != reference.problem.analysis)
    throw InputError("it is of another analysis than the reference");
  require_same_body(analysis, field, reference);
  require_same_problem(field.problem, reference.problem);
  std::vector<const Values*> references;
  std::vector<const Solution*> matches;
  for (const Solution& solution : field.solutions) {
    const Solution& match = counterpart(solution, reference);
    references.push_back(&match.values);
    matches.push_back(&match);
  }
  if (&field.mesh() == &reference.mesh() && field.space.order() == reference.space.order() &&
      std::ranges::equal(field.all_values(), references, [](const Values* a, const Values* b) { return *a == *b; }))
    return std::vector<RelativeError>(references.size(), {0, 0, 0});
  std::vector<RelativeError> errors;
  std::ranges::transform(compare(field.space, field.all_values(), reference.space, references),
                         std::back_inserter(errors), relative_error);
  if (analysis.traits().has_stress_function) return errors;
  const Setting setting(analysis, field);
  const Setting reference_setting(analysis, reference);
  for (int m = 0; m < count(errors); ++m) {
    if (errors[m].h1 > 0)
      errors[m].stress =
          stress_error(Solved(setting, field, field.solutions[m]), Solved(reference_setting, reference, *matches[m]));
  }
  return errors;
}

}  // namespace notchkit
