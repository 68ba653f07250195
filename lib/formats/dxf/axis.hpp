#pragma once

#include <notchkit/formats/dxf/account.hpp>
#include <notchkit/formats/dxf/figures.hpp>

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

/// The longest centre line, or of the long ones that nearest to `near`. It points to the right, or upwards.
std::optional<ShaftAxis> axis_of_centre_lines(const std::vector<Piece>& centre_lines, std::optional<Vec2> near,
                                              double extent);

/// For want of a centre line: the line about which the pieces mirror, or a solid one that passes both ends of a half.
ShaftAxis axis_of_shape(const std::vector<Piece>& pieces, double extent);

/// Refuses a centre line that is too short for the body in the box, as that of a cross hole is.
void check_found_axis(const std::vector<Piece>& centre_lines, const ShaftAxis& axis, const Box& body, double extent);

/// Warns if the body in the box has a centre line along all of it, but none on x = 0.
void check_centre_lines(const std::vector<Piece>& centre_lines, const Box& body, double extent, Account& account);

}  // namespace notchkit
