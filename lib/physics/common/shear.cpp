#include <notchkit/physics/common/shear.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/physics/common/totals.hpp>

namespace notchkit {
namespace {

using Kind = Corner::Kind;

/// T·n = g on a loaded side, and T·t = 0 along a support.
std::pair<Vec2, double> equation_of(const Arm& arm) {
  return arm.rule->holds() ? std::pair(turn_left(arm.normal), 0.0) : std::pair(arm.normal, arm.traction[2]);
}

/// At a convex corner the two sides fix the stress, whatever the law.
Corner fixed_by_sides(const Joint& joint) {
  const auto [a, along_a] = equation_of(joint.before);
  const auto [b, along_b] = equation_of(joint.after);
  const Vec2 stress = Jacobian{a, b}.gradient({along_a, along_b});
  return {Kind::limited, 1, false, [stress](const Solved&) { return std::vector{Stress{Tensor::shearing(stress)}}; },
          norm(stress)};
}

}  // namespace

std::vector<Condition> shear_conditions(const Problem& problem, const std::string& analysis) {
  for (int axis = 0; axis < 2 && !problem.body_force.empty(); ++axis) {
    if (count(problem.body_force) < 3 || !Formula(problem.body_force[axis], 1, Dimension::none).is_zero())
      throw InputError("a body_force in the plane makes no sense for the analysis {}; give one value, in N/m³",
                       analysis);
  }
  std::vector<Condition> conditions = problem.conditions;
  for (Condition& condition : conditions) {
    if (condition.kind == Condition::Kind::symmetry) {
      throw InputError(
          "'{}': symmetry has two readings in the analysis {}; give `displacement: 0` on a plane that the "
          "shear crosses, and nothing on one that it runs along",
          condition.boundary, analysis);
    }
    if (condition.is_total()) refuse_total(condition, analysis);
    if (condition.kind == Condition::Kind::pressure || condition.axis == Axis::x || condition.axis == Axis::y) {
      throw InputError(
          "'{}': a {} in the plane makes no sense for the analysis {}; give one value, or choose another ‹analysis›",
          condition.boundary, condition.kind_name(), analysis);
    }
    condition.axis = Axis::z;
  }
  return conditions;
}

// A wedge of angle ω has λ = π/ω, or half that between a support and a traction.
std::optional<Corner> classify_in_shear(const Setting& setting, const Joint& joint) {
  if (joint.before.rule->is_axis || joint.after.rule->is_axis) return std::nullopt;
  const bool is_mixed = joint.before.rule->holds() != joint.after.rule->holds();
  const double regular_angle = is_mixed ? pi / 2 : pi;
  if (joint.angle > regular_angle) return Corner{Kind::singular, regular_angle / joint.angle, joint.angle > pi};
  if (joint.angle > regular_angle - least_corner_turn) {
    constexpr double least_load = 1e-4;  // of the largest traction
    const bool jumps =
        is_mixed ? distance(joint.before.traction, joint.after.traction) > least_load * setting.conditions().scale()
                 : traction_jumps(setting, joint);
    if (jumps) return Corner{Kind::singular};
    return is_mixed && joint.kink <= rounding_kink && !joint.before.rule->varies() && !joint.after.rule->varies()
               ? std::nullopt
               : std::optional(Corner{Kind::rough});
  }
  // From λ = 2 on, the stress comes to its limit as fast as a smooth one.
  return joint.angle > regular_angle / 2 + rounding_kink ? fixed_by_sides(joint) : Corner{Kind::rough};
}

void set_shear_across_ligament(Summary& summary, const std::function<double(double)>& force_up_to) {
  const Ligament* ligament = summary.ligament();
  const Problem& problem = summary.setting().problem();
  const double load = problem.resultants.empty() ? problem.load : problem.resultants.begin()->second;
  const double reach = 2 * summary.options().critical_distance.value_or(0);
  const bool is_reversed =
      ligament != nullptr && reach > 0 && reach <= ligament->length() && (force_up_to(reach) < 0) != (load < 0);
  const double sign = is_reversed ? -1 : 1;
  summary.set_critical_distance(
      [&](const Site& site) { return sign * dot(summary.solved().stress(site).steady.shear(), ligament->normal()); },
      [&](double r) { return sign * force_up_to(r); }, load < 0 ? -1 : 1);
}

void summarise_torsion(Summary& summary) {
  summary.set_place(quantity::t1_max, quantity::x_max, quantity::y_max);
  summary.set_gradient();
  summary.set_notch_rules(quantity::t1_max, {.yz = 1});
  const Solved& solved = summary.solved();
  const Ligament* ligament = summary.ligament();
  set_shear_across_ligament(summary, [&](double r) {
    const auto value = [&](double at) { return ligament->at(at).value(solved.values()); };
    if (solved.setting().analysis().traits().has_stress_function) return value(0) - value(r);
    return ligament->integrate(
        [&](const Site& site) { return dot(solved.stress(site).steady.shear(), ligament->normal()); }, 0, r);
  });
}

}  // namespace notchkit
