// Solves, estimates and refinement.

#include "antiplane/accuracy.hpp"
#include "antiplane/boundary_data.hpp"
#include "antiplane/comparison.hpp"
#include "antiplane/displacement.hpp"
#include "antiplane/indicator.hpp"
#include "antiplane/integrands.hpp"
#include "antiplane/pointwise_error.hpp"
#include "conversion.hpp"

#include <notchkit/plane/accuracy.hpp>
#include <notchkit/plane/comparison.hpp>
#include <notchkit/plane/estimate.hpp>
#include <notchkit/plane/marking.hpp>
#include <notchkit/solving/setup.hpp>

namespace notchkit::v1 {
namespace {

/// An integrand that keeps its body alive.
System::Integrand owning(const Body& body, const std::function<System::Integrand(const core::Body&)>& make) {
  const auto own = std::make_shared<const core::Body>(Access::body(body));
  return [own, integrand = make(*own)](Points& points) { integrand(points); };
}

}  // namespace

Constraints airy_constraints(const Space& space, const Problem& problem) {
  return analysis().discretise(Attached({space, {}, {}, problem}).setting, space).constraints;
}

System::Integrand airy_integrand(const Body& body, double blend) {
  return owning(body, [&](const core::Body& own) { return compatibility_integrand(own, blend); });
}

System::Integrand displacement_integrand(const Body& body) {
  return owning(body, [](const core::Body& own) { return projection_integrand(own); });
}

struct Solver::Core : Attached {
  core::Solver solver;

  Core(const Space& space, const Problem& problem, const NewtonOptions& options)
      : Attached({space, {}, {}, problem}), solver(setting, space, options) {}
};

Solver::Solver(const Space& space, const Problem& problem, const NewtonOptions& options)
    : core_(std::make_shared<Core>(space, problem, options)) {}
NewtonResult Solver::solve(const Body& body, const Values& guess) {
  return core_->solver.solve(Access::body(body), guess);
}

void solve_field(Field& field, const NewtonOptions& options, const SolveObserver& observer) {
  Attached own(field);
  core::solve_field(own.setting, own.field, options, [&](const core::Solution& solution, const NewtonResult& result) {
    Solution& solved = field.solutions[&solution - own.field.solutions.data()] = from_core(solution);
    if (observer) observer(solved, result);
  });
}

Values linear_solution(const Field& field, const Body& body) {
  const Attached own(field);
  return core::linear_solution(own.setting, own.field, Access::body(body));
}

void warn_beyond_data(const Field& field) { core::warn_beyond_data(analysis(), to_core(field)); }

double largest_error(const Field& field) { return core::largest_error(to_core(field)); }

AccuracyResult solve_to_accuracy(const Field& input, const AccuracyOptions& options, const PassObserver& observer) {
  core::AccuracyResult result = core::solve_to_accuracy(
      analysis(), to_core(input), {options.tolerance, options.max_dofs, options.order, options.max_steps},
      [&](const core::Field& pass) {
        if (observer) observer(from_core(pass));
      });
  return {from_core(std::move(result.field)), result.shortfall};
}

PointwiseError estimate_pointwise_error(const Field& high, const Field& low) {
  const Attached own(high);
  ErrorEstimate estimate = core::estimate_error(own.setting, own.field, to_core(low));
  return {std::move(estimate.by_model), std::move(estimate.marking)};
}

std::vector<double> estimate_error(const Space& space, const Problem& problem, const Body& body, const Values& airy) {
  const Attached own({space, {}, {}, problem});
  return residual_indicator(Solved(own.setting, space, Access::body(body), airy), 0);
}

std::vector<double> estimate_error(const Field& field, const std::optional<std::string>& model) {
  const Attached own(field);
  return indicate_error(own.setting, own.field, model);
}

Marking mark(const Space& space, std::vector<double> errors, double growth) {
  return core::mark(space, std::move(errors), growth);
}
Field carry_over(const Field& field, Refinement refinement) {
  return from_core(core::carry_over(to_core(field), std::move(refinement)));
}

std::vector<RelativeError> relative_errors(const Field& field, const Field& reference) {
  std::vector<RelativeError> errors;
  for (const auto& [h1, l2, stress] : core::relative_errors(analysis(), to_core(field), to_core(reference)))
    errors.push_back({h1, l2, stress});
  return errors;
}

std::vector<Values> recover_displacements(const Field& field) {
  const Attached own(field);
  std::vector<Values> displacements = analysis().displacements(own.setting, own.field);
  for (Values& u : displacements) u.erase(u.begin(), u.end() - field.space.node_count());
  return displacements;
}

Certificate certify(const Space& space, const Body& body, const Values& airy, const Values& displacement) {
  const auto [energy, gap] = prager_synge_gap(space, Access::body(body), airy, displacement);
  return {energy, gap};
}

std::vector<Certificate> certify(const Field& field) {
  const Attached own(field);
  std::vector<Certificate> certificates;
  for (const auto& [energy, gap] : analysis().certify(own.setting, own.field)) certificates.push_back({energy, gap});
  return certificates;
}

}  // namespace notchkit::v1
