#include <notchkit/meshing/mirror.hpp>

#include <notchkit/base/text.hpp>

namespace notchkit {
namespace {

/// Adds each curve but the seam, followed by its image. Returns the new index of each curve of the half.
std::vector<int> add_mirrored_curves(Mesh& mesh, const Mesh& half, Mirror mirror,
                                     const std::vector<std::string>& names) {
  const auto add = [&](const CurveShape& shape, const std::string& name) {
    const int group = require_name(name, names, "boundary") + 1;
    mesh.curves.push_back({shape, {group}});
    mesh.boundary_names[group] = name;
  };
  std::vector<int> indices;
  for (auto [shape, groups] : half.curves) {
    const std::string& name = half.boundary_names.at(groups[0]);
    indices.push_back(name == seam ? none : count(mesh.curves));
    if (name == seam) continue;
    add(shape, name);
    if (auto* ellipse = std::get_if<Ellipse>(&shape)) ellipse->centre = mirror(ellipse->centre);
    add(shape, name == "top" ? "bottom" : name);
  }
  return indices;
}

}  // namespace

Mesh mirrored(const Mesh& half, Mirror mirror, const std::vector<std::string>& names) {
  Mesh mesh;
  mesh.surfaces = half.surfaces;
  mesh.region_names = half.region_names;
  const std::vector<int> curves = add_mirrored_curves(mesh, half, mirror, names);
  mesh.vertices = half.vertices;
  std::vector<int> image;
  for (const Vec2 vertex : half.vertices) {
    image.push_back(count(mesh.vertices));
    mesh.vertices.push_back(mirror(vertex));
  }
  for (Side side{0}; side.index < count(half.opposite); ++side.index) {
    if (half.curve(side) == none || curves[half.curve(side)] != none) continue;
    for (const int v : {half.start(side), half.end(side)}) image[v] = v;
  }
  const auto own = [&](int curve) { return curve == none ? none : curves[curve]; };
  const auto other = [&](int curve) { return own(curve) == none ? none : own(curve) + 1; };
  for (const auto& [v, c, surface] : half.triangles) {
    mesh.triangles.push_back({v, {own(c[0]), own(c[1]), own(c[2])}, surface});
    mesh.triangles.push_back(
        {{image[v[0]], image[v[2]], image[v[1]]}, {other(c[2]), other(c[1]), other(c[0])}, surface});
  }
  canonicalise(mesh);
  return mesh;
}

}  // namespace notchkit
