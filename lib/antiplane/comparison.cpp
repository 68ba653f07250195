#include <notchkit/antiplane/comparison.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/fem/norms.hpp>
#include <notchkit/mesh/boundary.hpp>

namespace notchkit {
namespace {

std::vector<Ellipse> exact_arcs(const Mesh& mesh) {
  std::vector<Ellipse> arcs;
  for (const Curve& curve : mesh.curves) {
    if (const auto* ellipse = std::get_if<Ellipse>(&curve.shape)) arcs.push_back(*ellipse);
  }
  return arcs;
}

void require_same_body(const Field& field, const Field& reference) {
  // Generated meshes have exact boundaries. Two imported meshes of one body differ by their approximation of it.
  const auto generated = [](const Field& f) { return !f.history.empty() && f.history[0].starts_with("meshgen"); };
  const bool exact = (field.plate || generated(field)) && (reference.plate || generated(reference));
  const std::vector<Ellipse> arcs = exact_arcs(field.mesh());
  const std::vector<Ellipse> reference_arcs = exact_arcs(reference.mesh());
  const bool same_plate = !field.plate || !reference.plate ||
                          (arcs == reference_arcs && field.plate->alpha == reference.plate->alpha &&
                           notch_path(*field.plate).back().to == notch_path(*reference.plate).back().to);
  const double mismatch = std::abs(exact_area(field.mesh()) / exact_area(reference.mesh()) - 1);
  const bool same_arcs = field.plate.has_value() != reference.plate.has_value() || !exact ||
                         std::ranges::is_permutation(arcs, reference_arcs);
  if (!same_plate || !same_arcs || mismatch > (exact ? 1e-9 : 1e-2))
    throw InputError("it has a different geometry from the reference");
}

void require_same_problem(const Problem& problem, const Problem& reference) {
  if (!std::ranges::is_permutation(problem.boundaries, reference.boundaries) ||
      !std::ranges::is_permutation(problem.regions, reference.regions)) {
    throw InputError("it has different loads, supports or regions from the reference");
  }
  if (problem.load != reference.load)
    throw InputError("its load is {:g} Pa, but that of the reference is {:g} Pa", problem.load, reference.load);
}

double ratio(double difference, double reference) { return difference == 0 ? 0 : std::sqrt(difference / reference); }

}  // namespace

std::vector<RelativeError> relative_errors(const Field& field, const Field& reference) {
  require_same_body(field, reference);
  require_same_problem(field.problem, reference.problem);
  std::vector<const Values*> references;
  for (const Solution& solution : field.solutions) {
    const Solution& match =
        reference.solutions[require_name(solution.model.name, reference.model_names(), "model in the reference")];
    if (match.model.spec != solution.model.spec)
      throw InputError("its model {} has a different law in the reference", solution.model.name);
    references.push_back(&match.airy);
  }
  std::vector<RelativeError> errors;
  for (const auto& [difference, size] : compare(field.space, field.airy_functions(), reference.space, references)) {
    errors.push_back({ratio(difference.value + difference.gradient, size.value + size.gradient),
                      ratio(difference.value, size.value), ratio(difference.gradient, size.gradient)});
  }
  return errors;
}

}  // namespace notchkit
