#pragma once

#include <notchkit/base/limits.hpp>
#include <notchkit/base/vec2.hpp>

#include <array>
#include <type_traits>
#include <vector>

namespace notchkit {

constexpr int triangle_node_count(int order) { return (order + 1) * (order + 2) / 2; }

/// One more than files hold, for the displacement of the energy certificate.
inline constexpr int highest_order = limits::order + 1;

/// Returns kernel(std::integral_constant<int, order>()), so that its loops have known lengths.
template <int Least = 1, class Kernel>
auto with_constant_order(int order, const Kernel& kernel) {
  if constexpr (Least < highest_order) {
    if (order > Least) return with_constant_order<Least + 1>(order, kernel);
  }
  return kernel(std::integral_constant<int, Least>());
}

/// The basis functions and their reference gradients at one point; entries past the element's size are unset.
struct Shapes {
  std::array<double, triangle_node_count(highest_order)> value;
  std::array<double, triangle_node_count(highest_order)> d_xi;
  std::array<double, triangle_node_count(highest_order)> d_eta;
};

/// The Lagrange triangle with equispaced nodes in the order of Gmsh and VTK: vertices, sides, then the inner
/// triangle in the same way.
class Lagrange {
 public:
  explicit Lagrange(int order);

  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] int size() const { return count(lattice_); }
  /// The number of nodes on the sides, which come before the inner ones.
  [[nodiscard]] int outer_size() const { return 3 * order_; }
  [[nodiscard]] const std::vector<Vec2>& nodes() const { return nodes_; }
  /// The node at step i from 0 to order along side k.
  [[nodiscard]] int side_node(int k, int i) const {
    if (i == 0) return k;
    return i == order_ ? (k + 1) % 3 : 3 + k * (order_ - 1) + i - 1;
  }
  /// The node with barycentric coordinates weights / order.
  [[nodiscard]] int node_at(const std::array<int, 3>& weights) const;
  [[nodiscard]] const std::array<int, 3>& weights_of(int node) const { return lattice_[node]; }
  /// The order² small triangles between the nodes, counter-clockwise.
  [[nodiscard]] std::vector<std::array<int, 3>> subtriangles() const;
  [[nodiscard]] Shapes shapes(Vec2 xi) const;

 private:
  int order_;
  std::vector<std::array<int, 3>> lattice_;
  std::vector<Vec2> nodes_;
};

}  // namespace notchkit
