#pragma once

#include <notchkit/tetrahedra/mesh.hpp>

namespace notchkit::solid {

/// Gmsh's mesh of its model, in the model's unit, with its surface bent onto the true faces. The faces are in the order
/// of their tags.
Mesh curved_mesh();

}  // namespace notchkit::solid
