#include <notchkit/formats/test_data/factors.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/formats/test_data/heading.hpp>

#include <array>
#include <charconv>
#include <cmath>

namespace notchkit {
namespace {

bool is_alphanumeric(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; }

bool starts_word(std::string_view text, std::size_t at) {
  return at == 0 || !(is_alphanumeric(text[at - 1]) || text[at - 1] == '.');
}

/// Reads a number from the front of a text, and removes it.
template <class Number>
std::optional<Number> take_number(std::string_view& text) {
  Number value = 0;
  const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (status != std::errc{}) return std::nullopt;
  text.remove_prefix(end - text.data());
  return value;
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Whether a number scales the column, by what stands on either side of it.
bool scales_column(const Factor& factor, std::string_view before, std::string_view after) {
  if (factor.value == 1) return false;
  const bool opens_bracket = before.ends_with('(') || before.ends_with('[');
  if (factor.is_marked || (opens_bracket && after.starts_with(unit_mark))) return true;
  // Before a unit of its own, it is a sensor's range.
  const std::string_view next = after.substr(0, after.find_first_of(" )],"));
  if (!factor.is_power_of_ten() || (next != "s" && find_test_unit(next))) return false;  // "1000s" are thousands
  const bool multiplies = after.starts_with('x') && (after.size() == 1 || !is_alphanumeric(after[1]));
  return factor.is_certain() || multiplies || before.ends_with('/') || after.starts_with(unit_mark);
}

}  // namespace

bool Factor::is_power_of_ten() const { return std::abs(std::remainder(std::log10(value), 1)) < 1e-9; }

bool Factor::is_certain() const { return is_marked || value < 1 || (is_power_of_ten() && value >= 1000); }

std::string plain_factors(std::string_view text) {
  std::string plain = replace_all(replace_all(lower(text), "**", "^"), "–", "-");
  for (const char* sign : {"×", "*", "·", "⋅"}) plain = replace_all(plain, sign, " x");
  plain = replace_all(replace_all(plain, "10⁻", "10^-"), "÷", "/");
  constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  for (std::size_t digit = 0; digit < raised.size(); ++digit) {
    plain = replace_all(plain, std::string("^-") + raised.at(digit), "^-" + std::to_string(digit));
    plain = replace_all(plain, std::string("10") + raised.at(digit), "10^" + std::to_string(digit));
  }
  // "0,001" has a decimal comma, and "1,000" or "1 000" a separator of thousands.
  for (const char* group : {"1,000", "1.000", "1 000", "1'000"}) plain = replace_all(plain, group, "1000");
  return replace_all(replace_all(replace_all(plain, "1000,000", "1000000"), "0,0", "0.0"), "0,1", "0.1");
}

std::optional<Factor> leading_factor(std::string_view text) {
  constexpr double largest = 1e12;
  std::string_view rest = text;
  bool is_marked = take_prefix(rest, "x");
  while (is_marked && rest.starts_with(' ')) rest.remove_prefix(1);
  const std::string_view number = rest;
  std::optional<double> value;
  if (take_prefix(rest, "10^") || (rest.starts_with("10-") && take_prefix(rest, "10")) ||
      ((rest.starts_with("e-") || rest.starts_with("e+")) && take_prefix(rest, "e"))) {
    take_prefix(rest, "+");
    const bool is_enclosed = take_prefix(rest, "{") || take_prefix(rest, "(");
    if (const std::optional<int> exponent = take_number<int>(rest)) value = std::pow(10.0, *exponent);
    if (is_enclosed && !take_prefix(rest, "}")) take_prefix(rest, ")");
    is_marked = true;
  } else if (rest.starts_with("1/10") && take_prefix(rest, "1/")) {
    value = 1 / take_number<double>(rest).value_or(0);
  } else if (!rest.starts_with("10e") && !rest.starts_with('-')) {  // 10e3 is 10⁴, but often meant as 10³
    value = take_number<double>(rest);
    is_marked |= number.substr(0, number.size() - rest.size()).contains('e');
  }
  if (!value || !(*value >= 1 / largest && *value <= largest)) return std::nullopt;
  return Factor{*value, text.size() - rest.size(), is_marked};
}

bool names_factor(std::string_view heading) {
  if (Words(heading).have(
          {"thousand", "hundred", "million", "tausend", "hundert", "millier", "millieme", "centieme", " 10e"}))
    return true;
  const std::string plain = plain_factors(heading);
  const std::string_view text = plain;
  for (const std::string_view prefix : {"kilo", "mega", "milli", "micro", "mikro", "(k ", "[k ", " k ", "µ ", "μ "}) {
    const std::size_t at = text.find(prefix);
    if (at == std::string_view::npos) continue;
    const std::size_t next = text.find_first_not_of(" -", at + prefix.size());
    if (next == std::string_view::npos || text[next] == unit_mark || text[next] == ')' || text[next] == ']')
      return true;
  }
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::optional<Factor> factor = starts_word(text, at) ? leading_factor(text.substr(at)) : std::nullopt;
    if (factor && scales_column(*factor, trim(text.substr(0, at)), trim(text.substr(at + factor->size)))) return true;
  }
  return false;
}

}  // namespace notchkit
