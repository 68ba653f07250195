#include <notchkit/antiplane/displacement.hpp>

#include <notchkit/antiplane/conditions.hpp>
#include <notchkit/antiplane/integrands.hpp>
#include <notchkit/antiplane/newton.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/fem/transfer.hpp>
#include <notchkit/mesh/boundary.hpp>

namespace notchkit {
namespace {

/// Supports fix u. A piece without one is pinned at a node, and `floating` says so by piece.
Constraints displacement_constraints(const Field& field, std::vector<bool>& floating) {
  const Mesh& mesh = field.mesh();
  const Conditions conditions(mesh, field.problem);
  Constraints result{std::vector<int>(field.space.node_count()), 0, Values(field.space.node_count()), {}};
  std::vector<Side> pins;
  for (const Loop& loop : boundary_loops(mesh)) {
    if (!loop.is_hole) {
      pins.push_back(std::ranges::min(loop.sides, {}, [&](Side side) { return mesh.vertices[mesh.start(side)]; }));
      floating.push_back(true);
    }
    for (const Side side : loop.sides) {
      const std::optional<double> displacement = conditions.displacement(side);
      if (!displacement) continue;
      floating.back() = false;
      for (int i = 0; i <= field.space.order(); ++i) {
        result.unknowns[field.space.side_node(side, i)] = none;
        result.lift[field.space.side_node(side, i)] = *displacement;
      }
    }
  }
  for (int piece = 0; piece < count(pins); ++piece) {
    if (floating[piece]) result.unknowns[field.space.side_node(pins[piece], 0)] = none;
  }
  for (int& unknown : result.unknowns) {
    if (unknown != none) unknown = result.unknown_count++;
  }
  return result;
}

void zero_at_tip(const Field& field, const std::vector<bool>& floating, std::vector<Values>& displacements) {
  if (!field.tip) return;
  const Location tip = Locator(field.mesh()).nearest(*field.tip);
  const std::vector<int> pieces = label_pieces(field.mesh());
  if (tip.cell == none || !floating[pieces[tip.cell]]) return;
  for (Values& u : displacements) {
    const Values before = u;
    const double shift = field.space.at(tip, *field.tip).value(u);
    for (int cell = 0; cell < count(pieces); ++cell) {
      if (pieces[cell] != pieces[tip.cell]) continue;
      for (const int node : field.space.nodes(cell)) u[node] = before[node] - shift;
    }
  }
}

/// W(∇u) + W*(T) − T·∇u. With S the stress of ∇u, it is W*(T) − W*(S) − ∇u·(T − S). For S near T that cancels, and
/// the Taylor remainder ∫₀¹ (1 − s) (T − S)·W*″(S + s (T − S)) (T − S) ds takes its place.
double gap_density(const Law& law, Vec2 stress, Vec2 du) {
  const double magnitude = law.stress_at(norm(du) / 2, norm(stress));
  if (magnitude == infinity) return infinity;
  const Vec2 other = magnitude > 0 ? magnitude * unit(du) : Vec2{};
  const Vec2 difference = stress - other;
  if (norm(difference) >= 0.02 * norm(stress)) {
    return law.complementary_energy(norm(stress)) - law.complementary_energy(magnitude) - dot(du, difference);
  }
  static const std::vector<LinePoint> rule = gauss_rule(3);
  double sum = 0;
  for (const auto& [s, weight] : rule) {
    const Vec2 between = other + s * difference;
    const auto [compliance, softening] = law.response(norm(between));
    sum += weight * (1 - s) * 2 * compliance *
           (dot(difference, difference) + softening * square(dot(unit(between), difference)));
  }
  return sum;
}

}  // namespace

std::vector<Values> recover_displacements(const Field& field) {
  std::vector<bool> floating;
  System system(field.space, displacement_constraints(field, floating));
  std::vector<Values> displacements;
  for (const Solution& solution : field.solutions) {
    const Body body = field.body(solution);
    NewtonResult result = minimise(system, {displacement_integrand(body), 0, true, &solution.airy},
                                   system.constraints().lift, {1e-9, 50});
    if (result.reason != Stop::converged)
      throw ComputeError("{}: the projection for the displacement does not converge", solution.model.name);
    displacements.push_back(std::move(result.field));
  }
  zero_at_tip(field, floating, displacements);
  return displacements;
}

Certificate certify(const Space& space, const Body& body, const Values& airy, const Values& displacement) {
  const Quadrature rule = triangle_rule(2 * space.order() + 2);
  Certificate result;
  for (int cell = 0; cell < space.mesh().cell_count(); ++cell) {
    const Law& law = body.law(space.mesh(), cell);
    for (int q = 0; q < rule.size(); ++q) {
      const PointBasis basis = space.at(cell, rule.points[q]);
      const double weight = rule.weights[q] * basis.jacobian.determinant();
      const Vec2 stress = stress_of(basis.gradient(airy));
      result.energy += weight * law.complementary_energy(norm(stress));
      result.gap += weight * gap_density(law, stress, basis.gradient(displacement));
    }
    if (law.strain_limit() == infinity) continue;
    for (const Vec2 node :
         space.element().nodes()) {  // the strain peaks on the cell's edge, where no point of the rule is
      if (norm(space.at(cell, node).gradient(displacement)) / 2 >= law.strain_limit()) result.gap = infinity;
    }
  }
  return result;
}

std::vector<Certificate> certify(const Field& field) {
  const Space space = field.space.enriched();
  const Field enriched = field.moved_to(space, change_order(field.space, field.airy_functions(), space));
  const std::vector<Values> displacements = recover_displacements(field);
  const std::vector<Values> better = recover_displacements(enriched);
  std::vector<Certificate> certificates(displacements.size());
  for (int m = 0; m < count(certificates); ++m) {
    const Body body = field.body(field.solutions[m]);
    certificates[m] = certify(field.space, body, field.solutions[m].airy, displacements[m]);
    if (certificates[m].gap == infinity) continue;
    certificates[m].gap =
        std::min(certificates[m].gap, 2 * certify(space, body, enriched.solutions[m].airy, better[m]).gap);
  }
  return certificates;
}

}  // namespace notchkit
