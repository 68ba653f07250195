#include <notchkit/element/lagrange.hpp>

#include <notchkit/base/error.hpp>

namespace notchkit {

namespace {

/// The barycentric coordinates of the nodes, times the order.
template <int Order>
constexpr auto lattice_of_order = [] {
  std::array<std::array<int, 3>, triangle_node_count(Order)> lattice{};
  for (int ring = 0, node = 0; 3 * ring <= Order; ++ring) {
    const int steps = Order - 3 * ring;
    const auto add = [&](int k, int i) {
      std::array<int, 3>& weights = lattice.at(node++) = {ring, ring, ring};
      weights.at(k) += steps - i;
      weights.at((k + 1) % 3) += i;
    };
    for (int k = 0; k < (steps == 0 ? 1 : 3); ++k) add(k, 0);
    for (int k = 0; k < 3; ++k) {
      for (int i = 1; i < steps; ++i) add(k, i);
    }
  }
  return lattice;
}();

// φ_ijk = l_i(λ0) l_j(λ1) l_k(λ2), with l_i(λ) = Π_{m<i} (pλ − m) / (m + 1)
template <int Order>
Shapes shapes_of_order(Vec2 xi) {
  const std::array lambda{1 - xi.x - xi.y, xi.x, xi.y};
  std::array<std::array<double, Order + 1>, 3> l;
  std::array<std::array<double, Order + 1>, 3> dl;
  for (int k = 0; k < 3; ++k) {
    l[k][0] = 1;
    dl[k][0] = 0;
#pragma GCC unroll 9
    for (int m = 0; m < Order; ++m) {
      const double factor = Order * lambda[k] - m;
      l[k][m + 1] = l[k][m] * factor * (1.0 / (m + 1));
      dl[k][m + 1] = (dl[k][m] * factor + l[k][m] * Order) * (1.0 / (m + 1));
    }
  }
  Shapes result;
#pragma GCC unroll 55
  for (int node = 0; node < triangle_node_count(Order); ++node) {
    const auto [i, j, k] = lattice_of_order<Order>[node];
    const double d_first = dl[0][i] * l[1][j] * l[2][k];
    result.value[node] = l[0][i] * l[1][j] * l[2][k];
    result.d_xi[node] = l[0][i] * dl[1][j] * l[2][k] - d_first;
    result.d_eta[node] = l[0][i] * l[1][j] * dl[2][k] - d_first;
  }
  return result;
}

}  // namespace

Lagrange::Lagrange(int order) : order_(order) {
  if (order < 1 || order > highest_order) throw InputError("order {} is not from 1 to {}", order, highest_order);
  with_constant_order(order, [&](auto known) { lattice_.assign_range(lattice_of_order<known()>); });
  for (const auto& weights : lattice_) nodes_.push_back(Vec2{1.0 * weights[1], 1.0 * weights[2]} / order);
}

int Lagrange::node_at(const std::array<int, 3>& weights) const {
  return static_cast<int>(std::ranges::find(lattice_, weights) - lattice_.begin());
}

std::vector<std::array<int, 3>> Lagrange::subtriangles() const {
  const auto at = [&](int i, int j) { return node_at({order_ - i - j, i, j}); };
  std::vector<std::array<int, 3>> triangles;
  for (int i = 0; i < order_; ++i) {
    for (int j = 0; i + j < order_; ++j) {
      triangles.push_back({at(i, j), at(i + 1, j), at(i, j + 1)});
      if (i + j + 1 < order_) triangles.push_back({at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return triangles;
}

Shapes Lagrange::shapes(Vec2 xi) const {
  return with_constant_order(order_, [&](auto known) { return shapes_of_order<known()>(xi); });
}

}  // namespace notchkit
