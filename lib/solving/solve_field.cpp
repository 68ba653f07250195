#include <notchkit/solving/solve_field.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/fem/transfer.hpp>
#include <notchkit/problem/cycles.hpp>
#include <notchkit/problem/solved.hpp>
#include <notchkit/solving/law_limits.hpp>

namespace notchkit {
namespace {

constexpr int nodes_worth_a_coarse_start = 1500;

/// The many damped steps of a cold start are cheaper at half the order.
void guess_from_lower_order(const Setting& setting, Field& field, int max_steps) {
  const auto is_cold = [&](const Solution& solution) {
    return solution.values.empty() && solution.terms.empty() && !field.body(solution).is_linear();
  };
  if (field.space.order() == 1 || field.space.node_count() <= nodes_worth_a_coarse_start ||
      std::ranges::none_of(field.solutions, is_cold))
    return;
  // Only a symmetric rule lets half of the part be solved.
  const int half = field.space.order() / 2;
  const int order = is_rule_symmetric(quadrature_degree(half)) ? half : half + 1;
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

void check_materials(const Setting& part, const Body& body, const std::string& model) {
  const Traits& traits = part.analysis().traits();
  if (part.problem().spin_squared != 0) body.require_parameter("density", "a spin", model);
  if (part.is_heated()) body.require_parameter("expansion", "a temperature", model);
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

/// The values of one body in one setting, as they grow part by part.
struct Task {
  const Setting* setting;
  Body body;
  Solution* solution;
  int next_unknown = 0;
};

/// Solves one analysis's part of many tasks. Each setting has one Solver, unless the analysis drives each body by
/// itself.
class PartSolver {
 public:
  PartSolver(const std::vector<const Setting*>& parts, const Space& space, const NewtonOptions& options,
             bool are_laws_odd)
      : space_(&space), options_(options) {
    std::vector<Solver*> all;
    for (const Setting* part : parts) {
      if (!solvers_.contains(part) && !part->analysis().driver(*part, space))
        all.push_back(&solvers_.try_emplace(part, *part, space, options, are_laws_odd).first->second);
    }
    Solver::share(all);
  }

  NewtonResult solve(const Setting& part, const Body& body, const Values& guess) {
    if (solvers_.contains(&part)) return solvers_.at(&part).solve(body, guess);
    NewtonResult last{guess, {}};
    part.analysis().driver(part, *space_)(body, options_.tolerance, [&](Discretisation discretisation) {
      last = Solver(part, *space_, options_, std::move(discretisation)).solve(body, last.field);
      return last.field;
    });
    return last;
  }

 private:
  const Space* space_;
  NewtonOptions options_;
  std::map<const Setting*, Solver> solvers_;
};

void solve_part(PartSolver& solver, const Setting& part, const Space& space, Task& task,
                const SolveObserver& observer) {
  Solution& solution = *task.solution;
  const int unknowns = part.terms().unknowns;
  // The values grow part by part, or else are a guess for all parts.
  const std::size_t start = std::size_t{1} * task.next_unknown * space.node_count();
  const std::span<const double> guess = solution.values.size() > start
                                            ? space.component(solution.values, task.next_unknown, unknowns)
                                            : std::span<const double>();
  try {
    NewtonResult result = solver.solve(part, task.body, {guess.begin(), guess.end()});
    solution.values.resize(std::max(solution.values.size(), start + result.field.size()));
    std::ranges::copy(result.field, &solution.values[start]);
    if (task.next_unknown == 0 || result.residuals.back() > 0)
      solution.record = {Status::converged, count(result.residuals), result.residuals.back()};
    task.next_unknown += unknowns;
    if (observer && &part == task.setting->parts().back()) observer(solution, result);
  } catch (const ComputeError& error) {
    throw ComputeError("{}: {}", solution.label(), error.what());
  }
}

/// One analysis at a time, so that the systems of the others take no memory.
void solve_tasks(std::vector<Task> tasks, const Space& space, const NewtonOptions& options,
                 const SolveObserver& observer) {
  std::map<std::pair<int, std::string>, std::vector<std::pair<const Setting*, Task*>>> by_part;
  for (Task& task : tasks) {
    for (int p = 0; p < count(task.setting->parts()); ++p) {
      const Setting* part = task.setting->parts()[p];
      by_part[{p, part->analysis().traits().name}].emplace_back(part, &task);
    }
  }
  for (const auto& [key, group] : by_part) {
    std::vector<const Setting*> parts;
    bool are_laws_odd = true;  // in shear alone tr T is 0, so every law is
    for (const auto& [part, task] : group) {
      parts.push_back(part);
      are_laws_odd &= !part->analysis().traits().needs_bulk || task->body.is_odd();
    }
    PartSolver solver(parts, space, options, are_laws_odd);
    for (const auto& [part, task] : group) solve_part(solver, *part, space, *task, observer);
  }
}

/// Those of the solutions that pass a test. Two with the same model and loads are solved once.
void solve_those(const Setting& setting, Field& field, const NewtonOptions& options, const SolveObserver& observer,
                 const std::function<bool(const Solution&)>& is_wanted) {
  std::vector<Task> tasks;
  std::vector<std::pair<Solution*, const Solution*>> twins;
  for (Solution& solution : field.solutions) {
    if (!solution.terms.empty() || !is_wanted(solution)) continue;
    const auto twin = std::ranges::find_if(tasks, [&](const Task& task) {
      return task.solution->model.name == solution.model.name && task.solution->mix == solution.mix;
    });
    if (twin != tasks.end()) {
      twins.emplace_back(&solution, twin->solution);
      continue;
    }
    const Body body = field.body(solution);
    tasks.push_back({&setting.of(solution.mix, body), body, &solution});
  }
  // From the mildest law to the strongest, so that each is a good start for the next. A body's cases stay together.
  std::ranges::stable_sort(tasks, {}, [&](const Task& task) {
    return std::abs(make_law(task.solution->model.spec)->response(field.problem.load).softening);
  });
  solve_tasks(tasks, field.space, options, observer);
  for (const Task& task : tasks) refuse_stress_past_flaw(setting, field, *task.solution);
  for (const auto& [copy, original] : twins)
    std::tie(copy->values, copy->record) = std::tie(original->values, original->record);
  for (Solution& solution : field.solutions) {
    if (!solution.terms.empty()) add_terms(field, solution);
  }
}

}  // namespace

void solve_field(const Setting& setting, Field& field, const NewtonOptions& options, const SolveObserver& observer) {
  for (Solution& solution : field.solutions) {
    const Body body = field.body(solution);
    const Setting& own = setting.of(solution.mix, body);
    for (const Setting* part : own.parts()) {
      check_materials(*part, body, solution.model.name);
      refuse_unfit_laws(*part, body, solution.model.name);
    }
    if (field.space.unknowns_in(solution.values) != own.unknowns()) solution.values.clear();
  }
  guess_from_lower_order(setting, field, options.max_steps);
  solve_those(setting, field, options, observer, [](const Solution&) { return true; });
}

void order_cycles(const Setting& setting, Field& field, const NewtonOptions& options) {
  if (put_higher_ends_first(field.problem, field.solutions,
                            [&](const Solution& end) { return largest_shear(Solved(setting, field, end)); }))
    solve_those(setting, field, options, {}, [](const Solution& s) { return s.record.status == Status::guess; });
}

Values linear_solution(const Setting& setting, const Field& field, const Body& body) {
  const Body linear = body.linearised();
  for (const Solution& solution : field.solutions) {
    const Body other = field.body(solution);
    if (solution.record.status != Status::guess && share_solution(setting, linear, other) &&
        &setting.of(solution.mix, other) == &setting)
      return solution.values;
  }
  Solution solution{{"the linear law", {}}, {}};
  solve_tasks({{&setting, linear, &solution}}, field.space, {}, {});
  return std::move(solution.values);
}

}  // namespace notchkit
