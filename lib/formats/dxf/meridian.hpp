#pragma once

#include <notchkit/formats/dxf/bodies.hpp>

namespace notchkit {

/// A body on one side of an axis, and its counterpart on the other if that is drawn.
struct ShaftHalves {
  DrawnBody taken;
  std::optional<DrawnBody> other = std::nullopt;
};

/// Pairs the halves of each shaft. Of unlike ones it takes that with a bore, or else the larger, since keyways and
/// flats do not run round.
std::vector<ShaftHalves> paired_halves(const std::vector<DrawnBody>& bodies, const ShaftAxis& axis);

/// Whether most of the boundary runs round a point of the axis, as in the view of a shaft's end.
bool is_end_view(const DrawnBody& body, const ShaftAxis& axis);

/// Warns of what the drawing of a shaft leaves in doubt.
void check_shaft(const ShaftHalves& halves, const Survey& survey, const std::vector<Piece>& hidden_edges,
                 const ShaftAxis& axis, double extent, Account& account);

/// Turns the outline of a half so that its axis is x = 0 and its bottom y = 0, and names the flat ends.
void stand_upright(Outline& outline, ShaftAxis axis, double extent, Account& account);

}  // namespace notchkit
