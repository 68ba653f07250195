#include <notchkit/plane/cycle_values.hpp>

#include <notchkit/problem/cycles.hpp>

#include <boost/math/tools/minima.hpp>

namespace notchkit {
namespace {

/// The cosine and sine of the angles round a shaft at which a hot spot may lie: the highest, and its images.
std::vector<Vec2> hot_fibres(const Stress& stress, const std::function<double(const Tensor&)>& measure) {
  constexpr int steps = 72;
  constexpr int bits = 26;
  const auto depth = [&](double angle) { return -measure(stress.at(direction(angle))); };
  double best = 0;
  for (int step = 1; step < steps && stress.varies(); ++step) {
    if (depth(360.0 * step / steps) < depth(best)) best = 360.0 * step / steps;
  }
  if (stress.varies()) {
    const auto [angle, lowest] =
        boost::math::tools::brent_find_minima(depth, best - 360.0 / steps, best + 360.0 / steps, bits);
    if (lowest < (1 + 1e-12) * depth(best)) best = angle;
  }
  return {direction(best), direction(180 + best), direction(-best), direction(180 - best)};
}

}  // namespace

std::optional<CycleValues> CycleValues::of(const Solved& solved, const Field& field, const Solution& solution) {
  if (!is_phase(field.problem, solution.load_case, Phase::amplitude)) return std::nullopt;
  const auto find = [&](Phase phase) {
    return field.find(solution.model.name, phase_name(cycle_of(field.problem, solution.load_case).value_or(""), phase));
  };
  CycleValues values(solved.strained(), Solved(solved.setting(), field, *find(Phase::max)));
  if (const Solution* unloading = find(Phase::unloading))
    values.unloading_.emplace(solved.setting(), field, *unloading);
  return values;
}

void CycleValues::add(const Peaks& peaks, const Notch& notch, Row& row) const {
  const Peak& peak = notch.peak;
  const Material& material = peaks.field().material(peak.cell);
  const Stress high = high_.stress(peak.cell, peak.xi);
  std::vector<Swing> points;
  for (const Vec2 fibre :
       hot_fibres(peak.stress, [&](const Tensor& t) { return peaks.measures()[notch.measure](material, {t}); })) {
    const Tensor amplitude = peak.stress.at(fibre);
    points.push_back({amplitude, high.at(fibre) - amplitude,
                      strained_.material(peak.cell).strain(strained_.stress(peak.cell, peak.xi).at(fibre)),
                      unloading_ ? high.at(fibre) - 2 * unloading_->stress(peak.cell, peak.xi).at(fibre) : Tensor{}});
  }
  add_swing(points, row);
}

}  // namespace notchkit
