#pragma once

#include <notchkit/plane/plane_peaks.hpp>

namespace notchkit {

/// How fast a measure falls from its peak along the inward normal, over the peak. It is 0 for a peak inside the body,
/// and nan at a corner.
double relative_gradient(const Solved& solved, const Measure& measure, const Peak& peak);

struct HotZone {
  double surface = 0;
  double volume = 0;
};

/// The part of a body of revolution in which a measure is above a level: all of it, or what is joined to one cell.
HotZone hot_zone(const PlanePeaks& peaks, int measure, double level, int joined_to = none);

}  // namespace notchkit
