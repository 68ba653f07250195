#include <notchkit/solving/solver.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/fem/transfer.hpp>
#include <notchkit/solving/law_limits.hpp>

#include <numeric>

namespace notchkit {
namespace {

constexpr int steps_per_attempt = 60;  // an attempt that needs more is better made again from a milder law
constexpr int nodes_worth_a_coarse_start = 1500;
constexpr double rough_tolerance = 1e-2;  // for a solution that is only the start of another
// The blend from the linear law goes by strides that grow after a success and halve after a failure.
constexpr double first_stride = 0.25;
constexpr double stride_growth = 1.5;
constexpr double least_stride = 1e-4;
constexpr double barrier_reach = 1e-4;  // how near to a strain limit the last stage comes, as a share of it

/// The many damped steps of a cold start are cheaper at half the order.
void guess_from_lower_order(const Setting& setting, Field& field, int max_steps) {
  const auto is_cold = [&](const Solution& solution) {
    return solution.values.empty() && !field.body(solution).is_linear();
  };
  if (field.space.order() == 1 || field.space.node_count() <= nodes_worth_a_coarse_start ||
      std::ranges::none_of(field.solutions, is_cold))
    return;
  const int order = field.space.order() / 2;
  const bool may_lock =
      setting.analysis().traits().needs_bulk &&
      (order < 2 ||
       std::ranges::any_of(field.solutions, [&](const Solution& s) { return field.body(s).limits_strain(); }));
  if (may_lock) return;
  Field coarse{Space(field.space.shared_mesh(), order), {}, {}, field.problem};
  std::ranges::copy_if(field.solutions, std::back_inserter(coarse.solutions), is_cold);
  try {
    solve_field(setting, coarse, {rough_tolerance, max_steps});
  } catch (const std::runtime_error&) {
    return;  // the full order may still succeed, and reports its own failure
  }
  std::vector<Values> guesses = change_order(coarse.space, coarse.all_values(), field.space);
  auto guess = guesses.begin();
  for (Solution& solution : field.solutions) {
    if (is_cold(solution)) solution.values = std::move(*guess++);
  }
}

void check_materials(const Traits& traits, const Body& body, const std::string& model) {
  for (const Material& material : body.materials()) {
    if (traits.needs_bulk && !material.bulk()) {
      throw InputError(
          "the model {} has no bulk law, which the analysis {} needs; give a Poisson ratio with ‹nu›, or `nu` "
          "in the materials file",
          model, traits.name);
    }
  }
  if (traits.is_linear_only && !body.is_linear()) {
    throw InputError(
        "the model {} is nonlinear, but the analysis {} takes linear laws only: any other couples the "
        "harmonics round the shaft, and needs a 3D model",
        model, traits.name);
  }
}

/// One Solver for all bodies, unless the analysis drives each by itself.
class PartSolver {
 public:
  PartSolver(const Setting& setting, const Space& space, const NewtonOptions& options, bool are_laws_odd = true)
      : setting_(&setting), space_(&space), options_(options), driver_(setting.analysis().driver(setting, space)) {
    if (!driver_) shared_.emplace(setting, space, options, are_laws_odd);
  }

  NewtonResult solve(const Body& body, const Values& guess) {
    if (shared_) return shared_->solve(body, guess);
    NewtonResult last{guess, {}};
    driver_(body, options_.tolerance, [&](Discretisation discretisation) {
      last = Solver(*setting_, *space_, options_, std::move(discretisation)).solve(body, last.field);
      return last.field;
    });
    return last;
  }

 private:
  const Setting* setting_;
  const Space* space_;
  NewtonOptions options_;
  Driver driver_;
  std::optional<Solver> shared_;
};

}  // namespace

bool share_solution(const Setting& setting, const Body& linear, const Body& other) {
  return linear == other || (setting.analysis().traits().has_stress_function && other.is_linear() &&
                             linear.is_homogeneous() && other.is_homogeneous() && !setting.problem().imposes_strain());
}

Solver::Solver(const Setting& setting, const Space& space, const NewtonOptions& options, Discretisation discretisation,
               bool are_laws_odd)
    : setting_(&setting),
      options_(options),
      normalise_(std::move(discretisation.normalise)),
      fold_(Fold::find(space, discretisation.constraints, setting.analysis().traits().terms,
                       discretisation.free_motions, are_laws_odd)),
      system_(fold_ ? fold_->space() : space, fold_ ? fold_->take_constraints() : std::move(discretisation.constraints),
              setting.analysis().traits().terms) {}

NewtonResult Solver::attempt(const Body& body, double blend, const Values& start) {
  Energy energy = setting_->analysis().energy(*setting_, body, blend);
  if (fold_ && energy.work) *energy.work /= 2;
  // Near a strain limit, a small change of the strain is a large one of the stress.
  const double rough = energy.has_barrier ? rough_tolerance * std::pow(barrier_reach, blend) : rough_tolerance;
  const int steps_left = body.is_linear() ? steps_per_attempt : options_.max_steps - count(residuals_);
  NewtonResult result = minimise(system_, energy, system_.constraints().admit(start),
                                 {blend < 1 ? rough : options_.tolerance, std::min(steps_per_attempt, steps_left)});
  if (body.is_linear()) return result;
  residuals_.insert(residuals_.end(), result.residuals.begin(), result.residuals.end());
  result.residuals = residuals_;
  result.factorisations = factorisations_ += result.factorisations;
  return result;
}

NewtonResult Solver::solve_linear(const Body& body, const Values& guess) {
  if (!linear_ || !share_solution(*setting_, linear_->first, body)) {
    NewtonResult result = attempt(body, 1, guess.empty() ? system_.constraints().lift : guess);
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
    const std::vector<double> residual = system_.residual({&start}, energy.integrand, energy.load_scale);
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
    result = attempt(body, blend, result.field);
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
  residuals_.clear();
  factorisations_ = 0;
  const Values folded = fold_ ? fold_->half_of(guess) : Values();
  const Values& start = fold_ ? folded : guess;
  NewtonResult result = body.is_linear() ? solve_linear(body, start) : solve_nonlinear(body, start);
  if (fold_) result.field = fold_->whole_of(result.field);
  if (normalise_) normalise_(result.field);
  return result;
}

void solve_field(const Setting& setting, Field& field, const NewtonOptions& options, const SolveObserver& observer) {
  std::vector<Solution*> order;
  order.reserve(field.solutions.size());
  for (Solution& solution : field.solutions) {
    check_materials(setting.analysis().traits(), field.body(solution), solution.model.name);
    refuse_unfit_laws(setting, field.body(solution), solution.model.name);
    if (field.space.unknowns_in(solution.values) != setting.unknowns()) solution.values.clear();
    order.push_back(&solution);
  }
  guess_from_lower_order(setting, field, options.max_steps);
  // From the mildest law to the strongest, so that each is a good start for the next.
  std::ranges::stable_sort(order, {}, [&](const Solution* s) {
    return std::abs(make_law(s->model.spec)->response(field.problem.load).softening);
  });
  // In shear alone tr T is 0, so every law is odd.
  const bool are_laws_odd = !setting.analysis().traits().needs_bulk ||
                            std::ranges::all_of(order, [&](const Solution* s) { return field.body(*s).is_odd(); });
  int first_unknown = 0;
  for (const Setting* part : setting.parts()) {
    PartSolver solver(*part, field.space, options, are_laws_odd);
    const int unknowns = part->analysis().traits().terms.unknowns;
    for (Solution* solution : order) {
      // The values grow part by part, or else are a guess for all parts.
      const std::size_t start = std::size_t{1} * first_unknown * field.space.node_count();
      const std::span<const double> guess = solution->values.size() > start
                                                ? field.space.component(solution->values, first_unknown, unknowns)
                                                : std::span<const double>();
      try {
        const NewtonResult result = solver.solve(field.body(*solution), {guess.begin(), guess.end()});
        solution->values.resize(std::max(solution->values.size(), start + result.field.size()));
        std::ranges::copy(result.field, &solution->values[start]);
        solution->record = {Status::converged, count(result.residuals), result.residuals.back()};
        if (observer && part == setting.parts().back()) observer(*solution, result);
      } catch (const ComputeError& error) {
        throw ComputeError("{}: {}", solution->model.name, error.what());
      }
    }
    first_unknown += unknowns;
  }
  for (const Solution* solution : order) refuse_stress_past_flaw(setting, field, *solution);
}

Values linear_solution(const Setting& setting, const Field& field, const Body& body) {
  const Body linear = body.linearised();
  for (const Solution& solution : field.solutions) {
    if (solution.record.status != Status::guess && share_solution(setting, linear, field.body(solution)))
      return solution.values;
  }
  return PartSolver(setting, field.space, {}).solve(linear, {}).field;
}

}  // namespace notchkit
