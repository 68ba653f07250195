#include <notchkit/study/presentation.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/physics/registry.hpp>

namespace notchkit {
namespace {

/// The columns that each part of a report shows, as far as the analysis has them.
constexpr std::string_view field_columns = "T1 mises";
constexpr std::string_view maxima_columns = "T1_max e1_max";
constexpr std::string_view overview_columns = "T1_max mises_max e1_max Kt_gross Kt_net";
constexpr std::string_view reported_columns =
    "T1_max mises_max e1_max Kt_gross Kt_net error gradient torque twist J K1 K2 K3 SED T_point T_line opening";

/// The same for the paper's analysis.
constexpr std::string_view papers_field_columns = "T23 e23";
constexpr std::string_view papers_maxima_columns = "T23_max e23_max";
constexpr std::string_view papers_overview_columns = "T23_max e23_max DT2 DT3";
constexpr std::string_view papers_reported_columns =
    "T23_max e23_max DT2 DT3 DE1 Kt_gross Kt_net T23_max_error J K3 SED T_point T_line";
constexpr std::string_view papers_distance_columns = "DT2 DT3 DE1";

Shown shown(const Quantity& quantity) {
  constexpr int digits_of_an_estimate = 2;
  Shown result{std::string(quantity.name), {std::string(quantity.unit)}};
  if (quantity.unit == quantity::t1_max.unit) result.unit = shown_unit(Dimension::stress);
  if (quantity.name.ends_with(quantity::error.name)) result.digits = digits_of_an_estimate;
  return result;
}

std::vector<Shown> pick(const std::vector<Quantity>& quantities, std::string_view names) {
  std::vector<Shown> picked;
  for (const std::string& name : split(names, ' ')) {
    const auto found = std::ranges::find(quantities, name, &Quantity::name);
    if (found != quantities.end()) picked.push_back(shown(*found));
  }
  return picked;
}

/// Of stresses and strains, the plain numbers are the strains.
std::vector<Shown> with_strain_in_percent(std::vector<Shown> quantities) {
  for (Shown& quantity : quantities) {
    if (quantity.unit.name.empty()) quantity.unit = {"%", 1e-2};
  }
  return quantities;
}

/// Its tables have the columns that its results turn out to have.
Presentation present_solid() {
  const std::vector<Quantity>& summary = find_analysis("plane-strain").summary_columns();
  Presentation result{"solid", {"model"}, {"model"}};
  result.maxima = with_strain_in_percent(pick(summary, maxima_columns));
  result.overview = pick(summary, overview_columns);
  result.reported = result.numbers = pick(summary, "T1_max T3_min mises_max e1_max Kt_gross Kt_net error");
  return result;
}

Presentation present(const Analysis& analysis) {
  const std::vector<Quantity>& summary = analysis.summary_columns();
  const bool is_papers = &analysis == &find_analysis(first_analysis);
  Presentation result{analysis.traits().name, names_of(summary), names_of(analysis.point_columns()), is_papers};
  result.fields =
      with_strain_in_percent(pick(analysis.point_columns(), is_papers ? papers_field_columns : field_columns));
  result.maxima = with_strain_in_percent(pick(summary, is_papers ? papers_maxima_columns : maxima_columns));
  result.distances = pick(summary, papers_distance_columns);
  result.overview = pick(summary, is_papers ? papers_overview_columns : overview_columns);
  result.reported = pick(summary, is_papers ? papers_reported_columns : reported_columns);
  for (const Quantity& quantity : summary) {
    if (quantity.name != quantity::model.name && quantity.name != quantity::status.name)
      result.numbers.push_back(shown(quantity));
  }
  return result;
}

}  // namespace

std::string Shown::axis_label() const {
  constexpr std::string_view peak = "_max";
  const bool is_peak = column.ends_with(peak);
  const std::string name = column.substr(0, column.size() - (is_peak ? peak.size() : 0));
  // T23 has the subscript 23, and Kt_net has net.
  const std::size_t end = name.find_first_of("_0123456789") == 1 ? 1 : name.find('_');
  const std::string subscript =
      end == std::string::npos ? "" : std::string(trim(replace_all(name.substr(end), "_", " ")));
  return (is_peak ? "max " : "") + name.substr(0, end) + (subscript.empty() ? "" : "_{" + subscript + "}") +
         replace_all(unit.suffix(), "^", "\\^");
}

const std::vector<Shown>& notch_numbers() {
  static const std::vector<Shown> numbers = [] {
    std::vector<Shown> all{{"Kt"}, {"e_amplitude"}, {"gradient", {"1/m"}}, {"SED", {"J/m^3"}}};
    for (const std::string& name :
         split("T_peak mises nominal T_point T_line T_amplitude T_mean T_residual mises_amplitude mises_mean", ' '))
      all.push_back({name, shown_unit(Dimension::stress)});
    return all;
  }();
  return numbers;
}

const Presentation& presentation_of(std::string_view analysis) {
  static const Presentation solid = present_solid();
  if (analysis == solid.analysis) return solid;
  static const std::map<const Analysis*, Presentation> presentations = [] {
    std::map<const Analysis*, Presentation> result;
    for (const Analysis* each : all_analyses()) result.emplace(each, present(*each));
    return result;
  }();
  return presentations.at(&find_analysis(analysis));
}

}  // namespace notchkit
