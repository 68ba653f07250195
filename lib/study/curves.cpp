#include <notchkit/base/csv.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/study/figure_set.hpp>

#include <set>
#include <utility>

namespace notchkit {
namespace {

constexpr int most_curves = 8;  // style.gp has as many line types
constexpr int most_chart_panels = 12;

/// The cases of each curve by their abscissae. A curve's key has all else that its cases have.
using Curves = std::map<CaseKey, std::map<double, const CaseResult*>>;

/// The first number that all the keys have, and that varies.
std::optional<CaseParameter> first_varied(const std::vector<CaseKey>& keys) {
  for (const CaseParameter& parameter : varied_parameters(keys)) {
    if (parameter.is_number() && std::ranges::all_of(keys, [&](const CaseKey& key) { return parameter.is_set(key); }))
      return parameter;
  }
  return std::nullopt;
}

void add_point(Curves& curves, CaseKey key, const CaseParameter& axis, const CaseResult& result) {
  const double x = axis.get(key).value_or(0);
  axis.put(key, std::nullopt);
  curves[key][x] = &result;
}

/// Keeps evenly spread curves, and returns a sentence that says so if some go.
std::string thin_out(Curves& curves) {
  const int all = count(curves);
  const int stride = (all + most_curves - 1) / most_curves;
  for (int index = 0; auto& curve : std::exchange(curves, {})) {
    if (index++ % stride == 0) curves.insert(std::move(curve));
  }
  return stride > 1 ? fmt::format(" These are {} of the {} curves.", curves.size(), all) : "";
}

std::string axis_label(const CaseParameter& axis) {
  return std::string(trim(axis.description + " " + symbol_of(axis, Notation::gnuplot))) +
         shown_unit(axis.dimension).suffix();
}

/// A case that failed leaves a gap.
std::string values_of(const CaseResult& result, const std::string& model, const std::vector<std::string>& columns) {
  return data_line(result.summary, result.is_done() ? result.summary.rows_of(model).at(0) : TextTable::Row(), columns);
}

std::string curve_data(const Curves& curves, const CaseParameter& axis, const std::string& model,
                       const std::vector<Shown>& distances) {
  std::string data = fmt::format("# x, the peak stress and strain{}; one block per curve\n",
                                 distances.empty() ? "" : ", " + join(columns_of(distances), " "));
  for (const auto& [key, points] : curves) {
    for (const auto& [x, result] : points) {
      std::vector<Shown> quantities = result->entry.presentation->maxima;
      quantities.insert(quantities.end(), distances.begin(), distances.end());
      data +=
          fmt::format("{} {}", x / shown_unit(axis.dimension).scale, values_of(*result, model, columns_of(quantities)));
    }
    data += "\n\n";
  }
  return data;
}

/// One sweep's chart: a panel per analysis, model and load case, and per boundary if it is of the notches. All have
/// the same curves.
class Chart {
 public:
  Chart(const FigureSet& set, const Sweep& sweep)
      : set_(&set), unit_length_(sweep.chart.relative_to), is_of_notches_(set.plan->charts_notches(sweep)) {
    const std::set<CaseKey> members(sweep.cases.begin(), sweep.cases.end());
    std::vector<CaseKey> keys;
    for (const CaseResult& result : *set.results) {
      if (!members.contains(result.entry.key)) continue;
      results_.push_back(&result);
      keys.push_back(relative(result.entry.key));
    }
    common_ = common_values(keys);
    const std::optional<CaseParameter> against = sweep.chart.against ? sweep.chart.against : first_varied(keys);
    if (!against || results_.empty()) return;
    axis_ = *against;
    quantity_ = choose_quantity(sweep.chart.quantity);
    for (int i = 0; i < count(keys); ++i) add_point(panel_of(*results_[i]), keys[i], axis_, *results_[i]);
  }

  [[nodiscard]] bool is_empty() const { return panels_.empty(); }

  Figure write(const std::string& name) && {
    std::string note;
    int all_panels = 0;
    std::string data = "# x value; one block per curve, panel by panel\n";
    std::vector<std::string> panel_titles;
    std::vector<std::string> curve_titles;
    std::vector<double> panel_ends;
    for (auto& [analysis, curves] : panels_) {
      note = std::max(note, thin_out(curves));
      for (const auto& [model, boundary] : subjects(curves)) {
        if (++all_panels > most_chart_panels) continue;
        for (const auto& [key, points] : curves) {
          curve_titles.push_back(curve_title(key));
          for (const auto& [x, result] : points)
            data += fmt::format("{} {}", x / x_scale(), value(*result, model, boundary));
          data += "\n\n";
        }
        panel_titles.push_back(
            boundary.empty() ? fmt::format("{}, {}", analysis, model)
                             : fmt::format("{}{}: {}", panels_.size() > 1 ? analysis + ", " : "", model, boundary));
        panel_ends.push_back(count(curve_titles));
      }
    }
    if (all_panels == 0) return {};
    if (is_of_notches_) note += " Each point is the highest hot spot of its boundary.";
    if (all_panels > most_chart_panels)
      note += fmt::format(" These are {} of the {} panels.", most_chart_panels, all_panels);
    GnuplotSettings settings;
    settings.set("panel_titles", panel_titles);
    settings.set("panel_ends", panel_ends);
    settings.set("curve_titles", curve_titles);
    settings.set("x_label", unit_length_ && is_relative(axis_) ? symbol_of(axis_, Notation::gnuplot) + "/" +
                                                                     symbol_of(*unit_length_, Notation::gnuplot)
                                                               : axis_label(axis_));
    settings.set("y", std::vector{quantity_});
    write_file(set_->folder.parent_path() / (name + ".csv"), table());
    write_file(set_->folder / (name + ".dat"), data);
    write_file(set_->folder / (name + ".settings"), settings.text());
    const std::string subject = key_label(common_.geometry(), Notation::plain, unit_length_);
    return {name, fmt::format("{}{}.{}", quantity_.column, subject.empty() ? "" : " for " + subject, note), "chart",
            name + ".csv"};
  }

 private:
  [[nodiscard]] const TextTable& source(const CaseResult& result) const {
    return is_of_notches_ ? result.notches : result.summary;
  }

  /// The model and the boundary of each panel.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> subjects(const Curves& curves) const {
    std::vector<std::pair<std::string, std::string>> all;
    for (const std::string& model : set_->curve_models) {
      if (!is_of_notches_) all.emplace_back(model, "");
      for (const auto& [key, points] : is_of_notches_ ? curves : Curves()) {
        for (const auto& [x, result] : points) {
          for (const TextTable::Row& row : result->notches.rows_of(model)) {
            const std::pair subject(model, result->notches.text(row, "boundary"));
            if (std::isfinite(result->notches.number(row, quantity_.column)) && std::ranges::count(all, subject) == 0)
              all.push_back(subject);
          }
        }
      }
    }
    return all;
  }

  /// The notches are listed from the highest down. A case without that one leaves a gap.
  [[nodiscard]] std::string value(const CaseResult& result, const std::string& model,
                                  const std::string& boundary) const {
    for (const TextTable::Row& row : source(result).rows_of(model)) {
      if (!is_of_notches_ || result.notches.text(row, "boundary") == boundary)
        return data_line(source(result), row, {quantity_.column});
    }
    return "NaN\n";
  }

  [[nodiscard]] bool is_relative(const CaseParameter& parameter) const {
    return unit_length_ && parameter.dimension == Dimension::length;
  }
  [[nodiscard]] double x_scale() const { return shown_unit(axis_.dimension).scale; }
  [[nodiscard]] std::string column_name(const CaseParameter& parameter) const {
    return parameter.name + (unit_length_ && is_relative(parameter) ? "/" + unit_length_->name : "");
  }
  [[nodiscard]] std::string curve_title(CaseKey key) const {
    key.analysis.reset();
    return key_label(key.without(common_), Notation::gnuplot, unit_length_);
  }

  /// The whole key, with its lengths divided by the unit one. Twelve digits let equal ratios meet.
  [[nodiscard]] CaseKey relative(const CaseKey& own) const {
    CaseKey key = own.merged(set_->plan->study.fixed);
    if (!unit_length_) return key;
    const double unit = unit_length_->get(key).value_or(1);
    unit_length_->put(key, std::nullopt);
    for (const CaseParameter& parameter : case_parameters(key)) {
      if (!is_relative(parameter)) continue;
      if (const std::optional<double> length = parameter.get(key))
        parameter.put(key, parse_quantity(fmt::format("{:.12g}", *length / unit)));
    }
    return key;
  }

  [[nodiscard]] Shown choose_quantity(const std::optional<std::string>& wanted) const {
    const auto has_values = [&](const std::string& column) {
      return std::ranges::any_of(results_, [&](const CaseResult* result) {
        return !source(*result).rows.empty() && std::isfinite(source(*result).number(source(*result).rows[0], column));
      });
    };
    for (const std::string& column :
         wanted ? std::vector{*wanted} : std::vector<std::string>{"Kt", "T_peak", "Kt_net", "Kt_gross", "J"}) {
      for (const CaseResult* result : wanted || has_values(column) ? results_ : std::vector<const CaseResult*>()) {
        for (const Shown& shown : is_of_notches_ ? notch_numbers() : result->entry.presentation->numbers) {
          if (same_name(shown.column, column)) return shown;
        }
      }
    }
    return results_[0]->entry.presentation->maxima[0];
  }

  Curves& panel_of(const CaseResult& result) {
    const std::string& analysis = result.entry.presentation->analysis;
    const auto found = std::ranges::find(panels_, analysis, &Panel::analysis);
    return (found != panels_.end() ? *found : panels_.emplace_back(Panel{analysis, {}})).curves;
  }

  [[nodiscard]] std::string table() const {
    std::vector<CaseKey> keys;
    keys.reserve(results_.size());
    for (const CaseResult* result : results_) keys.push_back(relative(result->entry.key));
    const std::vector<CaseParameter> varied = varied_parameters(keys);
    TextTable::Row heading{"model"};
    for (const CaseParameter& parameter : varied) heading.push_back(column_name(parameter));
    heading.push_back(quantity_.column);
    TextTable::Row last = is_of_notches_ ? split("case,notch,boundary", ',') : TextTable::Row();
    if (last.empty() && set_->plan->study.problem.problem.has_cases()) last = {"case"};
    heading.insert(heading.end(), last.begin(), last.end());
    std::string text = csv_line(heading);
    for (int i = 0; i < count(keys); ++i) {
      const TextTable& summary = source(*results_[i]);
      for (const TextTable::Row& row : summary.rows) {
        TextTable::Row cells{summary.text(row, "model")};
        for (const CaseParameter& parameter : varied) cells.push_back(parameter.value(keys[i]));
        cells.push_back(format_number(summary.number(row, quantity_.column)));
        for (const std::string& column : last) cells.push_back(summary.text(row, column));
        text += csv_line(cells);
      }
    }
    return text;
  }

  struct Panel {
    std::string analysis;
    Curves curves;
  };

  const FigureSet* set_;
  std::optional<CaseParameter> unit_length_;
  bool is_of_notches_;
  CaseParameter axis_ = {};
  std::vector<const CaseResult*> results_;
  CaseKey common_;
  Shown quantity_;
  std::vector<Panel> panels_;
};

}  // namespace

void add_curves(FigureSet& set) {
  const Plan& plan = *set.plan;
  const std::optional<CaseParameter> axis = first_varied(plan.study.cases);
  if (!axis || !(plan.shows(FigureKind::maxima) || plan.shows(FigureKind::distances))) return;
  Curves curves;
  for (const CaseResult& result : *set.results) add_point(curves, result.entry.key, *axis, result);
  const std::string note = thin_out(curves);
  std::vector<std::string> titles;
  for (const auto& [key, points] : curves)
    titles.push_back(key == CaseKey() ? "" : case_label(plan, key, Notation::gnuplot));
  const Presentation& first = plan.first_presentation();
  for (int m = 0; m < count(set.curve_models); ++m)
    write_file(set.folder / fmt::format("curves{}.dat", m + 1),
               curve_data(curves, *axis, set.curve_models[m], first.distances));
  std::set<std::string> components;
  for (const Case& entry : plan.cases) components.insert(entry.presentation->is_papers ? "23" : "1");
  set.settings.set("peak_component", join({components.begin(), components.end()}, " or "));
  set.settings.set("curve_models", set.curve_models);
  set.settings.set("curve_titles", titles);
  set.settings.set("curve_axis", axis_label(*axis));
  set.settings.set("axis_is_angle", axis->dimension == Dimension::angle ? 1 : 0);
  if (plan.shows(FigureKind::maxima)) set.add(FigureKind::maxima, "The largest stress and strain in the body." + note);
  if (!plan.shows(FigureKind::distances) || !plan.has_tip || first.distances.empty()) return;
  set.add(FigureKind::distances,
          "The distances from the tip at which T23 falls to 200 MPa (DT2) and 300 MPa (DT3), and e23 to 0.01 (DE1). "
          "A curve has a gap where its distance is infinite." +
              note);
}

void add_charts(FigureSet& set) {
  const Study& study = set.plan->study;
  std::map<std::string, int> uses;
  for (const Sweep& sweep : study.sweeps) {
    // The paper's figures have no chart, and the maxima show as much.
    const bool is_usual =
        study.sweeps.size() > 1 || !set.plan->first_presentation().is_papers || !study.parameters.empty();
    if (!is_usual && !sweep.chart.is_asked_for && study.figures.kinds.empty()) continue;
    Chart chart(set, sweep);
    if (chart.is_empty()) continue;
    const std::string name = "chart" + (sweep.cases[0].shape ? "_" + sweep.cases[0].shape.value_or("") : "");
    const int use = ++uses[name];
    const Figure figure = std::move(chart).write(use > 1 ? name + std::to_string(use) : name);
    if (!figure.name.empty()) set.figures.push_back(figure);
  }
}

}  // namespace notchkit
