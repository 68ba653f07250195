#include <notchkit/picture/extremes.hpp>

#include <notchkit/picture/colours.hpp>
#include <notchkit/plane/plane_peaks.hpp>

namespace notchkit {
namespace {

constexpr double tie = 1e-3;    // as in a symmetric field, where rounding should not decide
constexpr int fine_steps = 24;  // along the sides of the cells that may hold an extreme
constexpr int fine_cells = 12;

/// The highest value of sign · function on a lattice of a cell.
Peak sample_cell(const Space& space, int cell, int steps, double sign, const CellFunction& function) {
  Peak best;
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; i + j <= steps; ++j) {
      const Vec2 xi{1.0 * i / steps, 1.0 * j / steps};
      const PointBasis basis = space.at(cell, xi);
      const double value = sign * function(cell, basis);
      if (value > best.value) best = {value, cell, Point::of(xi), Point::of(basis.position)};
    }
  }
  return best;
}

/// Follows the rules of Peaks for what lies at a corner.
Peak sample_peak(const Solved& solved, bool is_stress, double sign, const CellFunction& function) {
  const Space& space = solved.space();
  const auto singularity_at = [&](int cell) {
    const Corner* corner = is_stress ? solved.corners().near(cell) : nullptr;
    return corner != nullptr && corner->kind == Corner::Kind::singular ? corner : nullptr;
  };
  std::vector<Peak> tops;
  for (int cell = 0; cell < space.mesh().cell_count(); ++cell) {
    if (is_stress && solved.corners().hides(cell)) continue;
    tops.push_back(sample_cell(space, cell, std::min(space.order(), 4), sign, function));
    if (tops.back().cell == none) tops.pop_back();
  }
  std::ranges::stable_sort(tops, std::greater(), &Peak::value);
  Peak best;
  Peak regular;
  for (int i = 0; i < count(tops) && (i < fine_cells || regular.cell == none); ++i) {
    const Peak peak = sample_cell(space, tops[i].cell, fine_steps, sign, function);
    if (peak.value > best.value) best = peak;
    if (peak.value > regular.value && singularity_at(peak.cell) == nullptr) regular = peak;
  }
  if (best.cell == none) return {.value = 0};
  if (best.value - regular.value <= tie * std::abs(best.value)) best = regular;
  best.singularity = singularity_at(best.cell);
  best.stress = solved.stress(best.cell, best.xi);
  return best;
}

Extreme extreme_of(const Solved& solved, const Record& record, const ShownQuantity& quantity, double sign,
                   const CellFunction& function) {
  Extreme extreme{sign};
  extreme.is_sampled = quantity.measure == nullptr || quantity.measure->sign != sign;
  const Peak peak = extreme.is_sampled ? sample_peak(solved, quantity.needs_stress(), sign, function)
                                       : Peaks(solved, {*quantity.measure}).highest(0);
  extreme.value = sign * peak.value;
  extreme.is_singular = !peak.exists();
  extreme.point = peak.exists() ? peak.point : peak.singularity->point;
  extreme.is_coarse = peak.exists() && peak.cell != none && quantity.needs_stress() && std::isnan(record.error) &&
                      relative_jump(solved, peak) > coarse_jump;
  return extreme;
}

}  // namespace

std::vector<Extreme> find_extremes(const Solved& solved, const Record& record, const ShownQuantity& quantity,
                                   const CellFunction& function) {
  if (const Corner* tip = solved.corners().sharp_tip(); tip != nullptr && quantity.needs_stress())
    return {{.point = tip->point, .is_singular = true}};
  Extreme first = extreme_of(solved, record, quantity, 1, function);
  Extreme second = extreme_of(solved, record, quantity, -1, function);
  if (-second.value > (1 + tie) * first.value) std::swap(first, second);
  const bool is_same_singularity = first.is_singular && second.is_singular && first.point == second.point;
  if (is_same_singularity || second.sign * second.value <= least_opposite_share * std::abs(first.value)) return {first};
  return {first, second};
}

}  // namespace notchkit
