#include <notchkit/problem/amount.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/material/expression.hpp>

#include <charconv>
#include <numeric>

namespace notchkit {
namespace {

using Powers = Amount::Powers;

constexpr Powers angle_powers{0, 0, 0, 0, 1};
/// By Dimension.
constexpr std::array<std::pair<const char*, Powers>, 11> dimensions{{{"a plain number", {}},
                                                                     {"a stress", {-2, 1}},
                                                                     {"a length", {1}},
                                                                     {"an angle", angle_powers},
                                                                     {"a force", {0, 1}},
                                                                     {"a moment", {1, 1}},
                                                                     {"a twist", {-1}},
                                                                     {"a speed", {0, 0, 0, -1}},
                                                                     {"a density", {-4, 1, 0, 2}},
                                                                     {"a rise of temperature", {0, 0, 1}},
                                                                     {"an expansion", {0, 0, -1}}}};

/// a · first + b · second
Powers combined(double a, Powers first, double b = 0, const Powers& second = {}) {
  constexpr double grid = 720;  // so that thirds add up
  for (int i = 0; i < count(first); ++i) first[i] = std::round(grid * (a * first[i] + b * second[i])) / grid + 0.0;
  if (std::any_of(first.begin(), first.end() - 1, [](double power) { return power != 0; })) first.back() = 0;
  return first;
}

/// Fifteen digits, so that 0.1 + 0.2 is the 0.3 that could have been typed.
double as_typed(double value) { return parse_quantity(fmt::format("{:.15g}", value)); }

std::size_t name_end(std::string_view text, std::size_t i) {
  while (i < text.size() && (std::isalnum(static_cast<unsigned char>(text[i])) != 0 || text[i] == '_')) ++i;
  return i;
}

std::size_t skip(std::string_view text, const char* characters, std::size_t i) {
  return std::min(text.find_first_not_of(characters, i), text.size());
}

/// `at` if no number starts there.
std::size_t number_end(std::string_view text, std::size_t at) {
  double number = 0;
  if (text.substr(at).find_first_of("0123456789.") != 0) return at;
  return std::from_chars(text.data() + at, text.data() + text.size(), number).ptr - text.data();
}

/// The unit after a number, with its length counted from the number's end.
UnitMatch unit_after(std::string_view text, std::size_t end) {
  const std::size_t start = skip(text, " ", end);
  if (start > end && text.substr(start).starts_with("1/K")) return {start + 3 - end, Dimension::expansion};
  const UnitMatch match = match_unit(text.substr(start));
  if (match.length == 0) return {};
  // A moment may be written as a force and a length, as in N m.
  const std::size_t arm = skip(text, " *", start + match.length);
  if (match.dimension == Dimension::force &&
      find_name(text.substr(arm, name_end(text, arm) - arm), {"m", "mm", "in", "ft"}))
    return {name_end(text, arm) - end, Dimension::moment};
  return {start + match.length - end, match.dimension};
}

/// Of two terms of a sum, comparison or choice.
Powers common_powers(const Amount& a, const Amount& b, const std::string& formula) {
  if (a.powers == b.powers) return a.powers;
  const auto& [plain, other] = a.is_plain() ? std::pair(a, b) : std::pair(b, a);
  if (!plain.is_plain() || (plain.value != 0 && other.powers == angle_powers))
    throw InputError("'{}' has {} and {} side by side; give both the same kind of unit", excerpt(formula), a.text(),
                     b.text());
  if (plain.value != 0)
    warn(fmt::format("in '{}', {} has no unit and is taken as {}", excerpt(formula), plain.text(),
                     Amount{plain.value, other.powers}.text()));
  return other.powers;
}

Powers powers_of_call(std::string_view function, const Amount& argument, const std::string& formula) {
  if (function == "sqrt" || function == "abs") return combined(function == "abs" ? 1 : 0.5, argument.powers);
  if (function == "sign") return {};
  if (!find_name(function, {"sin", "cos", "tan"})) {
    if (!argument.is_plain())
      throw InputError("in '{}', {} takes a plain number, not {}", excerpt(formula), function, argument.text());
    return find_name(function, {"asin", "acos", "atan"}) ? angle_powers : Powers{};
  }
  // A plain 30 could be degrees or radians.
  if (argument.powers != angle_powers && (!argument.is_plain() || (argument.value != 0 && !formula.contains("pi"))))
    throw InputError("in '{}', {} takes an angle, not {}; give it in deg or rad", excerpt(formula), function,
                     argument.text());
  return {};
}

Powers powers_of_step(const Expressions::Step& step, const std::vector<Amount>& nodes, const std::string& formula) {
  using Op = Expressions::Op;
  const Amount& a = nodes[step.a];
  if (step.op == Op::function) return powers_of_call(Expressions::function_name(step), a, formula);
  const Amount& b = nodes[step.b];
  if (step.op == Op::multiply || step.op == Op::divide)
    return combined(1, a.powers, step.op == Op::divide ? -1 : 1, b.powers);
  if (step.op == Op::power && !b.is_plain())
    throw InputError("in '{}', an exponent is a plain number, not {}", excerpt(formula), b.text());
  if (step.op == Op::power) return combined(b.value, a.powers);
  const Powers common = common_powers(b, step.op == Op::choose ? nodes[step.c] : a, formula);
  return step.op == Op::less ? Powers{} : common;
}

}  // namespace

Amount Amount::of(double value, Dimension dimension) {
  return {dimension == Dimension::angle ? radians(value) : value, dimensions.at(static_cast<int>(dimension)).second};
}

double Amount::as(Dimension dimension) const {
  const auto& [name, wanted] = dimensions.at(static_cast<int>(dimension));
  if (powers != wanted && !(is_plain() && (dimension != Dimension::angle || value == 0)))
    throw InputError("it comes to {}, but must be {}; check the units", text(), name);
  return as_typed(dimension == Dimension::angle ? degrees(value) : value);
}

Dimension Amount::dimension() const {
  const auto* found = std::ranges::find(dimensions, powers, &std::pair<const char*, Powers>::second);
  return found == dimensions.end() ? Dimension::none : static_cast<Dimension>(found - dimensions.begin());
}

std::string Amount::text() const {
  if (powers == angle_powers) return fmt::format("{:.10g} deg", degrees(value));
  std::string result = fmt::format("{:.10g}", value);
  if (dimension() == Dimension::stress) return result + " Pa";
  for (const auto& [i, unit] : {std::pair(1, "N"), {0, "m"}, {2, "K"}, {3, "s"}, {4, "rad"}}) {
    if (powers.at(i) != 0)
      result += fmt::format(powers.at(i) == 1 ? fmt::runtime(" {}") : fmt::runtime(" {}^{:g}"), unit, powers.at(i));
  }
  return result;
}

Amount read_amount(std::string_view text, std::size_t& at) {
  const std::size_t start = at;
  at = number_end(text, start);
  if (at == start) throw InputError("'{}' is not a finite number", excerpt(text));
  const UnitMatch unit = unit_after(text, at);
  at += unit.length;
  const std::size_t next = skip(text, " ", at);
  if (unit.length == 0 && next < text.size() &&
      (std::isalpha(static_cast<unsigned char>(text[next])) != 0 || text[next] == '_'))
    throw InputError("'{}' is not a unit; write a product with *",
                     excerpt(text.substr(next, name_end(text, next) - next)));
  const std::string_view typed = text.substr(start, at - start);
  if (unit.length > 0 && (text.substr(next).starts_with('^') || text.substr(next).starts_with("**")))
    throw InputError("'{0}^' has two readings; write ({0})^ or plain SI", excerpt(typed));
  return Amount::of(parse_quantity(typed, unit.dimension), unit.dimension);
}

bool looks_like_formula(std::string_view text) {
  const std::string with_points = replace_all(std::string(text), ",", ".");
  text = with_points;
  const std::size_t start = skip(text, "+- ", 0);
  const std::size_t end = number_end(text, start);
  if (end == start) return name_end(text, start) > start || text.substr(start).starts_with('(');
  return text.find_first_of("+-*/<>?", end + unit_after(text, end).length) != std::string_view::npos ||
         trim(text.substr(end)).starts_with('^');
}

Amount evaluate_amount(const std::string& text, const std::function<Amount(const std::string&)>& named) {
  if (!looks_like_formula(text)) {
    std::size_t at = skip(text, "+-", 0);
    const Dimension dimension = read_amount(replace_all(text, ",", "."), at).dimension();
    return Amount::of(parse_quantity(text, dimension), dimension);
  }
  // Every number is a variable of the graph, so that none is folded away with its dimension.
  Expressions graph;
  std::vector<Amount> leaves;
  const auto leaf = [&](const Amount& amount) {
    leaves.push_back(amount);
    return graph.variable(count(leaves) - 1);
  };
  const Expressions::Node root = graph.parse(
      text, [&](const std::string& name) { return leaf(named(name)); },
      [&](std::size_t& at) { return leaf(read_amount(text, at)); });
  std::vector<Amount> nodes;
  for (Expressions::Node node = 0; node <= root; ++node) {
    using Op = Expressions::Op;
    const Expressions::Step& step = graph[node];
    if (step.op == Op::variable || step.op == Op::constant) {
      nodes.push_back(step.op == Op::variable ? leaves[step.a] : Amount{step.value});
      continue;
    }
    const double a = nodes[step.a].value;
    const double b = step.op == Op::function ? 0 : nodes[step.b].value;
    // What differs by rounding alone is equal.
    const bool cancels = (step.op == Op::add || step.op == Op::subtract || step.op == Op::less) &&
                         std::abs(step.op == Op::add ? a + b : a - b) < 1e-14 * std::abs(a);
    nodes.push_back(
        {cancels ? 0 : Expressions::value_of(step, a, b, nodes[step.c].value), powers_of_step(step, nodes, text)});
  }
  if (!std::isfinite(nodes[root].value)) throw InputError("'{}' is not a finite number", excerpt(text));
  return nodes[root];
}

std::string with_names_replaced(std::string_view text, const std::function<std::string(const std::string&)>& replace) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = number_end(text, at);
    const bool is_number = end > at;
    end = is_number ? end + unit_after(text, end).length : std::max(name_end(text, at), at + 1);
    const std::string word(text.substr(at, end - at));
    const bool is_name = !is_number && name_end(text, at) > at && !text.substr(skip(text, " ", end)).starts_with('(');
    result += is_name ? replace(word) : word;
    at = end;
  }
  return result;
}

}  // namespace notchkit
