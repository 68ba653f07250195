#include <notchkit/fem/disc.hpp>

#include <notchkit/fem/subtriangle.hpp>

namespace notchkit {
namespace {

Vec2 position_in(const Space& space, int cell, Vec2 xi) {
  if (space.is_curved(cell)) return space.position(cell, xi, space.element().shapes(xi));
  const Jacobian chords = space.mesh().chord_jacobian(cell);
  return space.mesh().corner(cell, 0) + (xi.x * chords.d_xi + xi.y * chords.d_eta);
}

/// Where a part of a cell lies, as seen from a centre.
struct Reach {
  std::array<double, 3> corners{};  // distances
  double size = 0;
  double nearest = 0;
  double farthest = 0;

  Reach(const Space& space, int cell, const Subtriangle& part, Vec2 centre) {
    std::array<Vec2, 3> points;
    for (int k = 0; k < 3; ++k) points[k] = position_in(space, cell, part.corners[k]);
    const Vec2 middle = (points[0] + points[1] + points[2]) / 3;
    for (int k = 0; k < 3; ++k) {
      corners[k] = norm(points[k] - centre);
      size = std::max(size, 2 * norm(points[k] - middle));
    }
    nearest = norm(middle - centre) - 0.6 * size;
    farthest = norm(middle - centre) + 0.6 * size;
  }
};

void apply_rule(const Space& space, int cell, const Subtriangle& part, const Quadrature& rule,
                const QuadratureVisitor& visit) {
  for (int q = 0; q < rule.size(); ++q) {
    const PointBasis basis = space.at(cell, part.at(rule.points[q]));
    visit(cell, basis, rule.weights[q] * part.share() * basis.jacobian.determinant());
  }
}

/// Offers each cell near the centre to `take`, and the quarters of whatever part it turns down.
void subdivide(const Space& space, Vec2 centre, double radius,
               const std::function<bool(int, const Subtriangle&, const Reach&)>& take) {
  std::vector<Subtriangle> pending;
  for (int cell = 0; cell < space.mesh().cell_count(); ++cell) {
    if (norm(space.mesh().centroid(cell) - centre) > radius + space.mesh().diameter(cell)) continue;
    pending.emplace_back();
    while (!pending.empty()) {
      const Subtriangle part = pending.back();
      pending.pop_back();
      const Reach reach(space, cell, part, centre);
      if (reach.nearest > radius || take(cell, part, reach)) continue;
      for (const Subtriangle& quarter : part.quarters()) pending.push_back(quarter);
    }
  }
}

}  // namespace

void integrate_disc(const Space& space, Vec2 centre, double radius, const QuadratureVisitor& visit) {
  const Quadrature rule = triangle_rule(2 * space.order() + 2);
  const Quadrature middle_rule = triangle_rule(4);
  const Quadrature small_rule = triangle_rule(1);
  // A field varies little over a small share of its cell.
  const auto rule_for = [&](const Subtriangle& part, const Reach& reach) -> const Quadrature& {
    if (part.share() > 5e-3) return rule;
    return reach.size < radius / 300 && part.share() < 1e-3 ? small_rule : middle_rule;
  };
  subdivide(space, centre, radius, [&](int cell, const Subtriangle& part, const Reach& reach) {
    if (reach.farthest < radius) {
      apply_rule(space, cell, part, rule_for(part, reach), visit);
      return true;
    }
    if (reach.size > radius / 1000) return false;
    // So small a part sees the circle as a straight line.
    ConvexPart inside(part);
    inside.cut([&](Vec2 corner) {
      return radius - reach.corners.at(std::ranges::find(part.corners, corner) - part.corners.begin());
    });
    for (int i = 0; i < inside.triangle_count(); ++i) apply_rule(space, cell, inside.triangle(i), small_rule, visit);
    return true;
  });
}

void integrate_ring(const Space& space, Vec2 centre, double inner, double outer, const QuadratureVisitor& visit) {
  const Quadrature rule = triangle_rule(std::max(2 * space.order(), 10));
  subdivide(space, centre, outer, [&](int cell, const Subtriangle& part, const Reach& reach) {
    if (reach.farthest < inner) return true;
    if (reach.size > (outer - inner) / 3) return false;
    apply_rule(space, cell, part, rule, visit);
    return true;
  });
}

}  // namespace notchkit
