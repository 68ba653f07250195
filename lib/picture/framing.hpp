#pragma once

#include <notchkit/mesh/mesh.hpp>

namespace notchkit {

inline constexpr double body_margin = 0.03;  // round the body, as a share of its extent

/// Chooses the parts of a body that a picture shows.
class Framing {
 public:
  explicit Framing(const Mesh& mesh);

  /// Half the side of a square that shows the shape round a point: a few times the radius of a notch there.
  [[nodiscard]] double reach(Vec2 point) const;
  /// The whole body; for a slender one, its full width round the focus; and the inset at the focus.
  [[nodiscard]] std::vector<Box> windows(std::optional<Vec2> focus) const;

 private:
  struct Bend {
    Vec2 point;
    double radius;  // 0 at a corner
  };

  Box bounds_;
  std::vector<Bend> bends_;
};

/// The sides of the boundary, and one of the two along each border between surfaces.
bool is_on_outline(const Mesh& mesh, Side side);

}  // namespace notchkit
