#pragma once

#include <notchkit/formats/dxf/account.hpp>
#include <notchkit/formats/dxf/figures.hpp>

namespace notchkit {

/// A slip of drawing is at most this share of the pieces that it concerns, however large the drawing is.
inline constexpr double largest_slip = 0.1;

/// Removes and returns the chains that run along others within the widest gap.
std::vector<Piece> remove_doubles(std::vector<Piece>& pieces, double extent, Account& account);

/// Cuts back each loose end that runs on along another piece, to where that starts.
void trim_overlaps(std::vector<Piece>& pieces, double extent, Account& account);

/// A doubled piece on a layer with less on it was meant to name the stretch below it. This adds that stretch under its
/// name.
void add_overlays(std::vector<Piece>& pieces, const std::vector<Piece>& overlays, double extent, Account& account);

}  // namespace notchkit
