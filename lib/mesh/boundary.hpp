#pragma once

#include <notchkit/mesh/mesh.hpp>

namespace notchkit {

/// A closed stretch of boundary, with the body on its left.
struct Loop {
  std::vector<Side> sides;
  int piece = 0;
  bool is_hole = false;

  [[nodiscard]] Side before(int i) const { return sides[(i + count(sides) - 1) % count(sides)]; }
};

/// The connected piece of each triangle, numbered from 0.
std::vector<int> label_pieces(const Mesh& mesh);

/// All boundary loops; each piece's outer loop comes before its holes.
std::vector<Loop> boundary_loops(const Mesh& mesh);

/// The angle inside the body between a boundary side and the one after it, from 0 to 2π.
double interior_angle(const Mesh& mesh, Side incoming, Side outgoing);

/// Kinks below this may come from a polygon that stands for a curve; larger ones are corners of the part.
inline constexpr double corner_kink = radians(25);

/// Gives each fan of triangles that meet in a vertex alone its own copy of the vertex: a point carries no force.
void separate_pinches(Mesh& mesh);

/// The area within the exact curves.
double exact_area(const Mesh& mesh);

/// The sorted distances r > 0 at which origin + r · way meets the boundary.
std::vector<double> boundary_crossings(const Mesh& mesh, Vec2 origin, Vec2 way);

}  // namespace notchkit
