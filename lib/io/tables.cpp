#include <notchkit/io/tables.hpp>

#include <notchkit/antiplane/displacement.hpp>
#include <notchkit/antiplane/singularities.hpp>
#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>

namespace notchkit {
namespace {

std::vector<std::pair<const char*, double>> named_values(const Summary& s) {
  return {{"T23_max", s.t23_max},
          {"e23_max", s.e23_max},
          {"x_max", s.peak_point.x},
          {"y_max", s.peak_point.y},
          {"T23_tip", s.t23_tip},
          {"e23_tip", s.e23_tip},
          {"DT2", s.dt2},
          {"DT3", s.dt3},
          {"DE1", s.de1},
          {"T23_max_error", s.t23_max_error},
          {"T_max", s.t_max},
          {"Kt_gross", s.kt_gross},
          {"Kt_net", s.kt_net},
          {"T_neuber", s.t_neuber},
          {"e_neuber", s.e_neuber},
          {"T_glinka", s.t_glinka},
          {"e_glinka", s.e_glinka},
          {"J", s.j},
          {"J_radius", s.j_radius},
          {"J_error", s.j_error},
          {"K3", s.k3},
          {"lambda", s.lambda},
          {"SED", s.sed},
          {"T_point", s.t_point},
          {"T_line", s.t_line}};
}

}  // namespace

std::string station_table(const Field& field, const Sampler& sampler, const std::vector<Station>& stations,
                          bool with_displacement) {
  const std::vector<Values> displacements = with_displacement ? recover_displacements(field) : std::vector<Values>();
  std::string table = "model,r,x,y,A,T13,T23,e13,e23,u\n";
  std::vector<Vec2> outside;
  for (int m = 0; m < count(field.solutions); ++m) {
    const Solution& solution = field.solutions[m];
    const Body body = field.body(solution);
    const bool is_sharp = sharp_tip(field, find_singularities(field, body)).has_value();
    for (const Station& station : stations) {
      const Site site = sampler.at(station);
      if (!site.is_inside() && m == 0) outside.push_back(station.point);
      const bool singular = is_sharp && station.point == field.tip;
      if (singular) warn("the tip is sharp, so stress and strain do not exist there and are given as nan");
      const Vec2 stress = singular ? Vec2{not_a_number, not_a_number} : site.stress(solution.airy);
      const Vec2 strain = std::isnan(stress.x) ? stress : body.law(field.mesh(), site.cell).strain(stress);
      table += csv_line(
          with_numbers({solution.model.name},
                       {station.r, station.point.x, station.point.y, site.value(solution.airy), stress.x, stress.y,
                        strain.x, strain.y, with_displacement ? site.value(displacements[m]) : not_a_number}));
    }
  }
  if (!outside.empty()) {
    warn(fmt::format("{} of {} points are outside the body, the first at ({}, {}); their rows have nan", outside.size(),
                     stations.size(), outside[0].x, outside[0].y));
  }
  return table;
}

std::vector<std::string> summary_columns() {
  std::vector<std::string> columns{"model"};
  for (const auto& [name, value] : named_values({})) columns.emplace_back(name);
  columns.emplace_back("status");
  return columns;
}

std::string summary_table(const Field& field, const std::vector<int>& chosen, const SummaryOptions& options) {
  const std::vector<Summary> summaries = summarise(field, chosen, options);
  std::string table = csv_line(summary_columns());
  for (int i = 0; i < count(chosen); ++i) {
    const Solution& solution = field.solutions[chosen[i]];
    std::vector cells{solution.model.name};
    for (const auto& [name, value] : named_values(summaries[i])) cells.push_back(format_number(value));
    // "converged" is kept for a result that met an accuracy; a solve on a given mesh has no estimate.
    const bool estimated = !std::isnan(solution.record.error);
    cells.push_back(estimated ? status_names().at(static_cast<int>(solution.record.status)) : "unestimated");
    table += csv_line(cells);
  }
  return table;
}

}  // namespace notchkit
