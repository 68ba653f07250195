#include <notchkit/problem/analysis.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/problem/jumps.hpp>

#include <numeric>

namespace notchkit {

std::vector<Quantity> Analysis::point_columns() const {
  std::vector columns{quantity::model, quantity::r, quantity::x, quantity::y};
  for (const PointColumn& column : outputs_.points) columns.push_back(column.quantity);
  return columns;
}

Nominal Analysis::nominal(const Solved& /*solved*/, const Sampler& /*sampler*/, const Notch& /*notch*/,
                          const std::optional<Segment>& /*section*/) const {
  return {.doubt = "this analysis has no nominal stress"};
}

std::vector<double> Analysis::indicate_error(const Setting& setting, const Field& field,
                                             const Solution* solution) const {
  std::vector<double> shares(field.mesh().cell_count());
  for (const Solution& each : field.solutions) {
    if (solution != nullptr && solution != &each) continue;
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
