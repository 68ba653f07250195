#include <notchkit/fem/transfer.hpp>

namespace notchkit {
namespace {

PointBasis basis_near(const Space& space, const Locator& locator, int cell, Vec2 point) {
  Location location = locator.relative_to(cell, point);
  if (location.gap > 1e-3 * space.mesh().diameter(location.cell)) {
    // A flip leaves the point in a neighbour.
    for (int k = 0; k < 3; ++k) {
      const Side other = space.mesh().across(Side::of(cell, k));
      const Location beside = other.exists() ? locator.relative_to(other.cell(), point) : location;
      if (beside.gap == 0) return space.at(beside, point);
    }
    const Location nearest = locator.nearest(point);
    if (nearest.cell != none) location = nearest;
  }
  return space.at(location, point);
}

}  // namespace

std::vector<Values> transfer(const Space& from, const std::vector<const Values*>& fields, const Space& to,
                             const std::vector<int>& parents) {
  std::vector<Values> results(fields.size());
  std::vector<std::pair<std::span<const double>, double*>> scalars;  // sources and targets
  for (std::size_t f = 0; f < fields.size(); ++f) {
    const int unknowns = from.unknowns_in(*fields[f]);
    results[f].resize(std::size_t{1} * unknowns * to.node_count());
    for (int c = 0; c < unknowns; ++c)
      scalars.emplace_back(from.component(*fields[f], c), &results[f][std::size_t{1} * c * to.node_count()]);
  }
  if (scalars.empty()) return results;
  const Locator locator(from.mesh());
  int node = 0;  // nodes are numbered as they first appear
  for (int cell = 0; cell < to.mesh().cell_count(); ++cell) {
    for (int i = 0; i < to.element().size(); ++i) {
      if (to.nodes(cell)[i] != node) continue;
      const PointBasis basis = basis_near(from, locator, parents[cell], to.node_position(cell, i));
      for (const auto& [source, target] : scalars) target[node] = basis.value_of(source);
      ++node;
    }
  }
  return results;
}

std::vector<Values> change_order(const Space& from, const std::vector<const Values*>& fields, const Space& to) {
  const std::size_t size = to.element().size();
  std::vector<double> shapes(size * from.element().size());  // by source node and target node
  for (std::size_t i = 0; i < size; ++i) {
    const Shapes here = from.element().shapes(to.element().nodes()[i]);
    for (int j = 0; j < from.element().size(); ++j) shapes[j * size + i] = here.value[j];
  }
  std::vector<Values> results;
  std::vector<double> rise(size);  // over the first node, which keeps digits on small cells
  for (const Values* field : fields) {
    Values& result = results.emplace_back(std::size_t{1} * from.unknowns_in(*field) * to.node_count());
    for (int c = 0; c < from.unknowns_in(*field); ++c) {
      const std::span<const double> source = from.component(*field, c);
      // A node's first cell has the last word.
      for (int cell = to.mesh().cell_count() - 1; cell >= 0; --cell) {
        const std::span<const int> nodes = from.nodes(cell);
        std::ranges::fill(rise, 0);
        for (std::size_t j = 1; j < nodes.size(); ++j) {
          const double value = source[nodes[j]] - source[nodes[0]];
          for (std::size_t i = 0; i < size; ++i) rise[i] += shapes[j * size + i] * value;
        }
        for (std::size_t i = 0; i < size; ++i)
          result[std::size_t{1} * c * to.node_count() + to.nodes(cell)[i]] = source[nodes[0]] + rise[i];
      }
    }
  }
  return results;
}

}  // namespace notchkit
