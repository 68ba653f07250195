#pragma once

#include <notchkit/formats/dxf/box_index.hpp>
#include <notchkit/formats/dxf/figures.hpp>

namespace notchkit {

/// What lies within an odd number of closed chains: within a contour, or in the material of a body.
class Interior {
 public:
  explicit Interior(const std::vector<const Chain*>& contours);

  [[nodiscard]] bool contains(Vec2 point) const;
  /// Whether a part of the piece lies inside by more than the margin.
  [[nodiscard]] bool is_entered_by(const Piece& piece, double margin) const;
  /// Whether a part of the piece lies inside, or within the margin of it.
  [[nodiscard]] bool is_touched_by(const Piece& piece, double margin) const;

 private:
  /// The most of four points round a point of the piece that lie inside.
  [[nodiscard]] int depth_of(const Piece& piece, double margin) const;

  std::vector<std::pair<Vec2, Vec2>> edges_;
  Box box_;
  BoxIndex index_;
};

double area_within(const Chain& contour);

}  // namespace notchkit
