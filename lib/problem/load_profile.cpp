#include <notchkit/problem/load_profile.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/vec2.hpp>

#include <array>

namespace notchkit {
namespace {

constexpr int degree = 15;
constexpr double match = 1e-10;       // of the scale
constexpr double break_width = 1e-6;  // a smooth feature this narrow is as good as a kink
constexpr double least_step = 1e-4;   // of the scale; a smaller one counts as a kink
constexpr int most_panels = 20'000;

/// The interpolant at Chebyshev's extrema, in barycentric form. It includes the ends, so no step hides between panels.
class Panel {
 public:
  Panel(const std::function<double(double)>& function, double from, double to) {
    for (int i = 0; i <= degree; ++i) {
      nodes_[i] = std::lerp(from, to, (1 - std::cos(pi * i / degree)) / 2);
      values_[i] = function(nodes_[i]);
    }
  }

  [[nodiscard]] double spread() const { return std::ranges::max(values_) - std::ranges::min(values_); }
  double operator()(double s) const {
    std::array<double, degree + 1> weights{};
    for (int i = 0; i <= degree; ++i) weights[i] = (i % 2 == 0 ? 1 : -1) / (s - nodes_[i]);
    weights.front() /= 2;
    weights.back() /= 2;
    double above = 0;
    double below = 0;
    for (int i = 0; i <= degree; ++i) {
      if (s == nodes_[i]) return values_[i];
      above += weights[i] * values_[i];
      below += weights[i];
    }
    return above / below;
  }

 private:
  std::array<double, degree + 1> nodes_{};
  std::array<double, degree + 1> values_{};
};

struct Scan {
  const std::function<double(double)>* function;
  const std::vector<double>* samples;
  double scale;
  double resolution;
  std::vector<double> cuts{0};

  [[nodiscard]] bool fits(double from, double to) const {
    const Panel panel(*function, from, to);
    // A steep function shows the rounding of its argument.
    const double tolerance = match * scale + panel.spread() * std::min(resolution / (to - from), 1e-3);
    for (const double share : {0.003, 0.21, 0.5, 0.83, 0.997}) {
      const double s = std::lerp(from, to, share);
      if (std::abs(panel(s) - (*function)(s)) > tolerance) return false;
    }
    const int n = count(*samples);
    for (int i = static_cast<int>(std::ceil(from * n - 0.5)); i < n && (i + 0.5) / n < to; ++i) {
      if (std::abs(panel((i + 0.5) / n) - (*samples)[i]) > tolerance) return false;
    }
    return true;
  }

  void divide(double from, double to) {
    if (count(cuts) > most_panels) throw InputError("the formula varies too fast to be integrated");
    if (to - from < resolution || fits(from, to)) {
      cuts.push_back(to);
      return;
    }
    divide(from, (from + to) / 2);
    divide((from + to) / 2, to);
  }

  /// Where the straight lines on either side of a narrow panel meet.
  [[nodiscard]] double kink_between(double from, double to) const {
    const double width = to - from;
    const auto at = [&](double widths) { return (*function)(from + widths * width); };
    const double left = at(-1) - at(-2);
    const double right = at(3) - at(2);
    const double widths = (at(2) - 2 * right - at(-1) - left) / (left - right);
    return from + width * (widths >= -1 && widths <= 2 ? widths : 0.5);
  }

  /// Panels shrink towards a break from both sides, so each run of narrow ones holds one, in its narrowest.
  [[nodiscard]] std::vector<Break> breaks() const {
    std::vector<Break> found;
    const double narrow = std::max(break_width, 8 * resolution);
    const auto width = [&](int i) { return cuts[i + 1] - cuts[i]; };
    const auto rank = [&](int i) {
      return std::pair(width(i), -std::abs((*function)(cuts[i + 1]) - (*function)(cuts[i])));
    };
    for (int i = 0; i + 1 < count(cuts); ++i) {
      if (width(i) > narrow) continue;
      int best = i;
      for (; i + 1 < count(cuts) && width(i) <= narrow; ++i) best = rank(i) < rank(best) ? i : best;
      const double s =
          width(best) < resolution ? (cuts[best] + cuts[best + 1]) / 2 : kink_between(cuts[best], cuts[best + 1]);
      if (std::min(s, 1 - s) > 2 * std::max(width(best), resolution))
        found.push_back({s, -rank(best).second > least_step * scale && width(best) < resolution});
    }
    return found;
  }
};

}  // namespace

std::vector<double> sample_evenly(const std::function<double(double)>& function, int samples) {
  std::vector<double> values(samples);
  for (int i = 0; i < samples; ++i) values[i] = function((i + 0.5) / samples);
  return values;
}

Profile find_profile(const std::function<double(double)>& function, const std::vector<double>& samples, double scale,
                     double resolution) {
  // A step at an end belongs to the vertex there.
  const double margin = std::min(4 * resolution, 0.1);
  const std::function<double(double)> inside = [&](double s) { return function(std::clamp(s, margin, 1 - margin)); };
  Scan scan{&inside, &samples, scale, resolution};
  scan.divide(0, 1);
  std::vector<Break> breaks = scan.breaks();
  std::erase_if(breaks, [&](const Break& b) { return std::min(b.s, 1 - b.s) < 2 * margin; });
  return {std::move(scan.cuts), std::move(breaks)};
}

}  // namespace notchkit
