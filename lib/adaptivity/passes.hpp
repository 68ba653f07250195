#pragma once

#include <notchkit/base/vec2.hpp>

#include <optional>
#include <string>

namespace notchkit {

inline constexpr const char* at_rounding = "refinement gains no more, as rounding is reached";

/// How the estimate has moved over the passes.
struct Trend {
  int passes = 0;
  double last = infinity;
  double best = infinity;  // before the last
  double aim = 0.2;        // of the tolerance, so that the next pass is likely the last
  int rises = 0;           // in a row

  void add(double reached);
  /// Ever smaller cells only magnify the rounding of their values. An estimate above `floor` may rise as a feature is
  /// found.
  [[nodiscard]] bool is_lost_in_rounding(double floor) const { return rises >= 2 && last > 4 * best && best < floor; }
};

/// The passes of one solve. Each step gives the reason to stop short, or nothing to go on.
class Passes {
 public:
  using Shortfall = std::optional<std::string>;

  Passes() = default;
  Passes(const Passes&) = delete;
  Passes& operator=(const Passes&) = delete;
  virtual ~Passes() = default;

  /// Solves at two orders, and compares them.
  virtual Shortfall estimate() = 0;
  /// The largest of the last estimate.
  [[nodiscard]] virtual double error() const = 0;
  /// Whether a finer mesh can help.
  virtual Shortfall judge(const Trend& trend) = 0;
  /// Makes the mesh that should have this error.
  virtual Shortfall refine(double aim) = 0;
};

/// Estimates, judges and refines until the error is within the tolerance. Returns why it is not, or nothing.
Passes::Shortfall run_passes(Passes& passes, double tolerance);

}  // namespace notchkit
