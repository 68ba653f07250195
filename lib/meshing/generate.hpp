#pragma once

#include <notchkit/meshing/outline.hpp>

namespace notchkit {

/// The default largest edge, as a fraction of the body's extent. With the grading in sizing.cpp it gives the paper's
/// plates about as many elements as its first meshes have, so that errors can be compared level by level.
inline constexpr double default_relative_size = 0.054;

struct MeshOptions {
  std::optional<double> size = std::nullopt;
  /// The outline is one half of a body of this extent.
  std::optional<double> whole_extent = std::nullopt;
  /// Whether the stress at the tip may be singular; by default, unless the tip is on an arc.
  std::optional<bool> sharp_tip = std::nullopt;
  /// Further places, with the edge length that each wants.
  std::vector<std::pair<Vec2, double>> fine_spots = {};
  /// The order that the mesh is for, so that one with too many nodes is refused before it is made.
  int order = 1;
  /// How fast the edges of a coarse mesh may grow with distance; by default, as well shaped triangles allow.
  std::optional<double> steepest_slope = std::nullopt;
  /// Whether arcs and the seam of a half get a row of like triangles, for a stress that is wanted on them.
  bool has_collar = false;
};

/// Refuses about this many elements if they would have too many nodes.
void check_node_estimate(double cells, int order);

/// A graded quality mesh. Groups are numbered as their names first appear. Unless slits or inclusions meet other
/// pieces, curve i is the outline's piece i.
Mesh mesh_outline(const Outline& outline, const MeshOptions& options = {});

struct Plate;

/// mesh_plate, but a mesh that would have too many nodes at this order is refused before it is made.
Mesh mesh_plate_for_order(const Plate& plate, std::optional<double> size, int order);

}  // namespace notchkit
