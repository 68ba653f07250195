#include <notchkit/antiplane/solver.hpp>

#include <notchkit/antiplane/boundary_data.hpp>
#include <notchkit/antiplane/integrands.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/fem/nodal_gradients.hpp>
#include <notchkit/fem/transfer.hpp>

#include <numeric>

namespace notchkit {
namespace {

constexpr int steps_per_attempt = 60;
constexpr int nodes_worth_a_coarse_start = 1500;

bool share_solution(const Problem& problem, const Body& linear, const Body& other) {
  return linear == other ||
         (other.is_linear() && linear.is_homogeneous() && other.is_homogeneous() && !problem.imposes_strain());
}

/// Each cell's largest nodal stress, by surface.
std::vector<double> largest_stresses(const Space& space, const Values& airy) {
  std::vector<double> largest(space.mesh().surfaces.size());
  NodalGradients gradients(space);
  for (int cell = 0; cell < space.mesh().cell_count(); ++cell) {
    gradients.select(cell);
    double& peak = largest[space.mesh().triangles[cell].surface];
    for (const Vec2 gradient : gradients.of(airy)) peak = std::max(peak, norm(gradient));
  }
  return largest;
}

/// The many damped steps of a cold start are cheaper at half the order.
void guess_from_lower_order(Field& field, int max_steps) {
  const auto is_cold = [&](const Solution& solution) {
    return solution.airy.empty() && !field.body(solution).is_linear();
  };
  if (field.space.order() == 1 || field.space.node_count() <= nodes_worth_a_coarse_start ||
      std::ranges::none_of(field.solutions, is_cold))
    return;
  Field coarse{Space(field.space.shared_mesh(), field.space.order() / 2), {}, {}, field.problem};
  std::ranges::copy_if(field.solutions, std::back_inserter(coarse.solutions), is_cold);
  try {
    solve_field(coarse, {1e-2, max_steps});
  } catch (const std::runtime_error&) {
    return;  // the full order may still succeed, and reports its own failure
  }
  std::vector<Values> guesses = change_order(coarse.space, coarse.airy_functions(), field.space);
  auto guess = guesses.begin();
  for (Solution& solution : field.solutions) {
    if (is_cold(solution)) solution.airy = std::move(*guess++);
  }
}

}  // namespace

Solver::Solver(const Space& space, const Problem& problem, const NewtonOptions& options)
    : problem_(problem), options_(options), system_(space, airy_constraints(space, problem)) {}

NewtonResult Solver::attempt(const Body& body, double blend, const Values& start, int max_steps) {
  const Energy energy{airy_integrand(body, blend), 0.5 / compliance_unit(body), body.is_linear()};
  const NewtonOptions options{blend < 1 ? 1e-2 : options_.tolerance,
                              std::min(max_steps, options_.max_steps - count(residuals_))};
  NewtonResult result = minimise(system_, energy, system_.constraints().admit(start), options);
  if (body.is_linear()) return result;
  residuals_.insert(residuals_.end(), result.residuals.begin(), result.residuals.end());
  result.residuals = residuals_;
  result.factorisations = factorisations_ += result.factorisations;
  return result;
}

NewtonResult Solver::solve_linear(const Body& body, const Values& guess) {
  if (!linear_ || !share_solution(problem_, linear_->first, body)) {
    NewtonResult result = attempt(body, 1, guess.empty() ? system_.constraints().lift : guess, steps_per_attempt);
    if (result.reason != Stop::converged) fail(body, result);
    linear_.emplace(body, std::move(result));
  }
  return linear_->second;
}

/// The linear solution or the previous model's, whichever leaves the smaller residual.
Values Solver::cold_start(const Body& body) {
  Values linear = solve_linear(body.linearised(), {}).field;
  const auto misfit = [&](const Values& start) {
    const std::vector<double> residual = system_.residual({&start}, airy_integrand(body), 0.5 / compliance_unit(body));
    return std::inner_product(residual.begin(), residual.end(), residual.begin(), 0.0);
  };
  return !previous_.empty() && !(misfit(linear) <= misfit(previous_)) ? previous_ : linear;
}

/// Blends the law in, by strides that halve after a failure.
NewtonResult Solver::continue_from_linear(const Body& body, NewtonResult failed) {
  if (count(residuals_) >= options_.max_steps) return failed;
  Values reached = solve_linear(body.linearised(), {}).field;
  for (double blend = 0, stride = 0.25; stride > 1e-4 && count(residuals_) < options_.max_steps;) {
    const double target = std::min(1.0, blend + stride);
    NewtonResult result = attempt(body, target, reached, steps_per_attempt);
    if (result.reason != Stop::converged) {
      stride = (target - blend) / 2;
      failed = std::move(result);
      continue;
    }
    if (target == 1) return result;
    reached = std::move(result.field);
    blend = target;
    stride *= 1.5;
  }
  failed.residuals = residuals_;
  return failed;
}

void Solver::fail(const Body& body, const NewtonResult& result) const {
  bool limited = false;
  for (int s = 0; s < count(system_.space().mesh().surfaces); ++s) limited |= body.law(s).strain_limit() < infinity;
  const char* cause =
      "the compliance spans more orders of magnitude than doubles resolve; check the units of the load and the law";
  if (limited && problem_.imposes_strain()) {
    cause = "the supports impose more strain than the law's limit allows";
  } else if (count(result.residuals) >= options_.max_steps && options_.max_steps < NewtonOptions().max_steps) {
    cause = "--max-steps is too low";
  } else if (limited) {
    cause =
        "the strain reaches the law's limit in a layer too thin for the mesh; lower the load or refine --by this model";
  }
  throw ComputeError("no convergence at Newton step {} with relative residual {:.1e}; likely cause: {}",
                     count(result.residuals), result.residuals.empty() ? infinity : result.residuals.back(), cause);
}

NewtonResult Solver::solve(const Body& body, const Values& guess) {
  residuals_.clear();
  factorisations_ = 0;
  if (body.is_linear()) return solve_linear(body, guess);
  NewtonResult result = attempt(body, 1, guess.empty() ? cold_start(body) : guess, steps_per_attempt);
  if (result.reason != Stop::converged) result = continue_from_linear(body, std::move(result));
  if (result.reason != Stop::converged) fail(body, result);
  if (guess.empty()) previous_ = result.field;
  return result;
}

void solve_field(Field& field, const NewtonOptions& options, const SolveObserver& observer) {
  guess_from_lower_order(field, options.max_steps);
  // From the mildest law to the strongest, so that each is a good start for the next.
  std::vector<Solution*> order;
  order.reserve(field.solutions.size());
  for (Solution& solution : field.solutions) order.push_back(&solution);
  std::ranges::stable_sort(order, {}, [&](const Solution* s) {
    return std::abs(make_law(s->model.spec)->response(field.problem.load).softening);
  });
  Solver solver(field.space, field.problem, options);
  for (Solution* solution : order) {
    try {
      NewtonResult result = solver.solve(field.body(*solution), solution->airy);
      solution->airy = std::move(result.field);
      solution->record = {Status::converged, count(result.residuals), result.residuals.back()};
      if (observer) observer(*solution, result);
    } catch (const ComputeError& error) {
      throw ComputeError("{}: {}", solution->model.name, error.what());
    }
  }
}

Values linear_solution(const Field& field, const Body& body) {
  const Body linear = body.linearised();
  for (const Solution& solution : field.solutions) {
    if (solution.record.status != Status::guess && share_solution(field.problem, linear, field.body(solution)))
      return solution.airy;
  }
  return Solver(field.space, field.problem).solve(linear).field;
}

void warn_beyond_data(const Field& field) {
  for (const Solution& solution : field.solutions) {
    const Body body = field.body(solution);
    for (int s = 0; s < count(field.mesh().surfaces); ++s) {
      const double limit = body.law(s).data_limit();
      const double peak = limit < infinity ? largest_stresses(field.space, solution.airy)[s] : 0;
      if (peak <= limit) continue;
      warn(
          fmt::format("{}: the stress reaches {:.4g} MPa, beyond the measured data, which end at {:.4g} MPa; the curve "
                      "is continued along its last tangent",
                      solution.model.name, peak / 1e6, limit / 1e6));
    }
  }
}

}  // namespace notchkit
