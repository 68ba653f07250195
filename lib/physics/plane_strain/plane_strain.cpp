#include <notchkit/physics/common/plane.hpp>

namespace notchkit {

/// A cut through a long body: E33 = 0.
const Analysis& plane_strain_analysis() {
  static const PlaneAnalysis analysis("plane-strain", false);
  return analysis;
}

}  // namespace notchkit
