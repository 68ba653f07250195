#include <notchkit/adaptivity/order_pair.hpp>

namespace notchkit {
namespace {

constexpr double rival_margin = 4;  // a cell could hold the peak if this many times its difference would lift it there
constexpr int most_rival_targets = 24;

double excess_over(const OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak, int cell) {
  if (pair.high.corners().hides(cell)) return 0;
  return peaks.ceiling(measure, cell) + rival_margin * pair.error_in(cell) - peak.value;
}

double own_error(const OrderPair& pair, const Measure& measure, const Peak& peak) {
  if (peak.limit == nullptr) return pair.error_in(peak.cell);
  return pair.slowness() *
         std::abs(peak.value - limit_peak(pair.low, measure, *peak.limit, peak.limit->limits(pair.low)).value);
}

}  // namespace

Rivals rivals_in_body(const OrderPair& pair, const Peaks& peaks, int measure) {
  Rivals rivals;
  for (int cell = 0; cell < count(pair.differences); ++cell) {
    const double excess = excess_over(pair, peaks, measure, peaks.highest(measure), cell);
    if (!(excess <= 0)) rivals.emplace_back(std::min(excess, pair.error_in(cell)), cell);
  }
  return rivals;
}

Rivals rivals_around(const OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak) {
  const auto is_rival = [&](int cell) {
    const Corner* corner = pair.high.corners().near(cell);
    return excess_over(pair, peaks, measure, peak, cell) > 0 &&
           (corner == nullptr || corner->kind != Corner::Kind::singular) &&
           peaks.top(measure, cell) - rival_margin * (pair.error_in(cell) + pair.error_in(peak.cell)) <= peak.value;
  };
  Rivals rivals;
  for (const int cell : cells_around(pair.high.mesh(), {peak.cell}, is_rival))
    rivals.emplace_back(std::min(excess_over(pair, peaks, measure, peak, cell), pair.error_in(cell)), cell);
  return rivals;
}

double peak_error(const OrderPair& pair, const Measure& measure, const Peak& peak, const Rivals& rivals) {
  double error = own_error(pair, measure, peak);
  for (const auto& [harm, cell] : rivals) error = worse(error, harm);
  return error;
}

void control_peak(OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak, Rivals rivals, double scale) {
  // A limit is far better than the cells round it, and must not draw all refinement to them.
  const double own = std::max(own_error(pair, peaks.measures()[measure], peak), least_difference * scale);
  pair.add_target(peak.cell, peak.point, std::max(1.0, pair.error_in(peak.cell) / own) * scale);
  pair.note(peak.cell, peak.stress);
  for (const auto& [harm, cell] : rivals) {
    // A rival that is worse than its own difference explains is at a corner, or polluted; only the first is its fault.
    const double fault = (pair.high.corners().near(cell) == nullptr ? 1 : pair.slowness()) * pair.differences[cell].own;
    pair.shares[cell] =
        std::max(pair.shares[cell], std::min({excess_over(pair, peaks, measure, peak, cell), fault, scale}) / scale);
  }
  std::ranges::sort(rivals, std::greater());
  rivals.resize(std::min(count(rivals), most_rival_targets));
  std::erase_if(rivals, [&](const auto& rival) { return pair.high.corners().near(rival.second) != nullptr; });
  for (const auto& [harm, cell] : rivals)
    pair.add_target(cell, pair.high.mesh().centroid(cell), scale * std::max(1.0, pair.error_in(cell) / harm));
}

}  // namespace notchkit
