#pragma once

#include <notchkit/adaptivity/differences.hpp>
#include <notchkit/results/peaks.hpp>

namespace notchkit {

/// The difference of two orders is about the error of the lower one, which makes it a bound for the higher one as
/// long as an order at least halves the error. Below this, the two could agree by their rounding alone.
inline constexpr double least_difference = 1e-9;

/// One model's solutions of two orders on one mesh, which must outlive it.
struct OrderPair {
  const StressField* high;
  const StressField* low;
  double least_scale = 0;  // a lower peak is controlled against this stress, as it may be all rounding
  std::vector<CellDifference> differences = {};
  std::vector<Target> targets = {};
  std::vector<double> shares = {};  // by cell: in the controlled errors
  std::map<const Material*, StressRange> controlled = {};

  void add_target(int cell, Point point, double stress) {
    if (stress > 0) targets.push_back({point, stress, high->material(cell).shear().compliance(stress)});
  }
  void note(int cell, const Stress& stress) { controlled[&high->material(cell)].add(stress.at()); }
  /// An error that falls only as p^(−2), as at a corner, is this many times the difference of two orders.
  [[nodiscard]] double slowness() const { return std::max(1.0, high->order() / 2.0); }
  /// What a singular point sends through the body converges as slowly as the point itself.
  [[nodiscard]] double pollution(int cell) const {
    return high->corners().first_singular() == nullptr ? 0 : (slowness() - 1) * differences[cell].mean;
  }
  [[nodiscard]] double error_in(int cell) const {
    return (high->corners().near(cell) == nullptr ? 1 : slowness()) * differences[cell].largest + pollution(cell);
  }
};

/// The largest relative error of the body's own peaks, which it controls.
double compare_peaks(OrderPair& pair, const Peaks& peaks);

/// The relative error of a notch's peak of one measure. `notch` is its principal peak.
double compare_notch_peak(OrderPair& pair, const Peaks& peaks, int measure, const Peak& peak, double notch,
                          bool is_controlled);

}  // namespace notchkit
