#pragma once

#include <notchkit/tetrahedra/space.hpp>

namespace notchkit::solid {

/// The cells whose Jacobian falls below this share of its mean at some node of order 6. If `least` is 0, those points
/// are drawn in a little: where two faces of a part touch, the Jacobian vanishes by right.
std::vector<int> distorted_cells(const Space& space, double least);

/// Moves the inner vertices and bends the inner edges of a first mesh, so as to raise its least Jacobians. The surface
/// stays as it is.
void untangle(Mesh& mesh);

/// Halves the longest inner edge of each of some cells, in a first mesh that is bent on its surface only. That frees a
/// cell which has three edges of a vertex on one smooth face, and so is flat there whatever moves.
void split_inner_edges(Mesh& mesh, const std::vector<int>& cells);

}  // namespace notchkit::solid
