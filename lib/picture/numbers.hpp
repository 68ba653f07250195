#pragma once

#include <notchkit/base/display_unit.hpp>
#include <notchkit/base/vec2.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace notchkit {

/// The unit in which a picture gives values.
struct ScaledUnit : DisplayUnit {
  /// The multiple of an SI unit that suits values up to `largest`.
  static ScaledUnit fitting(std::string_view si_unit, double largest);

  /// "312.4 MPa"
  [[nodiscard]] std::string value(double si, int digits) const;
  /// "(16.02, 159.3) mm", good to the resolution.
  [[nodiscard]] std::string place(Vec2 point, double resolution) const;
  /// "x (mm)"
  [[nodiscard]] std::string heading(std::string_view label) const;
};

struct Tick {
  double value;  // in SI
  std::string text;
};

/// Round values from low to high, with at most `most` steps.
std::vector<Tick> ticks(double low, double high, double most, const ScaledUnit& unit);

}  // namespace notchkit
