#include <notchkit/meshing/symmetric_refinement.hpp>

#include <utility>

namespace notchkit {
namespace {

/// Puts the half's sides on the line of symmetry on a last curve of their own, so that their parts are known later.
/// Returns the image of each curve.
std::optional<std::vector<int>> pair_curves(const Mesh& whole, const Symmetry& symmetry, HalfMesh& half) {
  std::vector<int> images(whole.curves.size() + 1, none);
  for (Side own{0}; own.index < count(half.mesh.opposite); ++own.index) {
    const Side side = Side::of(half.cells[own.cell()], own.k());
    const bool is_seam = symmetry.image(side) == whole.across(side);
    if (is_seam) half.mesh.triangles[own.cell()].curves[own.k()] = count(whole.curves);
    if (whole.curve(side) == none) continue;
    const int image = whole.curve(symmetry.image(side));
    const int known = std::exchange(images[whole.curve(side)], image);
    if (is_seam || (known != none && known != image)) return std::nullopt;
  }
  half.mesh.curves.push_back({Line{}, {}});
  return images;
}

std::vector<int> pair_vertices(const Mesh& whole, const Symmetry& symmetry) {
  std::vector<int> images(whole.vertices.size(), none);
  for (Side side{0}; side.index < count(whole.opposite); ++side.index)
    images[whole.start(side)] = whole.end(symmetry.image(side));
  return images;
}

void add_image(Mesh& mesh, const Symmetry& symmetry, std::vector<int> vertex_images,
               const std::vector<int>& curve_images) {
  const int old_vertices = count(vertex_images);
  vertex_images.resize(mesh.vertices.size(), none);
  mesh.curves.pop_back();
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.curve(side) != count(mesh.curves)) continue;
    mesh.triangles[side.cell()].curves[side.k()] = none;
    vertex_images[mesh.start(side)] = mesh.start(side);
  }
  for (int vertex = old_vertices; vertex < count(vertex_images); ++vertex) {
    if (vertex_images[vertex] != none) continue;
    vertex_images[vertex] = count(mesh.vertices);
    mesh.vertices.push_back(symmetry.image(mesh.vertices[vertex]));
  }
  const auto image_of = [&](int curve) { return curve == none ? none : curve_images[curve]; };
  for (int cell = 0, cells = mesh.cell_count(); cell < cells; ++cell) {
    const auto [v, c, surface] = mesh.triangles[cell];
    mesh.triangles.push_back({{vertex_images[v[0]], vertex_images[v[2]], vertex_images[v[1]]},
                              {image_of(c[2]), image_of(c[1]), image_of(c[0])},
                              surface});
  }
}

}  // namespace

std::optional<Refinement> refine_symmetrically(const Mesh& mesh, const Symmetry& symmetry, const Marking& marking) {
  HalfMesh half = lower_half(mesh, symmetry);
  const std::optional<std::vector<int>> curve_images = pair_curves(mesh, symmetry, half);
  if (!curve_images || marking.cell_target > limits::elements) return std::nullopt;
  std::vector<int> vertex_images = pair_vertices(mesh, symmetry);
  Marking halved{{}, marking.decay, (marking.cell_target + 1) / 2, marking.error_target, marking.singular_decay};
  for (const int cell : half.cells)
    halved.errors.push_back(std::max(marking.errors[cell], marking.errors[symmetry.image_cell(cell)]));
  for (const auto& [vertex, decay] : marking.singular_decay)
    halved.singular_decay.emplace(vertex_images[vertex], decay);

  Refinement finer = refine_keeping_numbers(half.mesh, halved);
  add_image(finer.mesh, symmetry, std::move(vertex_images), *curve_images);
  for (int& parent : finer.parents) parent = half.cells[parent];
  for (int cell = 0, cells = count(finer.parents); cell < cells; ++cell)
    finer.parents.push_back(symmetry.image_cell(finer.parents[cell]));
  return in_canonical_order(std::move(finer));
}

}  // namespace notchkit
