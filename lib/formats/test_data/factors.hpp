#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace notchkit {

/// A number that scales a unit, as in "1000 psi", "x10 kN" or "10^-6".
struct Factor {
  double value = 1;
  std::size_t size = 0;    // of its text
  bool is_marked = false;  // by an x or an exponent, so it is no sensor's number or range

  [[nodiscard]] bool is_power_of_ten() const;
  /// Whether it can be nothing but a factor. "100 kN" may as well name a load cell.
  [[nodiscard]] bool is_certain() const;
};

/// Small letters, x for every sign of multiplication, and ^-3 for raised digits after a 10.
std::string plain_factors(std::string_view text);

/// The factor that a text starts with, after plain_factors.
std::optional<Factor> leading_factor(std::string_view text);

/// Stands in a heading for the unit that was read.
inline constexpr char unit_mark = '\1';

/// Whether a heading has a factor besides its unit, as in "Strain x 1000", which may multiply or divide.
bool names_factor(std::string_view heading);

}  // namespace notchkit
