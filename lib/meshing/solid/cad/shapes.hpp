#pragma once

#include <notchkit/meshing/solid/request.hpp>

#include <map>

namespace notchkit::solid {

/// The one solid of Gmsh's model.
struct Shape {
  double unit = 1;          // of the model, in metres
  std::string bodies = {};  // in its place: a line for each body of an assembly
};

/// Of a STEP file. `body` counts from 1; with 0 an assembly is only listed.
Shape read_step(const std::string& path, int body);

/// The part of a standard solid that lies on the upper side of its mirrors.
Shape build_shape(const CadRequest& request);

/// Gmsh's tags of one dimension.
std::vector<int> tags_of(int dimension);

/// The first error that Gmsh has logged since the last call; or nothing.
std::string take_error();

}  // namespace notchkit::solid
