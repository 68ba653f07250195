#include <notchkit/tetrahedra/space.hpp>

#include <notchkit/tetrahedra/tabulation.hpp>

#include <numeric>

namespace notchkit::solid {
namespace {

constexpr int fan = 8;  // of the tree of boxes

/// The simplex that a node is inside of, and its place there, whichever cell it is seen from.
std::pair<Simplex, int> home_of(const Simplex& cell, const Steps& steps, std::span<const int> rising, int order) {
  Simplex simplex{none, none, none, none};
  Steps own{};
  int n = 0;
  for (const int k : rising) {
    if (steps[k] == 0) continue;
    simplex[n] = cell[k];
    own[n++] = steps[k];
  }
  if (n == 1) return {simplex, 0};
  const std::span<const Steps> inner = inner_lattice(n, order);
  return {simplex, static_cast<int>(std::ranges::find(inner, own) - inner.begin())};
}

Weights straight_weights(const Space& space, int cell, Point point) {
  const auto corner = [&](int k) { return space.positions()[space.nodes(cell)[k]]; };
  return weights_of(
      Matrix{{corner(1) - corner(0), corner(2) - corner(0), corner(3) - corner(0)}}.solve(point - corner(0)));
}

}  // namespace

Space::Space(std::shared_ptr<const Mesh> mesh, int order)
    : mesh_(std::move(mesh)),
      order_(order),
      cell_size_(count(lattice(4, order))),
      runs_(mesh_->vertices.size()),
      positions_(mesh_->vertices.size()) {
  std::ranges::iota(runs_, 0);
  const std::array<std::vector<Weights>, 5> inner{
      {{}, {{1, 0, 0, 0}}, inner_weights(2, order), inner_weights(3, order), inner_weights(4, order)}};
  for (const int vertex : runs_) positions_[vertex] = mesh_->points({vertex, none, none, none}, inner[1])[0];
  BySimplex<int> starts(8 * mesh_->cells.size());
  nodes_.reserve(mesh_->cells.size() * cell_size_);
  for (const Tetrahedron& cell : mesh_->cells) {
    std::array rising{0, 1, 2, 3};
    std::ranges::sort(rising, {}, [&](int k) { return cell.vertices[k]; });
    Simplex last{};
    int start = 0;
    for (const Steps& steps : lattice(4, order)) {
      const auto [simplex, place] = home_of(cell.vertices, steps, rising, order);
      if (simplex != last)
        start = simplex[1] == none ? simplex[0] : starts.try_emplace(simplex, node_count()).first->second;
      last = simplex;
      if (start == node_count()) {
        runs_.push_back(start);
        std::ranges::copy(mesh_->points(simplex, inner.at(corner_count(simplex))), std::back_inserter(positions_));
      }
      nodes_.push_back(start + place);
    }
  }
  runs_.push_back(node_count());
}

Vectors3 Space::local(int cell, const Vectors3& values) const {
  Vectors3 result(cell_size_);
  std::ranges::transform(nodes(cell), result.begin(), [&](int node) { return values[node]; });
  return result;
}

Bounds Space::bounds() const {
  Bounds box;
  for (const Point point : positions_) box.add(point);
  return box;
}

// By Euler's formula for a ball
double count_nodes(const Mesh& mesh, int order) {
  const double cells = count(mesh.cells);
  const double triangles = 2 * cells + count(mesh.surface()) / 2.0;
  const double edges = count(mesh.vertices) + triangles - cells - 1;
  return count(mesh.vertices) + (order - 1) * (edges + (order - 2) / 2.0 * (triangles + (order - 3) / 3.0 * cells));
}

Vectors3 transfer(const Space& from, const Vectors3& values, const Space& to, std::span<const Descent> descents) {
  const std::vector<Weights> points = node_weights(to.order());
  const Tabulation same(from.order(), points);
  Vectors3 result(to.node_count());
  std::vector<bool> done(result.size());
  for (int cell = 0; cell < to.cell_count(); ++cell) {
    const Descent descent = descents.empty() ? Descent{cell} : descents[cell];
    const bool is_whole = descent.corners == Descent().corners;
    const Vectors3 local = from.local(descent.parent, values);
    const Vectors3 whole = is_whole ? same.values(local) : Vectors3();
    for (int i = 0; i < to.cell_size(); ++i) {
      const int node = to.nodes(cell)[i];
      if (done[node]) continue;
      done[node] = true;
      Point xi;
      for (int k = 0; k < 4; ++k) xi += points[i][k] * xi_of(descent.corners[k]);
      result[node] = is_whole ? whole[i] : Basis(from.order(), weights_of(xi)).value(local);
    }
  }
  return result;
}

Locator::Locator(const Space& space) : space_(&space), boxes_{std::vector<Bounds>(space.cell_count())} {
  for (int cell = 0; Bounds& box : boxes_[0]) {
    for (const int node : space.nodes(cell++)) box.add(space.positions()[node]);
    const Point margin = 0.1 * box.extent() * Point{1, 1, 1};
    box = {box.low - margin, box.high + margin};
  }
  while (boxes_.back().size() > 1) {
    std::vector<Bounds> above((boxes_.back().size() + fan - 1) / fan);
    for (int i = 0; const Bounds& box : boxes_.back()) {
      above[i / fan].add(box.low);
      above[i++ / fan].add(box.high);
    }
    boxes_.push_back(std::move(above));
  }
}

void Locator::gather(Point point, int level, int box, std::vector<std::pair<double, int>>& cells) const {
  if (boxes_[level][box].distance(point) > 0) return;
  if (level == 0) cells.emplace_back(-std::ranges::min(straight_weights(*space_, box, point)), box);
  for (int i = fan * box; level > 0 && i < std::min(fan * (box + 1), count(boxes_[level - 1])); ++i)
    gather(point, level - 1, i, cells);
}

// Newton's method in each cell near the point, kept close to the cell, where its map is one-to-one.
Site Locator::find(Point point) const {
  std::vector<std::pair<double, int>> cells;
  gather(point, count(boxes_) - 1, 0, cells);
  std::ranges::sort(cells);
  Site best;
  double least = 1e-3;
  for (const auto& [miss, cell] : cells) {
    if (least <= 1e-12) break;
    const double size = boxes_[0][cell].extent();
    const Vectors3 shape = space_->shape(cell);
    const auto clamped = [](Weights w, double lowest) {
      double sum = 0;
      for (double& weight : w) sum += weight = std::max(weight, lowest);
      return weights_of(xi_of(w) / sum);
    };
    Weights at = clamped(straight_weights(*space_, cell, point), 0.01);
    for (int step = 0; step < 12; ++step) {
      const Basis basis(space_->order(), at);
      const Point change = basis.derivative(shape).solve(point - basis.value(shape));
      at = clamped(weights_of(xi_of(at) + change), -0.05);
      if (!(norm(change) > 1e-8)) break;
    }
    at = clamped(at, 0);
    const double gap = norm(Basis(space_->order(), at).value(shape) - point) / size;
    if (!(gap < least)) continue;
    least = gap;
    best = {cell, at};
  }
  return best;
}

}  // namespace notchkit::solid
