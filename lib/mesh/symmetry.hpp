#pragma once

#include <notchkit/mesh/mesh.hpp>

namespace notchkit {

/// How a mesh is its own image in a line y = const, along which its two halves are joined.
struct Symmetry {
  double height = 0;
  std::vector<Side> images;  // by Side::index; an image runs the other way

  [[nodiscard]] Vec2 image(Vec2 point) const { return {point.x, 2 * height - point.y}; }
  [[nodiscard]] Side image(Side side) const { return images[side.index]; }
  [[nodiscard]] int image_cell(int cell) const { return image(Side::of(cell, 0)).cell(); }
};

/// Nothing unless the vertices, curved sides and surfaces of one connected piece match to their rounding.
std::optional<Symmetry> find_symmetry(const Mesh& mesh);

/// The cells below the line, with the whole mesh's vertices and curves.
struct HalfMesh {
  Mesh mesh;
  std::vector<int> cells;  // their numbers in the whole
};
HalfMesh lower_half(const Mesh& mesh, const Symmetry& symmetry);

}  // namespace notchkit
