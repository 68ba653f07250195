#include <notchkit/problem/spatial_formula.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/problem/amount.hpp>

#include <muParser.h>

#include <charconv>
#include <mutex>
#include <optional>
#include <utility>

namespace notchkit {
namespace {

bool is_digit(char c) { return (c >= '0' && c <= '9') || c == '.'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

std::size_t word_end(std::string_view text, std::size_t i) {
  while (i < text.size() && (is_letter(text[i]) || is_digit(text[i]))) ++i;
  return i;
}

/// Folds units into their numbers, and lowers the case of names.
std::string in_si(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size();) {
    double number = 0;
    std::size_t end = i + 1;
    if (is_digit(text[i]) && std::from_chars(&text[i], text.data() + text.size(), number).ec == std::errc{}) {
      end = i;
      result += format_number(read_amount(text, end).value);
    } else {
      if (is_letter(text[i])) end = word_end(text, i);
      result += lower(text.substr(i, end - i));
    }
    i = end;
  }
  return result;
}

/// Whether the text is one number with at most a unit of any dimension.
bool is_lone_quantity(std::string_view text) {
  double number = 0;
  const auto [rest, status] = std::from_chars(text.data(), text.data() + text.size(), number);
  const std::string_view unit = trim({rest, text.data() + text.size()});
  return status == std::errc{} && match_unit(unit).length == unit.size();
}

std::optional<double> as_quantity(const std::string& text, Dimension dimension) {
  try {
    return parse_quantity(text, dimension);
  } catch (const InputError&) {
    // Digits, a comma and a unit make no formula, so the quantity's message is the useful one.
    const bool has_stray_comma = text.contains(',') && !text.contains('(');
    if (has_stray_comma || is_lone_quantity(trim(text))) throw;
    return std::nullopt;
  }
}

/// muparser reads a lone = as an assignment, which is never what a load means.
bool assigns(std::string formula) {
  for (const char* comparison : {"==", "<=", ">=", "!="}) formula = replace_all(formula, comparison, "");
  return formula.contains('=');
}

/// muparser reads a < x < b as (a < x) < b, which compares b with 0 or 1. The same goes for a == x == b.
bool chains_comparisons(std::string_view formula) {
  std::string last(1, ' ');  // by level of brackets: the kind of the comparison that is still open
  for (std::size_t i = 0; i < formula.size(); ++i) {
    const char c = formula[i];
    if (c == '(') last += ' ';
    if (c == ')' && last.size() > 1) last.pop_back();
    if (std::string_view("&|?:,").contains(c)) last.back() = ' ';
    if (!std::string_view("<>=!").contains(c)) continue;
    const char kind = c == '<' || c == '>' ? '<' : '=';
    if (std::exchange(last.back(), kind) == kind) return true;
    if (formula.substr(i + 1).starts_with('=')) ++i;
  }
  return false;
}

}  // namespace

struct Formula::Parser {
  std::mutex mutex;
  mu::Parser formula;
  Point point;
  Point normal;
  double load = 0;
};

Formula::Formula(const std::string& text, double load, Dimension dimension, bool has_z) {
  if (text == "F" || text == "-F") {
    constant_ = text == "F" ? load : -load;
    uses_load_ = true;
    return;
  }
  if (const std::optional<double> quantity = as_quantity(text, dimension)) {
    constant_ = *quantity;
    return;
  }
  if (assigns(text)) throw InputError("the formula '{}' has a lone '='; compare with '=='", excerpt(text));
  static std::mutex muparser_statics;  // its constructor sets a locale that all parsers share
  const std::scoped_lock lock(muparser_statics);
  auto parser = std::make_shared<Parser>();
  parser->load = load;
  try {
    mu::Parser& formula = parser->formula;
    // The optimiser rounds constant operands of && and || to whole numbers.
    if (text.find_first_of("&|") != std::string::npos) formula.EnableOptimizer(false);
    formula.DefineVar("x", &parser->point.x);
    formula.DefineVar("y", &parser->point.y);
    formula.DefineVar("nx", &parser->normal.x);
    formula.DefineVar("ny", &parser->normal.y);
    if (has_z) {
      formula.DefineVar("z", &parser->point.z);
      formula.DefineVar("nz", &parser->normal.z);
    }
    formula.DefineVar("f", &parser->load);
    formula.DefineConst("pi", pi);
    formula.SetExpr(at_place("the formula '" + excerpt(text) + "'", [&] { return in_si(text); }));
    uses_load_ = formula.GetUsedVar().contains("f");
    const bool varies = count(formula.GetUsedVar()) > (uses_load_ ? 1 : 0);
    constant_ = formula.Eval();
    if (formula.GetNumResults() != 1)
      throw InputError("the formula '{}' has a comma outside a function", excerpt(text));
    if (varies) parser_ = std::move(parser);
  } catch (const mu::Parser::exception_type& error) {
    throw InputError("cannot read the formula '{}': {} (it may use {}, F, pi and parameters)", excerpt(text),
                     excerpt(error.GetMsg()), has_z ? "x, y, z, nx, ny, nz" : "x, y, nx, ny");
  }
}

double Formula::at(Point point, Point normal) const {
  if (is_constant()) return constant_;
  const std::scoped_lock lock(parser_->mutex);
  parser_->point = point;
  parser_->normal = normal;
  return parser_->formula.Eval();
}

std::string normalise_formula(const std::string& text, Dimension dimension) {
  static_cast<void>(Formula(text, 0, dimension));
  return normalise_spatial_formula(text, dimension);
}

std::string normalise_spatial_formula(const std::string& text, Dimension dimension) {
  static_cast<void>(SpatialFormula(text, 0, dimension));
  if (chains_comparisons(text))
    throw InputError("the formula '{}' chains comparisons; join them with &&, as in (a < x && x < b)", excerpt(text));
  const std::optional<double> quantity = as_quantity(text, dimension);
  return quantity ? format_number(*quantity) : std::string(trim(text));
}

}  // namespace notchkit
