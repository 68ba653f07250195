#include <notchkit/formats/msh/msh_cells.hpp>

#include <notchkit/element/lagrange.hpp>

namespace notchkit::msh {
namespace {

constexpr double rounding = 1e-9;

/// The sides of a cell. Gmsh lists its corners, then the nodes of each side; the inner ones are not needed.
class Cell {
 public:
  Cell(const MshFile& file, const ElementBlock& block, int index)
      : nodes_(&block.nodes[std::size_t{1} * index * block.element_size()]),
        order_(block.order),
        sides_(block.corners) {
    for (int k = 0; k < block.corners; ++k) {
      for (int i = 0; i <= order_; ++i) sides_[k].nodes.push_back(file.points[node(k, i)]);
    }
  }

  /// The node at step i along side k.
  [[nodiscard]] int node(int k, int i) const {
    if (i == 0 || i == order_) return nodes_[(k + i / order_) % count(sides_)];
    return nodes_[count(sides_) + k % count(sides_) * (order_ - 1) + i - 1];
  }
  [[nodiscard]] Vec2 corner(int k) const { return sides_[k % count(sides_)].nodes.front(); }
  /// The offset of side k from its chord.
  [[nodiscard]] Vec2 bulge(int k, double s) const {
    return sides_[k % count(sides_)].at(s) - lerp(corner(k), corner(k + 1), s);
  }

 private:
  const int* nodes_;
  int order_;
  std::vector<Polynomial> sides_;
};

int add_point(MshFile& file, Vec2 point, int beside) {
  if (count(file.points) >= limits::nodes)
    throw InputError("the split cells pass the limit of {} nodes", limits::nodes);
  const double height = file.heights[beside];
  file.points.push_back(point);
  file.heights.push_back(height);
  return count(file.points) - 1;
}

void complete_triangle(MshFile& file, const Cell& cell, const Lagrange& element, std::vector<int>& nodes) {
  for (int k = 0; k < 3; ++k) nodes.push_back(cell.node(k, 0));
  for (int k = 0; k < 3; ++k) {
    for (int i = 1; i < element.order(); ++i) nodes.push_back(cell.node(k, i));
  }
  for (int i = element.outer_size(); i < element.size(); ++i) {
    Vec2 point;
    for (int k = 0; k < 3; ++k) {
      const double a = 1.0 * element.weights_of(i)[k] / element.order();
      const double b = 1.0 * element.weights_of(i)[next(k)] / element.order();
      const double s = (1 + b - a) / 2;
      point += a * cell.corner(k) + a * b / (s * (1 - s)) * cell.bulge(k, s);
    }
    nodes.push_back(add_point(file, point, cell.node(0, 0)));
  }
}

/// The corner, 0 or 1, whose diagonal leaves the stouter triangles. Position breaks a tie, so numbering does not count.
int diagonal_start(const Cell& cell) {
  const double turn = std::copysign(1.0, cross(cell.corner(2) - cell.corner(0), cell.corner(3) - cell.corner(1)));
  const auto stoutness = [&](int k) {
    const Vec2 from = cell.corner(k);
    const Vec2 diagonal = cell.corner(k + 2) - from;
    return std::min(turn * cross(cell.corner(k + 1) - from, diagonal),
                    turn * cross(diagonal, cell.corner(k + 3) - from)) /
           dot(diagonal, diagonal);
  };
  const double advantage = stoutness(1) - stoutness(0);
  if (std::abs(advantage) > rounding) return advantage > 0 ? 1 : 0;
  return std::min(cell.corner(1), cell.corner(3)) < std::min(cell.corner(0), cell.corner(2)) ? 1 : 0;
}

/// The point (u, v) of a quadrangle, counted from corner k: that of the two straight triangles, plus Coons' blend of
/// the sides' bulges. The diagonal thus bends with the sides, and stays inside a thin curved cell.
Vec2 quadrangle_point(const Cell& cell, int k, double u, double v) {
  const Vec2 from = cell.corner(k);
  const Vec2 straight =
      std::min(u, v) * (cell.corner(k + 2) - from) + std::abs(u - v) * (cell.corner(u > v ? k + 1 : k + 3) - from);
  return from + (straight + (1 - v) * cell.bulge(k, u) + u * cell.bulge(k + 1, v) + v * cell.bulge(k + 2, 1 - u) +
                 (1 - u) * cell.bulge(k + 3, 1 - v));
}

void split_quadrangle(MshFile& file, const Cell& cell, const Lagrange& element, std::vector<int>& nodes) {
  const int k = diagonal_start(cell);
  const int p = element.order();
  std::array<std::array<int, limits::order + 1>, limits::order + 1> grid{};
  for (int i = 0; i < p; ++i) {
    grid[i][0] = cell.node(k, i);
    grid[p][i] = cell.node(k + 1, i);
    grid[p - i][p] = cell.node(k + 2, i);
    grid[0][p - i] = cell.node(k + 3, i);
  }
  for (int i = 1; i < p; ++i) {
    for (int j = 1; j < p; ++j)
      grid[i][j] = add_point(file, quadrangle_point(cell, k, 1.0 * i / p, 1.0 * j / p), grid[0][0]);
  }
  for (const bool upper : {false, true}) {
    for (int i = 0; i < element.size(); ++i) {
      const std::array<int, 3>& w = element.weights_of(i);
      nodes.push_back(upper ? grid[w[1]][w[1] + w[2]] : grid[w[1] + w[2]][w[2]]);
    }
  }
}

}  // namespace

void lay_flat(MshFile& file) {
  Box plan;
  Box heights;
  for (const ElementBlock& block : file.blocks) {
    if (block.dimension != 2) continue;
    for (const int node : block.nodes) {
      plan.add(file.points[node]);
      heights.add(Vec2{file.heights[node], 0});
    }
  }
  const double flat = rounding * plan.extent();
  if (!(heights.extent() > flat) || !(flat > 0)) return;
  const bool is_xz = plan.high.y - plan.low.y <= flat;
  if (!is_xz && plan.high.x - plan.low.x > flat)
    throw InputError("this is a 3D mesh: its cells do not lie in one plane of constant x, y or z");
  if (std::max(-heights.low.x, heights.high.x) > limits::coordinate)
    throw InputError("a coordinate is beyond {:g}", limits::coordinate);
  for (int node = 0; node < count(file.points); ++node) {
    const Vec2 point = file.points[node];
    file.points[node] = Vec2{is_xz ? point.x : point.y, std::exchange(file.heights[node], 0)} + Vec2{};
  }
  warn(is_xz ? "the mesh lies in the xz plane; its z is called y from here on"
             : "the mesh lies in the yz plane; its y and z are called x and y from here on");
}

void make_complete_triangles(MshFile& file) {
  for (ElementBlock& block : file.blocks) {
    if (block.corners == 3 && block.is_complete) continue;
    if (file.header) throw InputError("the cells do not match $Notchkit; to use an edited mesh, delete that section");
    const Lagrange element(block.order);
    const auto convert = block.corners == 3 ? complete_triangle : split_quadrangle;
    std::vector<int> nodes;
    for (int i = 0; i < block.size(); ++i) convert(file, Cell(file, block, i), element, nodes);
    block = {2, block.order, block.entity, block.groups, std::move(nodes)};
  }
}

}  // namespace notchkit::msh
