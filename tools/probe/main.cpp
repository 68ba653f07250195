#include <notchkit/base/error.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/cli/field_input.hpp>
#include <notchkit/cli/tool.hpp>
#include <notchkit/formats/tables/tables.hpp>
#include <notchkit/plane/notch_table.hpp>
#include <notchkit/plane/peak_table.hpp>
#include <notchkit/plane/samples.hpp>
#include <notchkit/plane/summary.hpp>
#include <notchkit/solving/setup.hpp>

using namespace notchkit;

namespace {

void check_usage(const Arguments& arguments) {
  const auto modes =
      std::ranges::count_if(std::array{"--summary", "--notches", "--peaks", "--phi", "--at", "--line", "--boundary"},
                            [&](const char* mode) { return arguments.has(mode); });
  if (modes != 1) throw InputError("give one of --summary, --notches, --peaks, --phi, --at, --line and --boundary");
  arguments.require_for("--summary", {"--j-radius"});
  arguments.require_for("--notches", {"--section"});
  for (const char* option : {"--nominal", "--sed-radius", "--critical-distance"}) {
    if (arguments.has(option) && !arguments.has("--summary") && !arguments.has("--notches"))
      throw InputError("{} needs --summary or --notches", option);
  }
  arguments.exclude("--samples", {"--summary", "--notches", "--peaks", "--at"});
  arguments.exclude("--tip", {"--notches"});
  arguments.exclude("--section", {"--nominal"});
}

NotchOptions notch_options(const Arguments& arguments, const SummaryOptions& shared) {
  NotchOptions options{shared.nominal, shared.sed_radius, shared.critical_distance};
  const std::vector<Vec2> ends = arguments.points("--section", 2);
  for (int i = 0; i < count(ends); i += 2) options.sections.push_back({ends[i], ends[i + 1]});
  return options;
}

void move_tip(Field& field, Vec2 tip) {
  const std::optional<Vec2> before = field.tip;
  set_tip(field, tip);
  if (field.tip == before) return;
  for (Solution& solution : field.solutions) solution.record.error = not_a_number;  // it was for the other tip
}

/// Parses the options at once, and gives the stations later, when the field is there.
std::function<std::vector<Station>(const Field&, const Sampler&)> path_of(const Arguments& arguments) {
  const int samples = arguments.integer("--samples", 2, limits::samples).value_or(200);
  return [samples, phi = arguments.quantity("--phi", Dimension::angle), points = arguments.points("--at"),
          line = arguments.points("--line", 2),
          boundary = arguments.text("--boundary")](const Field& field, const Sampler& sampler) {
    if (phi) return sampler.ray(field.require_tip(), direction(*phi), samples, *phi > 0);
    if (!line.empty()) return segment_stations(line[0], line[1], samples);
    if (boundary) return boundary_stations(field.mesh(), *boundary, samples);
    std::vector<Station> stations;
    stations.reserve(points.size());
    for (const Vec2 point : points) stations.push_back({field.tip ? norm(point - *field.tip) : not_a_number, point});
    return stations;
  };
}

void run(const Arguments& arguments) {
  check_usage(arguments);
  const auto path = path_of(arguments);
  const SummaryOptions options{arguments.positive("--nominal", Dimension::stress),
                               arguments.positive("--j-radius", Dimension::length),
                               arguments.positive("--sed-radius", Dimension::length),
                               arguments.positive("--critical-distance", Dimension::length), arguments.has("--tip")};
  const NotchOptions notches = notch_options(arguments, options);

  Field field = read_solved_field(arguments.input());
  for (const Vec2 tip : arguments.points("--tip")) move_tip(field, tip);
  const Setting setting(analysis_of(field), field);
  warn_beyond_data(setting.analysis(), field);
  ResultTable table;
  std::vector<double> errors;  // by row
  if (arguments.has("--summary")) {
    const std::vector<int> chosen = chosen_solutions(field, arguments);
    table = summary_table(setting, field, chosen, options);
    for (const int index : chosen) errors.push_back(field.solutions[index].record.error);
  } else if (arguments.has("--notches")) {
    keep_chosen_solutions(field, arguments);
    table = notch_table(setting, field, notches);
    const ResultTable own_errors = with_columns(table, {"error"});
    for (const std::vector<Cell>& row : own_errors.rows) errors.push_back(std::get<double>(row[0]));
    if (arguments.has("--table") && !arguments.has("--columns")) table = without_empty_columns(table);
  } else {
    keep_chosen_solutions(field, arguments);
    const Sampler sampler(field.space);
    table = arguments.has("--peaks")
                ? peak_table(setting, field)
                : station_table(setting, field, sampler, path(field, sampler), !arguments.has("--no-displacement"));
    errors.resize(table.rows.size(), not_a_number);
  }
  if (arguments.has("--columns"))
    table = at_place("--columns", [&] { return with_columns(table, arguments.all("--columns")); });
  if (arguments.has("--summary") && arguments.has("--columns")) warn_of_missing_tip(field, table);
  write_file(arguments.output(),
             arguments.has("--table") ? as_text(table, errors, arguments.has("--summary")) : as_csv(table));
}

}  // namespace

int main(int argc, char** argv) {
  return run_tool(
      {"probe",
       "Give stress, strain and displacement at points and along lines, or the notch quantities, as CSV in SI units.",
       {input_option("A solved field"),
        {"--summary", "", "One row per model: maxima, tip values, distances, concentration factors, J and K"},
        {"--notches", "", "One row per hot spot of each notch: peak, radius, nominal stress, Kt, gradient and error"},
        {"--peaks", "", "One row per local peak, with its boundary and region"},
        {"--phi", "DEG", "The line from the tip at this angle to the x axis, with points clustered at the tip"},
        {"--at", "X,Y", "A point; may be repeated", Option::Use::repeatable},
        {"--line", "X0,Y0,X1,Y1", "The line between two points"},
        {"--boundary", "NAME", "A named boundary, with the body on the left; r is the arc length"},
        {"--samples", "N", "The points on a line or boundary (default: 200)"},
        {"--columns", "A,B,...", "Only these columns, in this order", Option::Use::repeatable},
        {"--table", "", "Aligned text in MPa and mm, rounded to the digits that the estimate supports"},
        {"--no-displacement", "", "Leave the displacement as nan, which in shear saves a linear solve per model"},
        {"--tip", "X,Y", "The tip, in place of the file's"},
        {"--nominal", "S", "The nominal stress of Kt_gross, or of each notch's Kt (default: by statics)"},
        {"--section", "X0,Y0,X1,Y1", "The section of the notches' nominal stress; of several, each takes the nearest",
         Option::Use::repeatable},
        {"--j-radius", "R", "The outer radius of the domain of J and K (default: 0.8 of the largest)"},
        {"--sed-radius", "R", "Give SED, the mean strain energy density down to the depth R below the tip or hot spot"},
        {"--critical-distance", "L",
         "Give T_point, the stress at L/2 below the tip or hot spot, and T_line, its mean over 2L"},
        model_filter_option(),
        threads_option(),
        output_option()},
       {"probe --notches --table field.msh", "probe --summary --table --critical-distance 2mm field.msh",
        "probe --phi 0 --samples 50 --model NLS2 field.msh", "probe --at 0.6,0.5 --at 0.7,0.5 field.msh"},
       run},
      argc, argv);
}
