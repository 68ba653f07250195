#pragma once

#include <notchkit/physics/common/displacement_analysis.hpp>

namespace notchkit {

/// J, and at a sharp tip in a linear material K3, of an analysis whose one unknown moves the body along z.
Fracture with_tearing(const Solved& solved, const Wedge& wedge, double radius, const Kinematics& kinematics, double j);

}  // namespace notchkit
