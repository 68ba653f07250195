#pragma once

#include <cstdint>
#include <string_view>

namespace notchkit {

/// Angles are kept in degrees, and all else in SI.
enum class Dimension : std::uint8_t {
  none,
  stress,
  length,
  angle,
  force,
  moment,
  twist,
  spin,
  density,
  temperature,
  expansion
};

/// The value of a unit such as "MPa".
double unit_value(std::string_view unit, Dimension dimension);

/// The longest unit of any dimension that starts a text and ends a word; its length is 0 if there is none.
struct UnitMatch {
  std::size_t length = 0;
  Dimension dimension = Dimension::none;
};
UnitMatch match_unit(std::string_view text);

/// Reads a finite number with an optional unit: "1e8", "100 MPa", "0,5 mm", "90°". It refuses what has two
/// readings, such as "1,000" and "mPa". The locale plays no part.
double parse_quantity(std::string_view text, Dimension dimension = Dimension::none);

/// parse_quantity for values above zero.
double parse_positive(std::string_view text, Dimension dimension = Dimension::none);

/// Reads a decimal whole number from `least` to `most`.
int parse_integer(std::string_view text, int least, int most);

}  // namespace notchkit
