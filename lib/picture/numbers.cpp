#include <notchkit/picture/numbers.hpp>

#include <fmt/format.h>

#include <array>

namespace notchkit {
namespace {

int exponent_of(double value) { return value == 0 ? 0 : static_cast<int>(std::floor(std::log10(std::abs(value)))); }

/// Rounded to a multiple of 10^last.
std::string rounded(double value, int last) {
  constexpr int plain_exponent = 5;  // numbers further from 1 get an exponent
  const double step = std::pow(10.0, last);
  const double steps = std::round(value / step);
  if (steps == 0) return "0";
  const double size = std::abs(steps * step);
  const int exponent = exponent_of(size);
  return (steps < 0 ? "−" : "") + (std::abs(exponent) > plain_exponent
                                       ? fmt::format("{:.{}e}", size, std::max(0, exponent - last))
                                       : fmt::format("{:.{}f}", size, std::max(0, -last)));
}

}  // namespace

ScaledUnit ScaledUnit::fitting(std::string_view si_unit, double largest) {
  // Engineers give any usual stress in MPa.
  const std::array<DisplayUnit, 3> stresses{{{"MPa", 1e6}, {"kPa", 1e3}, {"Pa", 1}}};
  const std::array<DisplayUnit, 4> lengths{{{"m", 1}, {"mm", 1e-3}, {"µm", 1e-6}, {"nm", 1e-9}}};
  const auto first_within = [&](const auto& units) {
    const auto found = std::ranges::find_if(units, [&](const DisplayUnit& unit) { return unit.scale <= largest; });
    return ScaledUnit{found == units.end() ? units.back() : *found};
  };
  if (si_unit == "Pa") return first_within(stresses);
  if (si_unit == "m") return first_within(lengths);
  return {{std::string(si_unit)}};
}

std::string ScaledUnit::value(double si, int digits) const {
  return rounded(si / scale, exponent_of(si / scale) + 1 - digits) + (name.empty() ? "" : " " + name);
}

std::string ScaledUnit::place(Vec2 point, double resolution) const {
  const int last = std::min(0, exponent_of(resolution / scale));
  return fmt::format("({}, {}) {}", rounded(point.x / scale, last), rounded(point.y / scale, last), name);
}

std::string ScaledUnit::heading(std::string_view label) const { return std::string(label) + suffix(); }

std::vector<Tick> ticks(double low, double high, double most, const ScaledUnit& unit) {
  const double least_step = (high - low) / unit.scale / most;
  int last = exponent_of(least_step);
  const double leading = least_step / std::pow(10.0, last);
  if (leading > 5) ++last;
  const double multiple = leading > 2 ? 5 : 2;
  const double step = std::pow(10.0, last) * (leading > 5 ? 1 : multiple);
  const double first = std::ceil(low / unit.scale / step);
  std::vector<Tick> result;
  for (int i = 0; i <= most && (first + i) * step * unit.scale <= high; ++i)
    result.push_back({(first + i) * step * unit.scale, rounded((first + i) * step, last)});
  return result;
}

}  // namespace notchkit
