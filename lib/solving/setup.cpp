#include <notchkit/solving/setup.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/material/parameters.hpp>
#include <notchkit/mesh/scaling.hpp>
#include <notchkit/problem/solved.hpp>

#include <ranges>

namespace notchkit {
namespace {

/// The largest nodal shear stress t, by surface.
std::vector<double> largest_stresses(const Solved& solved) {
  std::vector<double> largest(solved.mesh().surfaces.size());
  NodalStresses nodal(solved.space(), solved.space().element());
  for_each_run(solved.space(), [&](int first, int last) {
    double& peak = largest[solved.mesh().triangles[first].surface];
    for (const Stress& stress : nodal.of(solved, first, last))
      peak = std::max({peak, std::sqrt(stress.at().shear_squared()), std::sqrt(stress.at({-1, 0}).shear_squared())});
  });
  return largest;
}

double known_up_to(const Material& material) {
  return std::min(material.shear().data_limit(), fitted_limit(material.spec()));
}

/// What the name of a model that a field carries means now.
Model renewed(const Model& carried, const std::vector<Model>& catalogue, bool has_poisson_ratio) {
  const std::vector<Model> builtin = builtin_models();
  const std::optional<int> index = find_name(carried.name, names_of(catalogue));
  if (!index) return carried;
  const Model& listed = catalogue[*index];
  LawSpec bare = carried.spec;
  bare.parameters.erase("nu");
  const bool is_builtin = std::ranges::find(builtin, listed) != builtin.end();
  return !is_builtin || (has_poisson_ratio && bare == listed.spec) ? listed : carried;
}

}  // namespace

Problem superseded(const Problem& carried, Problem given, bool gives_load, const LoadChange& change) {
  const auto drop = [](bool is_dropped, const std::string& what) {
    if (is_dropped) warn(fmt::format("‹problem› replaces the input's problem, and so drops its {}", what));
  };
  if (!given.thickness) given.thickness = carried.thickness;
  if (!gives_load && !has_own_loads(given) && given.resultants.empty() && given.cases.empty())
    given.resultants = carried.resultants;
  if (!gives_load && given.uses_load()) given.load = carried.load;
  drop(given.conditions.empty() && !carried.conditions.empty(), "boundaries");
  drop(given.body_force.empty() && !carried.body_force.empty(), "body force");
  drop(given.cases.empty() && !carried.cases.empty(), "cases");
  drop(!given.ratio && carried.ratio && !change.ratio, "ratio");
  drop(given.spin_squared == 0 && carried.spin_squared != 0, "spin");
  drop(given.temperature.empty() && !carried.temperature.empty(), "temperature");
  drop(given.regions.empty() && !carried.regions.empty(), "regions");
  for (const auto& [resultant, name, dimension] : resultant_types)
    drop(carried.find(resultant) && given.resultants.empty() && change.resultants.empty(), name);
  return given;
}

Problem for_analysis(Problem problem, const Analysis& analysis, const LoadChange& change) {
  problem.analysis = analysis.traits().name;
  if (!analysis.traits().is_plate()) problem.thickness.reset();
  const bool has_section = !analysis.traits().is_plate() || problem.thickness || change.thickness;
  for (const auto& [resultant, name, dimension] : resultant_types) {
    if ((has_section && std::ranges::count(analysis.traits().resultants, resultant) > 0) ||
        problem.resultants.erase(resultant) == 0)
      continue;
    if (!change.load && change.resultants.empty())
      warn(fmt::format("the input's {} is dropped, as the analysis {} takes none", name, analysis.traits().name));
  }
  return problem;
}

Problem with_loads(Problem problem, const LoadChange& change) {
  if (!change.resultants.empty()) problem.resultants = change.resultants;
  if (change.thickness) problem.thickness = change.thickness;
  if (change.ratio && !problem.cases.empty())
    throw InputError("the problem has cases; give `ratio:` in those that swing, in place of ‹ratio›");
  if (change.ratio) problem.ratio = change.ratio;
  if (!change.load) return problem;
  if (change.resultants.empty() && !problem.uses_load() && problem.conditions.empty()) problem.resultants.clear();
  if (!problem.uses_load()) {
    throw InputError("‹load› has no effect, as {}",
                     problem.conditions.empty() && problem.body_force.empty() && !problem.resultants.empty()
                         ? "a force, torque, moment or twist gives the load"
                         : "no traction of the problem uses F");
  }
  problem.load = *change.load;
  return problem;
}

void replace_problem(Field& field, const Problem& problem) {
  if (model_of_regions(field) && problem.regions != field.problem.regions) field.solutions.clear();
  set_problem(field, problem);
}

std::optional<Model> model_of_regions(const Field& field) {
  constexpr std::size_t longest_name = 120;
  std::vector<std::string> names;
  for (const Model* model : region_models(field.mesh(), field.problem)) {
    if (model == nullptr) return std::nullopt;
    if (!find_name(model->name, names)) names.push_back(model->name);
  }
  const std::string name = join(names, "+");
  return Model{name.size() <= longest_name ? name : "regions", field.problem.regions.front().model.spec};
}

std::vector<Model> known_models(const Field& field, const std::vector<Model>& catalogue, bool has_poisson_ratio) {
  std::vector<Model> known = builtin_models();
  for (const Solution& solution : field.solutions) add_model(known, solution.model);
  for (const Model& model : catalogue) add_model(known, model);
  for (const Solution& solution : field.solutions)
    add_model(known, renewed(solution.model, catalogue, has_poisson_ratio));
  return known;
}

Problem with_known_regions(Problem problem, const std::vector<Model>& catalogue, bool has_poisson_ratio) {
  for (Region& region : problem.regions) region.model = renewed(region.model, catalogue, has_poisson_ratio);
  return problem;
}

void apply_models(const Analysis& analysis, Field& field, std::vector<Model> models,
                  const std::vector<Model>& catalogue, std::optional<double> poisson_ratio) {
  if (poisson_ratio && !analysis.traits().needs_bulk) {
    at_place("‹nu›", [&] { check_poisson_ratio(*poisson_ratio); });
    warn(fmt::format("‹nu› has no effect in the analysis {}, which changes no volume", analysis.traits().name));
    poisson_ratio.reset();
  }
  if (model_of_regions(field)) models.clear();
  if (poisson_ratio) {
    bool is_used = false;
    std::vector<std::string> others;
    const auto complete = [&](Model& model) {
      is_used |= !bulk_law(model.spec);
      if (find_parameter(model.spec, "nu").value_or(*poisson_ratio) != *poisson_ratio &&
          std::ranges::find(catalogue, model) == catalogue.end())
        others.push_back(model.name);
      model.spec = at_place("‹nu›", [&] { return with_poisson_ratio(model.spec, *poisson_ratio); });
    };
    std::ranges::for_each(models, complete);
    for (Region& region : field.problem.regions) complete(region.model);
    if (!others.empty()) {
      warn(fmt::format(
          "‹nu› does not change the Poisson ratio that the input has for {}; if that came from ‹nu›, give the "
          "file of ‹materials› again",
          join(others, ", ")));
    } else if (!is_used) {
      warn("‹nu› has no effect, as every model has its own bulk law");
    }
  }
  if (const std::optional<Model> fixed = model_of_regions(field)) models = {*fixed};
  select_models(field, models);
}

int order_for(const Analysis& analysis, const Field& field, std::optional<int> wanted) {
  constexpr double nearly_incompressible = 0.45;
  const Traits& traits = analysis.traits();
  const auto may_lock = [&](const Solution& solution) {
    return std::ranges::any_of(field.body(solution).materials(), [](const Material& m) {
      return !m.is_linear() || m.poisson_ratio() > nearly_incompressible;
    });
  };
  if (wanted && *wanted < traits.least_order && traits.needs_bulk && std::ranges::any_of(field.solutions, may_lock))
    warn(fmt::format(
        "elements of order {} may lock in this material, and give a wrong mean stress; use ‹order› {} or more", *wanted,
        traits.least_order));
  // A field that carries solutions has the order that the user chose.
  return wanted.value_or(std::max(field.all_values().empty() ? traits.least_order : 2, field.space.order()));
}

void warn_of_millimetres(const Field& field) {
  const bool size_matters = field.problem.any([](const Problem& p) {
    return (p.temperature.empty() && p.imposes_strain()) || !p.resultants.empty() || p.has_body_force() ||
           std::ranges::any_of(p.conditions, &Condition::is_total);
  });
  if (field.origin().is_standard() || !size_matters || !looks_like_millimetres(field.mesh())) return;
  warn(
      fmt::format("the body is {:.4g} m across, and under this load its stress depends on that; if the mesh is in "
                  "millimetres, convert it with "
                  "meshgen FILE ‹unit› mm",
                  field.mesh().bounds().extent()));
}

void warn_beyond_data(const Analysis& analysis, const Field& field) {
  // A tensile test's stress is von Mises'; a shear analysis reports t itself.
  const bool in_tension = analysis.traits().needs_bulk;
  const double to_mpa = (in_tension ? std::numbers::sqrt3 : 1) / 1e6;
  for (const Solution& solution : field.solutions) {
    if (!solution.terms.empty()) continue;
    const Body body = field.body(solution);
    const std::vector<Material>& materials = body.materials();
    if (std::ranges::min(materials | std::views::transform(known_up_to)) == infinity) continue;
    const Setting setting(analysis, field);
    const std::vector<double> peaks = largest_stresses(Solved(setting, field, solution));
    for (int s = 0; s < count(peaks); ++s) {
      if (peaks[s] <= known_up_to(materials[s])) continue;
      const bool is_table = materials[s].shear().data_limit() < infinity;
      warn(fmt::format(
          "{}: the {}stress reaches {:.4g} MPa, beyond the {} at {:.4g} MPa; {}", solution.label(),
          in_tension ? "von Mises " : "", peaks[s] * to_mpa,
          is_table ? "measured data, which end" : "fitted range, which ends", known_up_to(materials[s]) * to_mpa,
          is_table ? "the curve is continued along its last tangent" : "the law is an extrapolation there"));
    }
  }
}

}  // namespace notchkit
