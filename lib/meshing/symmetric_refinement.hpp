#pragma once

#include <notchkit/mesh/symmetry.hpp>
#include <notchkit/meshing/refinement.hpp>

namespace notchkit {

/// Refines one half, each cell by the larger error of it and its image, and mirrors it. Nothing if the halves are
/// divided into curves differently.
std::optional<Refinement> refine_symmetrically(const Mesh& mesh, const Symmetry& symmetry, const Marking& marking);

}  // namespace notchkit
