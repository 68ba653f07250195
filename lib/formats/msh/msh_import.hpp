#pragma once

#include <notchkit/formats/msh/msh_file.hpp>

#include <span>

namespace notchkit {

/// A mesh with the file's nodes of each triangle.
struct ImportedMesh {
  Mesh mesh;
  int order = 1;
  std::vector<int> file_nodes;  // by cell, in the local order of its canonical triangle

  [[nodiscard]] std::span<const int> nodes(int cell) const {
    const std::size_t size = file_nodes.size() / mesh.triangles.size();
    return std::span(file_nodes).subspan(cell * size, size);
  }
};

/// Builds the canonical mesh. With `exact_curves`, curve entity i + 1 has shape i. Without, each curved edge of the
/// file becomes a curve of its own.
ImportedMesh import_mesh(const MshFile& file, const std::optional<std::vector<CurveShape>>& exact_curves);

/// The physical point named "tip", if there is one.
std::optional<Vec2> named_tip(const MshFile& file);

}  // namespace notchkit
