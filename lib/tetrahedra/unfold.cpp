#include <notchkit/tetrahedra/unfold.hpp>

namespace notchkit::solid {
namespace {

Point reflected(Point vector, int axis) { return Mirror{axis}.image(vector); }

bool lies_in(const Mesh& mesh, Facet facet, const Mirror& mirror) {
  if (mesh.face(facet) == none || !mesh.faces[mesh.face(facet)].is_mirror()) return false;
  return std::abs(unit(mesh.chords(facet.cell).area_normal(facet.k)).*axes.at(mirror.axis)) > 0.9;
}

}  // namespace

Mesh unfolded(const Mesh& mesh, int mirror) {
  const Mirror plane = mesh.mirrors.at(mirror);
  Mesh whole = mesh;
  whole.mirrors.erase(whole.mirrors.begin() + mirror);
  std::vector<int> images(mesh.vertices.size(), none);
  for (const Facet facet : mesh.surface()) {
    if (!lies_in(mesh, facet, plane)) continue;
    whole.cells[facet.cell].faces.at(facet.k) = none;
    const Simplex corners = mesh.corners(facet);
    for (int k = 0; k < 3; ++k) images[corners[k]] = corners[k];
  }
  for (int vertex = 0; vertex < count(images); ++vertex) {
    if (images[vertex] == none) images[vertex] = whole.add_vertex(plane.image(mesh.vertices[vertex]));
  }
  const auto image = [&](Simplex simplex) {
    for (int& vertex : simplex) vertex = vertex == none ? none : images[vertex];
    return simplex;
  };
  for (int vertex = 0; vertex < count(images); ++vertex)
    whole.anchors[images[vertex]] = {image(mesh.anchors[vertex].vertices), mesh.anchors[vertex].weights};
  for (const auto& [key, bulge] : mesh.bulges) {
    Bulge other{image(bulge.vertices), bulge.offsets};
    for (Point& offset : other.offsets) offset = reflected(offset, plane.axis);
    whole.bulges.try_emplace(sorted(other.vertices), other);
  }
  for (int cell = 0; cell < count(mesh.cells); ++cell) {
    Tetrahedron other = whole.cells[cell];
    other.vertices = image(other.vertices);
    for (int& face : other.faces) {
      if (face != none && mesh.faces[face].images.at(plane.axis) != none) face = mesh.faces[face].images.at(plane.axis);
    }
    // A swap keeps the volume positive, and this one maps the quadrature onto itself.
    std::swap(other.vertices[0], other.vertices[3]);
    std::swap(other.faces[0], other.faces[3]);
    whole.cells.push_back(other);
  }
  return whole;
}

Vectors3 unfolded(const Space& half, const Vectors3& values, const Mirror& mirror, const Space& whole) {
  const std::vector<Steps>& nodes = lattice(4, half.order());
  Vectors3 result(whole.node_count());
  for (int i = 0; i < count(nodes); ++i) {
    const auto [a, b, c, d] = nodes[i];
    const auto swapped = std::ranges::find(nodes, Steps{d, b, c, a}) - nodes.begin();
    for (int cell = 0; cell < half.cell_count(); ++cell) {
      const Point value = values[half.nodes(cell)[i]];
      result[whole.nodes(half.cell_count() + cell)[swapped]] = mirror.parity * reflected(value, mirror.axis);
      result[whole.nodes(cell)[i]] = value;
    }
  }
  return result;
}

Point folded(Point point, const std::vector<Mirror>& mirrors) {
  for (const Mirror& mirror : mirrors) {
    if (point.*axes.at(mirror.axis) < mirror.position) point = mirror.image(point);
  }
  return point;
}

}  // namespace notchkit::solid
