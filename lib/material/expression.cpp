#include <notchkit/material/expression.hpp>

#include <notchkit/base/eigen.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/units.hpp>
#include <notchkit/base/vec2.hpp>

#include <bit>
#include <charconv>
#include <cstdint>

namespace notchkit {
namespace {

using Op = Expressions::Op;
using Node = Expressions::Node;
using Column = Eigen::Map<Eigen::ArrayXd>;

struct MathFunction {
  const char* name;
  void (*apply)(const Column& x, Column& y);
  const char* slope;  // from the argument x and the value y
};

template <double (*function)(double)>
void one_by_one(const Column& x, Column& y) {
  y = x.unaryExpr([](double value) { return function(value); });
}

constexpr std::array math_functions{
    MathFunction{"sqrt", [](const Column& x, Column& y) { y = x.sqrt(); }, "y > 0 ? 0.5 / y : 0"},
    MathFunction{"exp", [](const Column& x, Column& y) { y = x.exp(); }, "y"},
    MathFunction{"log", [](const Column& x, Column& y) { y = x.log(); }, "1 / x"},
    MathFunction{"abs", [](const Column& x, Column& y) { y = x.abs(); }, "x < 0 ? -1 : 1"},
    MathFunction{"sign", [](const Column& x, Column& y) { y = x.sign(); }, "0"},
    MathFunction{"expm1", one_by_one<std::expm1>, "exp(x)"},
    MathFunction{"log1p", one_by_one<std::log1p>, "1 / (1 + x)"},
    MathFunction{"sin", one_by_one<std::sin>, "cos(x)"},
    MathFunction{"cos", one_by_one<std::cos>, "-sin(x)"},
    MathFunction{"tan", one_by_one<std::tan>, "1 + y^2"},
    MathFunction{"asin", one_by_one<std::asin>, "1 / sqrt(1 - x^2)"},
    MathFunction{"acos", one_by_one<std::acos>, "-1 / sqrt(1 - x^2)"},
    MathFunction{"atan", one_by_one<std::atan>, "1 / (1 + x^2)"},
    MathFunction{"sinh", one_by_one<std::sinh>, "cosh(x)"},
    MathFunction{"cosh", one_by_one<std::cosh>, "sinh(x)"},
    MathFunction{"tanh", one_by_one<std::tanh>, "1 - y^2"},
    MathFunction{"asinh", one_by_one<std::asinh>, "1 / sqrt(1 + x^2)"},
    MathFunction{"atanh", one_by_one<std::atanh>, "1 / (1 - x^2)"},
    MathFunction{"erf", one_by_one<std::erf>, "2 / sqrt(pi) * exp(-x^2)"}};

int operand_count(Op op) {
  if (op == Op::constant || op == Op::variable) return 0;
  if (op == Op::function) return 1;
  return op == Op::choose ? 3 : 2;
}

void execute(const Expressions::Step& step, const Column& a, const Column& b, const Column& c, Column y) {
  switch (step.op) {
    case Op::constant:
      y.setConstant(step.value);
      break;
    case Op::variable:
      break;
    case Op::add:
      y = a + b;
      break;
    case Op::subtract:
      y = a - b;
      break;
    case Op::multiply:
      y = a * b;
      break;
    case Op::divide:
      y = a / b;
      break;
    case Op::ratio:
      y = a / b;
      y = (b == 0).select(0, y);
      break;
    case Op::power:
      y = (b * a.log()).exp();
      break;
    case Op::less:
      y = (a < b).cast<double>();
      break;
    case Op::choose:
      y = (a != 0).select(b, c);
      break;
    case Op::function:
      math_functions.at(step.b).apply(a, y);
  }
}

/// For a single point, at which vectors cost more than the arithmetic.
double execute_once(const Expressions::Step& step, double a, double b, double c) {
  switch (step.op) {
    case Op::constant:
      return step.value;
    case Op::add:
      return a + b;
    case Op::subtract:
      return a - b;
    case Op::multiply:
      return a * b;
    case Op::divide:
      return a / b;
    case Op::power:
      return std::pow(a, b);
    default:
      double result = 0;
      execute(step, {&a, 1}, {&b, 1}, {&c, 1}, {&result, 1});
      return result;
  }
}

bool is_name_part(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

}  // namespace

/// By recursive descent, from the operator that binds least.
class ExpressionParser {
 public:
  ExpressionParser(Expressions& graph, const std::string& text, const Expressions::Names& names,
                   const Expressions::Numbers& numbers)
      : graph_(&graph), text_(text), names_(&names), numbers_(&numbers) {}

  Node whole() {
    constexpr std::size_t longest = 2000;
    if (text_.size() > longest) throw InputError("a formula has at most {} characters", longest);
    const Node node = choice();
    if (!rest().empty()) fail(rest().starts_with(')') ? "this ) closes nothing" : "an operator such as * is missing");
    return node;
  }

 private:
  std::string_view rest() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return text_.substr(at_);
  }
  bool takes(std::string_view token) {
    if (!rest().starts_with(token)) return false;
    at_ += token.size();
    return true;
  }
  void expect(std::string_view token) {
    if (!takes(token)) fail(fmt::format("a '{}' is missing", token));
  }
  std::string place() {
    return rest().empty() ? "at the end of the formula"
                          : fmt::format("at character {} of the formula, '{}'", at_ + 1, excerpt(rest()));
  }
  [[noreturn]] void fail(const std::string& what) { throw InputError("{}: {}", place(), what); }
  Node apply(Op op, Node a, Node b, Node c = 0) { return graph_->apply(op, a, b, c); }

  Node choice() {
    const Node condition = comparison();
    if (!takes("?")) return condition;
    const Node first = choice();
    expect(":");
    return apply(Op::choose, condition, first, choice());
  }

  Node comparison() {
    const Node left = sum();
    const bool is_less = takes("<");
    if (!is_less && !takes(">")) return left;
    const bool or_equal = takes("=");
    const Node right = sum();
    if (rest().starts_with('<') || rest().starts_with('>')) fail("comparisons do not chain; use a ? b : c twice");
    const Node strict = is_less != or_equal ? apply(Op::less, left, right) : apply(Op::less, right, left);
    graph_->is_piecewise_ = true;
    return or_equal ? apply(Op::subtract, graph_->constant(1), strict) : strict;
  }

  Node sum() {
    for (Node node = product();;) {
      const bool adds = takes("+");
      if (!adds && !takes("-")) return node;
      node = apply(adds ? Op::add : Op::subtract, node, product());
    }
  }

  Node product() {
    for (Node node = factor();;) {
      const bool multiplies = takes("*");
      if (!multiplies && !takes("/")) return node;
      node = apply(multiplies ? Op::multiply : Op::divide, node, factor());
    }
  }

  Node factor() {
    if (takes("-")) return apply(Op::multiply, graph_->constant(-1), factor());
    if (takes("+")) return factor();
    const Node base = atom();
    return takes("^") || takes("**") ? apply(Op::power, base, factor()) : base;
  }

  Node atom() {
    if (takes("(")) {
      const Node inner = choice();
      expect(")");
      return inner;
    }
    if (rest().empty() || (!is_name_part(rest()[0]) && rest()[0] != '.')) fail("a number, a name or a ( is missing");
    if (rest()[0] <= '9') return number();
    const std::string where = place();
    const std::string name(rest().begin(), std::ranges::find_if_not(rest(), is_name_part));
    at_ += name.size();
    if (!takes("(")) return name == "pi" ? graph_->constant(pi) : at_place(where, [&] { return (*names_)(name); });
    const Node a = choice();
    if (name != "min" && name != "max" && name != "pow") {
      const Node result = at_place(where, [&] { return graph_->call(name == "ln" ? "log" : name, a); });
      expect(")");
      return result;
    }
    expect(",");
    const Node b = choice();
    expect(")");
    if (name == "pow") return apply(Op::power, a, b);
    graph_->is_piecewise_ = true;
    return apply(Op::choose, name == "min" ? apply(Op::less, a, b) : apply(Op::less, b, a), a, b);
  }

  Node number() {
    const std::string where = place();
    const std::size_t start = at_;
    double value = 0;
    const auto [end, status] = std::from_chars(&text_[at_], text_.data() + text_.size(), value);
    if (status != std::errc{}) fail("this is no number");
    if (*numbers_) return (*numbers_)(at_);
    at_ = end - text_.data();
    const UnitMatch unit = match_unit(rest());
    if (unit.length == 0) return graph_->constant(value);
    at_ += unit.length;
    value = at_place(where, [&] { return parse_quantity(text_.substr(start, at_ - start), unit.dimension); });
    // Otherwise 2 m or 2 N would pass for a product with a constant of that name.
    if (unit.dimension != Dimension::stress)
      throw InputError("{}: a law's only units are those of stress; write a product with *", where);
    if (rest().starts_with('^')) fail("a power of a number with a unit needs brackets");
    return graph_->constant(value);
  }

  Expressions* graph_;
  std::string_view text_;
  const Expressions::Names* names_;
  const Expressions::Numbers* numbers_;
  std::size_t at_ = 0;
};

Node Expressions::parse(const std::string& text, const Names& names, const Numbers& numbers) {
  return ExpressionParser(*this, text, names, numbers).whole();
}

double Expressions::value_of(const Step& step, double a, double b, double c) { return execute_once(step, a, b, c); }
const char* Expressions::function_name(const Step& step) { return math_functions.at(step.b).name; }

Node Expressions::intern(const Step& step) {
  const auto [entry, is_new] =
      known_.try_emplace({step.op, step.a, step.b, step.c, std::bit_cast<std::uint64_t>(step.value)}, count(steps_));
  if (is_new) steps_.push_back(step);
  return entry->second;
}

Node Expressions::constant(double value) { return intern({.op = Op::constant, .value = value}); }

Node Expressions::call(const std::string& name, Node argument) {
  return apply(Op::function, argument, require_name(name, names_of(math_functions), "function"));
}

Node Expressions::apply(Op op, Node a, Node b, Node c) {
  constexpr double most_products = 64;
  const auto is_constant = [&](Node node) { return steps_[node].op == Op::constant; };
  if (op == Op::choose) {
    if (is_constant(a) || b == c) return is(a, 0) ? c : b;
    return intern({op, a, b, c});
  }
  const double right = op == Op::function ? 0 : steps_[b].value;
  if (is_constant(a) && (op == Op::function || is_constant(b)))
    return constant(execute_once({op, a, b}, steps_[a].value, right, 0));
  if (op == Op::function) return intern({op, a, b});
  if ((op == Op::add || op == Op::multiply) && is_constant(a)) return apply(op, b, a);
  if (op == Op::add || op == Op::subtract) return is(b, 0) ? a : intern({op, a, b});
  if (op == Op::less) return intern({op, a, b});
  if (op == Op::multiply && is(b, 0)) return b;
  if (is(b, 1) || is(a, 0)) return a;
  if (op == Op::divide && is_constant(b)) return apply(Op::multiply, a, constant(1 / right));
  if (op != Op::power || !is_constant(b)) return intern({op, a, b});
  if (right == 0.5) return call("sqrt", a);
  // Whole powers are products, which a negative base needs.
  if (right != std::round(right) || std::abs(right) > most_products) return intern({op, a, b});
  if (right == 0) return constant(1);
  if (right < 0) return apply(Op::divide, constant(1), apply(op, a, constant(-right)));
  const Node half = apply(op, a, constant(std::floor(right / 2)));
  return apply(Op::multiply, apply(Op::multiply, half, half), std::fmod(right, 2) == 0 ? constant(1) : a);
}

// Operands come before their results.
bool Expressions::uses(Node node, Node variable) const {
  std::vector<bool> used(node + 1);
  for (Node i = variable; i <= node; ++i) {
    const std::array operands{steps_[i].a, steps_[i].b, steps_[i].c};
    used[i] = i == variable || std::any_of(operands.begin(), operands.begin() + operand_count(steps_[i].op),
                                           [&](Node operand) { return used[operand]; });
  }
  return used[node];
}

Node Expressions::derivative(Node node, Node variable) {
  if (const auto found = derivatives_.find({node, variable}); found != derivatives_.end()) return found->second;
  const Node result = differentiate(node, variable);
  return derivatives_[{node, variable}] = result;
}

Node Expressions::differentiate(Node node, Node variable) {
  const auto [op, a, b, c, value] = steps_[node];
  if (operand_count(op) == 0 || op == Op::less) return constant(node == variable ? 1 : 0);
  const auto times = [&](Node x, Node y) { return apply(Op::multiply, x, y); };
  const Node da = derivative(a, variable);
  if (op == Op::function) {
    const bool was_piecewise = is_piecewise_;
    const Node slope =
        parse(math_functions.at(b).slope, [&, x = a](const std::string& name) { return name == "x" ? x : node; });
    is_piecewise_ = was_piecewise;
    return times(slope, da);
  }
  const Node db = derivative(b, variable);
  if (op == Op::choose) return apply(op, a, db, derivative(c, variable));
  if (op == Op::add || op == Op::subtract) return apply(op, da, db);
  if (op == Op::multiply) return apply(Op::add, times(da, b), times(a, db));
  if (op != Op::power) return apply(op, apply(Op::subtract, da, times(node, db)), b);
  const Node by_base = times(times(b, apply(Op::ratio, node, a)), da);
  return apply(Op::add, by_base, times(times(node, call("log", a)), db));
}

Program::Program(const Expressions& graph, const std::vector<Node>& outputs) {
  std::map<Node, int> places;
  const std::function<int(Node)> place = [&](Node node) {
    if (places.contains(node)) return places[node];
    Expressions::Step step = graph[node];
    const std::array operands{&step.a, &step.b, &step.c};
    for (int i = 0; i < operand_count(step.op); ++i) *operands.at(i) = place(*operands.at(i));
    steps_.push_back(step);
    return places[node] = count(steps_) - 1;
  };
  for (const Node output : outputs) outputs_.push_back(place(output));
}

void Program::run(std::size_t size, std::span<const double* const> variables, std::span<double* const> outputs) const {
  constexpr std::size_t block = 128;  // its steps stay in the cache
  thread_local std::vector<double> memory;
  memory.resize(std::max(memory.size(), block * std::max(steps_.size(), math_functions.size())));
  if (size == 1) {
    double* const values = memory.data();
    for (int i = 0; i < count(steps_); ++i) {
      const Expressions::Step& step = steps_[i];
      values[i] = step.op == Op::variable ? *variables[step.a]
                                          : execute_once(step, values[step.a], values[step.b], values[step.c]);
    }
    for (int i = 0; i < count(outputs); ++i) *outputs[i] = values[outputs_[i]];
    return;
  }
  for (std::size_t first = 0; first < size; first += block) {
    const std::size_t n = std::min(block, size - first);
    const auto column = [&, start = memory.data()](int i) { return Column(start + i * n, Eigen::Index(n)); };
    for (int i = 0; i < count(steps_); ++i) {
      const Expressions::Step& step = steps_[i];
      if (step.op == Op::variable) std::copy_n(variables[step.a] + first, n, column(i).data());
      execute(step, column(step.a), column(step.b), column(step.c), column(i));
    }
    for (int i = 0; i < count(outputs); ++i) std::copy_n(column(outputs_[i]).data(), n, outputs[i] + first);
  }
}

std::vector<std::string> names_in(const std::string& formula) {
  Expressions graph;
  std::vector<std::string> names;
  graph.parse(formula, [&](const std::string& name) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
    return graph.variable(0);
  });
  return names;
}

double parse_constant(const std::string& text) {
  if (text.find_first_of("*/(^") == std::string::npos) return parse_quantity(text, Dimension::stress);
  Expressions graph;
  const double value = graph[graph.parse(text, [](const std::string& name) -> Node {
                         throw InputError("'{}' is no number; write a unit after its number, as in 2 / (1 GPa)", name);
                       })].value;
  if (!std::isfinite(value)) throw InputError("'{}' is not finite", excerpt(text));
  return value;
}

}  // namespace notchkit
