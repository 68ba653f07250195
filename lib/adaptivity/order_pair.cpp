#include <notchkit/adaptivity/order_pair.hpp>

namespace notchkit {
namespace {

constexpr double rival_margin = 4;  // a cell could hold the peak if this many times its difference would lift it there
constexpr int most_rival_targets = 24;

double excess_over(const OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak, int cell) {
  if (pair.high->corners().hides(cell)) return 0;
  return peaks.ceiling(measure, cell) + rival_margin * pair.error_in(cell) - peak.value;
}

double own_error(const OrderPair& pair, const Measure& measure, const Peak& peak) {
  if (peak.limit == nullptr) return pair.error_in(peak.cell);
  return pair.slowness() *
         std::abs(peak.value - limit_peak(*pair.low, measure, *peak.limit, pair.low->limits(*peak.limit)).value);
}

/// The cells that could hold a peak, each with how far its own error could lift the peak.
using Rivals = std::vector<std::pair<double, int>>;

Rivals rivals_in_body(const OrderPair& pair, const Peaks& peaks, int measure) {
  Rivals rivals;
  for (int cell = 0; cell < count(pair.differences); ++cell) {
    const double excess = excess_over(pair, peaks, measure, peaks.highest(measure), cell);
    if (!(excess <= 0)) rivals.emplace_back(std::min(excess, pair.error_in(cell)), cell);
  }
  return rivals;
}

/// Among the cells that join a local peak, short of any higher ground.
Rivals rivals_around(const OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak) {
  const auto is_rival = [&](int cell) {
    return excess_over(pair, peaks, measure, peak, cell) > 0 && !pair.high->corners().spoils(cell) &&
           peaks.top(measure, cell) - rival_margin * (pair.error_in(cell) + pair.error_in(peak.cell)) <= peak.value;
  };
  Rivals rivals;
  for (const int cell : cells_around(*pair.high, {peak.cell}, is_rival))
    rivals.emplace_back(std::min(excess_over(pair, peaks, measure, peak, cell), pair.error_in(cell)), cell);
  return rivals;
}

/// The true peak is between the highest point less its error, and any cell's highest point plus its own. Whole cells
/// count, so that the two orders cannot agree by chance.
double peak_error(const OrderPair& pair, const Measure& measure, const Peak& peak, const Rivals& rivals) {
  double error = own_error(pair, measure, peak);
  for (const auto& [harm, cell] : rivals) error = worse(error, harm);
  return error;
}

/// Makes refinement work on a peak's error, relative to a scale.
void control_peak(OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak, Rivals rivals, double scale) {
  // A limit is far better than the cells round it, and must not draw all refinement to them.
  const double own = std::max(own_error(pair, peaks.measures()[measure], peak), least_difference * scale);
  pair.add_target(peak.cell, peak.point, std::max(1.0, pair.error_in(peak.cell) / own) * scale);
  pair.note(peak.cell, peak.stress);
  for (const auto& [harm, cell] : rivals) {
    // A rival that is worse than its own difference explains is at a corner, or polluted; only the first is its fault.
    const double fault =
        (pair.high->corners().near(cell) == nullptr ? 1 : pair.slowness()) * pair.differences[cell].own;
    pair.shares[cell] =
        std::max(pair.shares[cell], std::min({excess_over(pair, peaks, measure, peak, cell), fault, scale}) / scale);
  }
  std::ranges::sort(rivals, std::greater());
  rivals.resize(std::min(count(rivals), most_rival_targets));
  std::erase_if(rivals, [&](const auto& rival) { return pair.high->corners().near(rival.second) != nullptr; });
  for (const auto& [harm, cell] : rivals)
    pair.add_target(cell, pair.high->shape(cell).centre, scale * std::max(1.0, pair.error_in(cell) / harm));
}

}  // namespace

double compare_peaks(OrderPair& pair, const Peaks& peaks) {
  const Peak& largest = peaks.highest(peaks.largest_controlled());
  double error = 0;
  for (int m = 0; m < count(peaks.measures()); ++m) {
    const Measure& measure = peaks.measures()[m];
    const Peak& peak = peaks.highest(m);
    const double scale = std::max({std::abs(peak.value), measure.control_floor * largest.value, pair.least_scale});
    const double least = measure.controlled_from;
    if (!peak.exists() || scale == 0 || (least > 0 && peak.value < least * largest.value)) continue;
    Rivals rivals = rivals_in_body(pair, peaks, m);
    error = worse(error, peak_error(pair, measure, peak, rivals) / scale);
    control_peak(pair, peaks, m, peak, std::move(rivals), scale);
  }
  return error;
}

double compare_notch_peak(OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak, double notch,
                          bool is_controlled) {
  const double scale = std::max({peak.value, peaks.measures()[measure].control_floor * notch, pair.least_scale});
  Rivals rivals = rivals_around(pair, peaks, measure, peak);
  const double error = peak_error(pair, peaks.measures()[measure], peak, rivals) / scale;
  if (is_controlled) control_peak(pair, peaks, measure, peak, std::move(rivals), scale);
  return error;
}

}  // namespace notchkit
