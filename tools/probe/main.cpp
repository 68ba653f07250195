#include <notchkit/antiplane/solver.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/cli/field_input.hpp>
#include <notchkit/cli/tool.hpp>
#include <notchkit/io/tables.hpp>

using namespace notchkit;

namespace {

void check_usage(const Arguments& arguments) {
  const auto modes = std::ranges::count_if(std::array{"--summary", "--phi", "--at", "--line", "--boundary"},
                                           [&](const char* mode) { return arguments.has(mode); });
  if (modes != 1) throw InputError("give one of --summary, --phi, --at, --line and --boundary");
  arguments.require_for("--summary", {"--nominal", "--j-radius", "--sed-radius", "--critical-distance"});
  arguments.exclude("--samples", {"--summary", "--at"});
}

void run(const Arguments& arguments) {
  check_usage(arguments);
  const int samples = arguments.integer("--samples", 2, limits::samples).value_or(200);
  const std::optional<double> phi = arguments.quantity("--phi", Dimension::angle);
  const std::vector<Vec2> points = arguments.points("--at");
  const std::vector<Vec2> line = arguments.points("--line", 2);
  const SummaryOptions options{arguments.positive("--nominal", Dimension::stress),
                               arguments.positive("--j-radius", Dimension::length),
                               arguments.positive("--sed-radius", Dimension::length),
                               arguments.positive("--critical-distance", Dimension::length)};

  Field field = read_solved_field(arguments.input());
  for (const Vec2 tip : arguments.points("--tip")) {
    const std::optional<Vec2> before = field.tip;
    set_tip(field, tip);
    if (field.tip == before) continue;
    for (Solution& solution : field.solutions) solution.record.error = not_a_number;  // it was for the other tip
  }
  warn_beyond_data(field);
  if (arguments.has("--summary")) {
    if (!field.tip) warn("the field has no tip, so the columns that need one are nan; set one with --tip X,Y");
    write_file(arguments.output(), summary_table(field, chosen_solutions(field, arguments), options));
    return;
  }
  keep_chosen_solutions(field, arguments);
  const Sampler sampler(field.space);
  std::vector<Station> stations;
  if (phi) stations = sampler.ray(field.require_tip(), direction(*phi), samples);
  if (!line.empty()) stations = segment_stations(line[0], line[1], samples);
  if (const std::optional<std::string> name = arguments.text("--boundary"))
    stations = boundary_stations(field.mesh(), *name, samples);
  for (const Vec2 point : points) stations.push_back({field.tip ? norm(point - *field.tip) : not_a_number, point});
  write_file(arguments.output(), station_table(field, sampler, stations, !arguments.has("--no-displacement")));
}

}  // namespace

int main(int argc, char** argv) {
  return run_tool(
      {"probe",
       "Give stress, strain and displacement at points and along lines, or the notch quantities, as CSV in SI units.",
       {input_option("A solved field"),
        {"--summary", "", "One row per model: maxima, tip values, distances, concentration factors, J and K3"},
        {"--phi", "DEG", "The line from the tip at this angle to the x axis, with points clustered at the tip"},
        {"--at", "X,Y", "A point; may be repeated", Option::Use::repeatable},
        {"--line", "X0,Y0,X1,Y1", "The line between two points"},
        {"--boundary", "NAME", "A named boundary, with the body on the left; r is the arc length"},
        {"--samples", "N", "The points on a line or boundary (default: 200)"},
        {"--no-displacement", "", "Leave u as nan, which saves a linear solve per model"},
        {"--tip", "X,Y", "The tip, in place of the file's"},
        {"--nominal", "S", "The nominal stress of Kt_gross (default: the force through the body over its width)"},
        {"--j-radius", "R", "The outer radius of the domain of J and K3 (default: 0.8 of the largest)"},
        {"--sed-radius", "R", "Give SED, the mean strain energy density within R of the tip"},
        {"--critical-distance", "L", "Give T_point, which is T23 at L/2, and T_line, its mean over 2L"},
        model_filter_option(),
        threads_option(),
        output_option()},
       {"probe --summary --critical-distance 2mm field.msh", "probe --phi 0 --samples 50 --model NLS2 field.msh",
        "probe --at 0.6,0.5 --at 0.7,0.5 field.msh"},
       run},
      argc, argv);
}
