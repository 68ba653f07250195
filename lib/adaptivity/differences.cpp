#include <notchkit/adaptivity/differences.hpp>

namespace notchkit {

CellDifference compare_in_cell(const StressField& field, int cell, std::span<const Stress> high,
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
  const double compliance = field.material(cell).shear().compliance(std::sqrt(high.back().at().shear_squared()));
  return {std::sqrt(largest), norm(mean), std::sqrt(own), compliance * field.shape(cell).volume * sum / count(high)};
}

// A cell harms a target in two ways: by its own error, which fades within a few cells, and by its energy error, which
// reaches as far as the second derivative of Green's function.
void share_out(const StressField& field, const std::vector<CellDifference>& differences,
               const std::vector<Target>& targets, double estimate, std::vector<double>& shares) {
  constexpr double hopeless = 10;  // larger estimates say no more about how far to refine
  constexpr double tiny = 1e-300;
  const bool is_solid = field.dimension() == 3;
  std::vector<double> local(field.cell_count());
  std::vector<double> far(field.cell_count());
  for (int cell = 0; cell < field.cell_count(); ++cell) {
    const auto [centre, h, volume] = field.shape(cell);
    for (const Target& target : targets) {
      const double nearness = h / std::max(h, norm(target.point - centre) + h / 2);
      const double fading = square(square(nearness) * nearness);  // of the high harmonics that make a cell's own error
      local[cell] = std::max(local[cell], differences[cell].own / target.stress * fading);
      const double reach = square(nearness / (h * target.stress)) * (is_solid ? nearness / h : 1);
      far[cell] = std::max(far[cell], differences[cell].energy * reach / target.compliance);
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
  for (int cell = 0; cell < field.cell_count(); ++cell)
    shares[cell] = std::max({shares[cell], local_scale * local[cell], far_scale * far[cell]});
}

}  // namespace notchkit
