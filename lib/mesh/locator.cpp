#include <notchkit/mesh/locator.hpp>

#include <notchkit/mesh/exact_map.hpp>

namespace notchkit {
namespace {

constexpr int leaf_cells = 4;

Box box_with_margin(const Mesh& mesh, int cell) {
  Box box;
  for (int k = 0; k < 3; ++k) box.add(mesh.corner(cell, k));
  const bool at_boundary =
      std::ranges::any_of(std::array{0, 1, 2}, [&](int k) { return !mesh.across(Side::of(cell, k)).exists(); });
  return box.widened((at_boundary || mesh.is_curved(cell) ? 0.5 : 1e-3) * box.extent());
}

/// The mesh vertices whose weights at a location are not zero: they name the vertex, edge or triangle it is on.
std::array<int, 3> carrier(const Mesh& mesh, const Location& location) {
  std::array<int, 3> vertices = mesh.triangles[location.cell].vertices;
  for (int k = 0; k < 3; ++k) {
    if (barycentric(location.xi)[k] < 1e-7) vertices[k] = none;
  }
  std::ranges::sort(vertices);
  return vertices;
}

}  // namespace

Locator::Locator(const Mesh& mesh) : mesh_(&mesh), extent_(mesh.bounds().extent()) {
  while (leaves_ * leaf_cells < mesh.cell_count()) leaves_ *= 2;
  boxes_.resize(2 * leaves_);
  for (int cell = 0; cell < mesh.cell_count(); ++cell)
    boxes_[leaves_ + cell / leaf_cells].add(box_with_margin(mesh, cell));
  for (int node = 2 * leaves_ - 1; node > 1; --node) boxes_[node / 2].add(boxes_[node]);
}

template <class Visit>
void Locator::visit_candidates(Vec2 point, int node, const Visit& visit) const {
  if (!boxes_[node].contains(point)) return;
  if (node < leaves_) {
    visit_candidates(point, 2 * node, visit);
    visit_candidates(point, 2 * node + 1, visit);
    return;
  }
  const int first = (node - leaves_) * leaf_cells;
  for (int cell = first; cell < std::min(first + leaf_cells, mesh_->cell_count()); ++cell) {
    if (box_with_margin(*mesh_, cell).contains(point)) visit(relative_to(cell, point));
  }
}

Location Locator::relative_to(int cell, Vec2 point) const {
  const Jacobian chords = mesh_->chord_jacobian(cell);
  Location location{cell, chords.solve(point - mesh_->corner(cell, 0))};
  if (mesh_->is_curved(cell)) location.xi = ExactMap(*mesh_, cell).invert(point);
  const std::array<double, 3> lambda = barycentric(location.xi);
  for (int k = 0; k < 3; ++k) {
    if (lambda[k] >= 0) continue;
    const double height = chords.determinant() / norm(mesh_->corner(cell, next(k)) - mesh_->corner(cell, previous(k)));
    location.gap = std::max(location.gap, -lambda[k] * height);
  }
  return location;
}

Location Locator::nearest(Vec2 point, int hint) const {
  Location best{none, {}, infinity};
  if (hint != none) {
    const Location hinted = relative_to(hint, point);
    if (hinted.gap == 0) return hinted;
  }
  visit_candidates(point, 1, [&](const Location& location) {
    if (location.gap < best.gap) best = location;
  });
  return best;
}

std::vector<Location> Locator::touching(Vec2 point) const {
  std::vector<Location> found;
  visit_candidates(point, 1, [&](const Location& location) {
    const double tolerance = std::min(1e-7 * extent_, 1e-4 * mesh_->diameter(location.cell)) + 1e-15 * norm(point);
    if (location.gap <= tolerance) found.push_back(location);
  });
  return found;
}

std::vector<Location> Locator::containing(Vec2 point) const {
  std::vector<Location> found = touching(point);
  if (found.size() < 2) return found;
  std::ranges::stable_sort(found, {}, &Location::gap);
  // This leaves out the other face of a crack, and the other material at an interface.
  const Location best = found.front();
  std::erase_if(found, [&](const Location& location) {
    return carrier(*mesh_, location) != carrier(*mesh_, best) ||
           mesh_->triangles[location.cell].surface != mesh_->triangles[best.cell].surface;
  });
  return found;
}

}  // namespace notchkit
