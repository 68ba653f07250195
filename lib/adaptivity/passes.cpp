#include <notchkit/adaptivity/passes.hpp>

namespace notchkit {

void Trend::add(double reached) {
  constexpr double least_aim = 0.02;
  ++passes;
  rises = reached > last ? rises + 1 : 0;
  // If the error has not halved, the marking has missed the cause, so it must reach further.
  if (reached / last > 0.5) aim = std::max(aim / 2, least_aim);
  best = std::min(best, last);
  last = reached;
}

Passes::Shortfall run_passes(Passes& passes, double tolerance) {
  constexpr int most_passes = 60;
  Trend trend;
  Passes::Shortfall stop = passes.estimate();
  while (!stop && !(passes.error() <= tolerance)) {
    trend.add(passes.error());
    stop = passes.judge(trend);
    if (!stop) stop = trend.passes == most_passes ? at_rounding : passes.refine(trend.aim * tolerance);
    if (!stop) stop = passes.estimate();
  }
  return stop;
}

}  // namespace notchkit
