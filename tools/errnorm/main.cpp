#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/cli/field_input.hpp>
#include <notchkit/cli/tool.hpp>
#include <notchkit/plane/exact_error.hpp>

#include <utility>

using namespace notchkit;

namespace {

std::string row(const std::string& path, const Field& field, int model, const std::vector<double>& numbers) {
  std::vector<double> diameters(field.mesh().cell_count());
  for (int cell = 0; cell < count(diameters); ++cell) diameters[cell] = field.mesh().diameter(cell);
  const std::vector cells{path, field.solutions[model].model.name, std::to_string(diameters.size()),
                          std::to_string(field.space.node_count())};
  std::vector<std::string> line =
      with_numbers(with_numbers(cells, {std::ranges::min(diameters), std::ranges::max(diameters)}), numbers);
  line.push_back(field.solutions[model].load_case);
  return csv_line(line);
}

/// The rates at which each model's errors fall from one file to the next, with h ~ 1/√elements.
class Rates {
 public:
  std::array<double, 3> add(const Field& field, int model, const RelativeError& error) {
    const Level level{field.mesh().cell_count(), field.space.order(), error};
    const Level before = std::exchange(last_[field.solutions[model].label()], level);
    if (before.order != level.order || before.cells == level.cells) return {not_a_number, not_a_number, not_a_number};
    const auto rate = [&](double from, double to) {
      return 2 * std::log(from / to) / std::log(1.0 * level.cells / before.cells);
    };
    return {rate(before.error.h1, error.h1), rate(before.error.l2, error.l2), rate(before.error.stress, error.stress)};
  }

 private:
  struct Level {
    int cells = 0;
    int order = 0;
    RelativeError error;
  };
  std::map<std::string, Level> last_;
};

void run(const Arguments& arguments) {
  const bool bound = arguments.has("--bound");
  const bool exact = arguments.has("--exact");
  arguments.exclude("--exact", {"--reference"});
  std::optional<Field> reference;
  if (const std::optional<std::string> path = arguments.text("--reference")) reference = read_solved_field(*path);
  if (!reference && !exact && !bound)
    throw InputError("give --reference FILE, --exact FORMULA, or --bound for a bound that needs neither");
  Rates rates;

  std::string table = fmt::format("file,model,elements,dofs,h_min,h_max,rel_h1,rel_l2,rel_stress{}{},case\n",
                                  bound ? ",energy,gap,rel_bound" : "", exact ? ",rate_h1,rate_l2,rate_stress" : "");
  for (const std::string& path : arguments.has("fields") ? arguments.all("fields") : std::vector<std::string>{"-"}) {
    Field field = reference && path == arguments.text("--reference") ? *reference : read_solved_field(path);
    keep_chosen_solutions(field, arguments);
    const Analysis& analysis = analysis_of(field);
    std::vector<RelativeError> errors(field.solutions.size(), {not_a_number, not_a_number, not_a_number});
    if (reference) errors = at_place(input_name(path), [&] { return relative_errors(analysis, field, *reference); });
    if (exact)
      errors = at_place(input_name(path), [&] { return exact_errors(analysis, field, arguments.all("--exact")); });
    const std::vector<Certificate> certificates =
        bound ? analysis.certify(Setting(analysis, field), field) : std::vector<Certificate>();
    for (int m = 0; m < count(field.solutions); ++m) {
      std::vector<double> numbers{errors[m].h1, errors[m].l2, errors[m].stress};
      if (bound) {
        const Certificate& certificate = certificates[m];
        numbers.insert(numbers.end(), {certificate.energy, certificate.gap, certificate.relative_bound()});
      }
      if (exact) std::ranges::copy(rates.add(field, m, errors[m]), std::back_inserter(numbers));
      table += row(path, field, m, numbers);
    }
  }
  write_file(arguments.output(), table);
}

}  // namespace

int main(int argc, char** argv) {
  return run_tool(
      {"errnorm",
       "Give the relative errors of fields against a reference field or formulas, or a bound that needs neither, as "
       "CSV.",
       {{"fields", "FILE", "The fields to measure (default: standard input)", Option::Use::repeatable},
        {"--reference", "FILE", "A finer solution of the same problem; its mesh and order may be unrelated"},
        {"--exact", "FORMULA", "The solution in x, y and F, once for each unknown; adds the rates from file to file",
         Option::Use::repeatable},
        {"--bound", "",
         "In anti-plane shear, add the Prager-Synge bound on the energy error: energy, gap and rel_bound"},
        model_filter_option(),
        case_filter_option(),
        threads_option(),
        output_option()},
       {"errnorm --reference finer.msh field.msh finer.msh", "errnorm --bound field.msh"},
       run},
      argc, argv);
}
