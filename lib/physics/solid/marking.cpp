#include <notchkit/physics/solid/marking.hpp>

#include <notchkit/adaptivity/differences.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/physics/solid/solved.hpp>
#include <notchkit/physics/solid/solver.hpp>

#include <numeric>
#include <ranges>

namespace notchkit::solid {
namespace {

/// The energy of the difference of two orders, as a share of that in all cells.
void add_errors(const Solved& high, const Solved& low, std::vector<double>& errors) {
  const Tabulation points(low.order(), node_weights(high.order()));
  std::vector<double> own;
  high.visit_nodes([&](int cell, int, std::span<const Stress> stresses) {
    own.push_back(compare_in_cell(high, cell, stresses, low.stresses(cell, points)).energy);
  });
  const double total = std::accumulate(own.begin(), own.end(), 0.0);
  for (int cell = 0; cell < count(own) && total > 0; ++cell) errors[cell] += own[cell] / total;
}

}  // namespace

Field refined_by_error(const Field& field, const std::vector<int>& chosen, double growth) {
  // A solve at another order shows the error of the shape too, which interpolation would not.
  const Field own = field.led_by(chosen);
  Field other = own.with_order(field.space.order() + (field.space.order() < limits::order ? 1 : -1));
  Solver(field.mesh()).solve(other, {.tolerance = 1e-2, .least_gain = 30});
  std::vector<double> errors(field.space.cell_count());
  for (int m = 0; m < count(chosen); ++m) {
    const Solved solved(other, other.solutions[m]);
    add_errors(solved, Solved(own, own.solutions[m], &solved), errors);
  }
  // One bisection makes worse cells and gains little, so the worst cells get three, which halve them.
  std::vector<int> cells(errors.size());
  std::ranges::iota(cells, 0);
  std::ranges::stable_sort(cells, std::greater(), [&](int cell) { return errors[cell]; });
  const auto times_for = [&](int marked) {
    std::vector<int> times(errors.size());
    for (const int cell : std::span(cells).first(marked)) times[cell] = 3;
    return times;
  };
  const auto counts = std::views::iota(1, count(cells));
  const auto enough = std::ranges::partition_point(
      counts, [&](int n) { return count(bisect(field.mesh(), times_for(n)).mesh.cells) < growth * count(cells); });
  return field.refined(times_for(enough == counts.end() ? count(cells) : *enough));
}

}  // namespace notchkit::solid
