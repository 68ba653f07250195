#pragma once

#include <notchkit/mesh/mesh.hpp>

namespace notchkit {

/// Reference coordinates (ξ, η) of the triangle (0,0), (1,0), (0,1) as weights of its vertices.
inline std::array<double, 3> barycentric(Vec2 xi) { return {1 - xi.x - xi.y, xi.x, xi.y}; }

/// The reference coordinates of the point at fraction s along side k.
inline Vec2 on_reference_side(int k, double s) {
  constexpr std::array<Vec2, 3> corners{{{0, 0}, {1, 0}, {0, 1}}};
  return lerp(corners.at(k), corners.at(next(k)), s);
}

/// Maps the reference triangle onto a triangle with its exact sides. The blend is smooth, so its interpolant of
/// order p keeps the convergence rate p.
class ExactMap {
 public:
  ExactMap(const Mesh& mesh, int cell);

  /// The offset from the straight triangle.
  [[nodiscard]] Vec2 bulge(Vec2 xi) const;
  [[nodiscard]] Jacobian jacobian(Vec2 xi) const;
  /// The reference coordinates of a point in or near the triangle.
  [[nodiscard]] Vec2 invert(Vec2 point) const;
  /// The least Jacobian determinant over a grid of points, relative to that of the straight triangle.
  [[nodiscard]] double least_stretch() const;

 private:
  std::array<Edge, 3> edges_;
  Jacobian chords_;
};

}  // namespace notchkit
