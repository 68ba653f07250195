#pragma once

#include <notchkit/adaptivity/differences.hpp>
#include <notchkit/results/peaks.hpp>

namespace notchkit {

/// The difference of two orders is about the error of the lower one, which makes it a bound for the higher one as
/// long as an order at least halves the error. Below this, the two could agree by their rounding alone.
inline constexpr double least_difference = 1e-9;

/// One model's two solutions.
struct OrderPair {
  Solved high;
  Solved low;
  std::vector<CellDifference> differences = {};
  std::vector<Target> targets = {};
  std::vector<double> shares = {};           // by cell: in the controlled errors
  std::map<int, double> largest_shear = {};  // by surface: of the stresses that are controlled

  void add_target(int cell, Vec2 point, double stress) {
    if (stress > 0) targets.push_back({point, stress, high.material(cell).shear().compliance(stress)});
  }
  void note(int cell, const Stress& stress) {
    double& largest = largest_shear[high.mesh().triangles[cell].surface];
    largest = std::max(largest, std::sqrt(stress.at().shear_squared()));
  }
  /// An error that falls only as p^(−2), as at a corner, is this many times the difference of two orders.
  [[nodiscard]] double slowness() const { return std::max(1.0, high.space().order() / 2.0); }
  /// What a singular point sends through the body converges as slowly as the point itself.
  [[nodiscard]] double pollution(int cell) const {
    return high.corners().first_singular() == nullptr ? 0 : (slowness() - 1) * differences[cell].mean;
  }
  [[nodiscard]] double error_in(int cell) const {
    return (high.corners().near(cell) == nullptr ? 1 : slowness()) * differences[cell].largest + pollution(cell);
  }
};

/// The cells that could hold a peak, each with how far its own error could lift the peak.
using Rivals = std::vector<std::pair<double, int>>;

/// Among all cells.
Rivals rivals_in_body(const OrderPair& pair, const Peaks& peaks, int measure);

/// Among those that join a local peak, short of any higher ground.
Rivals rivals_around(const OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak);

/// The true peak is between the highest point less its error, and any cell's highest point plus its own. Whole cells
/// count, so that the two orders cannot agree by chance.
double peak_error(const OrderPair& pair, const Measure& measure, const Peak& peak, const Rivals& rivals);

/// Makes refinement work on a peak's error, relative to a scale.
void control_peak(OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak, Rivals rivals, double scale);

}  // namespace notchkit
