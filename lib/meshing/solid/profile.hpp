#pragma once

#include <notchkit/meshing/solid/request.hpp>
#include <notchkit/problem/field.hpp>

namespace notchkit::solid {

/// Extrudes a plane part to a thickness, or else revolves it. Refuses what the solid would lose.
CadRequest sweep_request(const notchkit::Field& plane, std::optional<double> thickness);

/// Those of the side that is nearest to a point.
std::vector<std::string> boundary_names_at(const notchkit::Mesh& mesh, Vec2 point);

}  // namespace notchkit::solid
