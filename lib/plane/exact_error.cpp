#include <notchkit/plane/exact_error.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/fem/norms.hpp>
#include <notchkit/problem/solved.hpp>

namespace notchkit {
namespace {

double exact_value(const Formula& formula, Vec2 point) {
  const double value = formula(point, {not_a_number, not_a_number});
  if (!std::isfinite(value)) throw InputError("a formula of ‹exact› is not finite at {}", place_of(point));
  return value;
}

/// By differences of fourth order that stay inside the cell, so that none crosses a crack or a formula's branch cut.
Vec2 exact_gradient(const Formula& formula, const PointBasis& basis, Vec2 xi) {
  constexpr double longest_step = 0.01;
  const double share = std::min(0.1 * std::min({xi.x, xi.y, 1 - xi.x - xi.y}), longest_step);
  const double h = share / (norm(basis.jacobian.gradient({1, 0})) + norm(basis.jacobian.gradient({0, 1})));
  const auto along = [&](Vec2 way) {
    const auto rise = [&](double s) {
      return exact_value(formula, basis.position + s * way) - exact_value(formula, basis.position - s * way);
    };
    return (8 * rise(h) - rise(2 * h)) / (12 * h);
  };
  return {along({1, 0}), along({0, 1})};
}

/// What the solver's choice among the solutions takes from the exact one, at the nodes.
Values free_part(const Setting& setting, const Space& space, std::span<const Formula> formulas) {
  const Analysis& analysis = setting.analysis();
  Values exact(formulas.size() * space.node_count());
  if (analysis.driver(setting, space)) return exact;
  const Discretisation discrete = analysis.discretise(setting, space);
  const std::vector<Vec2> nodes = space.node_positions();
  if (analysis.traits().has_stress_function) {
    const std::vector<int>& unknowns = discrete.constraints.unknowns;
    const auto fixed = std::ranges::find(unknowns, none) - unknowns.begin();
    std::ranges::fill(exact, exact_value(formulas[0], nodes.at(fixed)) - discrete.constraints.lift[fixed]);
    return exact;
  }
  if (!discrete.normalise || discrete.constraints.pins.empty()) return exact;
  // Each node is nudged into a cell of its own, so that it keeps to its face of a crack.
  for (int cell = 0; cell < space.mesh().cell_count(); ++cell) {
    for (const int node : space.nodes(cell)) {
      const Vec2 point = lerp(nodes[node], space.mesh().centroid(cell), 1e-11);
      for (int c = 0; c < count(formulas); ++c) exact[c * nodes.size() + node] = exact_value(formulas[c], point);
    }
  }
  Values chosen = exact;
  discrete.normalise(chosen);
  std::ranges::transform(exact, chosen, exact.begin(), std::minus());
  return exact;
}

/// The squared norms of one solution's error, and of the exact solution.
struct ExactSums {
  Comparison unknowns;
  double stress_difference = 0;
  double stress = 0;

  void add_unknowns(double area, const Jet& found, const Jet& exact) {
    for (std::size_t c = 0; c < found.value.size(); ++c) {
      unknowns.difference.value += area * square(found.value.at(c) - exact.value.at(c));
      unknowns.difference.gradient += area * square(norm(found.gradient.at(c) - exact.gradient.at(c)));
      unknowns.reference.value += area * square(exact.value.at(c));
      unknowns.reference.gradient += area * square(norm(exact.gradient.at(c)));
    }
  }
};

RelativeError exact_error(const Solved& solved, std::span<const Formula> formulas) {
  const Setting& setting = solved.setting();
  const Quadrature rule = triangle_rule(2 * solved.space().order() + 4);
  ExactSums sums;
  for (int cell = 0; cell < solved.mesh().cell_count(); ++cell) {
    for (int q = 0; q < rule.size(); ++q) {
      const PointBasis basis = solved.space().at(cell, rule.points[q]);
      const double area = rule.weights[q] * basis.jacobian.determinant();
      Stress stress;
      auto formula = formulas.begin();
      for (int part = 0; part < count(setting.parts()); ++part) {
        const Analysis& analysis = setting.parts()[part]->analysis();
        const Jet found = solved.jet(cell, basis, part);
        Jet exact = found;
        for (int c = 0; c < analysis.traits().terms.unknowns; ++c, ++formula) {
          exact.value.at(c) = exact_value(*formula, basis.position);
          exact.gradient.at(c) = exact_gradient(*formula, basis, rule.points[q]);
        }
        sums.add_unknowns(area, found, exact);
        analysis.add_stresses(solved.material(cell), {&exact, 1}, {&stress, 1});
      }
      const double volume = setting.analysis().traits().is_revolved ? area * basis.position.x : area;
      sums.stress_difference += volume * mean_square(solved.stress(cell, basis) - stress);
      sums.stress += volume * mean_square(stress);
    }
  }
  RelativeError error = relative_error(sums.unknowns);
  error.stress = sums.stress_difference == 0 ? 0 : std::sqrt(sums.stress_difference / sums.stress);
  return error;
}

std::vector<Formula> exact_formulas(const Setting& setting, const std::vector<std::string>& texts) {
  if (count(texts) != setting.unknowns())
    throw InputError("give ‹exact› once for each unknown; here the analysis {} has {}",
                     setting.analysis().traits().name, setting.unknowns());
  std::vector<Formula> formulas;
  formulas.reserve(texts.size());
  for (const std::string& text : texts) {
    formulas.push_back(at_place("‹exact›", [&] {
      return Formula(normalise_formula(text, Dimension::length), setting.problem().load, Dimension::length);
    }));
  }
  return formulas;
}

}  // namespace

std::vector<RelativeError> exact_errors(const Analysis& analysis, const Field& field,
                                        const std::vector<std::string>& texts) {
  const Setting setting(analysis, field);
  std::vector<RelativeError> errors;
  for (const Solution& solution : field.solutions) {
    if (!solution.terms.empty())
      throw InputError("{} is a sum of other cases; give ‹exact› a case that is solved for", solution.label());
    const Setting& own = setting.of(solution.mix, field.body(solution));
    const std::vector<Formula> formulas = exact_formulas(own, texts);
    Values values;
    for (const Setting* part : own.parts()) {
      const auto its = std::span(formulas).subspan(field.space.unknowns_in(values), part->terms().unknowns);
      std::ranges::copy(free_part(*part, field.space, its), std::back_inserter(values));
    }
    std::ranges::transform(values, solution.values, values.begin(), std::plus());
    errors.push_back(exact_error(Solved(own, field.space, field.body(solution), values), formulas));
    if (analysis.traits().has_stress_function && errors.back().stress > 1)
      warn("the unknown of this field is the stress function, so that is what ‹exact› must give");
  }
  return errors;
}

}  // namespace notchkit
