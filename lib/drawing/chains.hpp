#pragma once

#include <notchkit/drawing/figures.hpp>

namespace notchkit {

/// Joins pieces, in any order and direction, into chains; a closed one ends at its start. What is drawn twice counts
/// once, and small gaps are closed. Pieces that cross or branch are refused. `extent` is the size of the drawing.
std::vector<std::vector<Piece>> chains_of(std::vector<Piece> pieces, double extent);

}  // namespace notchkit
