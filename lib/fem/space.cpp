#include <notchkit/fem/space.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/exact_map.hpp>

namespace notchkit {

double PointBasis::value(const Values& values) const { return value_of(values); }
Vec2 PointBasis::gradient(const Values& values) const { return gradient_of(values); }

// Sums run over differences from the first node, which keeps digits on small cells.
double PointBasis::value_of(std::span<const double> values) const {
  double sum = 0;
  for (std::size_t i = 1; i < nodes.size(); ++i) sum += shapes.value[i] * (values[nodes[i]] - values[nodes[0]]);
  return values[nodes[0]] + sum;
}

Vec2 PointBasis::gradient_of(std::span<const double> values) const {
  Vec2 sum;
  for (std::size_t i = 1; i < nodes.size(); ++i)
    sum += (values[nodes[i]] - values[nodes[0]]) * Vec2{shapes.d_xi[i], shapes.d_eta[i]};
  return jacobian.gradient(sum);
}

double count_nodes(const Mesh& mesh, int order) {
  const auto open_sides = static_cast<double>(std::ranges::count(mesh.opposite, Side{}));
  const double edges = (3.0 * mesh.cell_count() + open_sides) / 2;
  return count(mesh.vertices) + (order - 1) * edges + (order - 1) * (order - 2) / 2.0 * mesh.cell_count();
}

Space::Space(std::shared_ptr<const Mesh> mesh, int order)
    : mesh_(std::move(mesh)), element_(order), bulge_start_(mesh_->cell_count(), none) {
  if (const double nodes = count_nodes(*mesh_, order); nodes > limits::nodes) {
    throw InputError("order {} gives {:.0f} nodes on this mesh; the limit is {}", order, nodes, limits::nodes);
  }
  number_nodes();
  for (int cell = 0; cell < mesh_->cell_count(); ++cell) {
    if (order == 1 || !mesh_->is_curved(cell)) continue;
    bulge_start_[cell] = count(bulges_);
    const ExactMap map(*mesh_, cell);
    for (const Vec2 node : element_.nodes()) bulges_.push_back(map.bulge(node));
  }
}

Space Space::enriched() const {
  Space result(mesh_, order() + 1);
  for (int cell = 0; cell < mesh_->cell_count(); ++cell) {
    for (int j = 0; result.is_curved(cell) && j < result.element_.size(); ++j) {
      result.bulges_[result.bulge_start_[cell] + j] = bulge(cell, element_.shapes(result.element_.nodes()[j]));
    }
  }
  return result;
}

Vec2 Space::bulge(int cell, const Shapes& shapes) const {
  Vec2 sum;
  for (int i = 3; is_curved(cell) && i < element_.size(); ++i) sum += shapes.value[i] * bulges_[bulge_start_[cell] + i];
  return sum;
}

void Space::number_nodes() {
  cell_nodes_.reserve(std::size_t{1} * mesh_->cell_count() * element_.size());
  std::vector<int> vertex_nodes(mesh_->vertices.size(), none);
  for (int cell = 0; cell < mesh_->cell_count(); ++cell) {
    for (const int vertex : mesh_->triangles[cell].vertices) {
      if (vertex_nodes[vertex] == none) vertex_nodes[vertex] = node_count_++;
      cell_nodes_.push_back(vertex_nodes[vertex]);
    }
    for (int k = 0; k < 3; ++k) {
      const Side other = mesh_->across(Side::of(cell, k));
      const bool known = other.exists() && other.cell() < cell;
      for (int i = 1; i < order(); ++i) cell_nodes_.push_back(known ? side_node(other, order() - i) : node_count_++);
    }
    for (int i = element_.outer_size(); i < element_.size(); ++i) cell_nodes_.push_back(node_count_++);
  }
}

Vec2 Space::node_position(int cell, int local) const {
  if (local < 3) return mesh_->corner(cell, local);
  const Jacobian chords = mesh_->chord_jacobian(cell);
  const Vec2 xi = element_.nodes()[local];
  const Vec2 bulge = is_curved(cell) ? bulges_[bulge_start_[cell] + local] : Vec2{};
  if (local >= element_.outer_size())
    return mesh_->corner(cell, 0) + (xi.x * chords.d_xi + xi.y * chords.d_eta + bulge);
  // Measured along its own side, a node stays exactly on a side that is parallel to an axis.
  const int k = (local - 3) / (order() - 1);
  return lerp(mesh_->corner(cell, k), mesh_->corner(cell, next(k)), barycentric(xi)[next(k)]) + bulge;
}

std::vector<Vec2> Space::node_positions() const {
  std::vector<Vec2> positions;
  positions.reserve(node_count_);
  for (int cell = 0; cell < mesh_->cell_count(); ++cell) {
    for (int i = 0; i < element_.size(); ++i) {
      if (nodes(cell)[i] == count(positions)) positions.push_back(node_position(cell, i));
    }
  }
  return positions;
}

Jacobian Space::jacobian(int cell, const Shapes& shapes) const {
  Jacobian result = mesh_->chord_jacobian(cell);
  if (!is_curved(cell)) return result;
  for (int i = 3; i < element_.size(); ++i) {
    result.d_xi += shapes.d_xi[i] * bulges_[bulge_start_[cell] + i];
    result.d_eta += shapes.d_eta[i] * bulges_[bulge_start_[cell] + i];
  }
  return result;
}

Vec2 Space::position(int cell, Vec2 xi, const Shapes& shapes) const {
  const Jacobian chords = mesh_->chord_jacobian(cell);
  return mesh_->corner(cell, 0) + (xi.x * chords.d_xi + xi.y * chords.d_eta + bulge(cell, shapes));
}

PointBasis Space::at(int cell, Vec2 xi) const {
  PointBasis basis{nodes(cell), element_.shapes(xi), mesh_->corner(cell, 0), mesh_->chord_jacobian(cell)};
  basis.position += xi.x * basis.jacobian.d_xi + xi.y * basis.jacobian.d_eta + bulge(cell, basis.shapes);
  if (is_curved(cell)) basis.jacobian = jacobian(cell, basis.shapes);
  return basis;
}

PointBasis Space::at(const Location& location, Vec2 point) const {
  if (!mesh_->is_curved(location.cell)) return at(location.cell, location.xi);
  Vec2 xi = location.xi;
  for (int iteration = 0;; ++iteration) {
    PointBasis basis = at(location.cell, xi);
    const Vec2 step = basis.jacobian.solve(point - basis.position);
    const bool is_rounding = norm(point - basis.position) <= std::numeric_limits<double>::epsilon() * norm(point);
    if (is_rounding || norm(step) < 1e-12 || norm(step) > 1 || iteration == 6) return basis;
    xi += step;
  }
}

}  // namespace notchkit
