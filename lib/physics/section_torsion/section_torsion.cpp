#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/physics/common/measures.hpp>
#include <notchkit/physics/common/shear.hpp>
#include <notchkit/physics/common/stress_function.hpp>
#include <notchkit/plane/summary.hpp>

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

/// The round bar that a section was cut from.
struct RoundBar {
  Vec2 centre;
  double radius = 0;
  double bore = 0;  // its radius

  /// T r / J
  [[nodiscard]] double stress(double torque) const {
    return 2 * std::abs(torque) * radius / (pi * (std::pow(radius, 4) - std::pow(bore, 4)));
  }
};

/// Nothing unless over half of one circle is left of the outside, and no material lies beyond it.
std::optional<RoundBar> uncut_bar(const Setting& setting) {
  const Mesh& mesh = setting.mesh();
  const double rounding = rounding_kink * setting.extent();
  std::vector<std::pair<RoundBar, double>> circles;  // with the angle of their sides, which is negative round a bore
  for (const Loop& loop : setting.loops()) {
    for (const Side side : loop.sides) {
      const Edge edge = mesh.edge(side);
      const auto* arc = edge.is_curved() ? std::get_if<Ellipse>(&mesh.curves[mesh.curve(side)].shape) : nullptr;
      if (arc == nullptr || std::abs(arc->ratio - 1) > rounding_kink) continue;
      auto same = std::ranges::find_if(circles, [&](const auto& known) {
        return norm(known.first.centre - arc->centre) + std::abs(known.first.radius - norm(arc->axis)) < rounding;
      });
      if (same == circles.end()) same = circles.insert(same, {{arc->centre, norm(arc->axis)}, 0});
      same->second += angle_between(edge.velocity(0), edge.velocity(1));
    }
  }
  const auto outside = std::ranges::find_if(circles, [&](const auto& circle) {
    const auto is_within = [&](Vec2 v) { return norm(v - circle.first.centre) < circle.first.radius + rounding; };
    return circle.second > pi && std::ranges::all_of(mesh.vertices, is_within);
  });
  if (outside == circles.end()) return std::nullopt;
  RoundBar bar = outside->first;
  for (const auto& [circle, angle] : circles) {
    if (angle < -pi && norm(circle.centre - bar.centre) < rounding) bar.bore = circle.radius;
  }
  return bar;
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

  [[nodiscard]] std::vector<Condition> conditions(const Mesh& /*mesh*/, const Origin& origin,
                                                  const Problem& problem) const override {
    if (!problem.body_force.empty())
      throw InputError("body_force makes no sense for the analysis {}; a force along the bar is anti-plane shear",
                       traits().name);
    if (!shear_conditions(problem, traits().name).empty())
      throw InputError("boundaries make no sense for the analysis {}, as the sides of the bar are free", traits().name);
    if (origin.minor)
      throw InputError("the mesh of a {} is a meridian and no section; use ‹analysis› shaft-torsion", origin.shape);
    if (problem.resultants.empty())
      throw InputError("the analysis {} needs ‹twist› or ‹torque›, and takes no ‹load›", traits().name);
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
    double sum = 0;
    for (const auto& [weight, term] : solved.terms()) sum += weight * twist(term);
    if (!solved.terms().empty()) return sum;
    double work = 0;
    integrate(solved.space(), [&](int cell, const PointBasis& basis, double weight) {
      const double stress = norm(basis.gradient(solved.values()));
      work += weight * 2 * solved.material(cell).shear().compliance(stress) * square(stress);
    });
    return work == 0 ? 0 : work / torque_of(solved);
  }

  [[nodiscard]] double stiffness(const Solved& solved) const override { return torque_of(solved) / twist(solved); }

  /// Its section is the diameter through the hot spot.
  [[nodiscard]] Nominal nominal(const Solved& solved, const Sampler& /*sampler*/, const Notch& notch,
                                const std::optional<Segment>& section) const override {
    if (section) throw InputError("a section makes no sense for the analysis {}, as the mesh is one", traits().name);
    const std::optional<RoundBar> bar = uncut_bar(solved.setting());
    if (!bar) return {.doubt = "the section is not cut from a round bar"};
    const Vec2 reach = bar->radius * unit(notch.root - bar->centre);
    return {bar->stress(torque_of(solved)), {bar->centre + reach, bar->centre - reach}};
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
    const std::optional<double>& diameter = solved.setting().origin().diameter;
    const double nominal =
        diameter ? RoundBar{{}, *diameter / 2, solved.setting().origin().bore / 2}.stress(torque) : not_a_number;
    if (diameter || summary.options().nominal) summary.set_gross(nominal);
    summary.set_net(summary.own_stress(), nominal);
  }
};

}  // namespace

const Analysis& section_torsion_analysis() {
  static const SectionTorsion analysis;
  return analysis;
}

}  // namespace notchkit
