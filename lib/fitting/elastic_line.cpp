#include <notchkit/fitting/elastic_line.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/fitting/rising_curve.hpp>

namespace notchkit {
namespace {

// The line is fitted between these shares of Rp0.2, and moves up in steps to get past a toe.
constexpr double usual_low = 0.1;
constexpr double usual_width = 0.4;
constexpr double step = 0.05;
constexpr double same_slope = 0.02;

/// The lines of a width, from a share of the reference stress upwards in steps. A preload takes away from the first
/// line's width, and does not lift its end into yielding.
std::vector<ElasticLine> lines_upwards(const RisingCurve& curve, double reference, double first, double width) {
  constexpr double highest = 0.91;
  constexpr double narrowest = 3 * step;
  const double preload = std::max(curve.bottom() / reference - first, 0.0);
  first += preload;
  width = std::max(width - preload, narrowest);
  std::vector<ElasticLine> result;
  for (int i = 0; first + i * step + width < highest; ++i) {
    const ElasticLine next = curve.line((first + i * step) * reference, (first + i * step + width) * reference);
    if (next.compliance > 0) result.push_back(curve.up_to_last_row(next));
  }
  if (result.empty()) {
    throw InputError("no elastic part is found between the first stress, {:.4g} MPa, and {:.4g} MPa; check the columns",
                     curve.bottom() / 1e6, reference / 1e6);
  }
  return result;
}

/// A soft metal may yield below half of its Rp0.2. If the line's end is far flatter than its start, it is shortened
/// until they agree.
ElasticLine below_knee(const RisingCurve& curve, const ElasticLine& line, double reference) {
  constexpr double yielded = 3;  // times the compliance at the start
  constexpr double alike = 1.1;
  const double slice = step * reference;
  if (line.high - line.low < 2 * slice) return line;
  const ElasticLine start = curve.line(line.low, std::min(line.low + 2 * slice, (line.low + line.high) / 2));
  const auto ends_softer = [&](double high, double factor) {
    const ElasticLine end = curve.line(high - slice, high);
    return end.compliance - 2 * end.compliance_error > factor * (start.compliance + 2 * start.compliance_error);
  };
  if (start.compliance <= 0 || !ends_softer(line.high, yielded)) return line;
  double high = line.high;
  while (high > start.high && ends_softer(high, alike)) high -= slice / 2;
  const ElasticLine shorter = curve.line(line.low, high);
  return shorter.compliance > 0 ? shorter : line;
}

/// The lowest line that noise cannot tell from the steepest.
ElasticLine lowest_steep_line(const std::vector<ElasticLine>& lines) {
  const auto at_most = [](const ElasticLine& line) { return line.compliance + 2 * line.compliance_error; };
  const double least = (1 + same_slope) * at_most(std::ranges::min(lines, {}, at_most));
  return *std::ranges::find_if(
      lines, [&](const ElasticLine& line) { return line.compliance - line.compliance_error <= least; });
}

std::optional<double> proof_strength(const std::vector<Sample>& samples, const ElasticLine& line) {
  constexpr double reach = proof_strain / 8;
  const auto start = std::ranges::find_if(samples, [&](const Sample& sample) { return sample.stress > line.high; });
  if (start == samples.begin() || start == samples.end()) return std::nullopt;
  std::vector<double> plastic;
  for (const Sample& sample : std::span(start - 1, samples.end())) plastic.push_back(line.plastic_strain(sample));
  plastic = never_falling(std::move(plastic));
  if (plastic.back() < proof_strain) return std::nullopt;
  std::vector<Vec2> points;
  points.reserve(plastic.size());
  for (int i = 0; i < count(plastic); ++i) points.push_back({plastic[i], start[i - 1].stress});
  return local_height(points, proof_strain, reach);
}

/// Without yielding, stiffening is a toe if it comes to an end, and the material's if it goes on to the top.
std::optional<ElasticLine> line_above_toe(const RisingCurve& curve) {
  constexpr double least_gain = 0.01;
  constexpr double last_share = 0.2;  // of the gain; the stiffening laws make more than this over the last steps
  constexpr int last_steps = 4;
  const std::vector<ElasticLine> lines = lines_upwards(curve, curve.top(), step, usual_width / 2);
  if (count(lines) <= 2 * last_steps || lines[0].compliance <= lines[1].compliance) return std::nullopt;
  const auto error = [](const ElasticLine& line) { return line.compliance_error / line.compliance; };
  // From the second line on, as the lowest tenth is left out in any case.
  const double gain = std::log(lines[1].compliance /
                               std::ranges::min(std::span(lines).subspan(1), {}, &ElasticLine::compliance).compliance);
  const double last_gain = std::log(lines.end()[-1 - last_steps].compliance / lines.back().compliance);
  if (gain < least_gain + 5 * error(lines[1]) || last_gain > last_share * gain) return std::nullopt;
  return lowest_steep_line(lines_upwards(curve, curve.top(), usual_low, 0.75 * usual_width));
}

/// The line of a curve that neither yields nor has a toe stays low, and is shortened for as long as its halves differ.
ElasticLine initial_line(const RisingCurve& curve) {
  ElasticLine line = lines_upwards(curve, curve.top(), usual_low, usual_width).front();
  while (line.high - line.low > 3 * step * curve.top()) {
    const ElasticLine lower = curve.line(line.low, (line.low + line.high) / 2);
    const double difference = std::abs(lower.compliance - line.compliance);
    if (lower.compliance <= 0 || difference < same_slope * line.compliance + 2 * lower.compliance_error) break;
    line = lower;
  }
  return line;
}

/// Whether the rows on either side of Rp0.2 are near enough to each other to tell it.
bool resolves_proof(const std::vector<Sample>& samples, const ElasticLine& line) {
  constexpr double widest_gap = 0.15;
  const auto after = std::ranges::find_if(samples, [&](const Sample& sample) {
    return sample.stress > line.high && line.plastic_strain(sample) >= proof_strain;
  });
  if (after == samples.begin() || after == samples.end()) return true;
  const double beyond =
      std::min(line.plastic_strain(*after) - proof_strain, proof_strain - line.plastic_strain(after[-1]));
  return after->stress - after[-1].stress < widest_gap * after->stress || beyond < proof_strain / 10;
}

}  // namespace

Elasticity find_elasticity(const LoadingCurve& curve, const std::vector<Sample>& samples, bool may_stiffen) {
  constexpr int passes = 12;  // the line and Rp0.2 depend on each other, and settle within a few
  const RisingCurve rising(curve, samples);
  ElasticLine line = lowest_steep_line(lines_upwards(rising, rising.top(), step, usual_width / 2));
  std::optional<double> proof = proof_strength(samples, line);
  bool has_toe = false;
  for (int pass = 0; pass < passes && proof; ++pass) {
    const double reference = std::min(*proof, rising.top());
    const std::vector<ElasticLine> lines = lines_upwards(rising, reference, usual_low, usual_width);
    line = below_knee(rising, lowest_steep_line(lines), reference);
    has_toe = line.low > lines[0].low;
    proof = proof_strength(samples, line);
  }
  if (!proof) {
    const std::optional<ElasticLine> above_toe = may_stiffen ? std::nullopt : line_above_toe(rising);
    has_toe = above_toe.has_value();
    line = above_toe ? *above_toe : initial_line(rising);
  }
  const bool is_measured = rising.bears_out(line, samples);
  const double middle = (line.low + line.high) / 2;
  const double bend = rising.line(middle, line.high).compliance - rising.line(line.low, middle).compliance;
  return {line,        proof,
          has_toe,     std::abs(bend) / (2 * line.compliance),
          is_measured, is_measured && resolves_proof(samples, line)};
}

}  // namespace notchkit
