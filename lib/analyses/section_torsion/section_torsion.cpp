#include <notchkit/analysis/summary.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/mechanics/measures.hpp>
#include <notchkit/mechanics/shear.hpp>
#include <notchkit/mechanics/stress_function.hpp>

#include <numeric>

namespace notchkit {
namespace {

constexpr PointColumn phi{{"phi", "N/m", "Prandtl's stress function"}, [](const PointState& p) { return p.unknown; }};
constexpr Quantity torsion_constant{"torsion_constant", "m⁴", "torque over twist and the initial shear modulus"};

/// Calls visit(cell, basis, weight) at the points of a rule over the whole section.
template <class Visit>
void integrate(const Space& space, const Visit& visit) {
  const Quadrature rule = triangle_rule(2 * space.order());
  std::vector<Shapes> shapes;
  shapes.reserve(rule.points.size());
  for (const Vec2 xi : rule.points) shapes.push_back(space.element().shapes(xi));
  for (int cell = 0; cell < space.mesh().cell_count(); ++cell) {
    for (int q = 0; q < rule.size(); ++q) {
      const PointBasis basis{space.nodes(cell), shapes[q], space.position(cell, rule.points[q], shapes[q]),
                             space.jacobian(cell, shapes[q])};
      visit(cell, basis, rule.weights[q] * basis.jacobian.determinant());
    }
  }
}

/// By node: the torque M = ∫ x T23 − y T13 = −∫ x·∇φ of a unit of φ there.
Values torque_by_node(const Space& space) {
  const Box box = space.mesh().bounds();
  const Vec2 centre = lerp(box.low, box.high, 0.5);  // any point serves, and a near one keeps the digits
  Values torques(space.node_count());
  integrate(space, [&](int /*cell*/, const PointBasis& basis, double weight) {
    const Vec2 arm = weight * basis.jacobian.solve(basis.position - centre);
    for (int i = 0; i < count(basis.nodes); ++i)
      torques[basis.nodes[i]] -= dot(arm, {basis.shapes.d_xi[i], basis.shapes.d_eta[i]});
  });
  return torques;
}

double torque_of(const Solved& solved) {
  if (const std::optional<double> given = solved.setting().problem().find(Resultant::torque)) return *given;
  const Values torques = torque_by_node(solved.space());
  return std::inner_product(torques.begin(), torques.end(), solved.values().begin(), 0.0);
}

/// St Venant's torsion of a bar with this cross-section. Prandtl's function φ minimises ∫ W* − θ M. It is 0 on the
/// outer boundary, and has an unknown constant on each hole.
class SectionTorsion : public StressFunctionAnalysis {
 public:
  SectionTorsion()
      : StressFunctionAnalysis({.name = "section-torsion",
                                .resultants = {Resultant::torque, Resultant::twist},
                                .has_stress_function = true,
                                .forecast = {2.7, 1.4}},
                               torsion_outputs(phi, {torsion_constant})) {}

  [[nodiscard]] std::vector<Condition> conditions(const Mesh& /*mesh*/, const std::optional<Plate>& plate,
                                                  const Problem& problem) const override {
    if (!shear_conditions(problem, traits().name).empty())
      throw InputError("boundaries make no sense for the analysis {}, as the sides of the bar are free", traits().name);
    if (plate && plate->minor)
      throw InputError("the mesh of a {} is a meridian and no section; use --analysis shaft-torsion", plate->shape);
    if (problem.resultants.empty())
      throw InputError("the analysis {} needs --twist or --torque, and takes no --load", traits().name);
    return {};
  }

  [[nodiscard]] Discretisation discretise(const Setting& setting, const Space& space) const override {
    constexpr int inside = -2;
    Constraints constraints{std::vector<int>(space.node_count(), inside), 0, Values(space.node_count()), {}};
    for (const Loop& loop : setting.loops()) {
      const int unknown = loop.is_hole ? constraints.unknown_count++ : none;
      for (const Side side : loop.sides) {
        for (int i = 0; i < space.order(); ++i) constraints.unknowns[space.side_node(side, i)] = unknown;
      }
    }
    const Values torques = torque_by_node(space);
    for (int node = 0; node < space.node_count(); ++node) {
      if (constraints.unknowns[node] == inside) constraints.unknowns[node] = constraints.unknown_count++;
      constraints.loads.emplace_back(node, -torques[node]);
    }
    if (constraints.unknown_count == 0)
      throw InputError("the section has no node inside it; use a finer mesh or a higher order");
    return {std::move(constraints)};
  }

  /// Under a torque, the twist is the multiplier that holds M.
  [[nodiscard]] Energy energy(const Setting& setting, const Body& body, double blend) const override {
    Energy energy = StressFunctionAnalysis::energy(setting, body, blend);
    energy.load_scale *= setting.problem().find(Resultant::twist).value_or(0);
    if (const std::optional<double> torque = setting.problem().find(Resultant::torque)) energy.work = -*torque;
    return energy;
  }

  /// θ M = ∫ 2 T·e
  [[nodiscard]] double twist(const Solved& solved) const override {
    if (const std::optional<double> given = solved.setting().problem().find(Resultant::twist)) return *given;
    double work = 0;
    integrate(solved.space(), [&](int cell, const PointBasis& basis, double weight) {
      const double stress = norm(basis.gradient(solved.values()));
      work += weight * 2 * solved.material(cell).shear().compliance(stress) * square(stress);
    });
    return work == 0 ? 0 : work / torque_of(solved);
  }

  void summarise(Summary& summary) const override {
    summarise_torsion(summary);
    const Solved& solved = summary.solved();
    const double torque = torque_of(solved);
    const double theta = twist(solved);
    summary[quantity::torque] = torque;
    summary[quantity::twist] = theta;
    if (solved.body().is_homogeneous())
      summary[torsion_constant] = torque / (theta * solved.body().material(0).shear_modulus());
    // Only a keyed shaft has a nominal stress that all agree on: that of the uncut one.
    const std::optional<Plate>& plate = solved.setting().plate();
    const std::optional<double> diameter = plate ? plate->diameter : std::nullopt;
    const double nominal = diameter ? 16 * std::abs(torque) / (pi * std::pow(*diameter, 3)) : not_a_number;
    if (diameter || summary.options().nominal) summary.set_gross(quantity::t1_max, nominal);
    summary.set_net(summary.row().number(quantity::t1_max), nominal);
  }
};

}  // namespace

const Analysis& section_torsion_analysis() {
  static const SectionTorsion analysis;
  return analysis;
}

}  // namespace notchkit
