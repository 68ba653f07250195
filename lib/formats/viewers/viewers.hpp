#pragma once

#include <notchkit/plane/samples.hpp>
#include <notchkit/tetrahedra/space.hpp>

namespace notchkit {

/// VTK's XML unstructured grid of Lagrange triangles or tetrahedra.
void write_vtu(const std::string& path, const solid::Space& space, const std::vector<View>& views);
void write_vtu(const std::string& path, const Space& space, const std::vector<View>& views);

/// For gnuplot: one block per solution of x, y and the columns on a grid, with NaN outside the body.
void write_gnuplot_map(const std::string& path, const Field& field, const PointReader& reader,
                       const std::vector<PointColumn>& columns, const Grid& grid);

/// For gnuplot: the edges of the mesh, or only those of the boundary and the interfaces, as polylines.
void write_gnuplot_edges(const std::string& path, const Space& space, bool outline_only);

}  // namespace notchkit
