#pragma once

#include <notchkit/tetrahedra/space.hpp>

namespace notchkit::solid {

/// The mesh together with its image in one of its mirrors. The images of its cells follow them, in the same order.
Mesh unfolded(const Mesh& mesh, int mirror);

/// A displacement on that mesh, from the one on its half.
Vectors3 unfolded(const Space& half, const Vectors3& values, const Mirror& mirror, const Space& whole);

/// The image of a point that lies on the mesh's side of all mirrors.
Point folded(Point point, const std::vector<Mirror>& mirrors);

}  // namespace notchkit::solid
