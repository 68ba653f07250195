#pragma once

#include <notchkit/physics/common/displacement_analysis.hpp>

namespace notchkit {

/// A chamfered end of a twisted shaft. A rigid grip would be singular at its edge, so the face and its chamfers carry
/// the stress τ(r) of a plain bar instead, as the traction τ n_y. The chamfer then changes nothing, under any law.
class DrivenEnd {
 public:
  /// The setting and the body must outlive it.
  DrivenEnd(const Setting& setting, const Body& body, const Rule& rule);

  /// The twist per length of the plain bar that takes this torque on this end.
  [[nodiscard]] double twist_under(double torque) const;
  /// At fraction s of one of its sides.
  [[nodiscard]] double traction(double twist, Side side, double s) const;
  /// Adds the terms of a torque to those of load_terms.
  void add_loads(const Space& space, double torque, Values& loads) const;
  /// The torque that acts on it in a solution, by virtual work.
  [[nodiscard]] double torque_in(const Solved& solved, const Kinematics& kinematics) const;
  /// Its nodes, sorted.
  [[nodiscard]] std::vector<int> nodes(const Space& space) const;

 private:
  /// Calls visit(side, s, torque) at the points of a quadrature, and returns the sum.
  double integrate(double twist, const std::function<void(Side, double, double)>& visit = {}) const;

  const Setting* setting_;
  const Body* body_;
  std::vector<Side> sides_;
};

/// The mean of ψ over a named face, weighted as the torque of a linear bar is.
double mean_turn(const Space& space, const Values& values, const std::string& face);

}  // namespace notchkit
