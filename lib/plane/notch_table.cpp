#include <notchkit/plane/notch_table.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/plane/cycle_values.hpp>
#include <notchkit/plane/hot_zone.hpp>
#include <notchkit/plane/notch_values.hpp>
#include <notchkit/plane/summary.hpp>

namespace notchkit {
namespace {

constexpr Quantity notch_number{"notch", "", "number, from the highest", 0};
constexpr Quantity peak_x{"x", "m", "x of the hot spot", 5, true};
constexpr Quantity peak_y{"y", "m", "y of the hot spot", 5, true};
constexpr Quantity peak_z{"z", "m", "z of the hot spot", 5, true};
constexpr Quantity t_peak{"T_peak", "Pa", "principal stress that is largest in size"};
constexpr Quantity own_mises{"mises", "Pa", "peak von Mises stress of the notch"};
constexpr Quantity root_radius{"radius", "m", "radius of the surface", 4, true};
constexpr Quantity own_nominal{"nominal", "Pa", "nominal stress of the section"};
constexpr Quantity own_kt{"Kt", "", "T_peak over the nominal stress"};
constexpr std::array<Quantity, 4> section_ends{{{"section_x0", "m", "x of the section's start", 5, true},
                                                {"section_y0", "m", "y of the section's start", 5, true},
                                                {"section_x1", "m", "x of the section's end", 5, true},
                                                {"section_y1", "m", "y of the section's end", 5, true}}};

/// The rows of one solution.
class NotchRows {
 public:
  NotchRows(const Solved& solved, const Sampler& sampler, const Field& field, const Solution& solution,
            const NotchOptions& options)
      : solved_(&solved),
        cycle_(CycleValues::of(solved, field, solution)),
        sampler_(&sampler),
        solution_(&solution),
        options_(&options),
        peaks_(solved, notch_measures(solved.setting().analysis())) {}

  void add_to(ResultTable& table) {
    const std::vector<Notch> notches = numbered_notches(peaks_, solution_->record);
    for (const Notch& notch : notches) {
      ++number_;
      table.add(describe(notch));
    }
    for (const auto& [remark, numbers] : remarks_) {
      constexpr int most_named = 8;
      const std::vector<std::string> named(numbers.begin(), numbers.begin() + std::min(count(numbers), most_named));
      warn(fmt::format("{}notch {}{}: {}", in_case(), join(named, ", "), named == numbers ? "" : " and more", remark));
    }
    warn_of_the_rest(notches);
  }

 private:
  [[nodiscard]] std::string in_case() const { return solution_->load_case.empty() ? "" : solution_->load_case + ": "; }
  void remark(const std::string& text) { remarks_[text].push_back(std::to_string(number_)); }

  Row describe(const Notch& notch) {
    const Mesh& mesh = solved_->mesh();
    Row row;
    row[quantity::model] = solution_->model.name;
    row[quantity::load_case] = solution_->load_case;
    row[notch_number] = 1.0 * number_;
    // A peak just beside a fillet is the fillet's.
    const Side side = notch.is_sharp() ? notch.foot.side : nearest_on(mesh, notch.hollow.sides, notch.root).side;
    row[quantity::boundary] = group_name(mesh.boundary_names, mesh.groups(side));
    row[peak_x] = notch.peak.point.x;
    row[peak_y] = notch.peak.point.y;
    row[peak_z] = 0.0;
    row[root_radius] = notch.radius;
    row[quantity::status] = "singular";
    if (!notch.is_sharp()) add_peak(notch, row);
    if (!notch.is_sharp() && cycle_) cycle_->add(peaks_, notch, row);
    add_nominal(notch, row);
    if (options_->critical_distance) add_critical_stresses(notch, *options_->critical_distance, row);
    if (options_->sed_radius)
      row[quantity::sed] = crescent_energy(*solved_, notch, notch.root, notch.inward, *options_->sed_radius);
    return row;
  }

  void add_peak(const Notch& notch, Row& row) {
    const Measure& measure = peaks_.measures()[notch.measure];
    row[t_peak] = measure.sign * notch.peak.value;
    row[own_mises] = notch.mises.cell == none ? notch.peak.stress.at().mises() : notch.mises.value;
    row[quantity::gradient] = relative_gradient(*solved_, measure, notch.peak);
    const Record record = record_of(notch);
    row[quantity::error] = record.error;
    row[quantity::status] = status_of(record);
    if (record.status == Status::inaccurate && solution_->record.status == Status::converged)
      remark("its error is above the accuracy, which did not control it; name its boundary in solve ‹notches›");
    if (const ShapeError shape = shape_error(*solved_, notch.surface); shape.matters(record.error))
      remark(shape.advice());
    if (std::isnan(record.error) && relative_jump(*solved_, notch.peak) > coarse_jump)
      remark("the peak has not converged, as the stress jumps between the elements there; use solve ‹accuracy›");
  }

  /// A file without the notches' own errors has one for the body's peak.
  [[nodiscard]] Record record_of(const Notch& notch) const {
    const Record& whole = solution_->record;
    if (const NotchError* own = error_near(whole, notch.root, 1e-3 * notch.radius))
      return {.status = own->error <= whole.tolerance ? Status::converged : Status::inaccurate, .error = own->error};
    const Peak& highest = peaks_.highest(ruling_principal(peaks_));
    const bool is_covered = solved_->corners().sharp_tip() == nullptr && highest.exists() &&
                            notch.peak.value >= (1 - whole.error) * highest.value;
    return is_covered ? Record{.status = whole.status, .error = whole.error} : Record{};
  }

  void add_nominal(const Notch& notch, Row& row) {
    const double peak = row.number(t_peak);
    if (options_->nominal) {
      row[own_nominal] = notch.is_sharp() ? *options_->nominal : std::copysign(*options_->nominal, peak);
      row[own_kt] = std::abs(peak) / *options_->nominal;
      return;
    }
    std::optional<Segment> section;
    if (!options_->sections.empty()) {
      section = std::ranges::min(options_->sections, {},
                                 [&](const Segment& s) { return distance_to_segment(notch.root, s.from, s.to); });
    }
    if (notch.is_sharp() && !section) return;
    const Nominal nominal = solved_->setting().analysis().nominal(*solved_, *sampler_, notch, section);
    if (!nominal.doubt.empty()) {
      remark(fmt::format("nominal and Kt are nan: {}; give ‹section› or ‹nominal›", nominal.doubt));
      return;
    }
    row[own_nominal] = nominal.stress;
    const auto& [from, to] = nominal.section;
    const std::array ends{from.x, from.y, to.x, to.y};
    for (int i = 0; i < count(ends); ++i) row[section_ends.at(i)] = ends.at(i);
    constexpr double highest_kt = 1e6;  // above it, the nominal stress is rounding
    if (const double kt = peak / nominal.stress; notch.is_sharp() || (kt > 0 && kt < highest_kt)) {
      row[own_kt] = kt;
    } else {
      remark("Kt is nan, as the section has no stress of the peak's sign there");
    }
  }

  void add_critical_stresses(const Notch& notch, double distance, Row& row) {
    const Ligament line(*sampler_, notch.root, notch.inward);
    if (2 * distance > line.length()) {
      remark("T_point and T_line are nan, as the body below it is thinner than twice the critical distance");
      return;
    }
    const auto [point, mean] = notch.is_sharp()
                                   ? critical_stresses_of_sharp(*solved_, line, distance)
                                   : critical_stresses(*solved_, peaks_.measures()[notch.measure], line, distance);
    if (notch.is_sharp() && std::isnan(point))
      remark("T_point and T_line are nan, as its elements are too large; solve with ‹accuracy› and the tip there");
    row[quantity::t_point] = point;
    row[quantity::t_line] = mean;
  }

  /// The list of notches is not the whole truth if the body has a higher stress elsewhere.
  void warn_of_the_rest(const std::vector<Notch>& notches) const {
    const Peak& highest = peaks_.highest(ruling_principal(peaks_));
    const double listed = notches.empty() || notches[0].is_sharp() ? 0 : notches[0].peak.value;
    const auto is_its_own = [&](const Notch& notch) { return notch.peak.singularity == highest.singularity; };
    if (notches.empty()) {
      warn(in_case() +
           "no hole or concave stretch has a peak of the stress, so there is no notch; see probe ‹summary›");
    } else if (!highest.exists() && std::ranges::none_of(notches, is_its_own)) {
      warn(in_case() +
           fmt::format("the stress is singular at {}, which is no notch", place_of(highest.singularity->point)));
    } else if (highest.exists() && listed > 0 && highest.value > (1 + coarse_jump) * listed) {
      warn(in_case() +
           fmt::format("the stress is higher at {}, which is no notch; see probe ‹summary›", place_of(highest.point)));
    }
  }

  const Solved* solved_;
  std::optional<CycleValues> cycle_;
  const Sampler* sampler_;
  const Solution* solution_;
  const NotchOptions* options_;
  PlanePeaks peaks_;
  int number_ = 0;
  std::map<std::string, std::vector<std::string>> remarks_;  // with the numbers of their notches
};

}  // namespace

std::vector<Notch> numbered_notches(const PlanePeaks& peaks, const Record& record) {
  const Mesh& mesh = peaks.solved().mesh();
  return find_notches(peaks, [&](Side side) {
    const Vec2 start = mesh.vertices[mesh.start(side)];
    return error_near(record, start, norm(mesh.vertices[mesh.end(side)] - start)) != nullptr;
  });
}

ResultTable notch_table(const Setting& setting, const Field& field, const std::vector<int>& chosen,
                        const NotchOptions& options) {
  using namespace quantity;
  ResultTable table{{model, load_case, notch_number, boundary, peak_x, peak_y, peak_z, t_peak, own_mises, root_radius,
                     own_nominal, own_kt, gradient, t_point, t_line, sed, error, status}};
  table.columns.insert(table.columns.end(), section_ends.begin(), section_ends.end());
  if (field.problem.has_cases()) table.columns.insert(table.columns.end(), cycle_columns.begin(), cycle_columns.end());
  const Sampler sampler(field.space);
  for (const int index : chosen) {
    const Solution& solution = field.solutions[index];
    const Solved solved(setting, field, solution);
    NotchRows(solved, sampler, field, solution, options).add_to(table);
  }
  return table;
}

}  // namespace notchkit
