#pragma once

#include <notchkit/tetrahedra/mesh.hpp>

namespace notchkit::solid {

/// A graded mesh of Gmsh's model, in the model's unit, in which no cell is tangled. `size` is the longest edge.
Mesh generate(std::optional<double> size);

}  // namespace notchkit::solid
