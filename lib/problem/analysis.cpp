#include <notchkit/problem/analysis.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/problem/jumps.hpp>

#include <numeric>

namespace notchkit {

std::vector<Quantity> Analysis::point_columns() const {
  std::vector columns{quantity::model, quantity::r, quantity::x, quantity::y};
  for (const PointColumn& column : outputs_.points) columns.push_back(column.quantity);
  columns.push_back(quantity::load_case);
  return columns;
}

Nominal Analysis::nominal(const Solved& /*solved*/, const Sampler& /*sampler*/, const Notch& /*notch*/,
                          const std::optional<Segment>& /*section*/) const {
  return {.doubt = "this analysis has no nominal stress"};
}

std::vector<BoundaryLoad> Analysis::resultants(const Solved& solved, const std::vector<Side>& sides) const {
  const std::vector<LinePoint> rule = gauss_rule(solved.order() + 1);
  double force = 0;
  for (const Side side : sides) {
    for (const auto& [s, weight] : rule)
      force += weight * dot(solved.stress(side.cell(), on_reference_side(side.k(), s)).steady.shear(),
                            turn_right(solved.mesh().edge(side).velocity(s)));
  }
  return {{"a force along z", "N per m of length", force}};
}

std::vector<double> Analysis::indicate_error(const Setting& setting, const Field& field,
                                             const Solution* solution) const {
  std::vector<double> shares(field.mesh().cell_count());
  for (const Solution& each : field.solutions) {
    if (solution != nullptr && solution->model.name != each.model.name) continue;
    const std::vector<double> errors = stress_jumps(Solved(setting, field, each));
    const double total = std::reduce(errors.begin(), errors.end());
    if (!std::isfinite(total)) throw ComputeError("the error indicator overflows");
    for (int cell = 0; cell < count(shares) && total > 0; ++cell) shares[cell] += errors[cell] / total;
  }
  return shares;
}

std::vector<Certificate> Analysis::certify(const Setting& /*setting*/, const Field& /*field*/) const {
  throw InputError("‹bound› makes no sense for the analysis {}; use ‹reference›, or solve ‹accuracy›", traits_.name);
}

}  // namespace notchkit
