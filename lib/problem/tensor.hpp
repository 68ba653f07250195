#pragma once

#include <notchkit/base/vec2.hpp>

#include <array>

namespace notchkit {

/// The components x, y and z of a vector. z is normal to the mesh: along a prism, or round a shaft.
using Triple = std::array<double, 3>;

inline Vec2 in_plane(const Triple& v) { return {v[0], v[1]}; }
inline double distance(const Triple& a, const Triple& b) { return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]); }

/// A symmetric tensor.
struct Tensor {
  double xx = 0;
  double yy = 0;
  double zz = 0;
  double xy = 0;
  double xz = 0;
  double yz = 0;

  static Tensor isotropic(double value) { return {value, value, value}; }
  static Tensor shearing(Vec2 shear) { return {0, 0, 0, 0, shear.x, shear.y}; }

  bool operator==(const Tensor&) const = default;
  Tensor& operator+=(const Tensor& t) {
    return *this = {xx + t.xx, yy + t.yy, zz + t.zz, xy + t.xy, xz + t.xz, yz + t.yz};
  }
  [[nodiscard]] double trace() const { return xx + yy + zz; }
  [[nodiscard]] Vec2 shear() const { return {xz, yz}; }
  /// T n for a normal in the plane
  [[nodiscard]] Triple traction(Vec2 n) const { return {xx * n.x + xy * n.y, xy * n.x + yy * n.y, dot(shear(), n)}; }
  [[nodiscard]] double normal(Vec2 n) const { return dot(in_plane(traction(n)), n); }
  [[nodiscard]] Tensor deviator() const { return {xx - trace() / 3, yy - trace() / 3, zz - trace() / 3, xy, xz, yz}; }
  /// t² = |T^d|² / 2, which the shear law takes
  [[nodiscard]] double shear_squared() const {
    return (square(xx - yy) + square(yy - zz) + square(zz - xx)) / 6 + xy * xy + xz * xz + yz * yz;
  }
  [[nodiscard]] double mises() const { return std::sqrt(3 * shear_squared()); }
  [[nodiscard]] double largest_principal() const;
  /// The same tensor, given that its components are for axes whose first one is `axis`.
  [[nodiscard]] Tensor turned(Vec2 axis) const;
};

inline Tensor operator*(double f, const Tensor& t) {
  return {f * t.xx, f * t.yy, f * t.zz, f * t.xy, f * t.xz, f * t.yz};
}
inline Tensor operator/(const Tensor& t, double d) {
  return {t.xx / d, t.yy / d, t.zz / d, t.xy / d, t.xz / d, t.yz / d};
}
inline Tensor operator+(Tensor a, const Tensor& b) { return a += b; }
inline Tensor operator-(Tensor a, const Tensor& b) { return a += -1 * b; }

/// A : B
inline double contract(const Tensor& a, const Tensor& b) {
  return a.xx * b.xx + a.yy * b.yy + a.zz * b.zz + 2 * (a.xy * b.xy + a.xz * b.xz + a.yz * b.yz);
}

/// The stress at a point of the mesh. Round a shaft it may vary with the angle θ, by a first harmonic.
struct Stress {
  Tensor steady;
  Tensor wave = {};  // xz and yz go with sin θ, and the rest with cos θ

  Stress& operator+=(const Stress& other) { return *this = {steady + other.steady, wave + other.wave}; }
  [[nodiscard]] bool varies() const { return wave != Tensor{}; }
  /// At the angle with this cosine and sine; by default in the plane of the mesh.
  [[nodiscard]] Tensor at(Vec2 angle = {1, 0}) const {
    const double c = angle.x;
    return steady + Tensor{c * wave.xx, c * wave.yy, c * wave.zz, c * wave.xy, angle.y * wave.xz, angle.y * wave.yz};
  }
};

inline Stress no_stress() { return {not_a_number * Tensor{}}; }
inline Stress operator-(const Stress& a, const Stress& b) { return {a.steady - b.steady, a.wave - b.wave}; }
inline Stress operator/(const Stress& s, double d) { return {s.steady / d, s.wave / d}; }

/// A size that is |(T13, T23)| in shear, and bounds the principal stresses in the plane.
inline double norm_squared(const Tensor& t) {
  return t.xx * t.xx + t.yy * t.yy + t.zz * t.zz + 2 * t.xy * t.xy + t.xz * t.xz + t.yz * t.yz;
}
inline double norm_squared(const Stress& s) { return norm_squared(s.steady) + norm_squared(s.wave); }
inline double norm(const Stress& s) { return std::sqrt(norm_squared(s)); }

}  // namespace notchkit
