#pragma once

#include <notchkit/physics/common/kinematics.hpp>

namespace notchkit {

/// Σ factors · unknowns = value, at one node.
struct Restraint {
  Triple factors;
  double value = 0;
};

/// Nodes whose values of one unknown move as one, each by its weight.
struct Grip {
  int unknown = 0;
  std::map<int, double> weights = {};  // by node; the largest is 1
  double load = 0;                     // that does work with the largest

  [[nodiscard]] int leader() const;
};

/// What holds the nodes of a space.
struct Supports {
  std::map<int, std::vector<Restraint>> restraints;  // by node; independent, and solved for one unknown each
  std::vector<Grip> grips;
};

/// Refuses supports that contradict each other, and a plane of symmetry that is not straight.
Supports find_supports(const Setting& setting, const Space& space, const Kinematics& kinematics);

/// Minus the nodal forces of the tractions and the body force, by entry of Values.
Values load_terms(const Setting& setting, const Space& space, const Kinematics& kinematics);

/// Numbers the unknowns that the supports and the pins leave.
Constraints constraints_of(const Supports& supports, const std::vector<int>& pins, const Values& loads, int node_count);

}  // namespace notchkit
