#pragma once

#include <notchkit/formats/dxf/account.hpp>
#include <notchkit/formats/dxf/piece_graph.hpp>

namespace notchkit {

/// Mends the slips of drawing that are smaller than the widest gap: gaps, specks, steps back and doubled pieces. A
/// sound contour keeps its features, however small. Returns the widest gap that it closed.
double heal(std::vector<Piece>& pieces, double extent, Account& account);

/// Removes what is smaller than `size`, and hangs loose or goes a second way between two points. Until the pieces are
/// cut, a speck with a layer of its own stays, since it may name a spot on a side.
void remove_specks(PieceGraph& graph, double size, bool are_cut, Account& account);

}  // namespace notchkit
