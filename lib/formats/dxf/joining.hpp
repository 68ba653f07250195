#pragma once

#include <notchkit/formats/dxf/account.hpp>
#include <notchkit/formats/dxf/figures.hpp>

namespace notchkit {

/// Makes ends equal that differ by rounding, and drops pieces without length. Of what is drawn twice, the piece on the
/// layer with less on it stays, since it was drawn over the other to name a side; such layers come last.
void join_ends(std::vector<Piece>& pieces, double extent);

/// The length of the pieces on each layer. Layer 0 names nothing, and counts as the fullest.
std::map<std::string, double> layer_lengths(const std::vector<Piece>& pieces);

/// Pairs loose ends, the nearest first. Returns the widest gap that it closed.
double close_gaps(std::vector<Piece>& pieces, double widest, Account& account);

/// A left side that misses x = 0 by no more than the drawing's own errors is the axis of a meridian. Left as it is, it
/// would give a negative radius, or a needle of a bore.
void snap_to_axis(Chain& contour, double error);

}  // namespace notchkit
