#include <notchkit/fitting/cleaning.hpp>

#include <notchkit/base/error.hpp>

namespace notchkit {
namespace {

double median_of_three(double a, double b, double c) { return std::clamp(b, std::min(a, c), std::max(a, c)); }

/// Drops single rows that lie far above, or far below, both of their neighbours.
int drop_spikes(std::vector<Sample>& rows, double Sample::* quantity, double noise) {
  constexpr double share_of_range = 0.05;
  if (count(rows) < fewest_recorded_rows) return 0;
  std::vector<double> smooth{rows[0].*quantity};
  for (int i = 1; i + 1 < count(rows); ++i)
    smooth.push_back(median_of_three(rows[i - 1].*quantity, rows[i].*quantity, rows[i + 1].*quantity));
  const auto [low, high] = std::ranges::minmax(smooth);
  const double threshold = std::max(beyond_noise * noise, share_of_range * (high - low));
  for (int i = 1; i + 1 < count(rows); ++i) {
    const double step = std::abs(rows[i + 1].*quantity - rows[i - 1].*quantity);
    if (std::abs(rows[i].*quantity - smooth[i]) > std::max(threshold, step)) rows[i].rows = 0;
  }
  return static_cast<int>(std::erase_if(rows, [](const Sample& row) { return row.rows == 0; }));
}

/// The row of the highest force. As in ISO 6892-1, an upper yield point does not count: that is a peak at the end of
/// the elastic line, after which the specimen flows on at a similar stress.
int find_peak(const std::vector<Sample>& rows) {
  constexpr double similar = 0.7;
  const auto peak = std::ranges::max_element(rows, {}, &Sample::stress);
  if (!(peak->stress > 0)) return static_cast<int>(peak - rows.begin());  // no row reaches half of it
  const auto half = std::ranges::find_if(rows, [&](const Sample& row) { return row.stress >= peak->stress / 2; });
  auto quarter = std::ranges::find_if(rows, [&](const Sample& row) { return row.stress >= peak->stress / 4; });
  if (quarter != rows.begin()) --quarter;
  const double compliance = (half->strain - quarter->strain) / (half->stress - quarter->stress);
  const bool is_elastic = similar * (peak->strain - half->strain) < compliance * (peak->stress - half->stress);
  const double flow = peak->strain + compliance * peak->stress;
  const auto later = std::find_if(peak, rows.end(), [&](const Sample& row) { return row.strain > flow; });
  const bool flows_on = is_elastic && later != rows.end() && later->stress > similar * peak->stress;
  return static_cast<int>((flows_on ? std::ranges::max_element(later, rows.end(), {}, &Sample::stress) : peak) -
                          rows.begin());
}

/// The highest row would be the higher the more rows there are. So this is the highest running mean over a quarter of
/// the rows that noise cannot tell from the peak.
double peak_stress(const std::vector<Sample>& rows, int peak, double noise) {
  const auto is_level = [&](int i) { return std::abs(rows[i].stress - rows[peak].stress) < beyond_noise * noise; };
  int from = peak;
  int to = peak + 1;
  while (from > 0 && is_level(from - 1)) --from;
  while (to < count(rows) && is_level(to)) ++to;
  const int width = 1 + (to - from) / 4;
  double sum = 0;
  double highest = -infinity;
  for (int i = from; i < to; ++i) {
    sum += rows[i].stress - (i - width >= from ? rows[i - width].stress : 0);
    if (i - from + 1 >= width) highest = std::max(highest, sum / width);
  }
  return highest;
}

/// Drops the rows behind the farthest one so far. On a yield plateau the stress may fall too, but the strain goes on.
int drop_unloading(LoadingCurve& curve) {
  constexpr double share_of_strength = 0.02;
  constexpr double share_of_strain = 0.1;
  const double stress_drop = std::max(beyond_noise * curve.stress_noise, share_of_strength * curve.strength);
  const double longest = std::ranges::max(curve.rows, {}, &Sample::strain).strain;
  const double strain_drop = std::max(beyond_noise * curve.strain_noise, square(share_of_strain) * longest);
  std::vector<Sample> kept{curve.rows[0]};
  int farthest = 0;
  bool is_behind = false;
  for (const Sample& row : std::span(curve.rows).subspan(1)) {
    const Sample front = kept[farthest];
    const bool is_unloaded = row.stress < front.stress - stress_drop && row.strain <= front.strain + curve.strain_noise;
    const bool has_slipped = row.strain < front.strain - std::max(strain_drop, share_of_strain * front.strain);
    if ((is_unloaded || has_slipped) && !is_behind) kept.resize(farthest + 1);
    is_behind = is_unloaded || has_slipped;
    if (is_behind) continue;
    if (row.strain > front.strain) farthest = count(kept);
    kept.push_back(row);
  }
  // Rows that gain no more strain come from a sensor that was taken off, or is at the end of its range.
  kept.resize(farthest + 1);
  const int dropped = count(curve.rows) - count(kept);
  curve.rows = std::move(kept);
  return dropped;
}

/// A short table may leave out its origin, and a long one its elastic part. After a preload, the strain starts near
/// zero.
bool starts_far_from_origin(const std::vector<Reading>& readings) {
  const Reading& first = readings[0];
  const Reading peak = std::ranges::max(readings, {}, &Reading::stress);
  if (first.stress <= 0 || first.strain <= 0) return false;
  if (count(readings) >= fewest_recorded_rows) return first.stress > peak.stress / 2 && first.strain > peak.strain / 50;
  const auto next = std::ranges::find_if(readings, [&](const Reading& row) { return row.stress > first.stress; });
  if (next == readings.end() || first.stress <= peak.stress / 10) return false;
  const double elastic = first.stress * (next->strain - first.strain) / (next->stress - first.stress);
  return first.strain > elastic / 10 || first.strain > peak.strain / 50;
}

}  // namespace

LoadingCurve loading_curve(const std::vector<Reading>& readings) {
  LoadingCurve curve;
  std::vector<Sample>& rows = curve.rows;
  const Reading& first = readings[0];
  const bool lacks_origin = starts_far_from_origin(readings);
  curve.is_recorded = !lacks_origin;
  if (lacks_origin) rows.emplace_back();
  curve.first_strain = lacks_origin ? 0 : first.strain;
  for (const Reading& row : readings) rows.push_back({row.stress, row.strain - curve.first_strain, row.lateral});
  curve.stress_noise = noise_of(rows, &Sample::stress);
  curve.strain_noise = noise_of(rows, &Sample::strain);
  const auto note = [&](int dropped, const char* what) {
    if (dropped > 0) curve.notes.push_back(fmt::format("{} {}", dropped, what));
  };
  const int spikes = drop_spikes(rows, &Sample::stress, curve.stress_noise);
  note(spikes + drop_spikes(rows, &Sample::strain, curve.strain_noise), "spikes");
  const int peak = find_peak(rows);
  curve.strength = peak_stress(rows, peak, curve.stress_noise);
  note(count(rows) - peak - 1, "after the highest force");
  rows.resize(peak + 1);
  note(drop_unloading(curve), "where the strain goes back or stands still");
  if (count(rows) < 3 || !(curve.strength > std::max(0.0, rows[0].stress + beyond_noise * curve.stress_noise)))
    throw InputError("stress and strain do not rise together over three or more rows; check the columns");
  curve.is_recorded &= count(rows) >= fewest_recorded_rows;
  return curve;
}

}  // namespace notchkit
