#include <notchkit/base/text.hpp>
#include <notchkit/cli/field_output.hpp>
#include <notchkit/cli/tool.hpp>
#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/yaml/materials_file.hpp>
#include <notchkit/formats/yaml/problem_file.hpp>
#include <notchkit/physics/registry.hpp>
#include <notchkit/plane/accuracy.hpp>
#include <notchkit/problem/axis.hpp>
#include <notchkit/solving/setup.hpp>
#include <notchkit/solving/validity.hpp>

using namespace notchkit;

namespace {

LoadChange loads_of(const Arguments& arguments) {
  LoadChange change{arguments.quantity("--load", Dimension::stress)};
  for (const auto& [resultant, name, dimension] : resultant_types) {
    if (const std::optional<double> value = arguments.quantity(std::string("--") + name, dimension))
      change.resultants[resultant] = *value;
  }
  return change;
}

/// The analysis is that of --analysis, else the problem file's, else the input's.
void apply_problem(Field& field, const Arguments& arguments, const std::vector<Model>& catalogue,
                   const LoadChange& loads) {
  Problem problem = with_known_regions(field.problem, catalogue, arguments.has("--nu"));
  std::optional<std::string> name;
  if (const std::optional<std::string> path = arguments.text("--problem")) {
    const Yaml root = Yaml::load(*path);
    const ProblemFile file = parse_problem(root, catalogue, &field.mesh());
    problem = superseded(problem, file.problem, root.find("load") != nullptr, loads);
    if (file.analysis) name = at_place(*path, [&] { return find_analysis(problem.analysis).traits().name; });
    if (file.tip) at_place(*path, [&] { set_tip(field, *file.tip); });
  }
  if (arguments.has("--analysis")) name = arguments.text("--analysis");
  if (const Origin origin = field.origin(); !name && field.solutions.empty() && origin.diameter)
    throw InputError("a {} has no default analysis; give --analysis, with one of {}", origin.shape,
                     join(analysis_names(), ", "));
  problem = at_place(
      "--analysis", [&] { return for_analysis(problem, find_analysis(name.value_or(field.problem.analysis)), loads); });
  replace_problem(field, with_loads(problem, loads));
  check_loads(field.problem);
}

std::vector<Model> models_of(const Field& field, const Arguments& arguments, const std::vector<Model>& catalogue) {
  const std::vector<Model> known = known_models(field, catalogue, arguments.has("--nu"));
  const bool is_fixed = model_of_regions(field).has_value();
  if (is_fixed && arguments.has("--model")) warn("--model has no effect, as the problem gives every region its model");
  const std::vector<std::string> names = arguments.has("--model") ? arguments.all("--model") : field.model_names();
  std::vector<Model> models;
  for (const int index : at_place("--model", [&] { return choose_models(names, names_of(known)); }))
    models.push_back(known[index]);
  if (models.empty() && !is_fixed)
    throw InputError("no model to solve; give --model, with any of {} or all", join(names_of(known), ", "));
  return models;
}

AccuracyResult solve_adaptively(const Field& field, const AccuracyOptions& options, bool verbose) {
  ProgressBar bar;
  return solve_to_accuracy(analysis_of(field), field, options, [&](const Field& pass) {
    const double error = largest_error(pass);
    const std::string line = fmt::format("order {}, {} elements, {} DOFs, error {:.1e}", pass.space.order(),
                                         pass.mesh().cell_count(), pass.space.node_count(), error);
    verbose ? report(line) : bar.show(std::log(error) / std::log(options.tolerance), line);
  });
}

void solve_on_mesh(Field& field, const AccuracyOptions& options, bool verbose) {
  const Setting setting(analysis_of(field), field);
  if (const int order = order_for(setting.analysis(), field, options.order); order != field.space.order())
    field = with_order(field, order);
  ProgressBar bar;
  int solved = 0;
  solve_field(
      setting, field, {.max_steps = options.max_steps}, [&](const Solution& solution, const NewtonResult& newton) {
        const std::string line = fmt::format("{}: {} steps, {} factorisations, residual {:.1e}", solution.model.name,
                                             solution.record.steps, newton.factorisations, solution.record.residual);
        verbose ? report(line) : bar.show(1.0 * ++solved / count(field.solutions), line);
      });
  check_strains(setting, field);
}

void run(const Arguments& arguments) {
  arguments.require_for("--accuracy", {"--max-dofs", "--keep-best", "--notches"});
  const AccuracyOptions defaults;
  const AccuracyOptions options{arguments.positive("--accuracy").value_or(defaults.tolerance),
                                arguments.integer("--max-dofs", 1, limits::nodes).value_or(defaults.max_dofs),
                                arguments.integer("--order", 1, limits::order),
                                arguments.integer("--max-steps", 1, 100000).value_or(defaults.max_steps),
                                arguments.list("--notches")};
  if (options.tolerance < 1e-8 || options.tolerance > 0.1)
    throw InputError("--accuracy {:g} is not from 1e-8 to 0.1", options.tolerance);
  const LoadChange loads = loads_of(arguments);
  const std::optional<double> poisson_ratio = arguments.quantity("--nu");
  const std::vector<Model> catalogue = load_catalogue(arguments.text("--materials"));

  Field field = read_field(arguments.input());
  apply_problem(field, arguments, catalogue, loads);
  apply_models(analysis_of(field), field, models_of(field, arguments, catalogue), catalogue, poisson_ratio);
  if (analysis_of(field).traits().is_revolved) settle_axis(field);
  warn_of_soft_models(field);
  warn_of_millimetres(field);
  field.history.push_back(arguments.command());

  std::string shortfall;
  if (arguments.has("--accuracy")) {
    AccuracyResult result = solve_adaptively(field, options, arguments.has("--verbose"));
    if (!result.shortfall.empty() && !arguments.has("--keep-best"))
      throw ComputeError("{} (--keep-best writes that result)", result.shortfall);
    field = std::move(result.field);
    shortfall = result.shortfall;
    check_strains(Setting(analysis_of(field), field), field);
  } else {
    solve_on_mesh(field, options, arguments.has("--verbose"));
  }
  warn_beyond_data(analysis_of(field), field);
  write_output(arguments, field);
  if (!shortfall.empty()) throw ComputeError("{}; the best result is written, marked as inaccurate", shortfall);
}

}  // namespace

int main(int argc, char** argv) {
  return run_tool(
      {"solve",
       "Solve for the stress, for one or more models on one mesh.",
       {input_option("A mesh or field"),
        {"--analysis", "NAME",
         join(analysis_names(), ", ") + " (default: the problem's or the input's, else anti-plane)"},
        {"--model", "A,B,...",
         "LIN1-3, NLB1-3, NLS1-3, NLO1-3, your own, or all (default: those that the input carries)",
         Option::Use::repeatable},
        {"--materials", "FILE", "A YAML file of further models"},
        {"--nu", "NU", "Poisson's ratio of the models that have no bulk law"},
        {"--problem", "FILE", "A YAML file of loads, supports, regions and the tip (default: F on top and bottom)"},
        {"--load", "F",
         "The load F; for a bar, the nominal stress of its weakest section (default: the input's, else 100 MPa)"},
        {"--force", "P", "The force that pulls a shaft's ends, such as 200kN"},
        {"--torque", "T", "The torque on a shaft or section, such as '300 N m'"},
        {"--moment", "M", "The moment that bends a shaft; --force and --torque may be added to it"},
        {"--twist", "RATE", "The twist of a shaft or section, in rad/m"},
        {"--order", "P",
         "The order of the elements, 1 to 8 (default: the mesh's; at least 2, or 4 if the body is pulled or bent)"},
        {"--accuracy", "TOL",
         "Choose mesh and order until the peaks of the body and its notches, and the ligament's stress, are within "
         "TOL; at a sharp tip, J "
         "and K"},
        {"--notches", "BOUNDARY,...",
         "Let --accuracy control the notches on these boundaries, however low (default: those of a third of the "
         "highest)",
         Option::Use::repeatable},
        {"--max-dofs", "N",
         fmt::format("The most nodes that --accuracy may use (default: {})", AccuracyOptions().max_dofs)},
        {"--keep-best", "",
         "Write the best result, marked as inaccurate, if --accuracy is missed; the status is still 1"},
        {"--max-steps", "N",
         fmt::format("The most Newton steps for one nonlinear model (default: {})", NewtonOptions().max_steps)},
        threads_option(),
        {"-v,--verbose", "", "Report each model or pass on standard error", Option::Use::unrecorded},
        binary_option(),
        output_option()},
       {"meshgen --alpha 90 --rc 0.01 | solve --model LIN2,NLS2 -o field.msh",
        "meshgen --alpha 100 --rc 0.001 | solve --model NLS2 --accuracy 1e-6 | probe --summary",
        "meshgen --shape groove --diameter 40mm --minor 32mm --rc 2mm | solve --analysis axisymmetric --model LIN2 "
        "--nu 0.3 --force 200kN --accuracy 1e-4 -o shaft.msh"},
       run},
      argc, argv);
}
