#pragma once

#include <notchkit/tetrahedra/space.hpp>

namespace notchkit::solid {

struct Refinement {
  Mesh mesh;
  std::vector<Descent> descents;
};

/// Halves each cell so many times across its longest edge, and its neighbours as far as that needs. Three times halve
/// its size.
Refinement bisect(const Mesh& mesh, std::vector<int> times);

}  // namespace notchkit::solid
