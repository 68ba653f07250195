#include <notchkit/antiplane/displacement.hpp>
#include <notchkit/antiplane/sampler.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/io/viewers.hpp>

#include <fmt/format.h>

namespace notchkit {

Box tip_window(const Field& field, std::optional<double> radius) {
  const Mesh& mesh = field.mesh();
  const Vec2 tip = field.require_tip();
  double reach = mesh.bounds().extent() / 20;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.across(side).exists() || mesh.vertices[mesh.start(side)] != tip || !mesh.edge(side).is_curved()) continue;
    const Edge edge = mesh.edge(side);
    const double turn = std::abs(angle_between(edge.velocity(0), edge.velocity(1e-3)));
    reach = std::min(3e-3 * norm(edge.velocity(0)) / turn, mesh.bounds().extent() / 4);
  }
  return Box{tip, tip}.widened(radius.value_or(reach));
}

void write_gnuplot_map(const std::string& path, const Field& field, const Box& window, int pixels) {
  const Sampler sampler(field.space);
  const std::vector<Values> displacements = recover_displacements(field);
  const Vec2 span = window.high - window.low;
  const int columns = std::max(2, static_cast<int>(std::lround(pixels * span.x / window.extent())));
  const int rows = std::max(2, static_cast<int>(std::lround(pixels * span.y / window.extent())));
  Output output(path);
  for (int m = 0; m < count(field.solutions); ++m) {
    const Solution& solution = field.solutions[m];
    const Body body = field.body(solution);
    output.write(fmt::format("{}# model {}\n# x y A u T13 T23 e13 e23\n", m > 0 ? "\n" : "", solution.model.name));
    for (int j = 0; j < rows; ++j) {
      std::string text;
      for (int i = 0; i < columns; ++i) {
        const Site site = sampler.at(window.low + Vec2{span.x * (i + 0.5) / columns, span.y * (j + 0.5) / rows});
        text += fmt::format("{:.12g} {:.12g} ", site.point.x, site.point.y);
        if (!site.is_inside()) {
          text += "NaN NaN NaN NaN NaN NaN\n";
          continue;
        }
        const Vec2 stress = site.stress(solution.airy);
        const Vec2 strain = body.law(field.mesh(), site.cell).strain(stress);
        text += fmt::format("{:.6g}\n", fmt::join(std::array{site.value(solution.airy), site.value(displacements[m]),
                                                             stress.x, stress.y, strain.x, strain.y},
                                                  " "));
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
