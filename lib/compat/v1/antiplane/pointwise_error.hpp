#pragma once

#include <notchkit/meshing/refinement.hpp>
#include "field.hpp"

NOTCHKIT_RELEASED {
  struct PointwiseError {
    std::vector<double> by_model;  // estimated relative errors
    /// Each cell's share in them, scaled so that the largest equals the largest estimate.
    Marking marking;
  };

  /// Estimates the errors of `high` from its difference to `low`, the solution of a lower order on the same mesh. They
  /// cover the peak stress and the stress along φ = 0°; at a sharp tip, J, K3 and that line from a thousandth of the
  /// radius of J on.
  PointwiseError estimate_pointwise_error(const Field& high, const Field& low);
}
