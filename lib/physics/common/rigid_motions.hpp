#pragma once

#include <notchkit/physics/common/supports.hpp>

namespace notchkit {

/// Stops the rigid motions that the supports leave free, without adding stress. Loads that would drive one are refused,
/// and what is only rounding is taken out where the loads act. A solution is then moved so that its boundary has no
/// part in those motions.
Discretisation without_rigid_motions(const Setting& setting, const Space& space, const Kinematics& kinematics,
                                     const Supports& supports, Values loads);

}  // namespace notchkit
