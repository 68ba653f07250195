#include <notchkit/solving/solver.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/solving/law_limits.hpp>

#include <numeric>
#include <set>

namespace notchkit {
namespace {

constexpr int steps_per_attempt = 60;  // an attempt that needs more is better made again from a milder law
// The blend from the linear law goes by strides that grow after a success and halve after a failure.
constexpr double first_stride = 0.25;
constexpr double stride_growth = 1.5;
constexpr double least_stride = 1e-4;
constexpr double barrier_reach = 1e-4;  // how near to a strain limit the last stage comes, as a share of it

}  // namespace

bool share_solution(const Setting& setting, const Body& linear, const Body& other) {
  return linear == other || (setting.analysis().traits().has_stress_function && other.is_linear() &&
                             linear.is_homogeneous() && other.is_homogeneous() && !setting.problem().imposes_strain());
}

Solver::Solver(const Setting& setting, const Space& space, const NewtonOptions& options, Discretisation discretisation,
               bool are_laws_odd)
    : setting_(&setting),
      options_(options),
      space_(&space),
      normalise_(std::move(discretisation.normalise)),
      constraints_(std::move(discretisation.constraints)) {
  if (!setting.is_heated() && !is_at_rest())
    fold_ = Fold::find(space, constraints_, setting.terms(), discretisation.free_motions, are_laws_odd);
}

bool Solver::is_at_rest() const {
  return !setting_->is_heated() && !setting_->problem().has_body_force() && constraints_.loads.empty() &&
         std::ranges::count(constraints_.lift, 0) == count(constraints_.lift);
}

void Solver::share(const std::vector<Solver*>& solvers) {
  std::set<std::vector<double>> symmetries;
  for (Solver* solver : solvers) {
    solver->systems_ = solvers[0]->systems_;
    if (!solver->is_at_rest()) symmetries.insert(solver->fold_ ? solver->fold_->signs() : std::vector<double>());
  }
  for (Solver* solver : solvers) {
    if (symmetries.size() > 1) solver->fold_.reset();
  }
}

System& Solver::system() {
  if (shared_ != nullptr) return shared_->system;
  Constraints own = fold_ ? fold_->take_constraints() : std::move(constraints_);
  constraints_ = {{}, 0, own.lift, own.loads};
  const auto same =
      std::ranges::find_if(*systems_, [&](const Shared& other) { return other.system.has_unknowns_of(own); });
  shared_ = same != systems_->end()
                ? &*same
                : &systems_->emplace_back(fold_ ? fold_->space() : *space_, std::move(own), setting_->terms());
  return shared_->system;
}

NewtonResult Solver::attempt(const Body& body, double blend, const Values& start, bool follows_milder) {
  Energy energy = setting_->analysis().energy(*setting_, body, blend);
  if (fold_ && energy.work) *energy.work /= 2;
  // Near a strain limit, a small change of the strain is a large one of the stress.
  const double rough = energy.has_barrier ? rough_tolerance * std::pow(barrier_reach, blend) : rough_tolerance;
  const int steps_left = body.is_linear() ? steps_per_attempt : options_.max_steps - count(residuals_);
  energy.is_factorised = follows_milder || shared_->factorised == body;
  NewtonResult result = minimise(system(), energy, system().constraints().admit(start),
                                 {blend < 1 ? rough : options_.tolerance, std::min(steps_per_attempt, steps_left)});
  shared_->factorised = body.is_linear() && result.reason == Stop::converged ? std::optional(body) : std::nullopt;
  if (body.is_linear()) return result;
  residuals_.insert(residuals_.end(), result.residuals.begin(), result.residuals.end());
  result.residuals = residuals_;
  result.factorisations = factorisations_ += result.factorisations;
  return result;
}

NewtonResult Solver::solve_linear(const Body& body, const Values& guess) {
  if (!linear_ || !share_solution(*setting_, linear_->first, body)) {
    NewtonResult result = attempt(body, 1, guess.empty() ? system().constraints().lift : guess);
    if (result.reason != Stop::converged) fail(body, result);
    linear_.emplace(body, std::move(result));
  }
  return linear_->second;
}

/// The linear solution or the previous model's, whichever leaves the smaller residual.
Values Solver::cold_start(const Body& body) {
  Values linear = solve_linear(body.linearised(), {}).field;
  const Energy energy = setting_->analysis().energy(*setting_, body, 1);
  const auto misfit = [&](const Values& start) {
    const std::vector<double> residual = system().residual({&start}, energy.integrand, energy.load_scale);
    return std::inner_product(residual.begin(), residual.end(), residual.begin(), 0.0);
  };
  return !previous_.empty() && !(misfit(linear) <= misfit(previous_)) ? previous_ : linear;
}

NewtonResult Solver::continue_from_linear(const Body& body, NewtonResult failed) {
  if (count(residuals_) >= options_.max_steps) return failed;
  Values reached = solve_linear(body.linearised(), {}).field;
  for (double blend = 0, stride = first_stride; stride > least_stride && count(residuals_) < options_.max_steps;) {
    const double target = std::min(1.0, blend + stride);
    NewtonResult result = attempt(body, target, reached);
    if (result.reason != Stop::converged) {
      stride = (target - blend) / 2;
      failed = std::move(result);
      continue;
    }
    if (target == 1) return result;
    reached = std::move(result.field);
    blend = target;
    stride *= stride_growth;
  }
  failed.residuals = residuals_;
  return failed;
}

void Solver::fail(const Body& body, const NewtonResult& result) const {
  const char* cause =
      "the compliance spans more orders of magnitude than doubles resolve; check the units of the load and the law";
  const std::string flaw = first_flaw(setting_->analysis().traits(), body);
  const bool ran_out = count(result.residuals) >= options_.max_steps && options_.max_steps < NewtonOptions().max_steps;
  if (body.limits_strain() && setting_->problem().imposes_strain()) {
    cause = "the supports or the twist impose more strain than the law's limit allows";
  } else if (!flaw.empty()) {
    cause = flaw.c_str();
  } else if (ran_out && !body.is_linear()) {
    cause = "‹max_steps› is too low";
  } else if (body.limits_strain()) {
    cause =
        "the strain reaches the law's limit in a layer too thin for the mesh; lower the load or refine ‹by› this model";
  }
  throw ComputeError("no convergence at Newton step {} with relative residual {:.1e}; likely cause: {}",
                     count(result.residuals), result.residuals.empty() ? infinity : result.residuals.back(), cause);
}

/// A start may be far past a strain limit, from where Newton's method only creeps back. So the limit is hardened by
/// stages, until one no longer changes the solution.
NewtonResult Solver::approach_barrier(const Body& body, const Values& guess) {
  constexpr double stride = 1.0 / 8;  // the stiffness past the limit grows tenfold
  constexpr int most_stalls = 3;      // stages that use up their steps; by then the stress is gathering in a line
  int stalls = 0;
  NewtonResult result{guess.empty() ? solve_linear(body.linearised(), {}).field : guess, {}};
  for (double blend = guess.empty() ? stride : 3 * stride; blend <= 1; blend += stride) {
    const int steps_before = count(residuals_);
    result = attempt(body, blend, result.field, steps_before > 0 && result.reason == Stop::converged);
    const bool ran_out =
        count(residuals_) >= options_.max_steps || (result.reason == Stop::too_many_steps && ++stalls == most_stalls);
    if (result.reason != Stop::converged && (ran_out || result.reason != Stop::too_many_steps)) break;
    if (blend < 1 && steps_before > 0 && count(residuals_) == steps_before + 1) blend = 1 - stride;
    if (blend == 1 && result.reason == Stop::too_many_steps) blend -= stride;
  }
  return result;
}

NewtonResult Solver::solve_nonlinear(const Body& body, const Values& guess) {
  NewtonResult result;
  if (setting_->analysis().energy(*setting_, body, 1).has_barrier) {
    result = approach_barrier(body, guess);
  } else {
    result = attempt(body, 1, guess.empty() ? cold_start(body) : guess);
    if (result.reason != Stop::converged) result = continue_from_linear(body, std::move(result));
  }
  if (result.reason != Stop::converged) fail(body, result);
  if (guess.empty()) previous_ = result.field;
  return result;
}

NewtonResult Solver::solve(const Body& body, const Values& guess) {
  if (shared_ == nullptr && is_at_rest()) return {constraints_.lift, {0}};
  system().load_as(constraints_);
  residuals_.clear();
  factorisations_ = 0;
  const Values folded = fold_ ? fold_->half_of(guess) : Values();
  const Values& start = fold_ ? folded : guess;
  NewtonResult result = body.is_linear() ? solve_linear(body, start) : solve_nonlinear(body, start);
  if (fold_) result.field = fold_->whole_of(result.field);
  if (normalise_) normalise_(result.field);
  return result;
}

}  // namespace notchkit
