#pragma once

#include <notchkit/fem/system.hpp>

namespace notchkit {

/// How much each of the free rigid motions moves an entry of Values; at most about 1.
using FreeMotions = std::function<std::array<double, 3>(int entry)>;

/// Half of a discrete problem that is its own mirror image, or the negative of it. An isotropic energy that is even in
/// the unknowns then has a minimum with the same symmetry, which the half alone determines.
class Fold {
 public:
  /// Nothing unless the mesh, the quadrature, the supports and the loads all have the symmetry, to their rounding.
  /// For an energy that is not even, only the mirror image itself counts.
  static std::optional<Fold> find(const Space& space, const Constraints& constraints, const Terms& terms,
                                  const FreeMotions& free_motions, bool is_even = true);

  [[nodiscard]] const std::vector<double>& signs() const { return signs_; }
  [[nodiscard]] const Space& space() const { return half_; }
  /// Those of the half, which only one call can have.
  [[nodiscard]] Constraints take_constraints() { return std::move(constraints_); }
  [[nodiscard]] Values half_of(const Values& whole) const;
  [[nodiscard]] Values whole_of(const Values& half) const;

 private:
  friend class Folder;
  Fold(Space half, int whole_nodes) : half_(std::move(half)), whole_nodes_(whole_nodes) {}

  Space half_;
  int whole_nodes_;
  std::vector<std::pair<int, int>> nodes_;  // by node of the half: its number in the whole, and its image's
  std::vector<double> signs_;               // by unknown of a node: the image's value over its own
  Constraints constraints_;
};

}  // namespace notchkit
