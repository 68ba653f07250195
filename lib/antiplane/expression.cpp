#include <notchkit/antiplane/expression.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/units.hpp>

#include <muParser.h>

#include <charconv>
#include <optional>

namespace notchkit {
namespace {

constexpr std::string_view digits = "0123456789.";
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

std::size_t word_end(std::string_view text, std::size_t i) {
  while (i < text.size() && (is_letter(text[i]) || digits.find(text[i]) != std::string_view::npos)) ++i;
  return i;
}

/// Folds units into their numbers, and lowers the case of names.
std::string in_si(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size();) {
    double number = 0;
    const auto [rest, status] = std::from_chars(&text[i], text.data() + text.size(), number);
    std::size_t end = i + 1;
    if (digits.find(text[i]) != std::string_view::npos && status == std::errc{}) {
      end = rest - text.data();
      const std::size_t unit = std::min(text.find_first_not_of(' ', end), text.size());
      if (unit < text.size() && is_letter(text[unit])) end = word_end(text, unit);
      const std::string quantity(text.substr(i, end - i));
      const bool is_stress = lower(quantity).ends_with("pa") || lower(quantity).ends_with("si");
      result += format_number(parse_quantity(quantity, is_stress ? Dimension::stress : Dimension::length));
    } else {
      if (is_letter(text[i])) end = word_end(text, i);
      result += lower(text.substr(i, end - i));
    }
    i = end;
  }
  return result;
}

std::optional<double> as_quantity(const std::string& text) {
  try {
    return parse_quantity(text, Dimension::stress);
  } catch (const InputError&) {
    // Digits, a comma and a unit make no formula, so the quantity's message is the useful one.
    if (text.find(',') != std::string::npos && text.find('(') == std::string::npos) throw;
    return std::nullopt;
  }
}

/// muparser reads a lone = as an assignment, which is never what a traction means.
bool assigns(std::string formula) {
  for (const char* comparison : {"==", "<=", ">=", "!="}) formula = replace_all(formula, comparison, "");
  return formula.find('=') != std::string::npos;
}

}  // namespace

struct Expression::Parser {
  mu::Parser formula;
  Vec2 point;
  Vec2 normal;
  double load = 0;
};

Expression::Expression(const std::string& text, double load) {
  if (text == "F" || text == "-F") {
    constant_ = text == "F" ? load : -load;
    uses_load_ = true;
    return;
  }
  if (const std::optional<double> quantity = as_quantity(text)) {
    constant_ = *quantity;
    return;
  }
  if (assigns(text)) throw InputError("the traction '{}' has a lone '='; compare with '=='", excerpt(text));
  parser_ = std::make_shared<Parser>();
  parser_->load = load;
  try {
    mu::Parser& formula = parser_->formula;
    formula.DefineVar("x", &parser_->point.x);
    formula.DefineVar("y", &parser_->point.y);
    formula.DefineVar("nx", &parser_->normal.x);
    formula.DefineVar("ny", &parser_->normal.y);
    formula.DefineVar("f", &parser_->load);
    formula.DefineConst("pi", pi);
    formula.SetExpr(in_si(text));
    constant_ = formula.Eval();
    if (formula.GetNumResults() != 1)
      throw InputError("the traction '{}' has a comma outside a function", excerpt(text));
    uses_load_ = formula.GetUsedVar().contains("f");
    is_constant_ = count(formula.GetUsedVar()) == (uses_load_ ? 1 : 0);
  } catch (const mu::Parser::exception_type& error) {
    throw InputError("cannot read the traction '{}': {} (it may use x, y, nx, ny, F and pi)", excerpt(text),
                     excerpt(error.GetMsg()));
  }
}

double Expression::operator()(Vec2 point, Vec2 normal) const {
  if (is_constant_) return constant_;
  parser_->point = point;
  parser_->normal = normal;
  return parser_->formula.Eval();
}

std::string normalise_traction(const std::string& text) {
  const std::optional<double> quantity = as_quantity(text);
  return quantity ? format_number(*quantity) : std::string(trim(text));
}

}  // namespace notchkit
