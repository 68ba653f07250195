#pragma once

#include <notchkit/base/point.hpp>

#include <array>

namespace notchkit {

inline Point& operator+=(Point& a, Point b) { return a = a + b; }
inline Point operator/(Point a, double divisor) { return {a.x / divisor, a.y / divisor, a.z / divisor}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Point cross(Point a, Point b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
inline Point unit(Point a) { return a / norm(a); }

/// Bodies in three dimensions.
namespace solid {

/// point.*axes[i] is coordinate i.
inline constexpr std::array axes{&Point::x, &Point::y, &Point::z};
inline constexpr std::array<Point, 3> unit_vectors{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// From 0 to π.
inline double angle(Point a, Point b) { return std::atan2(norm(cross(a, b)), dot(a, b)); }

/// Barycentric coordinates. The last three are a cell's xi.
using Weights = std::array<double, 4>;

inline Weights weights_of(Point xi) { return {1 - xi.x - xi.y - xi.z, xi.x, xi.y, xi.z}; }
inline Point xi_of(const Weights& w) { return {w[1], w[2], w[3]}; }
/// The gradients of the weights with respect to xi.
inline constexpr std::array<Point, 4> weight_slopes{{{-1, -1, -1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// A matrix by columns, such as the derivative of a map.
struct Matrix {
  std::array<Point, 3> columns = {};

  Point operator*(Point v) const { return v.x * columns[0] + v.y * columns[1] + v.z * columns[2]; }
  /// Adds a ⊗ b.
  void add(Point a, Point b) {
    for (int i = 0; i < 3; ++i) columns[i] += b.*axes[i] * a;
  }
  [[nodiscard]] double determinant() const { return dot(columns[0], cross(columns[1], columns[2])); }
  /// det J · J⁻ᵀ
  [[nodiscard]] Matrix cofactors() const {
    return {{cross(columns[1], columns[2]), cross(columns[2], columns[0]), cross(columns[0], columns[1])}};
  }
  /// J⁻¹ v
  [[nodiscard]] Point solve(Point v) const {
    const auto [a, b, c] = cofactors().columns;
    return Point{dot(a, v), dot(b, v), dot(c, v)} / determinant();
  }
  /// The outward normal of the face opposite a vertex, as long as its area over that of the reference triangle.
  [[nodiscard]] Point area_normal(int face) const { return -1 * (cofactors() * weight_slopes[face]); }
};

struct Bounds {
  Point low{infinity, infinity, infinity};
  Point high{-infinity, -infinity, -infinity};

  void add(Point point) {
    for (const auto axis : axes) {
      low.*axis = std::min(low.*axis, point.*axis);
      high.*axis = std::max(high.*axis, point.*axis);
    }
  }
  [[nodiscard]] double extent() const { return std::max({high.x - low.x, high.y - low.y, high.z - low.z}); }
  [[nodiscard]] Point middle() const { return 0.5 * (low + high); }
  [[nodiscard]] double distance(Point point) const {
    for (const auto axis : axes) point.*axis -= std::clamp(point.*axis, low.*axis, high.*axis);
    return norm(point);
  }
};

}  // namespace solid
}  // namespace notchkit
