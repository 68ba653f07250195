#include <notchkit/solving/validity.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/material/parameters.hpp>
#include <notchkit/problem/solved.hpp>
#include <notchkit/problem/spatial_formula.hpp>
#include <notchkit/solving/setup.hpp>

namespace notchkit {
namespace {

constexpr double largest_small_strain = 0.1;

void warn_if_soft(const Model& model) {
  for (const char* strength : {"yield_stress", "tau0"}) {
    for (const char* modulus : {"E", "mu"}) {
      const double stiffness = find_parameter(model.spec, modulus).value_or(infinity);
      const double stress = find_parameter(model.spec, strength).value_or(0);
      if (stiffness >= stress) continue;
      warn(fmt::format("{}: {} is {:g} Pa, below its {} of {:g} Pa; a number without a unit is in Pa", model.name,
                       modulus, stiffness, strength, stress));
    }
  }
}

/// Every strain is passed near enough to a singular point.
bool is_at_singular_point(const Solved& solved, int cell) {
  constexpr double reach = 20;  // of the radius that hides it from the peaks
  const Mesh& mesh = solved.mesh();
  return std::ranges::any_of(solved.corners().all(), [&](const Corner& corner) {
    return corner.kind == Corner::Kind::singular &&
           norm(mesh.centroid(cell) - corner.point) <= reach * corner.radius + mesh.diameter(cell);
  });
}

/// What the vertices of the cells show, which is enough for a warning.
struct StrainSurvey {
  double largest = 0;  // of the principal strains in size, if it is not small
  Vec2 place;
  int cell_at_limit = none;
  bool fills_a_cell = false;  // the limit is reached at all its vertices

  void add(const Solved& solved, int cell, std::span<const Stress> stresses, StressRange resolvable) {
    const Material& material = solved.material(cell);
    int at_limit = 0;
    std::pair<double, int> top;
    for (int k = 0; k < 3; ++k) {
      at_limit += StressRange().add(stresses[k].at()).passes(resolvable) ? 1 : 0;
      for (int way = 0; way < (stresses[k].varies() ? 2 : 1); ++way) {
        const Tensor strain = material.strain(stresses[k].at({way == 0 ? 1.0 : -1.0, 0}));
        if (contract(strain, strain) < square(largest_small_strain)) continue;
        top = std::max(top, {std::max(strain.largest_principal(), (-1 * strain).largest_principal()), k});
      }
    }
    const bool is_larger = top.first > std::max(largest, largest_small_strain);
    if ((at_limit == 0 && !is_larger) || is_at_singular_point(solved, cell)) return;
    if (at_limit > 0 && !fills_a_cell) cell_at_limit = cell;
    fills_a_cell |= at_limit == 3;
    if (at_limit > 0) return;
    largest = top.first;
    place = solved.mesh().corner(cell, top.second);
  }
};

/// Most runs of cells are far from any limit, which one evaluation of the law shows.
bool is_harmless(const Material& material, std::span<const Stress> stresses, StressRange resolvable) {
  if (material.coupled() != nullptr) return false;
  StressRange range;
  for (const Stress& stress : stresses) {
    range.add(stress.at());
    if (stress.varies()) range.add(stress.at({-1, 0}));
  }
  const Tensor bound = material.strain(Tensor::isotropic(range.trace / 3) + Tensor{.xy = range.shear});
  return !range.passes(resolvable) && contract(bound, bound) < square(largest_small_strain);
}

StrainSurvey survey_strains(const Solved& solved) {
  std::vector<StressRange> resolvable;
  for (const Material& material : solved.body().materials())
    resolvable.push_back(solved.setting().analysis().resolvable_stress(material));
  StrainSurvey survey;
  NodalStresses nodal(solved.space(), Lagrange(1));
  for_each_run(solved.space(), [&](int first, int last) {
    const std::span<const Stress> stresses = nodal.of(solved, first, last);
    const StressRange limit = resolvable[solved.mesh().triangles[first].surface];
    if (is_harmless(solved.material(first), stresses, limit)) return;
    for (int cell = first; cell < last; ++cell)
      survey.add(solved, cell, stresses.subspan(std::size_t{3} * (cell - first), 3), limit);
  });
  return survey;
}

}  // namespace

void check_loads(const Problem& problem) {
  for (const Condition& condition : problem.conditions) {
    if (!condition.formula.empty()) normalise_spatial_formula(condition.formula, condition.dimension());
  }
  for (const std::string& formula : problem.body_force) normalise_spatial_formula(formula, Dimension::none);
  if (problem.ratio && !problem.cases.empty())
    throw InputError("the problem has cases, so `ratio:` belongs in those that swing");
  for (const std::string& name : problem.cases.empty() ? std::vector<std::string>() : state_names(problem))
    at_place("the case '" + name + "'", [&] { refuse_idle_loads(problem_of(problem, {{name, 1}}).conditions); });
  const auto has_total = [](const Problem& p) {
    return !p.resultants.empty() || std::ranges::any_of(p.conditions, &Condition::is_total);
  };
  if (problem.thickness && !problem.any(has_total))
    warn("the ‹thickness› changes no stress, as no load is a force, a moment or a pin");
  if (problem.cases.empty() && !problem.conditions.empty() && problem.resultants.empty() && !has_own_loads(problem)) {
    throw InputError(
        "the problem has supports but no load, and the standard load applies only without `boundaries`; add a "
        "traction, "
        "pressure or displacement, or for a shaft ‹force›, ‹torque› or ‹moment›");
  }
}

void warn_of_soft_models(const Field& field) {
  for (const Solution& solution : field.solutions) {
    if (!model_of_regions(field)) warn_if_soft(solution.model);
  }
  for (const Region& region : field.problem.regions) warn_if_soft(region.model);
}

void check_strains(const Setting& setting, const Field& field) {
  for (const Solution& solution : field.solutions) {
    if (!solution.terms.empty()) continue;
    const Solved solved(setting, field, solution);
    const StrainSurvey survey = survey_strains(solved);
    const std::string name = solution.label();
    if (survey.cell_at_limit != none) {
      const std::string place = place_of(field.mesh().centroid(survey.cell_at_limit));
      // --accuracy has judged its own result.
      if (survey.fills_a_cell && solved.setting().problem().imposes_strain() && std::isnan(solution.record.error)) {
        throw ComputeError(
            "{}: the supports or the twist impose more strain near {} than the law's limit allows, so this mesh has no "
            "solution; impose less",
            name, place);
      }
      warn(fmt::format(
          "{}: the strain near {} is at the law's limit, where it no longer tells the stress; lower the load, "
          "or refine",
          name, place));
    }
    if (survey.largest > 0) {
      warn(fmt::format(
          "{}: the strain reaches {:.3g} % at {}, but the theory is one of small strains; check the load and the "
          "law's units",
          name, 100 * survey.largest, place_of(survey.place)));
    }
  }
}

}  // namespace notchkit
