#include <notchkit/problem/load_cases.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/problem/formula_sum.hpp>
#include <notchkit/problem/spatial_formula.hpp>

#include <set>
#include <utility>

namespace notchkit {
namespace {

using Weighted = std::vector<std::pair<double, Problem>>;
using Support = std::tuple<std::string, Condition::Kind, Axis>;

/// The loads and supports of a sum. F stays a letter.
Problem added_up(const Weighted& terms) {
  using Formulas = std::vector<std::pair<double, std::string>>;
  Problem sum{.load = 0};
  std::vector<Formulas> conditions;
  std::vector<Formulas> body_force;
  Formulas temperature;
  for (const auto& [weight, term] : terms) {
    sum.load += weight * term.load;
    for (Condition condition : term.conditions) {
      const std::string formula = std::exchange(condition.formula, "");
      const auto index = std::ranges::find(sum.conditions, condition) - sum.conditions.begin();
      if (index == count(conditions)) sum.conditions.push_back(condition);
      conditions.resize(sum.conditions.size());
      if (!formula.empty()) conditions[index].emplace_back(weight, formula);
    }
    body_force.resize(std::max(body_force.size(), term.body_force.size()));
    for (int axis = 0; axis < count(term.body_force); ++axis)
      body_force[axis].emplace_back(weight, term.body_force[axis]);
    for (const auto& [resultant, value] : term.resultants) sum.resultants[resultant] += weight * value;
    if (!term.temperature.empty()) temperature.emplace_back(weight, term.temperature);
    sum.spin_squared += weight * term.spin_squared;
  }
  for (int i = 0; i < count(conditions); ++i) {
    if (!conditions[i].empty()) sum.conditions[i].formula = weighted_formula(conditions[i]);
  }
  std::ranges::transform(body_force, std::back_inserter(sum.body_force), weighted_formula);
  if (weighted_formula(temperature) != "0") sum.temperature = weighted_formula(temperature);
  // Loads that cancel leave none, and not the standard one.
  if (sum.is_standard() && std::ranges::any_of(terms, [](const auto& term) { return !term.second.is_standard(); }))
    sum.conditions = {{other_boundaries, Condition::Kind::traction, "0"}};
  return sum;
}

Problem without_letter(Problem problem, double load) {
  for (Condition& condition : problem.conditions) condition.formula = with_load(condition.formula, load);
  for (std::string& formula : problem.body_force) formula = with_load(formula, load);
  problem.temperature = with_load(problem.temperature, load);
  return problem;
}

/// A pin that pulls bears on the other side of its bore.
Problem times_ratio(const Problem& problem, double load) {
  const double ratio = problem.ratio.value_or(1);
  Problem turned = without_letter(problem, load);
  for (Condition& condition : turned.conditions) {
    if (condition.kind != Condition::Kind::pin || ratio >= 0) continue;
    condition.way = -1 * condition.way;
    condition.formula = weighted_formula({{-1, condition.formula}});
  }
  return added_up({{ratio, turned}});
}

bool is_empty(const LoadCase& load_case) { return load_case.own.is_standard() && std::isnan(load_case.own.load); }

Problem state_of(const Problem& problem, const std::string& name) {
  const bool is_far = name.ends_with(far_end(""));
  if (problem.cases.empty()) return is_far ? times_ratio(problem, problem.load) : added_up({{1, problem}});
  const auto found = std::ranges::find(problem.cases, name.substr(0, name.size() - (is_far ? 1 : 0)), &LoadCase::name);
  if (found == problem.cases.end()) throw InputError("the problem has no case '{}'", excerpt(name));
  if (is_empty(*found) && !has_common_loads(problem)) {
    // At rest the body is held, and has the unknowns, as in the first case with a load.
    const auto loaded = std::ranges::find_if_not(problem.cases, is_empty);
    if (loaded == problem.cases.end()) throw InputError("none of the cases has a load");
    Problem rest = added_up({{0, state_of(problem, loaded->name)}});
    rest.load = rest.is_standard() ? 0 : problem.load;
    return rest;
  }
  const auto load_in = [&](const Problem& own) { return std::isnan(own.load) ? problem.load : own.load; };
  const Problem own = is_far ? times_ratio(found->own, load_in(found->own)) : found->own;
  Problem state = added_up({{1, problem}, {1, own}});
  state.load = load_in(own);
  return state;
}

/// With what a problem says of the ends, if that decides where a resultant acts.
std::set<Support> supports_of(const Problem& problem, bool with_ends) {
  std::set<Support> supports;
  for (const Condition& c : problem.conditions) {
    const bool names_end = with_ends && !c.is_total() && find_name(c.boundary, {"top", "bottom"});
    if (c.holds() || c.kind == Condition::Kind::bearing || names_end) supports.emplace(c.boundary, c.kind, c.axis);
  }
  return supports;
}

/// A boundary that only some terms hold, or that a standard load or a resultant acts on, has a load that is not known.
void forget_mixed_supports(const Weighted& terms, Problem& sum) {
  const bool has_standard = std::ranges::any_of(terms, [](const auto& term) { return term.second.is_standard(); });
  const bool with_ends = has_standard || !sum.resultants.empty();
  std::set<std::string> unknown;
  for (const Support& support : supports_of(sum, with_ends)) {
    const auto has_it = [&](const auto& term) { return supports_of(term.second, with_ends).contains(support); };
    if (!std::ranges::all_of(terms, has_it)) unknown.insert(std::get<0>(support));
  }
  sum.has_mixed_supports = !unknown.empty() || (has_standard && !sum.is_standard());
  if (!sum.has_mixed_supports) return;
  if (with_ends) unknown.insert({"top", "bottom"});
  sum.resultants.clear();
  std::erase_if(sum.conditions,
                [&](const Condition& c) { return unknown.contains(c.boundary) || c.kind == Condition::Kind::bearing; });
  for (const std::string& name : unknown) sum.conditions.push_back({name, Condition::Kind::drive});
}

Problem sum_of_states(const Problem& problem, const Mix& mix) {
  if (mix.size() == 1 && mix.begin()->second == 1) return state_of(problem, mix.begin()->first);
  Weighted terms;
  std::set<bool> imposes_twist;
  for (const auto& [name, weight] : mix) {
    const Problem state = state_of(problem, name);
    terms.emplace_back(weight, without_letter(state, state.load));
    imposes_twist.insert(state.find(Resultant::twist).has_value());
  }
  if (imposes_twist.size() > 1)
    throw InputError("a case with a twist adds only to others with one; give its torque instead");
  Problem sum = added_up(terms);
  forget_mixed_supports(terms, sum);
  return sum;
}

}  // namespace

Mix mix_of(double a, const Mix& first, double b, const Mix& second) {
  Mix sum;
  for (const auto& [name, weight] : first) sum[name] += a * weight;
  for (const auto& [name, weight] : second) sum[name] += b * weight;
  return sum;
}

std::vector<std::string> state_names(const Problem& problem) {
  std::vector<std::string> names;
  const auto add = [&](const std::string& name, const Problem& own) {
    names.push_back(name);
    if (own.ratio) names.push_back(far_end(name));
  };
  if (problem.cases.empty()) add("", problem);
  for (const LoadCase& load_case : problem.cases) {
    if (load_case.between.empty()) add(load_case.name, load_case.own);
  }
  return names;
}

Problem problem_of(const Problem& problem, const Mix& mix) {
  if (!problem.has_cases()) return problem;
  Problem result = sum_of_states(problem, mix);
  result.analysis = problem.analysis;
  result.regions = problem.regions;
  result.thickness = problem.thickness;
  for (const std::string& name : state_names(problem)) result.cases.push_back({name, state_of(problem, name)});
  return result;
}

bool has_own_loads(const Problem& problem) {
  const auto loads = [](const Condition& c) {
    if (!c.holds()) return c.kind != Condition::Kind::bearing;
    return !c.formula.empty() && !SpatialFormula(c.formula, 1, c.dimension()).is_zero();
  };
  return problem.has_body_force() || !problem.temperature.empty() || std::ranges::any_of(problem.conditions, loads);
}

bool has_common_loads(const Problem& problem) {
  Problem common = problem;
  std::erase_if(common.conditions, [](const Condition& c) { return c.formula == "0"; });
  return !common.resultants.empty() || has_own_loads(common);
}

void refuse_idle_loads(const std::vector<Condition>& conditions) {
  for (const Condition& load : conditions) {
    const auto is_held = [&](Axis axis) {
      return std::ranges::any_of(conditions, [&](const Condition& c) {
        return c.boundary == load.boundary && c.kind == Condition::Kind::displacement &&
               (c.axis == axis || c.axis == Axis::whole);
      });
    };
    const bool is_idle =
        load.axis == Axis::whole ? is_held(Axis::x) && is_held(Axis::y) : is_held(load.axis) && load.formula != "0";
    if (!load.holds() && is_idle)
      throw InputError("give '{}' either a {} or a displacement for each direction", load.boundary,
                       load.is_total() ? load.kind_name() : "traction");
  }
}

}  // namespace notchkit
