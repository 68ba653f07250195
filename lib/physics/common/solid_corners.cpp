#include <notchkit/physics/common/solid.hpp>

#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/physics/common/wedge_limit.hpp>
#include <notchkit/physics/common/williams.hpp>

namespace notchkit {
namespace {

using Kind = Corner::Kind;

constexpr double least_load = 1e-4;  // of the largest traction
// A clamped and a free side are singular from 45° on if the law is incompressible, and later otherwise.
constexpr double safely_clamped = radians(35);

Vec2 turned(Vec2 way, double angle) { return std::cos(angle) * way + std::sin(angle) * turn_left(way); }

/// Tθθ and Trθ on an arm, with θ rising from the arm after the joint to the one before it.
Vec2 polar_traction(const Arm& arm) {
  return {dot(in_plane(arm.traction), arm.normal), dot(in_plane(arm.traction), turn_right(arm.normal))};
}

/// The field itself round a corner, at the radius within which no peak is searched for.
std::vector<Stress> stresses_round(const Solved& solved, const Joint& joint) {
  constexpr int steps = 64;
  const Sampler sampler(solved.space());
  const double radius = limit_share * joint.spacing;
  std::vector<Stress> stresses;
  for (int i = 0; i <= steps; ++i) {
    const Site site = sampler.at(joint.point + radius * turned(turn_left(joint.after.normal), joint.angle * i / steps));
    if (site.is_inside()) stresses.push_back(solved.stress(site));
  }
  return stresses;
}

/// `first_way` is the direction of the wedge's first flank.
Corner with_limit(const Kinematics& kinematics, const Joint& joint, LoadedWedge wedge, Vec2 first_way) {
  // A thin wedge bends under its load, and a flat one needs a large stress along its sides to turn it.
  const double bound =
      std::max(norm(wedge.first), norm(wedge.second)) * (1 + 3 / square(wedge.angle) + 1 / (pi - wedge.angle));
  const auto limits = [&kinematics, &joint, wedge, first_way](const Solved& solved) {
    const Side side = joint.after.side;
    LoadedWedge loaded = wedge;
    if (!kinematics.is_plane_stress)
      loaded.strain_zz =
          kinematics
              .strain(solved.jet(side.cell(), solved.space().at(side.cell(), on_reference_side(side.k(), 0))),
                      solved.material(side.cell()))
              .zz;
    const std::vector<Tensor> polar = wedge_limit(solved.material(side.cell()), loaded);
    if (polar.empty()) return stresses_round(solved, joint);
    std::vector<Stress> stresses(polar.size());
    for (int i = 0; i < count(polar); ++i) {
      const Tensor stress = polar[i].turned(turned(first_way, wedge.angle * i / std::max(1, count(polar) - 1)));
      (kinematics.is_harmonic() ? stresses[i].wave : stresses[i].steady) = stress;
    }
    return stresses;
  };
  return {Kind::limited, 1, false, limits, kinematics.is_revolved() ? infinity : bound};
}

std::optional<Corner> between_tractions(const Kinematics& kinematics, const Setting& setting, const Joint& joint) {
  if (joint.angle > pi) return Corner{Kind::singular, williams_exponent(joint.angle, 0), true};
  if (joint.angle > pi - least_corner_turn)
    return Corner{traction_jumps(setting, joint) ? Kind::singular : Kind::rough};
  // One stress carries both tractions, and up to a right angle the field comes to it faster than a straight line.
  const double misfit = dot(in_plane(joint.before.traction), joint.after.normal) -
                        dot(in_plane(joint.after.traction), joint.before.normal);
  if (joint.angle <= pi / 2 + rounding_kink && std::abs(misfit) <= 1e-12 * setting.conditions().scale())
    return Corner{Kind::rough};
  const bool is_on_axis = kinematics.is_revolved() && joint.point.x <= axis_rounding * setting.extent();
  if (joint.before.traction[2] != 0 || joint.after.traction[2] != 0 || is_on_axis) return Corner{Kind::rough};
  return with_limit(kinematics, joint, {joint.angle, polar_traction(joint.after), polar_traction(joint.before), {}},
                    turn_left(joint.after.normal));
}

/// A side that slides is a plane of symmetry, so the corner is half of one with twice the angle.
std::optional<Corner> at_symmetry(const Kinematics& kinematics, const Setting& setting, const Joint& joint,
                                  bool after_is_free) {
  const Arm& free = after_is_free ? joint.after : joint.before;
  const Arm& sliding = after_is_free ? joint.before : joint.after;
  const double least = least_load * setting.conditions().scale();
  const double angle = 2 * joint.angle;
  if (angle > pi) return Corner{Kind::singular, williams_exponent(std::min(angle, 2 * pi), 0), true};
  const Vec2 traction = polar_traction(free);
  if (angle > pi - least_corner_turn) {
    if (std::abs(traction.y + polar_traction(sliding).y) > least) return Corner{Kind::singular};
    return free.rule->varies() ? std::optional(Corner{Kind::rough}) : std::nullopt;
  }
  if (sliding.rule->is_axis || std::abs(polar_traction(sliding).y) > least) return Corner{Kind::rough};
  const Vec2 mirrored{traction.x, -traction.y};
  if (after_is_free) return with_limit(kinematics, joint, {angle, traction, mirrored, {}}, turn_left(free.normal));
  return with_limit(kinematics, joint, {angle, mirrored, traction, {}},
                    turned(turn_left(sliding.normal), -joint.angle));
}

/// Between two supports the exponents are those of a scalar wedge, ± 1.
bool is_singular_between_supports(Hold a, Hold b, double angle) {
  if (a == Hold::obliquely || b == Hold::obliquely) return a != b || angle != pi;
  if (angle == pi) return a != b;
  if (a == Hold::fully && b == Hold::fully) return angle > pi;
  const bool is_mixed = a != b && a != Hold::fully && b != Hold::fully;
  return angle != pi / 2 && angle > (is_mixed ? pi / 4 : pi / 2);
}

}  // namespace

Hold hold_of(const Rule& rule, Vec2 normal) {
  const bool along_x = rule.displacement[0].has_value();
  const bool along_y = rule.displacement[1] || rule.pull;
  if (along_x && along_y) return Hold::fully;
  if (!along_x && !along_y) return rule.is_symmetry || rule.is_axis ? Hold::normally : Hold::not_at_all;
  const Vec2 way = along_x ? Vec2{1, 0} : Vec2{0, 1};
  if (std::abs(cross(way, normal)) < rounding_kink) return Hold::normally;
  return std::abs(dot(way, normal)) < rounding_kink ? Hold::tangentially : Hold::obliquely;
}

std::optional<Corner> SolidAnalysis::classify(const Setting& setting, const Material& material,
                                              const Joint& joint) const {
  const Hold before = hold_of(*joint.before.rule, joint.before.normal);
  const Hold after = hold_of(*joint.after.rule, joint.after.normal);
  const bool held_round_differs =
      joint.before.rule->displacement[2].has_value() != joint.after.rule->displacement[2].has_value();
  if (held_round_differs && joint.angle > pi / 2) return Corner{Kind::singular, pi / 2 / joint.angle};
  if (before != Hold::not_at_all && after != Hold::not_at_all)
    return is_singular_between_supports(before, after, joint.angle) ? Corner{Kind::singular, 0.5, joint.angle > pi}
                                                                    : Corner{Kind::rough};
  const bool after_is_free = after == Hold::not_at_all;
  const Hold hold = after_is_free ? before : after;
  if (hold == Hold::not_at_all) return between_tractions(kinematics(), setting, joint);
  if (hold == Hold::normally) return at_symmetry(kinematics(), setting, joint, after_is_free);
  const double push = polar_traction(after_is_free ? joint.after : joint.before).x;
  const bool is_antisymmetry = hold == Hold::tangentially && joint.angle == pi / 2 &&
                               std::abs(push) <= least_load * setting.conditions().scale();
  if (is_antisymmetry || joint.angle < safely_clamped) return Corner{Kind::rough};
  // Wide wedges have complex exponents, whose real part is about ½.
  const double exponent = joint.angle < 0.75 * pi
                              ? clamped_exponent(joint.angle, kolosov_constant(material, kinematics().is_plane_stress))
                              : 0.5;
  return Corner{Kind::singular, exponent, joint.angle > pi};
}

}  // namespace notchkit
