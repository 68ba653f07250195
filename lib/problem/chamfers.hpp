#pragma once

#include <notchkit/mesh/mesh.hpp>

#include <functional>

namespace notchkit {

/// Whether the surface of a shaft leaves the flat face of an end at more than a right angle, as a chamfer, a rounded
/// edge, a cone or a centre hole does.
bool is_bevelled(const Mesh& mesh, const std::vector<Side>& face);

/// The sides of the chamfers and rounded edges round such a face: the whole lines and arcs that follow it, turn away
/// from it, and end within a short depth. Only sides that are `available` count.
std::vector<Side> chamfers_of(const Mesh& mesh, const std::vector<Side>& face,
                              const std::function<bool(Side)>& available);

}  // namespace notchkit
