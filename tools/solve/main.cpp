#include <notchkit/antiplane/accuracy.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/cli/tool.hpp>
#include <notchkit/config/materials_file.hpp>
#include <notchkit/config/problem_file.hpp>
#include <notchkit/io/field_file.hpp>

using namespace notchkit;

namespace {

void apply_problem(Field& field, const Arguments& arguments, const std::vector<Model>& catalogue,
                   std::optional<double> load) {
  Problem problem = field.problem;
  if (const std::optional<std::string> path = arguments.text("--problem")) {
    const ProblemFile file = parse_problem(Yaml::load(*path), catalogue, &field.mesh());
    problem = file.problem;
    if (file.tip) at_place(*path, [&] { set_tip(field, *file.tip); });
  }
  if (load && !problem.uses_load()) throw InputError("--load has no effect, as no traction of the problem uses F");
  problem.load = load.value_or(problem.load);
  // A result that is named after its regions means nothing with other ones.
  if (model_of_regions(field) && problem.regions != field.problem.regions) field.solutions.clear();
  set_problem(field, problem);
}

/// A name means the materials file's model, else the one that the input carries, else the built-in one.
std::vector<Model> known_models(const Field& field, const std::vector<Model>& catalogue) {
  const std::vector<Model> builtin = builtin_models();
  std::vector<Model> known = builtin;
  for (const Solution& solution : field.solutions) add_model(known, solution.model);
  for (const Model& model : catalogue) {
    if (std::ranges::find(builtin, model) == builtin.end()) add_model(known, model);
  }
  return known;
}

void apply_models(Field& field, const Arguments& arguments, const std::vector<Model>& catalogue) {
  const std::vector<Model> known = known_models(field, catalogue);
  const std::optional<Model> fixed = model_of_regions(field);
  if (fixed && arguments.has("--model")) warn("--model has no effect, as the problem gives every region its model");
  const std::vector<std::string> names = arguments.has("--model") ? arguments.all("--model") : field.model_names();
  std::vector<Model> models;
  for (const int index : at_place("--model", [&] { return choose_models(names, names_of(known)); }))
    models.push_back(known[index]);
  if (fixed) models = {*fixed};
  if (models.empty())
    throw InputError("no model to solve; give --model, with any of {} or all", join(names_of(known), ", "));
  select_models(field, models);
}

void run(const Arguments& arguments) {
  arguments.require_for("--accuracy", {"--max-dofs", "--keep-best"});
  const std::optional<double> tolerance = arguments.positive("--accuracy");
  if (tolerance && (*tolerance < 1e-8 || *tolerance > 0.1))
    throw InputError("--accuracy {:g} is not from 1e-8 to 0.1", *tolerance);
  const std::optional<double> load = arguments.quantity("--load", Dimension::stress);
  const std::optional<int> order = arguments.integer("--order", 1, limits::order);
  const int max_steps = arguments.integer("--max-steps", 1, 100000).value_or(NewtonOptions().max_steps);
  const int max_dofs = arguments.integer("--max-dofs", 1, limits::nodes).value_or(AccuracyOptions().max_dofs);
  const bool verbose = arguments.has("--verbose");
  const std::vector<Model> catalogue = load_catalogue(arguments.text("--materials"));

  Field field = read_field(arguments.input());
  apply_problem(field, arguments, catalogue, load);
  apply_models(field, arguments, catalogue);
  field.history.push_back(arguments.command());

  std::string shortfall;
  if (ProgressBar bar; tolerance) {
    AccuracyResult result = solve_to_accuracy(field, {*tolerance, max_dofs, order, max_steps}, [&](const Field& pass) {
      const double error = largest_error(pass);
      const std::string line = fmt::format("order {}, {} elements, {} DOFs, error {:.1e}", pass.space.order(),
                                           pass.mesh().cell_count(), pass.space.node_count(), error);
      verbose ? report(line) : bar.show(std::log(error) / std::log(*tolerance), line);
    });
    if (!result.shortfall.empty() && !arguments.has("--keep-best"))
      throw ComputeError("{} (--keep-best writes that result)", result.shortfall);
    field = std::move(result.field);
    shortfall = result.shortfall;
  } else {
    if (const int wanted = order.value_or(std::max(2, field.space.order())); wanted != field.space.order())
      field = with_order(field, wanted);
    int solved = 0;
    solve_field(field, {.max_steps = max_steps}, [&](const Solution& solution, const NewtonResult& newton) {
      const std::string line = fmt::format("{}: {} steps, {} factorisations, residual {:.1e}", solution.model.name,
                                           solution.record.steps, newton.factorisations, solution.record.residual);
      verbose ? report(line) : bar.show(1.0 * ++solved / count(field.solutions), line);
    });
  }
  warn_beyond_data(field);
  write_field(arguments.output(), field);
  if (!shortfall.empty()) throw ComputeError("{}; the best result is written, marked as inaccurate", shortfall);
}

}  // namespace

int main(int argc, char** argv) {
  return run_tool(
      {"solve",
       "Solve for Airy's stress function, for one or more models on one mesh.",
       {input_option("A mesh or field"),
        {"--model", "A,B,...",
         "LIN1-3, NLB1-3, NLS1-3, NLO1-3, your own, or all (default: those that the input carries)",
         Option::Use::repeatable},
        {"--materials", "FILE", "A YAML file of further models"},
        {"--problem", "FILE",
         "A YAML file of tractions, supports, regions and the tip (default: F on top, -F on bottom)"},
        {"--load", "F", "The load F (default: that of the input, else 100 MPa)"},
        {"--order", "P", "The order of the elements, 1 to 8 (default: the mesh's, at least 2)"},
        {"--accuracy", "TOL",
         "Choose mesh and order until the peak stress and that along phi = 0 are within TOL; at a sharp tip, J and K3"},
        {"--max-dofs", "N",
         fmt::format("The most nodes that --accuracy may use (default: {})", AccuracyOptions().max_dofs)},
        {"--keep-best", "",
         "Write the best result, marked as inaccurate, if --accuracy is missed; the status is still 1"},
        {"--max-steps", "N",
         fmt::format("The most Newton steps for one nonlinear model (default: {})", NewtonOptions().max_steps)},
        threads_option(),
        {"-v,--verbose", "", "Report each model or pass on standard error", Option::Use::unrecorded},
        output_option()},
       {"meshgen --alpha 90 --rc 0.01 | solve --model LIN2,NLS2 -o field.msh",
        "meshgen --alpha 100 --rc 0.001 | solve --model NLS2 --accuracy 1e-6 | probe --summary"},
       run},
      argc, argv);
}
