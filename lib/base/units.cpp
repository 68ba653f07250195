#include <notchkit/base/units.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>

#include <array>
#include <cctype>
#include <charconv>

namespace notchkit {
namespace {

/// A unit is factor · 10^exponent. The power of ten is applied to the digits, so "1.1 mm" and "0.0011" give
/// the same double.
struct Unit {
  std::string_view name;
  Dimension dimension;
  int exponent = 0;
  double factor = 1;
};

constexpr double psi = 6894.757293168361;
constexpr double pound_force = 4.4482216152605;
constexpr std::array units{Unit{"Pa", Dimension::stress},
                           Unit{"kPa", Dimension::stress, 3},
                           Unit{"MPa", Dimension::stress, 6},
                           Unit{"GPa", Dimension::stress, 9},
                           Unit{"TPa", Dimension::stress, 12},
                           Unit{"N/mm2", Dimension::stress, 6},
                           Unit{"N/mm²", Dimension::stress, 6},
                           Unit{"N/mm^2", Dimension::stress, 6},
                           Unit{"bar", Dimension::stress, 5},
                           Unit{"psi", Dimension::stress, 0, psi},
                           Unit{"ksi", Dimension::stress, 3, psi},
                           Unit{"m", Dimension::length},
                           Unit{"cm", Dimension::length, -2},
                           Unit{"mm", Dimension::length, -3},
                           Unit{"um", Dimension::length, -6},
                           Unit{"\u00B5m", Dimension::length, -6},
                           Unit{"\u03BCm", Dimension::length, -6},
                           Unit{"nm", Dimension::length, -9},
                           Unit{"in", Dimension::length, 0, 0.0254},
                           Unit{"°", Dimension::angle},
                           Unit{"º", Dimension::angle},
                           Unit{"deg", Dimension::angle},
                           Unit{"degrees", Dimension::angle},
                           Unit{"rad", Dimension::angle, 0, degrees(1)},
                           Unit{"N", Dimension::force},
                           Unit{"kN", Dimension::force, 3},
                           Unit{"MN", Dimension::force, 6},
                           Unit{"lbf", Dimension::force, 0, pound_force},
                           Unit{"kip", Dimension::force, 3, pound_force},
                           Unit{"Nm", Dimension::moment},
                           Unit{"kNm", Dimension::moment, 3},
                           Unit{"MNm", Dimension::moment, 6},
                           Unit{"Nmm", Dimension::moment, -3},
                           Unit{"kNmm", Dimension::moment},
                           Unit{"lbfin", Dimension::moment, 0, 0.0254 * pound_force},
                           Unit{"lbfft", Dimension::moment, 0, 0.3048 * pound_force},
                           Unit{"rad/m", Dimension::twist},
                           Unit{"rad/mm", Dimension::twist, 3},
                           Unit{"deg/m", Dimension::twist, 0, radians(1)},
                           Unit{"°/m", Dimension::twist, 0, radians(1)},
                           Unit{"rad/s", Dimension::spin},
                           Unit{"rpm", Dimension::spin, 0, pi / 30},
                           Unit{"kg/m3", Dimension::density},
                           Unit{"kg/m³", Dimension::density},
                           Unit{"kg/m^3", Dimension::density},
                           Unit{"g/cm3", Dimension::density, 3},
                           Unit{"g/cm³", Dimension::density, 3},
                           Unit{"kg/dm3", Dimension::density, 3},
                           Unit{"kg/dm³", Dimension::density, 3},
                           Unit{"K", Dimension::temperature},
                           Unit{"1/K", Dimension::expansion},
                           Unit{"/K", Dimension::expansion}};

/// "N m", "N*m", "N.m", "N-m" and "N·m" as "Nm".
std::string without_product_signs(std::string name) {
  for (const char* sign : {" ", "*", ".", "-", "·", "⋅"}) name = replace_all(name, sign, "");
  return name;
}

Unit find_unit(std::string_view name, Dimension dimension) {
  if (name.empty()) return {name, dimension};
  if (name.find_first_of("0123456789.'") == 0 && !name.starts_with("1/"))
    throw InputError("write the number in one piece, with no separator of thousands");
  if (name == "mPa") throw InputError("'mPa' is ambiguous (millipascal or megapascal); write MPa, or use Pa");
  if (name == "Mm") throw InputError("'Mm' is ambiguous (megametre or millimetre); write mm, or use m");
  if (name.starts_with("mN") || name.starts_with("mn"))
    throw InputError("'{}' is ambiguous (millinewton or meganewton); write MN, or use N", excerpt(name));
  const std::string plain = lower(dimension == Dimension::moment ? without_product_signs(std::string(name)) : name);
  for (const Unit& unit : units) {
    if (unit.dimension == dimension && lower(unit.name) == plain) return unit;
  }
  constexpr std::array expected{"a plain number",
                                "a stress in Pa, kPa, MPa, GPa, bar, psi or ksi",
                                "a length in m, cm, mm, um, nm or in",
                                "an angle in deg or rad",
                                "a force in N, kN, MN, lbf or kip",
                                "a moment in N m, kN m, N mm, lbf in or lbf ft",
                                "a twist in rad/m or deg/m",
                                "a speed in rpm or rad/s",
                                "a density in kg/m3 or g/cm3",
                                "a rise of temperature in K",
                                "an expansion in 1/K"};
  throw InputError("'{}' is not a unit here; give {}", excerpt(name), expected.at(static_cast<int>(dimension)));
}

/// Turns a decimal comma into a point, unless it could separate thousands.
std::string with_decimal_point(std::string text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos) return text;
  const std::size_t start = text.starts_with('-') ? 1 : 0;
  const std::size_t decimals = std::min(text.find_first_not_of("0123456789", comma + 1), text.size()) - comma - 1;
  const bool has_exponent = lower(text.substr(comma + decimals + 1, 1)) == "e";
  const bool could_group = decimals == 3 && comma > start && comma <= start + 3 && text[start] != '0' && !has_exponent;
  if (could_group || decimals == 0 || text.find_first_of(",.", comma + 1) != std::string::npos ||
      text.find('.') < comma) {
    throw InputError(
        "'{}' is ambiguous: the comma may mark decimals or thousands; use a decimal point and no separators",
        excerpt(text));
  }
  text[comma] = '.';
  return text;
}

double shift_decimal(double value, int exponent) {
  if (exponent == 0 || value == 0) return value;
  std::array<char, 40> buffer{};
  const char* end = std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr;
  const std::vector<std::string> parts = split({buffer.data(), end}, 'e');
  const std::string shifted = fmt::format("{}e{}", parts[0], std::stoi(parts[1]) + exponent);
  double result = not_a_number;
  std::from_chars(shifted.data(), shifted.data() + shifted.size(), result);
  return result;
}

}  // namespace

double unit_value(std::string_view unit, Dimension dimension) {
  const Unit found = find_unit(trim(unit), dimension);
  return shift_decimal(1, found.exponent) * found.factor;
}

UnitMatch match_unit(std::string_view text) {
  UnitMatch best;
  for (const Unit& unit : units) {
    const std::size_t length = unit.name.size();
    if (unit.dimension == Dimension::expansion) continue;  // in a formula, /K divides
    if (length <= best.length || lower(text.substr(0, length)) != lower(unit.name)) continue;
    if (length < text.size() && (std::isalnum(static_cast<unsigned char>(text[length])) != 0 || text[length] == '_'))
      continue;
    best = {length, unit.dimension};
  }
  // Where any dimension may stand, only their letter case tells these two apart.
  if (const std::string_view name = text.substr(0, best.length); lower(name) == "nm") {
    if (name != "nm" && name != "Nm")
      throw InputError("'{}' is ambiguous (newton metre or nanometre); write Nm or nm", name);
    best.dimension = name == "Nm" ? Dimension::moment : Dimension::length;
  }
  return best;
}

double parse_quantity(std::string_view text, Dimension dimension) {
  std::string typed(trim(decode_text(text)));
  if (typed.starts_with('+') && !typed.starts_with("+-")) typed.erase(0, 1);
  typed = with_decimal_point(typed);
  double value = 0;
  const char* end = typed.data() + typed.size();
  const auto [rest, status] = std::from_chars(typed.data(), end, value);
  if (status != std::errc{} || !std::isfinite(value)) throw InputError("'{}' is not a finite number", excerpt(text));
  const Unit unit =
      at_place("'" + excerpt(text) + "'", [&, rest = rest] { return find_unit(trim({rest, end}), dimension); });
  value = shift_decimal(value, unit.exponent) * unit.factor;
  if (!std::isfinite(value)) throw InputError("'{}' is out of range", excerpt(text));
  return value + 0.0;  // −0 becomes 0
}

double parse_positive(std::string_view text, Dimension dimension) {
  const double value = parse_quantity(text, dimension);
  if (value <= 0) throw InputError("{} is not above zero", excerpt(text));
  return value;
}

int parse_integer(std::string_view text, int least, int most) {
  const double value = parse_quantity(text);
  if (value != std::floor(value) || value < least || value > most) {
    throw InputError("{} is not a whole number from {} to {}", excerpt(text), least, most);
  }
  return static_cast<int>(value);
}

}  // namespace notchkit
