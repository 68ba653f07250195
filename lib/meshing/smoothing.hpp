#pragma once

#include <notchkit/mesh/mesh.hpp>

#include <functional>

namespace notchkit {

/// Moves each vertex that is on no curve towards the middle of its neighbours, where that widens the least angle
/// around it and leaves no edge longer than `size`.
void smooth(Mesh& mesh, const std::function<double(Vec2)>& size);

}  // namespace notchkit
