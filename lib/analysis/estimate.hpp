#pragma once

#include <notchkit/analysis/peaks.hpp>
#include <notchkit/meshing/refinement.hpp>

namespace notchkit {

struct ErrorEstimate {
  std::vector<double> by_model;  // relative errors
  /// Each cell's share in them, scaled so that the largest equals the largest estimate.
  Marking marking;
  ShapeError shape = {};            // the largest of any model
  bool is_at_strain_limit = false;  // so closely that a controlled stress is not that of the law itself
};

/// Estimates the errors of `high` from its difference to `low`, the solution of a lower order on the same mesh. They
/// cover every peak that could be the largest, and the stress along the ligament; at a sharp tip, J, the intensities
/// and that line from a thousandth of the radius of J on. If all are below `enough`, the marking may be left
/// incomplete.
ErrorEstimate estimate_error(const Setting& setting, const Field& high, const Field& low, double enough = 0);

}  // namespace notchkit
