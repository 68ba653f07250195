#pragma once

#include <notchkit/element/quadrature.hpp>

#include <array>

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

}  // namespace notchkit
