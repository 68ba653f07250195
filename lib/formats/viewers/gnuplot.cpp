#include <notchkit/base/files.hpp>
#include <notchkit/formats/viewers/viewers.hpp>

#include <fmt/format.h>

namespace notchkit {

void write_gnuplot_map(const std::string& path, const Field& field, const PointReader& reader,
                       const std::vector<PointColumn>& columns, const Grid& grid) {
  const Sampler sampler(field.space);
  std::string names = "x y";
  for (const PointColumn& column : columns) names += fmt::format(" {}", column.quantity.name);
  Output output(path);
  for (int m = 0; m < count(field.solutions); ++m) {
    output.write(fmt::format("{}# model {}\n# {}\n", m > 0 ? "\n" : "", field.solutions[m].label(), names));
    for (int j = 0; j < grid.rows; ++j) {
      std::string text;
      for (int i = 0; i < grid.columns; ++i) {
        const Site site = sampler.within(grid.point(i, j));
        const PointState state = reader.at(m, site);
        fmt::format_to(std::back_inserter(text), "{:.12g} {:.12g}", site.point.x, site.point.y);
        for (const PointColumn& column : columns) {
          const double value = column.value(state);
          text += std::isnan(value) ? " NaN" : fmt::format(" {:.6g}", value);
        }
        text += '\n';
      }
      output.write(text + '\n');
    }
  }
  output.commit();
}

void write_gnuplot_edges(const std::string& path, const Space& space, bool outline_only) {
  const Mesh& mesh = space.mesh();
  std::string text = fmt::format("# {} elements of order {}\n# x y\n", mesh.cell_count(), space.order());
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    const Side other = mesh.across(side);
    const bool inner = other.exists() && mesh.triangles[other.cell()].surface == mesh.triangles[side.cell()].surface;
    if ((other.exists() && other.index < side.index) || (outline_only && inner)) continue;
    const Edge edge = mesh.edge(side);
    const int steps = edge.is_curved() ? 6 : 1;
    for (int i = 0; i <= steps; ++i)
      text += fmt::format("{:.10g} {:.10g}\n", edge.at(1.0 * i / steps).x, edge.at(1.0 * i / steps).y);
    text += '\n';
  }
  write_file(path, text);
}

}  // namespace notchkit
