#include "bearings.hpp"

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/physics/common/measures.hpp>
#include <notchkit/physics/common/shaft_nominal.hpp>
#include <notchkit/physics/common/solid.hpp>
#include <notchkit/physics/registry.hpp>
#include <notchkit/plane/wedge.hpp>

namespace notchkit {
namespace {

/// ur = U cos θ, uy = V cos θ and uθ = (W − U) sin θ, so that Eθθ = W/r, 2Erθ = ∂(W − U)/∂r − W/r and
/// 2Eyθ = ∂(W − U)/∂y − V/r. The axis then needs only V = W = 0.
Kinematics first_harmonic() {
  return {{{{1, 0, -1}, {.xx = 1, .xz = -0.5}, {.xy = 0.5, .yz = -0.5}},
           {{0, 1, 0}, {.xy = 0.5}, {.yy = 1}, {.yz = -0.5}, true},
           {{0, 0, 1}, {.xz = 0.5}, {.yz = 0.5}, {.zz = 1, .xz = -0.5}, true}},
          {{"a force across the axis", "N", {1, 0, 0}}, {"a bending moment", "N m", {}, {0, 1, 0}, {-1, 0, 0}}},
          pi};
}

Traits bending_traits() {
  return {.name = "shaft-bending",
          .resultants = {Resultant::moment, Resultant::force, Resultant::torque},
          .is_linear_only = true};
}

/// A load with no part round the shaft was most likely meant to be the same all round. A formula on an end is a moment.
void warn_of_amplitudes(const Problem& problem) {
  const auto tell = [](const std::string& load) {
    warn(
        fmt::format("in the analysis shaft-bending, {} is an amplitude that goes with cos θ, and so pushes sideways or "
                    "bends; solve a load that is the same all round with ‹analysis› axisymmetric",
                    load));
  };
  for (const Condition& c : problem.conditions) {
    if (c.holds() || c.is_total() || c.kind == Condition::Kind::drive) continue;
    const Formula formula(c.formula, problem.load);
    const bool is_moment = !formula.is_constant() && find_name(c.boundary, {"top", "bottom"});
    const bool goes_round = std::ranges::any_of(problem.conditions, [&](const Condition& other) {
      return other.boundary == c.boundary && other.kind == c.kind && other.axis == Axis::z;
    });
    if (!formula.is_zero() && !is_moment && !goes_round) tell(fmt::format("the {} on '{}'", c.kind_name(), c.boundary));
  }
  if (problem.body_force.size() == 2) tell("the body force");
}

/// A shaft that is bent, with the fibre θ = 0 in tension. A force and a torque add their own solutions.
class ShaftBending : public SolidAnalysis {
 public:
  ShaftBending() : SolidAnalysis(bending_traits(), bent_shaft_outputs(), first_harmonic()) {}

  [[nodiscard]] std::vector<Condition> conditions(const Mesh& mesh, const Origin& /*origin*/,
                                                  const Problem& problem) const override {
    std::vector<Condition> conditions = own_conditions(problem);
    // Other conditions would mean one thing to the harmonic, and another to the force or torque.
    const auto is_clamp = [](const Condition& c) {
      return (c.kind == Condition::Kind::displacement && c.axis == Axis::whole) || c.kind == Condition::Kind::drive;
    };
    if ((!std::ranges::all_of(problem.conditions, is_clamp) || !problem.body_force.empty()) &&
        !parts(problem).added.empty())
      throw InputError(
          "in the analysis shaft-bending, ‹force› and ‹torque› go with ‹moment› and clamps (`displacement: 0`) alone");
    if (problem.spin_squared != 0 || !problem.temperature.empty())
      throw InputError("a spin or a temperature is the same all round, and does not bend; use ‹analysis› shaft");
    warn_of_amplitudes(problem);
    spread_sideways(mesh, problem, conditions);
    if (const std::optional<double> moment = end_load(mesh, problem, Resultant::moment)) {
      for (const std::string& end : loaded_ends(mesh, problem))
        conditions.push_back({end,
                              Condition::Kind::pressure,
                              format_number(-*moment / find_end(mesh, end).inertia) + " * x",
                              Axis::whole,
                              {},
                              true});
    }
    return conditions;
  }

  [[nodiscard]] Parts parts(const Problem& problem) const override {
    Parts parts;
    for (const auto& [resultant, name] :
         {std::pair(Resultant::force, "axisymmetric"), std::pair(Resultant::torque, "shaft-torsion")}) {
      if (!problem.any([resultant = resultant](const Problem& p) { return p.find(resultant).has_value(); })) continue;
      Problem& own =
          parts.added
              .emplace_back(&find_analysis(name),
                            Problem{.analysis = name, .conditions = problem.conditions, .regions = problem.regions})
              .second;
      if (!problem.has_mixed_supports) own.resultants[resultant] = problem.find(resultant).value_or(0);
    }
    return parts;
  }

  [[nodiscard]] Discretisation discretise(const Setting& setting, const Space& space) const override {
    Discretisation result = SolidAnalysis::discretise(setting, space);
    if (const auto rest_on_bearings = settling(setting, space)) result.normalise = rest_on_bearings;
    return result;
  }

  /// At the fibre θ = 0, where bending adds no tearing.
  [[nodiscard]] Fracture fracture(const Solved& solved, const Wedge& wedge, double radius) const override {
    Fracture result = SolidAnalysis::fracture(solved, wedge, radius);
    if (solved.setting().problem().find(Resultant::torque)) {
      const Setting& torsion = *solved.setting().parts().back();
      const Values values = solved.values_of(count(solved.setting().parts()) - 1);
      const Fracture twisted =
          torsion.analysis().fracture(Solved(torsion, solved.space(), solved.body(), values), wedge, radius);
      result.k[2] = twisted.k[2];
      result.exponent[2] = twisted.exponent[2];
    }
    return with_linear_j(result, solved.material(wedge.after.cell()));
  }

  [[nodiscard]] Nominal nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                                const std::optional<Segment>& section) const override {
    return shaft_nominal(solved, sampler, notch, section);
  }

  void summarise(Summary& summary) const override {
    summarise_solid(summary);
    summarise_shaft(summary);
  }
};

}  // namespace

const Analysis& shaft_bending_analysis() {
  static const ShaftBending analysis;
  return analysis;
}

}  // namespace notchkit
