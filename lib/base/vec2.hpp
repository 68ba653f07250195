#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <limits>
#include <numbers>

namespace notchkit {

inline constexpr double pi = std::numbers::pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

constexpr double radians(double angle) { return angle * pi / 180; }
constexpr double degrees(double angle) { return angle * 180 / pi; }
constexpr double square(double value) { return value * value; }

/// A point or vector of the cross-section. It is not an Eigen type, so that most files compile without Eigen.
struct Vec2 {
  double x = 0;
  double y = 0;

  auto operator<=>(const Vec2&) const = default;
  Vec2& operator+=(Vec2 other) { return *this = {x + other.x, y + other.y}; }
};

inline Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
inline Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
inline Vec2 operator*(double factor, Vec2 a) { return {factor * a.x, factor * a.y}; }
inline Vec2 operator/(Vec2 a, double divisor) { return {a.x / divisor, a.y / divisor}; }
inline double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
inline double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
inline double norm(Vec2 a) { return std::sqrt(dot(a, a)); }
inline Vec2 unit(Vec2 a) { return a / norm(a); }
inline Vec2 turn_left(Vec2 a) { return {-a.y, a.x}; }
inline Vec2 turn_right(Vec2 a) { return {a.y, -a.x}; }
inline Vec2 lerp(Vec2 a, Vec2 b, double s) { return a + s * (b - a); }

/// The signed angle from a to b, in (−π, π].
inline double angle_between(Vec2 a, Vec2 b) { return std::atan2(cross(a, b), dot(a, b)); }

/// The unit vector at an angle in degrees; exact along the axes.
inline Vec2 direction(double angle) {
  const double reduced = std::fmod(angle, 360);
  const Vec2 result{std::cos(radians(reduced)), std::sin(radians(reduced))};
  return std::fmod(reduced, 90) == 0 ? Vec2{std::round(result.x), std::round(result.y)} : result;
}

inline double distance_to_segment(Vec2 point, Vec2 a, Vec2 b) {
  if (a == b) return norm(point - a);
  return norm(point - lerp(a, b, std::clamp(dot(point - a, b - a) / dot(b - a, b - a), 0.0, 1.0)));
}

/// The derivative of a plane map, by columns.
struct Jacobian {
  Vec2 d_xi;
  Vec2 d_eta;

  [[nodiscard]] double determinant() const { return cross(d_xi, d_eta); }
  /// J⁻¹ v
  [[nodiscard]] Vec2 solve(Vec2 v) const { return Vec2{cross(v, d_eta), cross(d_xi, v)} / determinant(); }
  /// J⁻ᵀ g: the physical gradient of a reference gradient.
  [[nodiscard]] Vec2 gradient(Vec2 g) const { return turn_right(g.x * d_eta - g.y * d_xi) / determinant(); }
};

struct Box {
  Vec2 low{infinity, infinity};
  Vec2 high{-infinity, -infinity};

  void add(Vec2 point) { add(Box{point, point}); }
  void add(const Box& other) {
    low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
    high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
  }
  [[nodiscard]] Box widened(double margin) const { return {low - Vec2{margin, margin}, high + Vec2{margin, margin}}; }
  [[nodiscard]] bool contains(Vec2 p) const { return p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y; }
  [[nodiscard]] double extent() const { return std::max(high.x - low.x, high.y - low.y); }
};

/// The size of a container, in the type that indexes meshes.
template <class Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace notchkit
