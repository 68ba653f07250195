#pragma once

#include <notchkit/base/eigen.hpp>
#include <notchkit/base/vec2.hpp>

namespace notchkit {

/// Newton's method for many rising functions at once, each kept inside a bracket. `find_steps` sets `change` to
/// Newton's steps at `x`. The last ones are left there and not taken; the error after them is their square.
template <class FindSteps>
void find_rising_roots(Eigen::ArrayXd& x, Eigen::ArrayXd& change, const FindSteps& find_steps) {
  constexpr double longest_step = 3;
  constexpr double last_step = 1e-7;
  constexpr int most_steps = 100;
  constexpr int patient_steps = 8;  // after them every other step halves the bracket, as at the knee of a table
  Eigen::ArrayXd low = Eigen::ArrayXd::Constant(x.size(), -infinity);
  Eigen::ArrayXd high = -low;
  for (int step = 0; step < most_steps; ++step) {
    find_steps();
    change = change.min(longest_step).max(-longest_step);
    if (!(change.abs() > last_step).any()) break;
    const bool may_cycle = step > patient_steps && step % 2 == 0;
    // Without branches, so that it is vectorised.
    for (Eigen::Index i = 0; i < x.size(); ++i) {
      const double here = x[i];
      const double below = low[i] = change[i] > 0 ? here : low[i];
      const double above = high[i] = change[i] > 0 ? high[i] : here;
      const double next = here + change[i];
      const double room = std::min(next - below, above - next);
      const double kept = room > 0 && !(may_cycle && above - below < infinity) ? next : (below + above) / 2;
      x[i] = std::abs(change[i]) > last_step ? kept : next;
    }
  }
}

}  // namespace notchkit
