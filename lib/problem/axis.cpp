#include <notchkit/problem/axis.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/meshing/outline.hpp>
#include <notchkit/problem/conditions.hpp>

namespace notchkit {
namespace {

constexpr double narrowest_bore = 2e-3;  // of the largest radius
constexpr double harmless_move = 1e-2;   // of a cell

/// The vertices of the sides that run along the axis within a distance, with the body outside them.
std::vector<bool> vertices_along_axis(const Mesh& mesh, double distance) {
  std::vector<bool> found(mesh.vertices.size());
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.across(side).exists()) continue;
    const Edge edge = mesh.edge(side);
    const Vec2 chord = edge.to() - edge.from();
    if (std::max({edge.from().x, edge.to().x, edge.at(0.5).x}) <= distance && !edge.is_curved() &&
        std::abs(chord.x) < -narrowest_bore * chord.y)
      found[mesh.start(side)] = found[mesh.end(side)] = true;
  }
  return found;
}

}  // namespace

void settle_axis(Field& field) {
  const Mesh& mesh = field.mesh();
  const Box box = mesh.bounds();
  const std::vector<bool> is_near = vertices_along_axis(mesh, narrowest_bore * box.high.x);
  double gap = 0;
  bool can_move = true;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int vertex : mesh.triangles[cell].vertices) {
      if (!is_near[vertex]) continue;
      gap = std::max(gap, std::abs(mesh.vertices[vertex].x));
      can_move &= std::abs(mesh.vertices[vertex].x) <= harmless_move * mesh.diameter(cell);
    }
  }
  if (gap <= axis_rounding * box.extent()) return;
  if (!can_move || gap > typed_precision * box.extent()) {
    if (box.low.x >= 0)
      warn(
          fmt::format("a side misses the axis x = 0 by {:g} m, so the body has a fine bore, at which the hoop stress "
                      "doubles; if it is solid, draw that side on x = 0",
                      gap));
    return;
  }
  warn(fmt::format("a side misses the axis x = 0 by {:g} m, and is put on it", gap));
  Mesh moved = mesh;
  for (int vertex = 0; vertex < count(moved.vertices); ++vertex) {
    if (!is_near[vertex]) continue;
    if (field.tip == moved.vertices[vertex]) field.tip = {0, moved.vertices[vertex].y};
    moved.vertices[vertex].x = 0;
  }
  canonicalise(moved);
  field = field.moved_to(Space(std::move(moved), field.space.order()), {});
}

}  // namespace notchkit
