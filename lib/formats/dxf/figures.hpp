#pragma once

#include <notchkit/meshing/outline.hpp>

namespace notchkit {

/// Pieces of which each starts where the last ends.
using Chain = std::vector<Piece>;

/// As a share of the drawing's extent. That is 0.02 mm in 100 mm, which a screen does not show.
inline constexpr double widest_gap = 2e-4;

/// x ↦ linear · x + shift
struct Affine {
  Jacobian linear{{1, 0}, {0, 1}};
  Vec2 shift = {};

  [[nodiscard]] Vec2 turn(Vec2 v) const { return v.x * linear.d_xi + v.y * linear.d_eta; }
  [[nodiscard]] Vec2 operator()(Vec2 point) const { return turn(point) + shift; }
  [[nodiscard]] Affine after(const Affine& first) const {
    return {{turn(first.linear.d_xi), turn(first.linear.d_eta)}, (*this)(first.shift)};
  }
};

/// The image of a piece. An unequal scale makes a circle an ellipse, and a reflection reverses its sweep.
Piece mapped(const Piece& piece, const Affine& map);

/// Unlike the pieces' own bounds, it leaves no room.
Box box_around(const std::vector<Piece>& pieces);

/// An arc from the parameter `start` counter-clockwise to `end`, in degrees, as pieces of at most a quarter. Ends that
/// are a turn apart but for rounding give the whole ellipse, and equal ones a piece without length.
std::vector<Piece> arc_pieces(const Ellipse& ellipse, double start, double end);

/// A polyline's segment, where the bulge is the tangent of a quarter of its sweep.
std::vector<Piece> bulged_pieces(Vec2 from, Vec2 to, double bulge);

}  // namespace notchkit
