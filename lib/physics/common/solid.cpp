#include <notchkit/physics/common/solid.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/physics/common/williams.hpp>
#include <notchkit/plane/summary.hpp>

namespace notchkit {
namespace {

Traits for_solid(Traits traits, const Kinematics& kinematics) {
  traits.takes_loaded_flanks = !kinematics.is_harmonic();
  traits.needs_bulk = true;
  traits.least_order = 4;
  return traits;
}

bool is_twisted(const Problem& problem) {
  return problem.find(Resultant::torque) ||
         (problem.has_mixed_supports &&
          problem.any([](const Problem& p) { return p.find(Resultant::torque).has_value(); })) ||
         std::ranges::count(problem.conditions, Condition::Kind::torque, &Condition::kind) > 0;
}

/// The force across the ligament up to a distance. Next to a sharp tip the stress is too steep to integrate, so the
/// first stretch is replaced by an arc round the tip and by a flank, which carry the same force.
double force_up_to(const Summary& summary, double distance) {
  constexpr double arc_share =
      1e-3;  // of the wedge's room: what a body force or a shaft's curvature adds within is slight
  constexpr int arc_panels = 16;
  const Solved& solved = summary.solved();
  const Ligament& ligament = *summary.ligament();
  const Vec2 fibre = stretched_fibre(solved.setting().problem());
  const auto across = [&](const Site& site) { return solved.stress(site).at(fibre).normal(ligament.normal()); };
  const std::optional<Wedge> wedge = summary.is_sharp() ? find_wedge(solved, true) : std::nullopt;
  if (!wedge) return ligament.integrate(across, 0, distance);
  const double radius = std::min(distance, arc_share * wedge->clearance);
  const bool body_is_left = !wedge->is_half || solved.setting().conditions().rule(wedge->after).holds();
  const double sweep = (body_is_left ? 1 : -1) * wedge->whole_angle() / 2;
  double force = ligament.integrate(across, radius, distance);
  const Triple load =
      solved.setting().conditions().traction(body_is_left ? wedge->before : wedge->after, body_is_left ? 1 : 0);
  force += std::copysign(radius, sweep) * dot(in_plane(load), ligament.normal());
  for (int panel = 0; panel < arc_panels; ++panel) {
    for (const auto& [s, weight] : gauss_rule(4)) {
      const double theta = sweep * (panel + s) / arc_panels;
      const Vec2 outward = std::cos(theta) * ligament.way() + std::sin(theta) * ligament.normal();
      const Tensor stress = solved.stress(summary.sampler().at(wedge->tip + radius * outward)).at(fibre);
      force += weight * sweep / arc_panels * radius * dot(in_plane(stress.traction(outward)), ligament.normal());
    }
  }
  return force;
}

}  // namespace

SolidAnalysis::SolidAnalysis(Traits traits, Outputs outputs, const Kinematics& kinematics)
    : DisplacementAnalysis(for_solid(std::move(traits), kinematics), std::move(outputs), kinematics) {}

std::vector<Condition> SolidAnalysis::own_conditions(const Problem& problem) const {
  const int axes = count(kinematics().unknowns);
  if (count(problem.body_force) > axes)
    throw InputError("in the analysis {} a body_force is [x, y], in N/m³", traits().name);
  std::vector<Condition> conditions;
  for (const Condition& condition : problem.conditions) {
    const bool is_vector =
        condition.kind == Condition::Kind::traction || condition.kind == Condition::Kind::displacement;
    if (is_vector && condition.axis == Axis::whole) {
      if (!Formula(condition.formula, 1, condition.dimension()).is_zero()) {
        throw InputError("'{}': in the analysis {} a {} has a direction; give [x, y]{}", condition.boundary,
                         traits().name, condition.kind_name(),
                         condition.kind == Condition::Kind::traction ? ", or a pressure" : ", or {x: …} or {y: …}");
      }
      for (int axis = 0; axis < axes; ++axis)
        conditions.push_back({condition.boundary, condition.kind, "0", static_cast<Axis>(axis)});
    } else if (is_vector && static_cast<int>(condition.axis) >= axes) {
      throw InputError("'{}': a {} along z makes no sense for the analysis {}", condition.boundary,
                       condition.kind_name(), traits().name);
    } else {
      conditions.push_back(condition);
    }
  }
  return conditions;
}

bool SolidAnalysis::is_regular_at_interface(const Setting& setting, Side side) const {
  const Vec2 normal = outward_normal(setting.mesh().edge(side), 0.5);
  return hold_of(setting.conditions().rule(side), normal) == Hold::normally && !setting.conditions().is_loaded(side);
}

Fracture SolidAnalysis::fracture(const Solved& solved, const Wedge& wedge, double radius) const {
  if (solved.setting().is_heated()) return {};
  // Only a plane of symmetry makes the body a half of a whole.
  for (const Side side : {wedge.before, wedge.after}) {
    const Hold hold = hold_of(solved.setting().conditions().rule(side), turn_left(wedge.ahead));
    if (hold != Hold::not_at_all && hold != Hold::normally) return {};
  }
  if (wedge.whole_angle() > 2 * pi + rounding_kink) return {};
  const BodyForce body_force(solved.setting());
  const bool is_revolved = kinematics().is_revolved();
  const Vec2 fibre = stretched_fibre(solved.setting().problem());
  const auto state_at = [&](int cell, const PointBasis& basis) {
    const Stress stress = solved.stress(cell, basis);
    PlaneState state{{}, stress.at(fibre), in_plane(body_force(cell, basis.position))};
    for (int part = 0; part < count(solved.setting().parts()); ++part) {
      const auto& analysis = dynamic_cast<const DisplacementAnalysis&>(solved.setting().parts()[part]->analysis());
      const Jet jet = solved.jet(cell, basis, part);
      for (int c = 0; c < count(analysis.kinematics().unknowns); ++c)
        state.displacement += (analysis.kinematics().is_harmonic() ? fibre.x : 1) * jet.value.at(c) *
                              in_plane(analysis.kinematics().unknowns[c].motion);
    }
    if (!is_revolved) return state;
    state.force +=
        (Vec2{state.stress.xx - state.stress.zz, state.stress.xy} + fibre.x * stress.wave.shear()) / basis.position.x;
    state.strain_zz = state.displacement.x / basis.position.x;
    if (kinematics().is_harmonic())
      state.strain_zz +=
          fibre.x * (solved.jet(cell, basis).value[2] - solved.jet(cell, basis).value[0]) / basis.position.x;
    return state;
  };
  Fracture result;
  if (solved.corners().sharp_tip() != nullptr && solved.material(wedge.after.cell()).is_linear())
    result = williams_intensities(solved, wedge, radius, kinematics().is_plane_stress,
                                  is_revolved || body_force.exists(), state_at);
  const bool is_loaded_notch = !wedge.loaded_flanks.empty() && wedge.whole_angle() < 2 * pi - rounding_kink;
  if (!kinematics().is_harmonic() && !is_loaded_notch) result.j = energy_release(solved, wedge, radius);
  return result;
}

Fracture SolidAnalysis::with_linear_j(Fracture result, const Material& material) {
  const double tearing = std::isnan(result.k[2]) ? 0 : result.k[2];
  if (result.exponent[0] == 0.5)
    result.j = ((1 - material.poisson_ratio()) * (square(result.k[0]) + square(result.k[1])) + square(tearing)) /
               (2 * material.shear_modulus());
  return result;
}

void SolidAnalysis::summarise_solid(Summary& summary) {
  summary.set_place(quantity::t1_max, quantity::x_max, quantity::y_max);
  summary.set_place(quantity::t3_min, quantity::x_min, quantity::y_min);
  summary.set_place(quantity::mises_max, quantity::x_mises, quantity::y_mises);
  summary.set_gradient();
  summary.set_notch_rules(quantity::mises_max, {.xx = summary.principal().sign});
  const Problem& problem = summary.setting().problem();
  const Ligament::Quantity across = [&](const Site& site) {
    return summary.solved().stress(site).at(stretched_fibre(problem)).normal(summary.ligament()->normal());
  };
  // The stress across the ligament knows nothing of a torque.
  summary.set_critical_distance(is_twisted(problem) ? nullptr : across,
                                [&](double distance) { return force_up_to(summary, distance); });
}

}  // namespace notchkit
