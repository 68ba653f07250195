#pragma once

#include <notchkit/formats/dxf/bodies.hpp>

namespace notchkit {

/// Refuses an open or branching contour that may be the part itself: one round the body, or one of half its size.
void refuse_flawed_part(const Survey& survey, const DrawnBody* largest);

/// Accounts for the islands, flaws and strays. It refuses those on the body that may be meant as a hole or a notch.
void account_for_rest(const Survey& survey, const DrawnBody& body, double extent, Account& account);

/// Warns of closed contours on the body among the pieces that are left out, whose names say why.
void warn_of_dropped_contours(std::vector<Piece> left_out, const DrawnBody& body, double extent, Account& account);

}  // namespace notchkit
