#include "drive.hpp"

#include "driven_end.hpp"

#include <notchkit/base/error.hpp>
#include <notchkit/physics/common/rigid_motions.hpp>
#include <notchkit/physics/common/shaft.hpp>

#include <numeric>

namespace notchkit {
namespace {

using SolveOne = std::function<Values(Discretisation)>;

const Rule* driven_rule(const Setting& setting, const std::string& name) {
  if (!has_boundary(setting.mesh(), name)) return nullptr;
  const Rule& rule = setting.conditions().rule(sides_of(setting.mesh(), name)[0]);
  return rule.is_driven ? &rule : nullptr;
}

/// A shaft that is driven at its top, and at its bottom too unless the problem holds it.
class DrivenShaft {
 public:
  DrivenShaft(const Setting& setting, const Space& space, const Kinematics& kinematics, const Body& body)
      : setting_(&setting),
        space_(&space),
        kinematics_(&kinematics),
        body_(&body),
        top_(setting, body, *driven_rule(setting, "top")) {
    if (const Rule* rule = driven_rule(setting, "bottom")) bottom_.emplace(setting, body, *rule);
  }

  /// The bottom takes what balances all other loads, and stays where it is on average.
  [[nodiscard]] Discretisation under(double torque) const {
    Values loads = load_terms(*setting_, *space_, *kinematics_);
    top_.add_loads(*space_, torque, loads);
    if (bottom_) bottom_->add_loads(*space_, 2 * pi * std::accumulate(loads.begin(), loads.end(), 0.0), loads);
    Discretisation result = without_rigid_motions(*setting_, *space_, *kinematics_,
                                                  find_supports(*setting_, *space_, *kinematics_), std::move(loads));
    if (!bottom_) return result;
    result.normalise = [space = space_](Values& values) {
      const double turn = mean_turn(*space, values, "bottom");
      for (double& value : values) value -= turn;
    };
    return result;
  }

  /// The secant method on the torque, kept inside a bracket. Under a steep law it needs a close start.
  void turn_by(double angle, double tolerance, const SolveOne& solve) const {
    constexpr int most_trials = 40;
    constexpr double first_step = 1e-3;
    constexpr double longest_step = 0.05;
    double torque = torque_of_rigid_ends(angle, solve);
    const double scale = std::abs(torque);
    std::pair<double, double> bracket{-infinity, infinity};
    std::optional<Vec2> before;
    for (int trial = 0; trial < most_trials; ++trial) {
      const double excess = mean_turn(*space_, solve(under(torque)), "top") - angle;
      (excess > 0 ? bracket.second : bracket.first) = torque;
      if (std::abs(excess) <= tolerance * std::abs(angle) || bracket.second - bracket.first <= 1e-13 * scale) return;
      const double step = before ? std::abs(excess * (torque - before->x) / (excess - before->y)) : first_step * scale;
      if (step <= 1e-13 * scale) return;
      before = {torque, excess};
      torque -= std::copysign(body_->is_linear() ? step : std::min(step, longest_step * scale), excess);
      if (torque <= bracket.first || torque >= bracket.second) torque = std::midpoint(bracket.first, bracket.second);
    }
    throw ComputeError("no torque is found that gives this ‹twist›; give ‹torque› in its place");
  }

 private:
  [[nodiscard]] double torque_of_rigid_ends(double angle, const SolveOne& solve) const {
    Supports supports = find_supports(*setting_, *space_, *kinematics_);
    for (const int node : top_.nodes(*space_)) supports.restraints[node] = {{{1}, angle}};
    for (const int node : bottom_ ? bottom_->nodes(*space_) : std::vector<int>()) supports.restraints[node] = {{{1}}};
    const Values values = solve(without_rigid_motions(*setting_, *space_, *kinematics_, supports,
                                                      load_terms(*setting_, *space_, *kinematics_)));
    return top_.torque_in(Solved(*setting_, *space_, *body_, values), *kinematics_);
  }

  const Setting* setting_;
  const Space* space_;
  const Kinematics* kinematics_;
  const Body* body_;
  DrivenEnd top_;
  std::optional<DrivenEnd> bottom_;
};

}  // namespace

Driver drive_ends(const Setting& setting, const Space& space, const Kinematics& kinematics) {
  if (driven_rule(setting, "top") == nullptr) return {};
  return [&](const Body& body, double tolerance, const SolveOne& solve) {
    const DrivenShaft shaft(setting, space, kinematics, body);
    const End top = find_end(setting.mesh(), "top");
    if (const std::optional<double> twist = setting.problem().find(Resultant::twist)) {
      shaft.turn_by(*twist * (top.y - find_end(setting.mesh(), "bottom").y), tolerance, solve);
    } else {
      solve(shaft.under(top.facing * end_load(setting.mesh(), setting.problem(), Resultant::torque).value_or(0)));
    }
  };
}

// Both sides carry tractions, and those of an end turn with its normal. So the rules are those of a free wedge.
std::optional<Corner> classify_at_driven_end(const Joint& joint, const Kinematics& kinematics) {
  if (joint.angle > pi) return Corner{Corner::Kind::singular, pi / joint.angle, true};
  if (joint.angle > pi - least_corner_turn || joint.angle <= pi / 2 + rounding_kink) return Corner{Corner::Kind::rough};
  const auto limits = [&joint, &kinematics](const Solved& solved) {
    const DrivenEnd end(solved.setting(), solved.body(),
                        *(joint.after.rule->is_driven ? joint.after : joint.before).rule);
    const double twist = end.twist_under(end.torque_in(solved, kinematics));
    const auto traction = [&](const Arm& arm, double s) {
      return arm.rule->is_driven ? end.traction(twist, arm.side, s) : arm.traction[2];
    };
    const Vec2 stress = Jacobian{joint.before.normal, joint.after.normal}.gradient(
        {traction(joint.before, 1), traction(joint.after, 0)});
    return std::vector{Stress{Tensor::shearing(stress)}};
  };
  return Corner{Corner::Kind::limited, 1, false, limits};
}

}  // namespace notchkit
