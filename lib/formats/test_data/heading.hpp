#pragma once

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace notchkit {

/// What a column or a size measures. `other` is time, temperature, a rate and the like.
enum class ChannelKind : std::uint8_t { other, stress, strain, force, length, area, lateral_strain };

struct TestUnit {
  std::string name;
  ChannelKind measure = ChannelKind::other;
  double value = 1;  // in SI

  [[nodiscard]] bool equals(const TestUnit& other) const { return std::abs(value / other.value - 1) < 1e-12; }
};

/// A unit as test machines write it, with or without brackets.
std::optional<TestUnit> find_test_unit(std::string_view text);
/// Whether a cell holds only a unit, with a factor if it is in brackets.
bool is_unit_cell(std::string_view cell);
/// A unit that the user typed, perhaps after a factor.
TestUnit require_test_unit(std::string_view text, ChannelKind measure);
/// The unit in a text such as "Load (kN)", "stress_MPa", "Weg in mm" or "Stress (1000 psi)". There is none if a factor
/// leaves it in doubt, as in "Stress x 10 (MPa)".
std::optional<TestUnit> unit_within(std::string_view text);
bool has_unclear_factor(std::string_view text);

/// The words of a text in small letters without accents, for searching.
class Words {
 public:
  explicit Words(std::string_view text);
  /// Whether any of the patterns occurs. A space in a pattern stands for the start or the end of a word.
  [[nodiscard]] bool have(std::initializer_list<std::string_view> patterns) const;
  bool operator==(const Words&) const = default;

 private:
  std::string text_;
};

/// What an English, German or French heading says about its column.
struct Heading {
  std::string text;
  ChannelKind measure = ChannelKind::other;
  std::optional<TestUnit> unit = std::nullopt;
  bool has_unclear_factor = false;  // so the user must state the unit

  [[nodiscard]] bool is_true_value() const;
  [[nodiscard]] bool names_extensometer() const;
  [[nodiscard]] bool names_crosshead() const;
};

Heading parse_heading(const std::string& text);

/// How many words of a line name a stress, strain, force or travel.
int count_measure_words(std::string_view line);

/// Splits headings that only spaces separate, such as "shear strain (%) stress in MPa"; nothing if no reading gives
/// that many columns.
std::vector<std::string> group_headings(std::string_view line, int columns);

}  // namespace notchkit
