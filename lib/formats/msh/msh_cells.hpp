#pragma once

#include <notchkit/formats/msh/msh_file.hpp>

namespace notchkit::msh {

/// Takes z for y in a mesh in a plane y = constant, and (y, z) for (x, y) in a plane x = constant.
void lay_flat(MshFile& file);

/// Turns quadrangles and incomplete triangles into complete triangles with the same sides.
void make_complete_triangles(MshFile& file);

}  // namespace notchkit::msh
