#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/text_rows.hpp>
#include <notchkit/formats/viewers/viewers.hpp>

namespace notchkit {
namespace {

constexpr int vtk_lagrange_triangle = 69;
constexpr int vtk_lagrange_tetrahedron = 71;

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

struct VtuGrid {
  int type;
  std::vector<Values> coordinates;
  std::vector<int> regions;  // by cell
  std::vector<int> nodes = {};
};

void write_grid(const std::string& path, const VtuGrid& grid, const std::vector<View>& views) {
  const int cells = count(grid.regions);
  const int size = count(grid.nodes) / cells;
  Output output(path);
  output.write(
      fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\">\n"
                  "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n",
                  grid.coordinates[0].size(), cells));
  write_values(output, "Points", grid.coordinates);
  output.write("</Points>\n<Cells>\n");
  write_array(output, "Int64", "connectivity", 1, cells, [&](int cell, TextRows& row) {
    for (int i = cell * size; i < (cell + 1) * size; ++i) row.add(grid.nodes[i]);
  });
  write_array(output, "Int64", "offsets", 1, cells, [&](int cell, TextRows& row) { row.add((cell + 1) * size); });
  write_array(output, "UInt8", "types", 1, cells, [&](int, TextRows& row) { row.add(grid.type); });
  output.write("</Cells>\n<CellData>\n");
  write_array(output, "Int32", "region", 1, cells, [&](int cell, TextRows& row) { row.add(grid.regions[cell]); });
  output.write("</CellData>\n<PointData>\n");
  for (const View& view : views) write_values(output, view.name, view.components);
  output.write("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  output.commit();
}

}  // namespace

void write_vtu(const std::string& path, const Space& space, const std::vector<View>& views) {
  VtuGrid grid{vtk_lagrange_triangle, std::vector<Values>(2), {}};
  for (const Vec2 position : space.node_positions()) {
    grid.coordinates[0].push_back(position.x);
    grid.coordinates[1].push_back(position.y);
  }
  for (int cell = 0; cell < space.mesh().cell_count(); ++cell) {
    const Groups& groups = space.mesh().surfaces[space.mesh().triangles[cell].surface];
    grid.regions.push_back(groups.empty() ? 0 : groups.back());
    std::ranges::copy(space.nodes(cell), std::back_inserter(grid.nodes));
  }
  write_grid(path, grid, views);
}

void write_vtu(const std::string& path, const solid::Space& space, const std::vector<View>& views) {
  VtuGrid grid{vtk_lagrange_tetrahedron, std::vector<Values>(3), {}};
  for (const Point position : space.positions()) {
    for (int c = 0; c < 3; ++c) grid.coordinates[c].push_back(position.*solid::axes.at(c));
  }
  const std::vector<int> places = solid::vtk_order(space.order());
  for (int cell = 0; cell < space.cell_count(); ++cell) {
    grid.regions.push_back(space.mesh().regions[space.mesh().cells[cell].region].number);
    for (const int place : places) grid.nodes.push_back(space.nodes(cell)[place]);
  }
  write_grid(path, grid, views);
}

}  // namespace notchkit
