#include <notchkit/material/law_check.hpp>

#include <fmt/core.h>

namespace notchkit {
namespace {

constexpr double flat_slope = 1e-12;

struct Rung {
  double size;
  RayPoint point;
};

/// How far the change of ln strain between two rungs is from what their slopes give.
double surprise(const Rung& low, const Rung& high) {
  return std::abs(std::log(high.point.strain / low.point.strain) -
                  (low.point.slope + high.point.slope) / 2 * std::log(high.size / low.size));
}

/// Halves a stretch towards a fault or a jump of the strain. A mere bend gives no fault.
Reach close_in(const Ray& ray, Rung low, Rung high) {
  constexpr int halvings = 36;
  constexpr double least_jump = 1e-6;
  // A strain that stops rising all at once is no limit that the law approaches.
  const auto fault_of = [must_rise = low.point.slope > 1e-3](const RayPoint& point) {
    const bool falls = point.slope < (must_rise ? flat_slope : -flat_slope);
    return point.fault == nullptr && falls ? not_rising : point.fault;
  };
  for (int i = 0; i < halvings; ++i) {
    const bool is_sound = fault_of(high.point) == nullptr;
    if (is_sound && surprise(low, high) < (i == 0 ? 1e3 : 1) * least_jump) return {};
    const double size = std::sqrt(low.size * high.size);
    const Rung middle{size, ray({&size, 1})[0]};
    const bool is_below =
        fault_of(middle.point) != nullptr || (is_sound && surprise(low, middle) > surprise(middle, high));
    (is_below ? high : low) = middle;
  }
  return {high.size, fault_of(high.point) != nullptr ? fault_of(high.point) : "the strain jumps"};
}

}  // namespace

std::vector<double> ladder(double from, double to) {
  constexpr double factor = 1.189207115002721;  // four to an octave
  std::vector<double> sizes;
  for (double size = from; size < to; size *= factor) sizes.push_back(size);
  return sizes;
}

Reach follow(const Ray& ray, double from) {
  constexpr double absurd_strain = 1e12;
  const std::vector<double> sizes = ladder(from, std::max(highest_stress_checked, 2 * from));
  const std::vector<RayPoint> points = ray(sizes);
  if (points[0].fault != nullptr) return {from, points[0].fault};
  for (int i = 1; i < count(sizes); ++i) {
    // A fast law overflows only after its strain has lost all meaning.
    if (points[i - 1].strain > absurd_strain) return {sizes[i - 1]};
    if (const Reach reach = close_in(ray, {sizes[i - 1], points[i - 1]}, {sizes[i], points[i]}); reach.fault != nullptr)
      return reach;
    if (points[i].slope < flat_slope) return {sizes[i], nullptr, true};
  }
  return {sizes.back(), nullptr, points.back().slope < 1e-3};
}

Flaw flaw_at(const Reach& reach, const std::string& stress) {
  return {0.999 * reach.size, fmt::format("{} at {}", reach.fault, stress)};
}

}  // namespace notchkit
