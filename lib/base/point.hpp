#pragma once

#include <notchkit/base/vec2.hpp>

namespace notchkit {

/// A point or vector of a body of any dimension. A plane mesh lies in z = 0.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;

  static Point of(Vec2 v) { return {v.x, v.y}; }

  bool operator==(const Point&) const = default;
  /// For code that knows its body to be plane.
  operator Vec2() const { return {x, y}; }
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y, factor * a.z}; }
inline double norm(Point a) { return std::sqrt(a.x * a.x + a.y * a.y + a.z * a.z); }

}  // namespace notchkit
