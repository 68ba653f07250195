#include "driven_end.hpp"

#include <notchkit/element/quadrature.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/physics/common/supports.hpp>

namespace notchkit {
namespace {

const std::vector<LinePoint>& end_rule() {
  static const std::vector<LinePoint> rule = gauss_rule(16);
  return rule;
}

}  // namespace

DrivenEnd::DrivenEnd(const Setting& setting, const Body& body, const Rule& rule) : setting_(&setting), body_(&body) {
  for (const Loop& loop : setting.loops()) {
    std::ranges::copy_if(loop.sides, std::back_inserter(sides_),
                         [&](Side side) { return &setting.conditions().rule(side) == &rule; });
  }
}

double DrivenEnd::traction(double twist, Side side, double s) const {
  const Edge edge = setting_->mesh().edge(side);
  const Law& law = body_->material(setting_->mesh(), side.cell()).shear();
  return std::copysign(law.stress_at(std::abs(twist * edge.at(s).x) / 2) * outward_normal(edge, s).y, twist);
}

double DrivenEnd::integrate(double twist, const std::function<void(Side, double, double)>& visit) const {
  double sum = 0;
  for (const Side side : sides_) {
    const Edge edge = setting_->mesh().edge(side);
    for (const auto& [s, weight] : end_rule()) {
      const double torque = 2 * pi * square(edge.at(s).x) * traction(twist, side, s) * weight * norm(edge.velocity(s));
      if (visit) visit(side, s, torque);
      sum += torque;
    }
  }
  return sum;
}

// By bisection of its logarithm, as the torque may be infinite past a strain limit.
double DrivenEnd::twist_under(double torque) const {
  constexpr double strain_range = 1e30;
  if (torque == 0) return 0;
  double low = 1 / (strain_range * setting_->extent());
  double high = strain_range / setting_->extent();
  while (high > (1 + 1e-13) * low) {
    const double middle = std::sqrt(low * high);
    (integrate(middle) < std::abs(torque) ? low : high) = middle;
  }
  return std::copysign(low, torque);
}

void DrivenEnd::add_loads(const Space& space, double torque, Values& loads) const {
  if (torque == 0) return;
  const double twist = twist_under(torque);
  const double scale = torque / integrate(twist) / (2 * pi);
  integrate(twist, [&](Side side, double s, double part) {
    const Shapes shapes = space.element().shapes(on_reference_side(side.k(), s));
    for (int i = 0; i <= space.order(); ++i)
      loads[space.side_node(side, i)] -= scale * part * shapes.value[space.element().side_node(side.k(), i)];
  });
}

std::vector<int> DrivenEnd::nodes(const Space& space) const {
  std::vector<int> nodes;
  for (const Side side : sides_) {
    for (int i = 0; i <= space.order(); ++i) nodes.push_back(space.side_node(side, i));
  }
  std::ranges::sort(nodes);
  nodes.erase(std::ranges::unique(nodes).begin(), nodes.end());
  return nodes;
}

// With χ = 1 at its nodes and 0 at all others, the torque is 2π ∫ r² τ·∇χ less the work of the other loads.
double DrivenEnd::torque_in(const Solved& solved, const Kinematics& kinematics) const {
  const Space& space = solved.space();
  const Values loads = load_terms(*setting_, space, kinematics);
  const Quadrature rule = triangle_rule(2 * space.order() + 1);
  Values turn(space.node_count());
  double sum = 0;
  for (const int node : nodes(space)) {
    turn[node] = 1;
    sum += loads[node];
  }
  for (int cell = 0; cell < space.mesh().cell_count(); ++cell) {
    if (std::ranges::none_of(space.nodes(cell), [&](int node) { return turn[node] != 0; })) continue;
    for (int q = 0; q < rule.size(); ++q) {
      const PointBasis basis = space.at(cell, rule.points[q]);
      sum += rule.weights[q] * basis.jacobian.determinant() * square(basis.position.x) *
             dot(solved.stress(cell, basis).steady.shear(), basis.gradient(turn));
    }
  }
  return 2 * pi * sum;
}

double mean_turn(const Space& space, const Values& values, const std::string& face) {
  const std::vector<Side> sides = sides_of(space.mesh(), face);
  const double first = values[space.side_node(sides[0], 0)];
  double sum = 0;
  double inertia = 0;
  for (const Side side : sides) {
    const Edge edge = space.mesh().edge(side);
    for (const auto& [s, weight] : end_rule()) {
      const PointBasis basis = space.at(side.cell(), on_reference_side(side.k(), s));
      const double share = weight * norm(edge.velocity(s)) * std::pow(basis.position.x, 3);
      sum += share * (basis.value(values) - first);
      inertia += share;
    }
  }
  return first + sum / inertia;
}

}  // namespace notchkit
