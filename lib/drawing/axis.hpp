#pragma once

#include <notchkit/drawing/account.hpp>
#include <notchkit/drawing/figures.hpp>

#include <set>

namespace notchkit {

/// The axis of a shaft in a drawing.
struct ShaftAxis {
  Vec2 point;
  Vec2 way;  // a unit vector, from the bottom to the top

  /// The distance, which is positive on the left.
  [[nodiscard]] double side_of(Vec2 other) const { return cross(way, other - point); }
  [[nodiscard]] double along(Vec2 other) const { return dot(way, other - point); }
  [[nodiscard]] Vec2 foot_of(Vec2 other) const { return other - side_of(other) * turn_left(way); }
  [[nodiscard]] Affine reflection() const;
  /// "y = 20", or two of its points.
  [[nodiscard]] std::string name() const;

  /// The pieces, cut where they cross the axis, and without those that lie on it. Ends that miss it by less than the
  /// widest gap are put on it.
  [[nodiscard]] std::vector<Piece> cut(const std::vector<Piece>& pieces, double extent, Account& account) const;
  /// The ends of pieces so cut that lie on the axis.
  [[nodiscard]] std::set<Vec2> points_on(const std::vector<Piece>& pieces, double extent) const;
};

/// The longest centre line, or of the long ones that nearest to `near`. Without any, it is the line about which the
/// pieces mirror. It points to the right, or upwards.
ShaftAxis find_axis(const std::vector<Piece>& centre_lines, const std::vector<Piece>& pieces, std::optional<Vec2> near,
                    double extent);

/// Warns if the body in the box has a centre line along all of it, but none on x = 0.
void check_centre_lines(const std::vector<Piece>& centre_lines, const Box& body, double extent, Account& account);

}  // namespace notchkit
