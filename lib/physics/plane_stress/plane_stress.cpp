#include <notchkit/physics/common/plane.hpp>

namespace notchkit {

/// A thin plate: T33 = 0.
const Analysis& plane_stress_analysis() {
  static const PlaneAnalysis analysis("plane-stress", true);
  return analysis;
}

}  // namespace notchkit
