#pragma once

#include <notchkit/physics/common/kinematics.hpp>

namespace notchkit {

/// Σ factors · unknowns = value, at one node.
struct Restraint {
  Triple factors;
  double value = 0;
};

/// What holds the nodes of a space.
struct Supports {
  std::map<int, std::vector<Restraint>> restraints;  // by node; independent, and solved for one unknown each
  std::vector<int> gripped;                          // nodes that share their one unknown
};

/// Refuses supports that contradict each other, and a plane of symmetry that is not straight.
Supports find_supports(const Setting& setting, const Space& space, const Kinematics& kinematics);

/// Minus the nodal forces of the tractions, the body force and a grip's torque, by entry of Values.
Values load_terms(const Setting& setting, const Space& space, const Kinematics& kinematics);

/// Numbers the unknowns that the supports and the pins leave.
Constraints constraints_of(const Supports& supports, const std::vector<int>& pins, const Values& loads, int node_count);

}  // namespace notchkit
