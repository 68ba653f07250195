#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/units.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/formats/test_data/factors.hpp>
#include <notchkit/formats/test_data/heading.hpp>

#include <cstdint>
#include <map>

namespace notchkit {
namespace {

using UnitTable = std::map<std::string, TestUnit, std::less<>>;

/// One spelling for the many of a unit: small letters, u for µ, and 2 for a square.
std::string plain_spelling(std::string_view text) {
  std::string plain = lower(text);
  for (const auto& [from, to] : std::initializer_list<std::pair<const char*, const char*>>{{"\u00B5", "u"},
                                                                                           {"\u03BC", "u"},
                                                                                           {"\u039C", "u"},
                                                                                           {"²", "2"},
                                                                                           {"^", ""},
                                                                                           {"**", ""},
                                                                                           {" ", ""},
                                                                                           {"ε", "e"}}) {
    plain = replace_all(plain, from, to);
  }
  return plain;
}

/// The units of options, and those that only test machines write.
UnitTable make_units() {
  UnitTable units;
  const auto add = [&](ChannelKind measure, double value, const std::string& names) {
    for (const std::string& name : split(names, ' ')) units[name] = {name, measure, value};
  };
  for (const char* name : {"pa", "kpa", "mpa", "gpa", "tpa", "psi", "ksi", "n/mm2"})
    add(ChannelKind::stress, unit_value(name, Dimension::stress), name);
  for (const char* name : {"m", "cm", "mm", "um", "in"}) {
    add(ChannelKind::length, unit_value(name, Dimension::length), name);
    add(ChannelKind::area, square(unit_value(name, Dimension::length)), fmt::format("{0}2 sq{0}", name));
  }
  constexpr double kilogram_force = 9.80665;
  add(ChannelKind::stress, 1, "n/m2");
  add(ChannelKind::stress, 1e4, "n/cm2");
  add(ChannelKind::stress, 1e6, "mn/m2 nmm-2");
  add(ChannelKind::stress, 1e9, "kn/mm2");
  add(ChannelKind::stress, 1e6 * kilogram_force, "kgf/mm2 kp/mm2");
  add(ChannelKind::stress, unit_value("psi", Dimension::stress), "lbf/in2 lb/in2");
  add(ChannelKind::force, 1, "n newton newtons");
  add(ChannelKind::force, 10, "dan");
  add(ChannelKind::force, 1e3, "kn");
  add(ChannelKind::force, 1e6, "mn");
  add(ChannelKind::force, kilogram_force, "kgf kp");
  add(ChannelKind::force, unit_value("lbf", Dimension::force), "lbf lb lbs");
  add(ChannelKind::force, unit_value("kip", Dimension::force), "kip kips");
  add(ChannelKind::length, unit_value("in", Dimension::length), "inch inches");
  add(ChannelKind::strain, 1, "1 - – ratio fraction mm/mm m/m in/in");
  add(ChannelKind::strain, 1e-2, "% percent pct prozent pourcent");
  add(ChannelKind::strain, 1e-3, "‰ mm/m um/mm permille promille millistrain mstrain");
  add(ChannelKind::strain, 1e-6,
      "um/m uin/in ue ueps ustrain microstrain microstrains micro-strain udef ppm microin/in");
  add(ChannelKind::other, 1,
      "s sec secs ms min hz v mv mv/v °c °f 1/s /s %/s %/min mm/s mm/min in/min mpa/s n/s kn/s nm");
  return units;
}

std::string_view without_brackets(std::string_view text) {
  text = trim(text);
  while (!text.empty() && std::string_view("([{\"").contains(text.front())) text.remove_prefix(1);
  while (!text.empty() && std::string_view(")]}\":=,;").contains(text.back())) text.remove_suffix(1);
  return trim(text);
}

/// Which factors may go with a unit. Before a unit outside brackets, "x10" may as well multiply the quantity.
enum class Factors : std::uint8_t { any, certain, without_x };

/// A unit, perhaps after a factor. A factor below 1 is by itself a unit of strain, also after "mm/mm".
std::optional<TestUnit> scaled_unit(std::string_view text, Factors allowed) {
  if (std::optional<TestUnit> unit = find_test_unit(text)) return unit;
  const std::string plain = plain_factors(without_brackets(text));
  std::string_view rest = plain;
  const std::size_t times = rest.find(" x");
  const std::optional<TestUnit> first = find_test_unit(rest.substr(0, times));
  const bool is_after_ratio = first && first->measure == ChannelKind::strain && first->value == 1;
  if (is_after_ratio && times != std::string_view::npos) rest.remove_prefix(times);
  rest = trim(rest);
  const std::optional<Factor> factor = leading_factor(rest);
  if (!factor || (allowed != Factors::any && !(factor->is_certain() && factor->is_power_of_ten()))) return std::nullopt;
  const std::string_view name = trim(rest.substr(factor->size));
  if (!name.empty() && (is_after_ratio || (allowed == Factors::without_x && rest.starts_with('x'))))
    return std::nullopt;
  const std::optional<TestUnit> unit = find_test_unit(name.empty() ? "1" : name);
  if (!unit || (unit->measure == ChannelKind::strain && factor->value * unit->value >= 1)) return std::nullopt;
  return TestUnit{std::string(without_brackets(text)), unit->measure, factor->value * unit->value};
}

/// A unit, and the part of a heading that it takes.
struct PlacedUnit {
  TestUnit unit;
  std::size_t start;
  std::size_t size;
};

std::optional<PlacedUnit> unit_in_brackets(std::string_view text) {
  for (std::size_t open = text.find_last_of("(["); open != std::string_view::npos; open = text.find_last_of("([")) {
    const std::string_view inside = text.substr(open + 1, text.find_first_of(")]", open) - open - 1);
    if (std::optional<TestUnit> unit = scaled_unit(inside, Factors::certain))
      return PlacedUnit{*unit, open, inside.size() + 1};
    text = text.substr(0, open);
  }
  return std::nullopt;
}

/// The longest ending that is a unit, so that "mm / m" is not taken for "m". A bare 1 numbers a sensor.
std::optional<PlacedUnit> unit_at_end(std::string_view text) {
  for (std::size_t start = 0; start < text.size(); ++start) {
    const bool starts_word = start == 0 || std::string_view(" _/,([").contains(text[start - 1]);
    if (!starts_word) continue;
    const std::string ending = replace_all(replace_all(std::string(text.substr(start)), "_per_", "/"), "_", "/");
    if (without_brackets(ending) == "1") continue;
    const std::optional<TestUnit> unit = scaled_unit(ending, Factors::without_x);
    const std::string before = plain_factors(trim(text.substr(0, start)));
    const bool is_operand = before.ends_with(" x") || before.ends_with('/');
    const bool may_be_range = unit && unit->measure == ChannelKind::force && !before.ends_with(" in");  // "Load 1000 N"
    if (unit && (!(is_operand || may_be_range) || find_test_unit(ending)))
      return PlacedUnit{*unit, start, text.size() - start};
    if (text[start] == '/' || ending.starts_with("in ")) continue;
    // An unknown unit such as "kg/mm2" is not its denominator.
    const std::size_t slash = text.find('/', start);
    if (slash < text.find_first_of(" _", start) && count_measure_words(text.substr(start, slash - start)) == 0)
      start = slash + 1;
  }
  return std::nullopt;
}

std::optional<PlacedUnit> placed_unit(std::string_view text) {
  const std::optional<PlacedUnit> enclosed = unit_in_brackets(text);
  return enclosed ? enclosed : unit_at_end(text);
}

std::optional<TestUnit> unit_before(std::string_view text, const PlacedUnit& last) {
  const std::optional<PlacedUnit> found = placed_unit(trim(text.substr(0, last.start)));
  const bool is_word = found && found->unit.name == "in";  // as in "Stress in 1000 psi"
  return found && !is_word ? std::optional(found->unit) : std::nullopt;
}

}  // namespace

std::optional<TestUnit> find_test_unit(std::string_view text) {
  static const UnitTable units = make_units();
  text = without_brackets(text);
  if (text == "mPa" || text == "mN") return std::nullopt;  // milli, or a slip for mega
  const auto found = units.find(plain_spelling(text));
  if (found == units.end()) return std::nullopt;
  return TestUnit{std::string(text), found->second.measure, found->second.value};
}

bool is_unit_cell(std::string_view cell) {
  const bool is_enclosed = cell.starts_with('(') || cell.starts_with('[');
  return (is_enclosed ? scaled_unit(cell, Factors::certain) : find_test_unit(cell)).has_value();
}

TestUnit require_test_unit(std::string_view text, ChannelKind measure) {
  const std::optional<TestUnit> unit = scaled_unit(text, Factors::any);
  if (unit && unit->measure == measure) return *unit;
  static const std::map<ChannelKind, const char*> examples{{ChannelKind::stress, "Pa, kPa, MPa, GPa, psi or ksi"},
                                                           {ChannelKind::strain, "1, percent, mm/m or microstrain"},
                                                           {ChannelKind::force, "N, kN, MN, lbf or kip"},
                                                           {ChannelKind::length, "m, cm, mm, um or in"},
                                                           {ChannelKind::area, "m2, cm2, mm2 or in2"}};
  throw InputError("'{}' is not a unit here; give {}", excerpt(text), examples.at(measure));
}

bool has_unclear_factor(std::string_view text) {
  return !unit_within(text) && (placed_unit(trim(text)) || names_factor(text));
}

std::optional<TestUnit> unit_within(std::string_view text) {
  text = trim(text);
  if (const std::optional<PlacedUnit> found = placed_unit(text)) {
    std::string rest(text);
    std::ranges::replace(rest, '_', ' ');
    const bool is_enclosed = text[found->start] == '(' || text[found->start] == '[';
    rest.replace(found->start, found->size, is_enclosed ? std::string{'(', unit_mark} : std::string{unit_mark});
    if (names_factor(rest)) return std::nullopt;
    // "Travel (mm) (x10^-3)" is not read by its factor alone.
    const std::optional<TestUnit> other = find_test_unit(found->unit.name) ? std::nullopt : unit_before(text, *found);
    if (other && !(other->measure == ChannelKind::strain && other->value == 1)) return std::nullopt;
    return found->unit;
  }
  if (names_factor(text)) return std::nullopt;
  if (text.contains('%')) return find_test_unit("%");
  if (Words(text).have({"microstrain"})) return find_test_unit("microstrain");
  return std::nullopt;
}

}  // namespace notchkit
