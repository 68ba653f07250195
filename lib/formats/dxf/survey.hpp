#pragma once

#include <notchkit/formats/dxf/account.hpp>
#include <notchkit/formats/dxf/axis.hpp>

namespace notchkit {

/// Pieces that hang together.
struct Trace {
  std::vector<Piece> pieces;  // of a contour, in their order
  Box box;
  std::vector<int> sources = {};  // the drawn pieces that they were cut from
  std::string fault = {};         // why it is no contour, with the way out
  bool is_on_axis = false;        // a contour that the axis closes

  [[nodiscard]] const std::string& layer() const { return pieces[0].name; }
  /// "through (0, 5) on layer 'holes'"
  [[nodiscard]] std::string place() const;
};

/// A straight line, or the end of one, that bounds nothing.
struct Stray {
  Piece line;
  bool may_cross;  // whether it may lie on the body, as a centre line or the end of an untrimmed side does
};

/// What the pieces of a drawing form.
struct Survey {
  std::vector<Trace> contours;
  std::vector<Trace> flaws;  // open or branching
  std::vector<Stray> strays;
  std::vector<Piece> spokes;  // from the axis to a contour: the edges of a shaft, seen from the side
};

/// With an axis, the pieces on either side of it form contours of their own.
Survey survey_of(std::vector<Piece> pieces, double extent, const std::optional<ShaftAxis>& axis, Account& account);

}  // namespace notchkit
