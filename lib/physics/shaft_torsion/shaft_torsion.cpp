#include "drive.hpp"
#include "driven_end.hpp"

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/physics/common/displacement_analysis.hpp>
#include <notchkit/physics/common/measures.hpp>
#include <notchkit/physics/common/shaft_nominal.hpp>
#include <notchkit/physics/common/shear.hpp>
#include <notchkit/physics/common/tearing.hpp>
#include <notchkit/physics/common/totals.hpp>
#include <notchkit/plane/wedge.hpp>
#include <notchkit/problem/chamfers.hpp>

namespace notchkit {
namespace {

constexpr PointColumn psi{{"psi", "rad", "angle of turn"}, [](const PointState& p) { return p.unknown; }};
constexpr Quantity angle{"angle", "rad", "turn of the top against the bottom"};

/// The unknown is the angle of turn ψ, and the shear strain ½ r ∇ψ.
Kinematics turning() {
  return {{{{0, 0, 1}, {.xz = 0.5}, {.yz = 0.5}}}, {{"a torque", "N m", {1}}}, 2 * pi, false, true};
}

bool is_flat(const Mesh& mesh, const std::string& end) {
  return std::ranges::all_of(sides_of(mesh, end), [&](Side side) {
    return std::abs(outward_normal(mesh.edge(side), 0).y) > 1 - rounding_kink;
  });
}

/// A shaft that is twisted. A torque or a twist acts through rigid grips on its ends, or drives them if they are
/// bevelled.
class ShaftTorsion : public DisplacementAnalysis {
 public:
  ShaftTorsion()
      : DisplacementAnalysis(
            {.name = "shaft-torsion", .resultants = {Resultant::torque, Resultant::twist}, .forecast = {1.85}},
            torsion_outputs(psi, {angle, quantity::minor_diameter, quantity::surface_90, quantity::volume_90}),
            turning()) {}

  [[nodiscard]] std::vector<Condition> conditions(const Mesh& mesh, const Origin& /*origin*/,
                                                  const Problem& problem) const override {
    Problem spread = problem;
    for (const Condition& total : take_totals(spread.conditions)) {
      if (total.kind != Condition::Kind::torque) refuse_total(total, traits().name);
      add_traction(spread.conditions, total.boundary, Axis::whole,
                   total_of(total, problem.load) / patch_of_shaft(mesh, total.boundary).inertia, "x");
    }
    std::vector<Condition> conditions = shear_conditions(spread, traits().name);
    const std::optional<double> torque = end_load(mesh, problem, Resultant::torque);
    const std::optional<double> twist = problem.find(Resultant::twist);
    if (!torque && !twist) return conditions;
    if (!problem.body_force.empty())
      throw InputError("in the analysis {}, a body_force goes with tractions and supports, not ‹torque› or ‹twist›",
                       traits().name);
    const std::vector<std::string> ends = loaded_ends(mesh, problem);
    const End top = find_end(mesh, "top");
    if (twist) require_ends(mesh);
    const auto needs_drive = [&](const std::string& end) {
      return is_flat(mesh, end) && is_bevelled(mesh, sides_of(mesh, end));
    };
    const bool is_driven = std::ranges::any_of(ends, needs_drive);
    if (ends.size() == 2) {
      conditions.push_back(is_driven && is_flat(mesh, "bottom")
                               ? Condition{"bottom", Condition::Kind::drive}
                               : Condition{"bottom", Condition::Kind::displacement, "0", Axis::z});
    }
    if (is_driven && std::ranges::any_of(spread.conditions,
                                         [&](const Condition& c) { return find_name(c.boundary, ends).has_value(); }))
      throw InputError("a chamfered end takes its torque either from ‹torque› or as a boundary's, not both");
    if (is_driven) {
      conditions.push_back({"top", Condition::Kind::drive});
      return conditions;
    }
    if (torque) conditions.push_back({"top", Condition::Kind::grip, format_number(top.facing * *torque)});
    if (twist) {
      conditions.push_back({"top", Condition::Kind::displacement,
                            format_number(*twist * (top.y - find_end(mesh, "bottom").y)) + " * x", Axis::z});
    }
    return conditions;
  }

  [[nodiscard]] std::optional<Corner> classify(const Setting& setting, const Material& /*material*/,
                                               const Joint& joint) const override {
    const auto is_held = [](const Arm& arm) { return arm.rule->holds() && !arm.rule->is_driven; };
    const bool is_driven = joint.before.rule->is_driven || joint.after.rule->is_driven;
    if (is_driven && !is_held(joint.before) && !is_held(joint.after))
      return classify_at_driven_end(joint, kinematics());
    return classify_in_shear(setting, joint);
  }

  [[nodiscard]] Driver driver(const Setting& setting, const Space& space) const override {
    return drive_ends(setting, space, kinematics());
  }

  [[nodiscard]] bool is_regular_at_interface(const Setting& setting, Side side) const override {
    return !setting.conditions().is_loaded(side);
  }

  [[nodiscard]] Fracture fracture(const Solved& solved, const Wedge& wedge, double radius) const override {
    return with_tearing(solved, wedge, radius, kinematics(), energy_release(solved, wedge, radius));
  }

  [[nodiscard]] Nominal nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                                const std::optional<Segment>& section) const override {
    return shaft_nominal(solved, sampler, notch, section);
  }

  void summarise(Summary& summary) const override {
    summarise_torsion(summary);
    summary[quantity::torque] = summarise_shaft(summary).torque;
    const Mesh& mesh = summary.setting().mesh();
    if (!summary.setting().problem().conditions.empty()) return;
    const auto turn_of = [&](const char* end) {
      return mean_turn(summary.solved().space(), summary.solved().values(), end);
    };
    summary[angle] = turn_of("top") - turn_of("bottom");
    summary[quantity::twist] = summary.row().number(angle) / (find_end(mesh, "top").y - find_end(mesh, "bottom").y);
  }
};

}  // namespace

const Analysis& shaft_torsion_analysis() {
  static const ShaftTorsion analysis;
  return analysis;
}

}  // namespace notchkit
