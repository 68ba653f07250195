#include <notchkit/fitting/rising_curve.hpp>

namespace notchkit {

RisingCurve::RisingCurve(const LoadingCurve& curve, const std::vector<Sample>& samples)
    : stress_noise_(curve.stress_noise), strain_noise_(curve.strain_noise) {
  // Samples whose stress does not rise are merged if that is noise, but not along a plateau.
  std::vector<Sample> level = samples;
  const std::vector<double> stresses = rising_stresses(samples);
  std::vector<double> groups;
  for (int i = 0, first = 0; i < count(level); ++i) {
    level[i].stress = stresses[i];
    const double noise = std::hypot(strain_noise_, stress_noise_ / stresses.back() * proof_strain);
    if (stresses[i] > stresses[first] || level[i].strain - level[first].strain > beyond_noise * noise) first = i;
    groups.push_back(first);
  }
  samples_ = merged(level, groups);
}

ElasticLine RisingCurve::line(double low, double high) const {
  const double middle = (low + high) / 2;
  double area = 0;
  double moment = 0;
  int rows = 1;
  for (int i = 1; i < count(samples_); ++i) {
    const Sample& a = samples_[i - 1];
    const Sample& b = samples_[i];
    const double from = std::max(a.stress, low);
    const double to = std::min(b.stress, high);
    if (to <= from) continue;
    const double slope = (b.strain - a.strain) / (b.stress - a.stress);
    const double centre = (from + to) / 2;
    const double strain = a.strain + slope * (centre - a.stress);
    area += strain * (to - from);
    moment += (strain * (centre - middle) + slope * square(to - from) / 12) * (to - from);
    rows += b.rows;
  }
  const double width = high - low;
  const double compliance = 12 * moment / std::pow(width, 3);
  const double noise = std::hypot(strain_noise_, compliance * stress_noise_);
  return {low, high, compliance, area / width - compliance * middle, noise * std::sqrt(12.0 / rows) / width};
}

std::span<const Sample> RisingCurve::rows_within(const ElasticLine& line) const {
  constexpr double rounding = 1e-9;
  const auto first = std::ranges::lower_bound(samples_, line.low * (1 - rounding), {}, &Sample::stress);
  const auto end = std::ranges::upper_bound(first, samples_.end(), line.high * (1 + rounding), {}, &Sample::stress);
  const bool are_apart = first != end && end[-1].stress - first->stress > (line.high - line.low) / 4;
  return {first, are_apart ? end : first};
}

ElasticLine RisingCurve::up_to_last_row(const ElasticLine& wide) const {
  constexpr std::size_t many = 10;
  constexpr int fewest_loaded = 3;
  double low = wide.low;
  std::span<const Sample> rows = rows_within(wide);
  if (rows.size() >= many) return wide;
  if (rows.empty()) {
    low = std::max(bottom(), 0.0);
    rows = rows_within({low, wide.high});
    const auto is_loaded = [&](const Sample& row) { return row.stress > wide.high / 20; };
    if (std::ranges::count_if(rows, is_loaded) < fewest_loaded) return wide;
  }
  const ElasticLine shorter = line(low, rows.back().stress);
  return shorter.compliance > 0 ? shorter : wide;
}

bool RisingCurve::bears_out(const ElasticLine& line, const std::vector<Sample>& rows) const {
  constexpr double in_line = 0.03;
  if (!rows_within(line).empty()) return true;
  auto first = std::ranges::find_if(rows, [&](const Sample& row) { return row.stress > line.low; });
  if (first != rows.begin()) --first;
  const auto is_near = [&](const Sample& row) {
    return std::abs(line.plastic_strain(row)) <= in_line * line.compliance * std::max(row.stress, line.high);
  };
  const auto end = std::find_if_not(first, rows.end(), is_near);
  return end - first >= 3 || (first != rows.begin() && end - first == 2 && is_near(first[-1]));
}

}  // namespace notchkit
