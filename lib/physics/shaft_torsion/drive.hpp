#pragma once

#include <notchkit/physics/common/displacement_analysis.hpp>

namespace notchkit {

/// Puts the torque or the twist on a shaft whose ends are driven; nothing if they are in rigid grips. All three must
/// outlive it.
Driver drive_ends(const Setting& setting, const Space& space, const Kinematics& kinematics);

/// A joint between a driven end and a side that is not held, or within such an end.
std::optional<Corner> classify_at_driven_end(const Joint& joint, const Kinematics& kinematics);

}  // namespace notchkit
