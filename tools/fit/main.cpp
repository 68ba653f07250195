#include <notchkit/base/error.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/plotting.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/cli/tool.hpp>
#include <notchkit/fitting/results.hpp>
#include <notchkit/material/formulas.hpp>
#include <notchkit/material/parameters.hpp>

using namespace notchkit;

namespace {

/// Parses an option's text, and names the option in any error.
template <class Parse>
auto parsed(const Arguments& arguments, const std::string& option, Parse parse) {
  const std::optional<std::string> text = arguments.text(option);
  return text ? std::optional(at_place(option, [&] { return parse(*text); })) : std::nullopt;
}

/// An area always has its unit: nobody means 20 m² by `--area 20`.
double parse_size(const std::string& text, ChannelKind measure) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789.,+-eE "), text.size());
  const double number = parse_positive(text.substr(0, digits));
  if (digits < text.size()) return number * require_test_unit(text.substr(digits), measure).value;
  const bool is_area = measure == ChannelKind::area;
  if (number >= (is_area ? 0.1 : 1))
    throw InputError("{0} would be {0} {1}; add the unit, as in {0}m{1}", excerpt(text), is_area ? "m2" : "m");
  return number;
}

double parse_strain(const std::string& text) {
  if (text.ends_with('%')) return parse_positive(text.substr(0, text.size() - 1)) / 100;
  const double strain = parse_positive(text);
  if (strain >= 1) throw InputError("{0} would be {1:g} %; write {0}% if that is meant", excerpt(text), 100 * strain);
  return strain;
}

ColumnChoice column_choice(const Arguments& arguments, const std::string& word, ChannelKind measure) {
  return {arguments.text("--" + word + "-column"),
          parsed(arguments, "--" + word + "-unit",
                 [&](const std::string& text) { return require_test_unit(text, measure); })};
}

TestSettings test_settings(const Arguments& arguments) {
  arguments.exclude("--stress-column", {"--force-column"});
  arguments.exclude("--strain-column", {"--length-column"});
  return {parsed(arguments, "--test",
                 [](const std::string& text) { return TestKind(require_name(text, test_names, "test")); }),
          column_choice(arguments, "stress", ChannelKind::stress),
          column_choice(arguments, "strain", ChannelKind::strain),
          column_choice(arguments, "force", ChannelKind::force),
          column_choice(arguments, "length", ChannelKind::length),
          column_choice(arguments, "lateral", ChannelKind::strain),
          parsed(arguments, "--area", [](const std::string& text) { return parse_size(text, ChannelKind::area); }),
          parsed(arguments, "--gauge-length",
                 [](const std::string& text) { return parse_size(text, ChannelKind::length); }),
          arguments.text("--sheet")};
}

std::optional<TypedLaw> typed_law(const Arguments& arguments, bool is_wanted) {
  TypedLaw law{{"formula", {}, {}}, {}};
  for (const std::string& key : formula_keys) {
    if (const std::optional<std::string> text = arguments.text("--" + key)) law.spec.formulas[key] = trim(*text);
  }
  if (!is_wanted) {
    if (law.spec.formulas.empty() && !arguments.has("--start") && !arguments.has("--fix")) return std::nullopt;
    throw InputError("--sigma, --sigma1, --energy, --start and --fix need --law formula");
  }
  if (law.spec.formulas.empty()) throw InputError("--law formula needs --sigma or --energy");
  if (has_bulk_formula(law.spec) && arguments.has("--nu"))
    throw InputError("--nu has no effect, as the formulas give the change of volume; set a constant with --fix");
  const std::vector<std::string> constants = constants_of(law.spec);
  for (const std::string option : {"--start", "--fix"}) {
    for (const std::string& text : arguments.all(option)) {
      const std::vector<std::string> parts = split(text, '=');
      const std::string name(parts.empty() ? "" : trim(parts[0]));
      if (parts.size() != 2 || std::ranges::count(constants, name) == 0)
        throw InputError("{} {}: give NAME=VALUE for one of: {}", option, excerpt(text), join(constants, ", "));
      if (!law.spec.parameters.emplace(name, at_place(option, [&] { return parse_constant(parts[1]); })).second)
        throw InputError("{} is given twice", name);
      if (option == "--fix") law.fixed.push_back(name);
    }
  }
  return law;
}

FitSettings fit_settings(const Arguments& arguments) {
  std::vector<std::string> laws = formula_laws;
  laws.insert(laws.end(), {"table", "formula"});
  const std::optional<double> nu = arguments.quantity("--nu");
  if (nu) at_place("--nu", [&] { check_poisson_ratio(*nu); });
  const std::optional<std::string> law =
      parsed(arguments, "--law", [&](const std::string& text) { return laws[require_name(text, laws, "law")]; });
  return {law, nu, parsed(arguments, "--max-strain", parse_strain), arguments.has("--free-modulus"),
          typed_law(arguments, law == "formula")};
}

std::string parse_name(const std::string& text) {
  std::string name(trim(decode_text(text)));
  if (name.empty() || name.size() > 120 || std::ranges::any_of(name, [](unsigned char c) { return c < ' '; }))
    throw InputError("a name is one line of 1 to 120 bytes");
  return name;
}

std::vector<NamedRecord> read_records(std::vector<std::string> paths, const TestSettings& settings) {
  if (paths.empty()) paths.emplace_back("-");
  if (count(paths) > most_specimens) throw InputError("at most {} files can be fitted together", most_specimens);
  std::vector<NamedRecord> records;
  for (const std::string& path : paths) {
    const std::string bytes = read_bytes(path, test_byte_limit);
    const std::string name = input_name(path);
    for (TestRecord& test : at_place(name, [&] { return parse_test_records(bytes, settings); })) {
      std::string place = name + test.place;
      records.push_back({std::move(place), std::move(test)});
    }
  }
  return records;
}

void run(const Arguments& arguments) {
  const FitSettings settings = fit_settings(arguments);
  const std::string name = parsed(arguments, "--name", parse_name).value_or("fitted");
  const std::optional<std::string> plot = arguments.text("--plot");
  if (plot) at_place("--plot", [&] { check_figure_path(*plot); });
  const MaterialFit material = fit_material(read_records(arguments.all("input"), test_settings(arguments)), settings);
  if (plot) draw_figure(*plot, {1200, 640}, plot_script(material, name));
  write_file(arguments.output(),
             arguments.has("--summary") ? summary_text(material, name) : materials_text(material, name));
  for (const std::string& line : report_lines(material)) report(line);
  for (const std::string& line : warning_lines(material)) warn(line);
}

std::vector<Option> options() {
  return {
      {"input", "FILE", "Tests of one material, as the machine saved them: text or .xlsx (default: standard input)",
       Option::Use::repeatable},
      {"--law", "LAW",
       "ramberg-osgood, power, strain-limiting, linear, table or formula (default: the best of the first four, or a "
       "table if none fits)"},
      {"--sigma", "FORMULA", "Of --law formula: the shear compliance, in t, p and the constants to be fitted"},
      {"--sigma1", "FORMULA", "Its bulk compliance (default: as for the other laws)"},
      {"--energy", "FORMULA", "Its complementary energy, in place of those two"},
      {"--start", "NAME=VALUE", "A constant's first guess (default: from the data, for mu, G, E, K, nu and tau...)",
       Option::Use::repeatable},
      {"--fix", "NAME=VALUE", "A constant that is not fitted", Option::Use::repeatable},
      {"--free-modulus", "", "Let a formula's modulus stray from the measured one (default: by at most 5%)"},
      {"--nu", "NU", "Poisson's ratio (default: fitted to a column of lateral strain, else 0.3)"},
      {"--name", "NAME", "The name of the model (default: fitted)"},
      {"--max-strain", "STRAIN",
       "The end of the fitted range, such as 0.01 or 1% (default: 2%, or twice the strain at Rp0.2)"},
      {"--summary", "", "Write CSV with E, Rp02, Rm, the misfit and the parameters, in place of the materials file"},
      {"--plot", "FILE", "Draw the data, the range used, the fit and the residual in FILE.png, .pdf or .svg"},
      {"--test", "KIND", "tension, compression or shear (default: by the headings and signs)"},
      {"--sheet", "NAME", "The sheet of a workbook (default: every sheet that holds a curve)"},
      {"--area", "A", "The specimen's cross-section, such as 20mm2 (default: from the file)"},
      {"--gauge-length", "L", "The length that the travel is measured over (default: from the file)"},
      {"--stress-column", "COLUMN", "A heading, or a number from 1 (default: by the headings)"},
      {"--strain-column", "COLUMN", "The same for the strain"},
      {"--force-column", "COLUMN", "The same for the force, in place of a stress"},
      {"--length-column", "COLUMN", "The same for the travel, in place of a strain"},
      {"--lateral-column", "COLUMN", "The same for the lateral strain"},
      {"--stress-unit", "UNIT", "Such as MPa or ksi, where the file gives none"},
      {"--strain-unit", "UNIT", "1, percent, mm/m or microstrain"},
      {"--force-unit", "UNIT", "Such as N, kN or lbf"},
      {"--length-unit", "UNIT", "Such as mm, um or in"},
      {"--lateral-unit", "UNIT", "As for the strain"},
      output_option()};
}

}  // namespace

int main(int argc, char** argv) {
  return run_tool(
      {"fit",
       "Fit a law to the file of a tension, compression or shear test, and write a materials file for solve.",
       options(),
       {"fit examples/tutorial/tensile-test.csv --law ramberg-osgood --nu 0.3 --name steel -o steel.yaml",
        "fit examples/tutorial/tensile-test.csv --summary --plot fit.png"},
       run},
      argc, argv);
}
