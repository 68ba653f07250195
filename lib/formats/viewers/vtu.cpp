#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/text_rows.hpp>
#include <notchkit/formats/viewers/viewers.hpp>

namespace notchkit {
namespace {

constexpr int vtk_lagrange_triangle = 69;

template <class Fill>
void write_array(Output& output, const char* type, const std::string& name, int components, int rows,
                 const Fill& fill) {
  output.write(fmt::format("<DataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\" format=\"ascii\">\n", type,
                           escape_markup(name), components));
  write_rows(output, rows, fill);
  output.write("</DataArray>\n");
}

void write_values(Output& output, const std::string& name, std::span<const Values> components) {
  const bool is_padded = components.size() == 2;
  write_array(output, "Float64", name, is_padded ? 3 : count(components), count(components[0]),
              [&](int node, TextRows& row) {
                for (const Values& values : components) row.add(values[node]);
                if (is_padded) row.add(0);
              });
}

}  // namespace

void write_vtu(const std::string& path, const Space& space, const std::vector<View>& views) {
  const Mesh& mesh = space.mesh();
  const int cells = mesh.cell_count();
  Output output(path);
  output.write(
      fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\">\n"
                  "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n",
                  space.node_count(), cells));
  std::vector<Values> coordinates(2);
  for (const Vec2 position : space.node_positions()) {
    coordinates[0].push_back(position.x);
    coordinates[1].push_back(position.y);
  }
  write_values(output, "Points", coordinates);
  output.write("</Points>\n<Cells>\n");
  write_array(output, "Int64", "connectivity", 1, cells, [&](int cell, TextRows& row) {
    for (const int node : space.nodes(cell)) row.add(node);
  });
  write_array(output, "Int64", "offsets", 1, cells,
              [&](int cell, TextRows& row) { row.add((cell + 1) * space.element().size()); });
  write_array(output, "UInt8", "types", 1, cells, [](int, TextRows& row) { row.add(vtk_lagrange_triangle); });
  output.write("</Cells>\n<CellData>\n");
  write_array(output, "Int32", "region", 1, cells, [&](int cell, TextRows& row) {
    const Groups& groups = mesh.surfaces[mesh.triangles[cell].surface];
    row.add(groups.empty() ? 0 : groups.back());
  });
  output.write("</CellData>\n<PointData>\n");
  for (const View& view : views) write_values(output, view.name, view.components);
  output.write("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  output.commit();
}

}  // namespace notchkit
