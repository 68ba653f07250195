#include <notchkit/adaptivity/differences.hpp>

#include <notchkit/mesh/exact_map.hpp>

namespace notchkit {

CellDifference compare_in_cell(const Solved& solved, int cell, std::span<const Stress> high,
                               std::span<const Stress> low) {
  Stress mean;
  for (std::size_t i = 0; i < high.size(); ++i) mean += high[i] - low[i];
  mean = mean / count(high);
  double largest = 0;
  double own = 0;
  double sum = 0;
  for (std::size_t i = 0; i < high.size(); ++i) {
    const Stress difference = high[i] - low[i];
    const double own_square = norm_squared(difference - mean);
    largest = std::max(largest, norm_squared(difference));
    own = std::max(own, own_square);
    sum += own_square;
  }
  if (std::isnan(sum)) return {infinity, 0, 0, 0};
  const double area = solved.mesh().chord_jacobian(cell).determinant() / 2;
  const double compliance = solved.material(cell).shear().compliance(std::sqrt(high.back().at().shear_squared()));
  return {std::sqrt(largest), norm(mean), std::sqrt(own), compliance * area * sum / count(high)};
}

void add_load_misfits(const Solved& solved, std::vector<CellDifference>& differences) {
  const Conditions& conditions = solved.setting().conditions();
  if (solved.setting().parts().size() > 1) return;  // their standard loads are smooth
  for (const Side side : conditions.loaded_sides()) {
    const std::vector<double>& cuts = conditions.profile(side).cuts;
    if (cuts.size() == 2 || conditions.rule(side).holds()) continue;
    const Edge edge = solved.mesh().edge(side);
    CellDifference& difference = differences[side.cell()];
    for (int i = 1; i < count(cuts); ++i) {
      const double s = (cuts[i - 1] + cuts[i]) / 2;
      const Stress stress = solved.stress(side.cell(), on_reference_side(side.k(), s));
      const double misfit =
          distance((stress.steady + stress.wave).traction(outward_normal(edge, s)), conditions.traction(side, s));
      difference.largest = worse(difference.largest, misfit);
      difference.own = std::max(difference.own, misfit);
    }
  }
}

// A cell harms a target in two ways: by its own error, which fades within a few cells, and by its energy error, which
// reaches as far as the second derivative of Green's function.
void share_out(const Mesh& mesh, const std::vector<CellDifference>& differences, const std::vector<Target>& targets,
               double estimate, std::vector<double>& shares) {
  constexpr double hopeless = 10;  // larger estimates say no more about how far to refine
  constexpr double tiny = 1e-300;
  std::vector<double> local(mesh.cell_count());
  std::vector<double> far(mesh.cell_count());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const double h = mesh.diameter(cell);
    const Vec2 centre = mesh.centroid(cell);
    for (const Target& target : targets) {
      const double nearness = h / std::max(h, norm(target.point - centre) + h / 2);
      const double fading = square(square(nearness) * nearness);  // of the high harmonics that make a cell's own error
      local[cell] = std::max(local[cell], differences[cell].own / target.stress * fading);
      far[cell] =
          std::max(far[cell], differences[cell].energy * square(nearness / (h * target.stress)) / target.compliance);
    }
  }
  // Both models rank cells well, but neither knows its constant. So each is cut down to the estimate if it claims
  // more, and both are raised by one factor until some share explains the estimate.
  estimate = std::min(estimate, hopeless);
  const double local_part = std::min(estimate, std::ranges::max(local));
  const double far_part = std::min(estimate, std::ranges::max(far));
  const double boost = estimate / std::max({local_part, far_part, std::min(estimate, std::ranges::max(shares)), tiny});
  const double local_scale = boost * local_part / std::max(std::ranges::max(local), tiny);
  const double far_scale = boost * far_part / std::max(std::ranges::max(far), tiny);
  for (int cell = 0; cell < mesh.cell_count(); ++cell)
    shares[cell] = std::max({shares[cell], local_scale * local[cell], far_scale * far[cell]});
}

}  // namespace notchkit
