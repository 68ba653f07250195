#include "load_parts.hpp"

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/physics/common/measures.hpp>
#include <notchkit/physics/common/shaft_nominal.hpp>
#include <notchkit/physics/common/solid.hpp>
#include <notchkit/physics/common/totals.hpp>
#include <notchkit/physics/registry.hpp>
#include <notchkit/plane/wedge.hpp>

namespace notchkit {
namespace {

/// The unknowns are ur, uy and v = r ψ, so that Eθθ = ur / r and 2Erθ = ∂v/∂r − v/r.
Kinematics stretched_and_twisted() {
  return {{{{1, 0, 0}, {.xx = 1}, {.xy = 0.5}, {.zz = 1}, true},
           {{0, 1, 0}, {.xy = 0.5}, {.yy = 1}},
           {{0, 0, 1}, {.xz = 0.5}, {.yz = 0.5}, {.xz = -0.5}, true}},
          {{"a force along the axis", "N", {0, 1}}, {"a torque", "N m", {}, {0, 0, 1}}},
          2 * pi};
}

bool is_coupled(const Problem& problem) {
  return !problem.has_linear_laws && has_mode(problem, ShaftMode::stretching) && has_mode(problem, ShaftMode::twisting);
}

Outputs shaft_outputs() {
  Outputs outputs = bent_shaft_outputs();
  outputs.points.insert(outputs.points.end(), {column::u, column::e13, column::e23});
  return outputs;
}

/// A shaft under any mix of loads. Each mode has a solution of its own, unless a nonlinear law couples stretching and
/// twisting. Then this analysis solves for both, between ends that stay flat and turn as a whole, which suits a plain
/// bar of any law.
class AnyShaft : public SolidAnalysis {
 public:
  AnyShaft()
      : SolidAnalysis({.name = "shaft",
                       .resultants = {Resultant::force, Resultant::torque, Resultant::moment},
                       .couples_nonlinear_parts = true},
                      shaft_outputs(), stretched_and_twisted()) {}

  [[nodiscard]] std::vector<Condition> conditions(const Mesh& mesh, const Origin& origin,
                                                  const Problem& problem) const override {
    if (problem.is_standard())
      throw InputError("the analysis shaft has no standard load; give ‹force›, ‹torque› or ‹moment›, or a ‹problem›");
    if (problem.body_force.size() > 2) throw InputError("body_force has 3 components, but the analysis shaft takes 2");
    if (!problem.has_linear_laws && has_mode(problem, ShaftMode::bending)) {
      throw InputError(
          "a bent shaft of a nonlinear law is not the same all round, and needs a 3D model: use meshgen ‹revolve› "
          "and ‹analysis› solid, or a linear model with the rules of Neuber and Glinka");
    }
    return is_coupled(problem) ? coupled_conditions(mesh, problem) : conditions_of_parts(mesh, origin, problem);
  }

  [[nodiscard]] Parts parts(const Problem& problem) const override {
    if (is_coupled(problem)) return {};
    Parts parts{false};
    const auto add = [&](ShaftMode mode) {
      const Problem own = in_mode(problem, mode);
      parts.added.emplace_back(&find_analysis(own.analysis), own);
    };
    for (const ShaftMode mode : {ShaftMode::stretching, ShaftMode::twisting, ShaftMode::bending}) {
      if (has_mode(problem, mode)) add(mode);
    }
    if (parts.added.empty()) add(ShaftMode::stretching);
    return parts;
  }

  /// The intensities of the parts add up, at the fibre that bending stretches.
  [[nodiscard]] Fracture fracture(const Solved& solved, const Wedge& wedge, double radius) const override {
    const std::vector<const Setting*>& parts = solved.setting().parts();
    if (solved.setting().is_heated()) return {};
    if (parts[0] == &solved.setting())
      return {wedge.loaded_flanks.empty() ? energy_release(solved, wedge, radius) : not_a_number};
    Fracture sum;
    for (int p = 0; p < count(parts); ++p) {
      const Values values = solved.values_of(p);
      const Fracture own =
          parts[p]->analysis().fracture(Solved(*parts[p], solved.space(), solved.body(), values), wedge, radius);
      if (parts.size() == 1) return own;
      if (std::ranges::all_of(own.k, [](double k) { return std::isnan(k); })) return {};
      for (int mode = 0; mode < 3; ++mode) {
        if (std::isnan(own.k.at(mode))) continue;
        sum.k.at(mode) = own.k.at(mode) + (std::isnan(sum.k.at(mode)) ? 0 : sum.k.at(mode));
        sum.exponent.at(mode) = own.exponent.at(mode);
      }
    }
    return with_linear_j(sum, solved.material(wedge.after.cell()));
  }

  [[nodiscard]] Nominal nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                                const std::optional<Segment>& section) const override {
    return shaft_nominal(solved, sampler, notch, section);
  }

  void summarise(Summary& summary) const override {
    summarise_solid(summary);
    summarise_shaft(summary);
  }

 private:
  /// What the sum shows of its boundary: the conditions of stretching, and a mark where another part has a load.
  [[nodiscard]] static std::vector<Condition> conditions_of_parts(const Mesh& mesh, const Origin& origin,
                                                                  const Problem& problem) {
    const Problem stretching = in_mode(problem, ShaftMode::stretching);
    std::vector<Condition> conditions = find_analysis(stretching.analysis).conditions(mesh, origin, stretching);
    const auto show = [&](const std::string& boundary) {
      if (std::ranges::none_of(conditions, [&](const Condition& c) { return c.boundary == boundary; }))
        conditions.push_back({boundary, Condition::Kind::traction, "0", Axis::z});
    };
    for (const ShaftMode mode : {ShaftMode::twisting, ShaftMode::bending}) {
      const Problem own = in_mode(problem, mode);
      for (const Condition& c : find_analysis(own.analysis).conditions(mesh, origin, own)) {
        if (c.kind == Condition::Kind::traction && mode == ShaftMode::twisting) add_condition(conditions, c);
        show(c.boundary);
      }
    }
    return conditions;
  }

  [[nodiscard]] std::vector<Condition> coupled_conditions(const Mesh& mesh, const Problem& problem) const {
    using Kind = Condition::Kind;
    std::vector<Condition> conditions = own_conditions(problem);
    for (const Condition& c : problem.conditions) {
      if (c.kind == Kind::symmetry) conditions.push_back({c.boundary, Kind::displacement, "0", Axis::z});
    }
    for (const Condition& total : take_totals(conditions)) {
      const Patch patch = patch_of_shaft(mesh, total.boundary);
      if (total.kind == Kind::torque)
        add_traction(conditions, total.boundary, Axis::z, total_of(total, problem.load) / patch.inertia, "x");
      if (total.axis == Axis::y)
        add_traction(conditions, total.boundary, Axis::y, total_of(total, problem.load) / patch.area);
    }
    if (!problem.find(Resultant::force) && !problem.find(Resultant::torque)) return conditions;
    for (const std::string& end : loaded_ends(mesh, problem)) {
      const double facing = find_end(mesh, end).facing;
      if (end == "top") {
        conditions.push_back({end, Kind::pull, format_number(facing * problem.find(Resultant::force).value_or(0))});
        conditions.push_back({end, Kind::grip, format_number(facing * problem.find(Resultant::torque).value_or(0))});
      } else {
        conditions.insert(conditions.end(),
                          {{end, Kind::displacement, "0", Axis::y}, {end, Kind::displacement, "0", Axis::z}});
      }
    }
    return conditions;
  }
};

}  // namespace

const Analysis& shaft_analysis() {
  static const AnyShaft analysis;
  return analysis;
}

}  // namespace notchkit
