#include <notchkit/api/solids.hpp>
#include <notchkit/base/parallel.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/yaml/materials_file.hpp>
#include <notchkit/formats/yaml/problem_file.hpp>
#include <notchkit/physics/registry.hpp>
#include <notchkit/plane/accuracy.hpp>
#include <notchkit/problem/axis.hpp>
#include <notchkit/solving/setup.hpp>
#include <notchkit/solving/validity.hpp>

namespace notchkit {

AccuracyOptions accuracy_options(const Job& job) {
  const AccuracyOptions usual;
  return {job.accuracy.value_or(usual.tolerance), job.max_dofs.value_or(usual.max_dofs), job.order,
          job.max_steps.value_or(usual.max_steps), job.notches};
}

LoadChange change_of(const Loads& loads) {
  for (const std::optional<double>& value : {loads.load, loads.force, loads.torque, loads.moment, loads.twist}) {
    if (!std::isfinite(value.value_or(0))) throw InputError("a load is {}", value.value_or(0));
  }
  LoadChange change{loads.load};
  for (const auto& [resultant, value] :
       {std::pair(Resultant::force, loads.force), std::pair(Resultant::torque, loads.torque),
        std::pair(Resultant::moment, loads.moment), std::pair(Resultant::twist, loads.twist)}) {
    if (value) change.resultants[resultant] = *value;
  }
  return change;
}

std::vector<Model> models_of(const Field& field, const Job& job) {
  const std::vector<Model> known = known_models(field, job.materials.state().catalogue, job.nu.has_value());
  const bool is_fixed = model_of_regions(field).has_value();
  if (is_fixed && !job.model.empty()) warn("‹model› has no effect, as the problem gives every region its model");
  const std::vector<std::string> names = job.model.empty() ? field.model_names() : job.model;
  std::vector<Model> models;
  for (const int index : at_place("‹model›", [&] { return choose_models(names, names_of(known)); }))
    models.push_back(known[index]);
  if (models.empty() && !is_fixed)
    throw InputError("no model to solve; give ‹model›, with any of {} or all", join(names_of(known), ", "));
  return models;
}

namespace {

/// The analysis is the job's, else its problem's, else the field's.
void apply_problem(Field& field, const Job& job) {
  const std::vector<Model>& catalogue = job.materials.state().catalogue;
  const LoadChange loads = change_of(job.loads);
  Problem problem = with_known_regions(field.problem, catalogue, job.nu.has_value());
  std::optional<std::string> name;
  if (job.problem || job.problem_file) {
    const std::string place = job.problem_file.value_or("problem");
    const Yaml root = job.problem ? Yaml::parse(*job.problem, place) : Yaml::load(place);
    const ProblemFile file = parse_problem(root, catalogue, &field.mesh());
    problem = superseded(problem, file.problem, root.find("load") != nullptr, loads);
    if (file.analysis) name = at_place(place, [&] { return find_analysis(problem.analysis).traits().name; });
    if (file.tip) at_place(place, [&] { set_tip(field, *file.tip); });
  }
  if (job.analysis) name = job.analysis;
  if (same_name(name.value_or(""), solid::analysis_name))
    throw InputError("the analysis solid needs a mesh of tetrahedra; make one with meshgen ‹extrude› or ‹revolve›");
  if (const Origin origin = field.origin(); !name && field.solutions.empty() && origin.diameter)
    throw InputError("a {} has no default analysis; give ‹analysis›, with one of {}", origin.shape,
                     join(analysis_names(), ", "));
  problem = at_place(
      "‹analysis›", [&] { return for_analysis(problem, find_analysis(name.value_or(field.problem.analysis)), loads); });
  replace_problem(field, with_loads(problem, loads));
  check_loads(field.problem);
}

AccuracyResult solve_adaptively(const Field& field, const Job& job, const AccuracyOptions& options) {
  AccuracyResult result = solve_to_accuracy(analysis_of(field), field, options, [&](const Field& pass) {
    const double error = largest_error(pass);
    if (!job.progress) return;
    job.progress(std::log(error) / std::log(options.tolerance),
                 fmt::format("order {}, {} elements, {} DOFs, error {:.1e}", pass.space.order(),
                             pass.mesh().cell_count(), pass.space.node_count(), error));
  });
  if (!result.shortfall.empty() && !job.keep_best)
    throw ComputeError("{} (‹keep_best› writes that result)", result.shortfall);
  check_strains(Setting(analysis_of(field), result.field), result.field);
  return result;
}

AccuracyResult solve_on_mesh(Field field, const Job& job, const AccuracyOptions& options) {
  const Setting setting(analysis_of(field), field);
  if (const int order = order_for(setting.analysis(), field, options.order); order != field.space.order())
    field = with_order(field, order);
  int solved = 0;
  solve_field(setting, field, {.max_steps = options.max_steps},
              [&](const Solution& solution, const NewtonResult& newton) {
                if (!job.progress) return;
                job.progress(1.0 * ++solved / count(field.solutions),
                             fmt::format("{}: {} steps, {} factorisations, residual {:.1e}", solution.model.name,
                                         solution.record.steps, newton.factorisations, solution.record.residual));
              });
  check_strains(setting, field);
  return {std::move(field), ""};
}

}  // namespace

void Job::check() const {
  require_within("accuracy", accuracy, 1e-8, 0.1);
  require_within("order", order, 1, limits::order);
  require_within("max_dofs", max_dofs, 1, limits::nodes);
  require_within("threads", threads, 1, limits::threads);
  require_positive("max_steps", max_steps);
  if (problem && problem_file) throw InputError("give the problem as text or as a file, not both");
  for (const auto& [name, is_given] : {std::pair("max_dofs", max_dofs.has_value()), std::pair("keep_best", keep_best),
                                       std::pair("notches", !notches.empty())}) {
    if (is_given && !accuracy) throw InputError("‹{}› goes with ‹accuracy›", name);
  }
}

Result solve(const Geometry& geometry, const Job& job) {
  job.check();
  const AccuracyOptions options = accuracy_options(job);
  const ThreadCount threads(job.threads.value_or(thread_count()));
  return Result(with_warnings([&] {
    std::ranges::for_each(job.materials.warnings(), warn);
    std::ranges::for_each(geometry.warnings(), warn);
    if (geometry.state().solid) return solve_solid(*geometry.state().solid, job);
    Field field = geometry.state().require_field();
    apply_problem(field, job);
    const Analysis& analysis = analysis_of(field);
    apply_models(analysis, field, models_of(field, job), job.materials.state().catalogue, job.nu);
    if (analysis.traits().is_revolved) settle_axis(field);
    warn_of_soft_models(field);
    warn_of_millimetres(field);
    AccuracyResult result =
        job.accuracy ? solve_adaptively(field, job, options) : solve_on_mesh(std::move(field), job, options);
    warn_beyond_data(analysis, result.field);
    std::vector<int> all = result.field.choose({});
    return Result::State{std::make_shared<const Field>(std::move(result.field)), std::move(all), false,
                         result.shortfall};
  }));
}

}  // namespace notchkit
