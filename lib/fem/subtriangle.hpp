#pragma once

#include <notchkit/element/quadrature.hpp>

#include <array>
#include <utility>

namespace notchkit {

/// A triangle inside the reference triangle, for integrals that need finer pieces than cells.
struct Subtriangle {
  std::array<Vec2, 3> corners{{{0, 0}, {1, 0}, {0, 1}}};

  [[nodiscard]] Vec2 at(Vec2 xi) const {
    return corners[0] + xi.x * (corners[1] - corners[0]) + xi.y * (corners[2] - corners[0]);
  }
  /// Its share of the reference triangle's area.
  [[nodiscard]] double share() const { return std::abs(cross(corners[1] - corners[0], corners[2] - corners[0])); }
  [[nodiscard]] std::array<Subtriangle, 4> quarters() const {
    const auto& [a, b, c] = corners;
    const Vec2 ab = lerp(a, b, 0.5);
    const Vec2 bc = lerp(b, c, 0.5);
    const Vec2 ca = lerp(c, a, 0.5);
    return {{{{a, ab, ca}}, {{ab, b, bc}}, {{ca, bc, c}}, {{bc, ca, ab}}}};
  }
};

/// A convex polygon inside the reference triangle: what is left of a triangle after up to three cuts.
class ConvexPart {
 public:
  explicit ConvexPart(const Subtriangle& whole) : corners_{whole.corners[0], whole.corners[1], whole.corners[2]} {}

  /// Keeps the side on which an affine function is not negative.
  template <class Affine>
  void cut(const Affine& function) {
    const auto old = corners_;
    const int old_size = std::exchange(size_, 0);
    for (int i = 0; i < old_size && size_ + 1 < count(corners_); ++i) {
      const Vec2 following = old[(i + 1) % old_size];
      const double here = function(old[i]);
      const double there = function(following);
      if (here >= 0) corners_[size_++] = old[i];
      if (here * there < 0) corners_[size_++] = lerp(old[i], following, here / (here - there));
    }
  }

  [[nodiscard]] int triangle_count() const { return std::max(0, size_ - 2); }
  [[nodiscard]] Subtriangle triangle(int i) const { return {{corners_[0], corners_[i + 1], corners_[i + 2]}}; }

 private:
  std::array<Vec2, 8> corners_;
  int size_ = 3;
};

}  // namespace notchkit
