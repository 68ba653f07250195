#pragma once

#include <notchkit/fitting/samples.hpp>

namespace notchkit {

/// The rows of a test in which the specimen is loaded for the first time, up to the highest force.
struct LoadingCurve {
  std::vector<Sample> rows;  // with the strain counted from the first row
  double first_strain = 0;
  bool is_recorded = false;  // it has rows enough, and from low enough, to show a toe and an offset
  double strength = 0;       // Rm
  double stress_noise = 0;
  double strain_noise = 0;
  std::vector<std::string> notes;  // what was left out
};

/// Leaves out spikes, unloading and reloading, rows after the extensometer came off, necking and fracture.
LoadingCurve loading_curve(const std::vector<Reading>& readings);

}  // namespace notchkit
