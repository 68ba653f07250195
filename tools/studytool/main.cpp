#include <notchkit/base/csv.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/cli/field_input.hpp>
#include <notchkit/cli/tool.hpp>
#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/physics/registry.hpp>
#include <notchkit/picture/picture.hpp>
#include <notchkit/study/grid.hpp>
#include <notchkit/study/makefiles.hpp>
#include <notchkit/study/outputs.hpp>

#include <cstdint>

using namespace notchkit;
namespace fs = std::filesystem;

namespace {

enum class Action : std::uint8_t { plan, collect, pending, pack, one_case, folder, clean, map, orders };

CaseKey selector_of(const Plan& plan, const Arguments& arguments) {
  CaseKey selector;
  for (const std::string& typed : arguments.list("--set")) {
    const std::vector<std::string> parts = split(typed, '=');
    if (parts.size() != 2) throw InputError("--set '{}': give NAME=VALUE, with commas between several", excerpt(typed));
    at_place("--set", [&] { plan.study.own_parameter(std::string(trim(parts[0]))).parse(parts[1], {}, selector); });
  }
  for (const CaseParameter& parameter : case_parameters()) {
    if (const std::optional<std::string> typed = arguments.text("--" + parameter.name))
      at_place("--" + parameter.name, [&] { parameter.parse(*typed, names_of(plan.study.analyses), selector); });
  }
  return selector;
}

std::string select_case(const Plan& plan, const Arguments& arguments) {
  const CaseKey wanted = selector_of(plan, arguments).without(plan.study.fixed);
  std::vector<std::string> found;
  for (const Case& entry : plan.cases) {
    if (wanted.selects(entry.key)) found.push_back(case_id(entry.key));
  }
  if (found.size() == 1) return found[0];
  for (const auto& [key, reason] : plan.skipped) {
    if (found.empty() && key.selects(wanted)) throw InputError("{}", reason);
  }
  std::vector<std::string> settings;
  for (const CaseParameter& parameter : varied_parameters(plan.study.cases)) {
    std::string& name = settings.emplace_back(parameter.own ? "SET=" + parameter.name + "=…" : parameter.name);
    if (!parameter.own) std::ranges::transform(name, name.begin(), [](unsigned char c) { return std::toupper(c); });
  }
  throw InputError("{} cases of the study match; choose one with {}", found.size(),
                   settings.empty() ? "no setting" : join(settings, ", "));
}

void list_pending(const Plan& plan, std::vector<std::string> pending, const Arguments& arguments) {
  if (selector_of(plan, arguments) != CaseKey())
    std::erase_if(pending, [id = select_case(plan, arguments)](const std::string& other) { return other != id; });
  if (!pending.empty()) write_file(arguments.output(), join(pending, "\n") + '\n');
}

void clean(const fs::path& folder) {
  if (!fs::exists(folder)) return;
  if (!fs::exists(folder / "plan.mk"))
    throw InputError("{} is not the folder of a study, so it is left alone", folder.string());
  fs::remove_all(folder);
}

void collect(const Plan& plan, const fs::path& folder, const fs::path& tools, const fs::path& scripts) {
  require_current(plan, folder, tools);
  const std::vector<CaseResult> results = read_results(plan, folder);
  write_tables(plan, results, folder);
  write_report(plan, results, prepare_figures(plan, results, folder, scripts), folder);
}

void add_image(FigureGrid& grid, const Raster& raster) {
  grid = {raster.columns, raster.rows, raster.point(0), raster.point(count(raster.values) - 1), std::move(grid.images)};
  grid.images.emplace_back(raster.values.begin(), raster.values.end());
}

/// Writes the colour scales, and map.grid and zoom.grid beside them. All images have the inset of the last column.
void write_maps(const Arguments& arguments) {
  constexpr int pixels = 300;
  const std::vector<std::string>& columns = arguments.all("--column");
  if (columns.empty() || count(arguments.all("--field")) != 1)
    throw InputError("map needs one --field, and a --column");
  Field field = read_solved_field(arguments.all("--field")[0]);
  keep_chosen_solutions(field, arguments);
  if (std::vector<int> shown = field.choose({}); field.problem.has_cases() && count(shown) > most_load_cases)
    field = field.only({shown.begin(), shown.begin() + most_load_cases});
  const Setting setting(analysis_of(field), field);
  std::vector<std::vector<QuantityMap>> maps(columns.size());
  std::optional<Box> inset;
  for (int c = count(columns) - 1; c >= 0; --c) {
    maps[c] = field_maps(setting, field, columns[c], inset, pixels);
    inset = maps[c][0].inset.window;
  }
  FigureGrid whole;
  FigureGrid close;
  std::string scales = csv_line({"model", "column", "low", "high", "singular"});
  for (int m = 0; m < count(field.solutions); ++m) {
    for (int c = 0; c < count(columns); ++c) {
      const QuantityMap& map = maps[c][m];
      add_image(whole, map.whole);
      add_image(close, map.inset);
      scales += csv_line(
          with_numbers({field.solutions[m].label(), columns[c]}, {map.low, map.high, map.is_singular ? 1.0 : 0.0}));
    }
  }
  write_grid(fs::path(arguments.output()).replace_filename("map.grid"), whole);
  write_grid(fs::path(arguments.output()).replace_filename("zoom.grid"), close);
  write_file(arguments.output(), scales);
}

void write_orders(const Arguments& arguments) {
  std::string text = "order\n";
  for (const std::string& path : arguments.all("--field")) text += fmt::format("{}\n", read_field(path).space.order());
  write_file(arguments.output(), text);
}

void run(const Arguments& arguments) {
  if (!arguments.has("action")) throw InputError("give an action and --study FILE (see --help)");
  const auto action = static_cast<Action>(
      require_name(arguments.all("action")[0],
                   {"plan", "collect", "pending", "pack", "case", "folder", "clean", "map", "orders"}, "action"));
  if (action == Action::pack) {
    pack_grid(arguments.text("--grid").value_or(""), arguments.all("--column"), arguments.output());
    return;
  }
  if (action == Action::map || action == Action::orders) {
    action == Action::map ? write_maps(arguments) : write_orders(arguments);
    return;
  }
  const std::optional<std::string> file = arguments.text("--study");
  if (!file) throw InputError("give an action and --study FILE (see --help)");
  const fs::path folder = fs::absolute(arguments.text("--results").value_or("results")) / study_name(*file);
  if (action == Action::folder) write_file(arguments.output(), folder.string() + '\n');
  if (action == Action::clean) clean(folder);
  if (action == Action::folder || action == Action::clean) return;

  const Plan plan = make_plan(*file);
  const fs::path tools = arguments.text("--tools").value_or(fs::read_symlink("/proc/self/exe").parent_path());
  if (action == Action::plan) write_makefiles(plan, folder, tools);
  if (action == Action::one_case) write_file(arguments.output(), select_case(plan, arguments) + '\n');
  if (action == Action::pending) list_pending(plan, pending_work(plan, folder, tools), arguments);
  if (action == Action::collect) collect(plan, folder, tools, arguments.text("--scripts").value_or("studies/figures"));
}

std::vector<Option> options() {
  std::vector<Option> result{
      {"action", "ACTION",
       "plan, collect, pending (list what is out of date), map (a field), orders (of fields), pack (a grid), case "
       "(name one), folder (name "
       "the results "
       "folder) or clean"},
      {"--study", "FILE", "The study file"},
      {"--results", "DIR", "The folder that holds each study's results (default: results)"},
      {"--tools", "DIR", "The folder of the other tools (default: that of this one)"},
      {"--scripts", "DIR", "The folder of the figure scripts (default: studies/figures)"},
      {"--grid", "FILE", "With pack: a grid from fieldconv --to gnuplot (default: standard input)"},
      {"--field", "FILE", "With map, the field whose grids go beside the output; with orders, one of the fields",
       Option::Use::repeatable},
      {"--column", "NAME", "With map or pack: a column to keep; may be repeated", Option::Use::repeatable},
      model_filter_option()};
  for (const CaseParameter& parameter : case_parameters())
    result.push_back({"--" + parameter.name, "VALUE", "With case or pending: the case's " + parameter.name});
  result.push_back({"--set", "NAME=VALUE,…", "With case or pending: the case's own parameters"});
  result.push_back(output_option());
  return result;
}

}  // namespace

int main(int argc, char** argv) {
  return run_tool({"studytool",
                   "Plan a study's cases and collect their results. Makefile.study calls it.",
                   options(),
                   {"studytool case --study studies/quick.yaml --alpha 90 --rc 10mm"},
                   run},
                  argc, argv);
}
