#pragma once

#include <notchkit/mesh/mesh.hpp>

namespace notchkit {

/// A point as a triangle and the reference coordinates of its ExactMap.
struct Location {
  int cell = none;
  Vec2 xi;
  double gap = 0;  // about how far outside the triangle the point is
};

/// Finds points in the exact geometry of a mesh, which must outlive it.
class Locator {
 public:
  explicit Locator(const Mesh& mesh);

  /// The triangle that holds the point, or the nearest within a fraction of its own size; `cell` is none if there is
  /// no such triangle. A `hint` is tried first.
  [[nodiscard]] Location nearest(Vec2 point, int hint = none) const;

  /// All triangles that meet at the point: one inside a triangle, two on an edge, none outside the body. A point
  /// within 1e-7 of the body's size and 1e-4 of a triangle's size counts as on the boundary.
  [[nodiscard]] std::vector<Location> containing(Vec2 point) const;

  /// The same, with both faces of a crack and both sides of an interface.
  [[nodiscard]] std::vector<Location> touching(Vec2 point) const;

  /// Where the point is relative to one triangle.
  [[nodiscard]] Location relative_to(int cell, Vec2 point) const;

 private:
  template <class Visit>
  void visit_candidates(Vec2 point, int node, const Visit& visit) const;

  const Mesh* mesh_;
  int leaves_ = 1;
  std::vector<Box> boxes_;  // a binary heap over runs of triangles, which canonicalise() keeps together
  double extent_;
};

}  // namespace notchkit
