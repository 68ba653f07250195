#pragma once

#include "field_file.hpp"

NOTCHKIT_RELEASED {
  /// The views NAME_u, NAME_stress and NAME_strain of each solution. A node takes the mean over its cells; on an
  /// interface, over those of the first region.
  std::vector<View> derived_views(const Field& field);

  /// VTK's XML unstructured grid of Lagrange triangles, with NAME_A and the given views.
  void write_vtu(const std::string& path, const Field& field, const std::vector<View>& views);

  /// The square that reaches `radius` from the tip. By default that is three times the radius of curvature there, but
  /// at most a quarter of the body, and a twentieth of it at a sharp tip.
  Box tip_window(const Field& field, std::optional<double> radius);

  /// For gnuplot: one block per solution of x, y, A, u, T13, T23, e13, e23 on a grid, with NaN outside the body.
  void write_gnuplot_map(const std::string& path, const Field& field, const Box& window, int pixels);

  /// For gnuplot: the edges of the mesh, or only those of the boundary and the interfaces, as polylines.
  void write_gnuplot_edges(const std::string& path, const Space& space, bool outline_only);
}
