#pragma once

#include <notchkit/meshing/delaunay.hpp>

namespace notchkit {

/// Points that make a row of flat, like triangles along the chosen lines, on the side that is inside the body.
/// Delaunay refinement alone leaves triangles of unlike heights there, and the highest sets the error on the line.
std::vector<Vec2> collar_points(const Polylines& lines, const std::vector<int>& chosen,
                                const std::function<bool(Vec2)>& is_inside);

}  // namespace notchkit
