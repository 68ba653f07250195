#pragma once

#include <notchkit/physics/solid/field.hpp>
#include <notchkit/tetrahedra/surface.hpp>

/// Meshes of solids, made by the program that holds Gmsh. `size` is the longest edge.
namespace notchkit::solid {

struct StepContents {
  std::optional<Field> field;
  std::vector<Extent> bodies = {};  // in its place, of an assembly from which none is chosen
};

bool looks_like_step(std::string_view bytes);
StepContents mesh_step(const std::string& bytes, std::optional<int> body, std::optional<double> size);

/// Whether a name is that of cross-hole or keyseat.
bool is_standard_shape(const std::string& name);
Field mesh_standard(const PlateOptions& options, std::optional<double> length, std::optional<double> size);

/// A plane part, extruded to a thickness, or else revolved about y.
Field mesh_sweep(const notchkit::Field& plane, std::optional<double> thickness, std::optional<double> size);

}  // namespace notchkit::solid
