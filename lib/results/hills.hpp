#pragma once

#include <notchkit/results/peaks.hpp>

namespace notchkit {

/// The local peaks of a measure, each with the cells that lie on its slopes.
class Hills {
 public:
  Hills(const Peaks& peaks, int measure);

  /// From the highest down.
  [[nodiscard]] const std::vector<Peak>& summits() const { return summits_; }
  /// The summit that one reaches by going uphill from a cell, or null.
  [[nodiscard]] const Peak* above(int cell) const { return hill_[cell] == none ? nullptr : &summits_[hill_[cell]]; }

 private:
  std::vector<Peak> summits_;
  std::vector<int> hill_;  // by cell
};

}  // namespace notchkit
