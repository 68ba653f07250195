#include <notchkit/material/formulas.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/material/axis_law.hpp>

#include <deque>
#include <mutex>

namespace notchkit {
namespace {

void check_formula_keys(const LawSpec& spec) {
  for (const auto& [key, text] : spec.formulas) require_name(key, formula_keys, "formula");
  const bool has_energy = spec.formulas.contains("energy");
  if (has_energy && spec.formulas.size() > 1) throw InputError("give energy, or sigma and sigma1, not both");
  if (!has_energy && !spec.formulas.contains("sigma")) throw InputError("the formula law needs sigma or energy");
  if (!has_bulk_formula(spec)) return;
  const bool has_idle_nu = spec.parameters.contains("nu") && std::ranges::count(constants_of(spec), "nu") == 0;
  if (has_idle_nu || spec.parameters.contains("bulk_K"))
    throw InputError("give {} or {}, not both", has_idle_nu ? "nu" : "bulk", has_energy ? "energy" : "sigma1");
}

FormulaLaws compile_anew(const LawSpec& spec) {
  using Op = Expressions::Op;
  check_formula_keys(spec);
  Expressions graph;
  const Expressions::Node t = graph.variable(0);
  const Expressions::Node p = graph.variable(1);
  const Expressions::Names names = [&](const std::string& name) {
    if (name == "t" || name == "p") return name == "t" ? t : p;
    if (spec.parameters.contains(name)) return graph.constant(spec[name]);
    std::vector<std::string> known{"t", "p"};
    for (const auto& [other, value] : spec.parameters) known.push_back(other);
    throw InputError("'{}' has no value; the names are {}", name, join(known, ", "));
  };
  const auto parse = [&](const char* key) {
    return at_place(key, [&] { return graph.parse(spec.formulas.at(key), names); });
  };
  StrainNodes nodes{};
  Expressions::Node sigma1 = graph.constant(0);
  if (spec.formulas.contains("energy")) {
    const Expressions::Node energy = parse("energy");
    nodes = {graph.apply(Op::divide, graph.derivative(energy, t), graph.apply(Op::add, t, t)),
             graph.apply(Op::multiply, graph.derivative(energy, p), graph.constant(3))};
    sigma1 = graph.apply(Op::divide, nodes.dilatation, p);
  } else {
    if (has_bulk_formula(spec)) sigma1 = parse("sigma1");
    nodes = {parse("sigma"), graph.apply(Op::multiply, sigma1, p)};
  }
  const auto shear = std::make_shared<const AxisLaw>(graph, nodes.compliance, 0);
  if (!has_bulk_formula(spec)) {
    if (graph.uses(nodes.compliance, p))
      throw InputError("sigma depends on p, so it needs a sigma1 from the same potential; give that, or the energy");
    return {shear, nullptr, nullptr};
  }
  const auto bulk = std::make_shared<const AxisLaw>(graph, sigma1, 1);
  const auto coupled = std::make_shared<const CoupledLaw>(graph, nodes, Vec2{shear->floor(), bulk->floor()});
  return {shear, bulk, coupled->is_separate() ? nullptr : coupled};
}

}  // namespace

FormulaLaws compile_formulas(const LawSpec& spec) {
  constexpr std::size_t remembered = 64;
  static std::mutex mutex;
  static std::deque<std::pair<LawSpec, FormulaLaws>> known;
  const std::scoped_lock lock(mutex);
  const auto found = std::ranges::find(known, spec, &std::pair<LawSpec, FormulaLaws>::first);
  if (found != known.end()) return found->second;
  if (known.size() == remembered) known.pop_back();
  return known.emplace_front(spec, compile_anew(spec)).second;
}

std::vector<std::string> constants_of(const LawSpec& spec) {
  std::vector<std::string> constants;
  for (const auto& [key, text] : spec.formulas) {
    for (const std::string& name : at_place(key, [&, &formula = text] { return names_in(formula); })) {
      if (name != "t" && name != "p" && std::ranges::count(constants, name) == 0) constants.push_back(name);
    }
  }
  return constants;
}

}  // namespace notchkit
