#pragma once

#include <notchkit/plane/notches.hpp>
#include <notchkit/results/swing.hpp>

namespace notchkit {

/// The solutions of a cycle, beside its amplitude. The field must outlive it.
class CycleValues {
 public:
  /// Nothing unless the solution is an amplitude.
  static std::optional<CycleValues> of(const Solved& solved, const Field& field, const Solution& solution);

  /// At a hot spot of the amplitude.
  void add(const Peaks& peaks, const Notch& notch, Row& row) const;

 private:
  CycleValues(Solved strained, Solved high) : strained_(std::move(strained)), high_(std::move(high)) {}

  Solved strained_;
  Solved high_;
  std::optional<Solved> unloading_;  // under Masing's rule
};

}  // namespace notchkit
