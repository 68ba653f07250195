#include <notchkit/physics/common/stress_function.hpp>

#include <notchkit/base/error.hpp>

namespace notchkit {
namespace {

/// Supports fix u. A piece without one is pinned at a node, and `floating` says so by piece.
Constraints displacement_constraints(const Setting& setting, const Field& field, std::vector<bool>& floating) {
  const Mesh& mesh = field.mesh();
  Constraints result{std::vector<int>(field.space.node_count()), 0, Values(field.space.node_count()), {}};
  std::vector<Side> pins;
  for (const Loop& loop : setting.loops()) {
    if (!loop.is_hole) {
      pins.push_back(std::ranges::min(loop.sides, {}, [&](Side side) { return mesh.vertices[mesh.start(side)]; }));
      floating.push_back(true);
    }
    for (const Side side : loop.sides) {
      const std::optional<Formula>& displacement = setting.conditions().rule(side).displacement[2];
      if (!displacement) continue;
      floating.back() = false;
      for (int i = 0; i <= field.space.order(); ++i) {
        result.unknowns[field.space.side_node(side, i)] = none;
        result.lift[field.space.side_node(side, i)] = (*displacement)({}, {});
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

}  // namespace

std::vector<Values> StressFunctionAnalysis::displacements(const Setting& setting, const Field& field) const {
  constexpr int most_steps = 50;  // of a linear solve, each of which gains some five digits
  std::vector<bool> floating;
  System system(field.space, displacement_constraints(setting, field, floating),
                {.uses_position = !traits().resultants.empty()});
  std::vector<Values> displacements;
  for (const Solution& solution : field.solutions) {
    const Solved solved(setting, field, solution);
    NewtonResult result =
        minimise(system, {projection_integrand(solved.body(), twist(solved)), 0, true, &solution.values},
                 system.constraints().lift, {.max_steps = most_steps});
    if (result.reason != Stop::converged)
      throw ComputeError("{}: the projection for the displacement does not converge", solution.model.name);
    displacements.push_back(std::move(result.field));
  }
  zero_at_tip(field, floating, displacements);
  for (Values& u : displacements) u.insert(u.begin(), 2 * u.size(), 0);  // nothing moves in the plane
  return displacements;
}

}  // namespace notchkit
