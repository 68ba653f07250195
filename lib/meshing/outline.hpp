#pragma once

#include <notchkit/mesh/mesh.hpp>

#include <cstdint>

namespace notchkit {

/// A line, or an arc of an ellipse.
struct Piece {
  std::string name;
  Vec2 from;
  Vec2 to;
  std::optional<Ellipse> ellipse = std::nullopt;
  double sweep = 0;  // the change of the ellipse's parameter; positive is counter-clockwise

  [[nodiscard]] Vec2 at(double s) const;
  [[nodiscard]] Vec2 velocity(double s) const;
  [[nodiscard]] double curvature_radius(double s) const;
};

/// A closed chain of pieces, in either direction.
struct Contour {
  enum class Role : std::uint8_t { material, hole };

  std::vector<Piece> pieces;
  Role role = Role::material;
  std::string region = "body";
};

/// The first contour is the outer boundary. The others lie inside it, and no two touch.
struct Outline {
  std::vector<Contour> contours;
  std::optional<Vec2> tip;

  [[nodiscard]] Box bounds() const;
};

/// A whole ellipse, as four quarters.
std::vector<Piece> full_ellipse(const std::string& name, const Ellipse& ellipse);

}  // namespace notchkit
