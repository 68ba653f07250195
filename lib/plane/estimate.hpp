#pragma once

#include <notchkit/meshing/refinement.hpp>
#include <notchkit/plane/plane_peaks.hpp>

#include <set>

namespace notchkit {

struct ErrorEstimate {
  std::vector<double> by_model;  // relative errors
  /// Each cell's share in them, scaled so that the largest equals the largest estimate.
  Marking marking;
  ShapeError shape = {};            // the largest of any model
  bool is_at_strain_limit = false;  // so closely that a controlled stress is not that of the law itself
  std::vector<std::vector<NotchError>> notches = {};  // by model
  std::set<int> notch_groups = {};                    // the boundaries that have one
  std::optional<Vec2> singular_point = std::nullopt;  // that is no tip, and leaves the body without a peak
};

/// Estimates the errors of `high` from its difference to `low`, the solution of a lower order on the same mesh. They
/// cover every peak that could be the largest, the notches of a third of the highest and those on the boundaries
/// `notch_groups`, and the stress along the ligament. At a sharp tip, J and the intensities stand for the body's peaks,
/// and that line starts at a thousandth of the radius of J. If all are below `enough`, the marking may be left
/// incomplete.
ErrorEstimate estimate_error(const Setting& setting, const Field& high, const Field& low, double enough = 0,
                             const std::vector<int>& notch_groups = {});

}  // namespace notchkit
