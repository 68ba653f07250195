#include <notchkit/physics/common/plane.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/physics/common/flat_nominal.hpp>
#include <notchkit/physics/common/gross_width.hpp>
#include <notchkit/physics/common/measures.hpp>
#include <notchkit/physics/common/sections.hpp>
#include <notchkit/physics/common/shaft.hpp>
#include <notchkit/physics/common/totals.hpp>
#include <notchkit/plane/summary.hpp>

namespace notchkit {
namespace {

constexpr double negligible = 1e-6;  // of the load

/// The stresses that a plain bar as wide as the body would have under its loads.
struct GrossStress {
  double membrane = 0;
  double bending = 0;  // its size at the edge

  [[nodiscard]] double largest() const { return membrane + (membrane < -negligible * bending ? -bending : bending); }
};

/// Nothing unless the loads push or pull squarely on parallel ends.
std::optional<GrossStress> nominal_of_ends(const Setting& setting) {
  const Conditions& conditions = setting.conditions();
  if (conditions.loaded_sides().empty() || !setting.problem().has_statics()) return std::nullopt;
  const Vec2 axis = outward_normal(setting.mesh().edge(conditions.loaded_sides()[0]), 0.5);
  const auto [low, high] = bearing_span(setting, turn_left(axis));
  std::array<Triple, 2> ends{};  // by end: the force along the axis, its moment, and the force across it
  for (const Side side : conditions.loaded_sides()) {
    const Edge edge = setting.mesh().edge(side);
    const Vec2 normal = outward_normal(edge, 0);
    if (std::max(std::abs(cross(axis, normal)), std::abs(cross(axis, outward_normal(edge, 1)))) > rounding_kink)
      return std::nullopt;
    Triple& end = ends.at(dot(axis, normal) > 0 ? 0 : 1);
    conditions.integrate(side, 0, 1, [&](double s, const Triple& force) {
      end[0] += dot(in_plane(force), normal);
      end[1] += dot(in_plane(force), normal) * (cross(axis, edge.at(s)) - (low + high) / 2);
      end[2] += cross(normal, in_plane(force));
    });
  }
  // The mirror image of a half model takes its moment.
  const bool is_half = std::ranges::any_of(setting.joints(), [&](const Joint& joint) {
    return hold_of(*joint.after.rule, joint.after.normal) == Hold::normally &&
           std::abs(dot(joint.after.normal, axis)) < rounding_kink;
  });
  GrossStress result;
  for (const auto& [force, moment, shear] : ends) {
    if (std::abs(shear) > negligible * conditions.scale() * (high - low)) return std::nullopt;
    const GrossStress nominal{force / (high - low), is_half ? 0 : 6 * std::abs(moment) / square(high - low)};
    if (std::abs(nominal.largest()) > std::abs(result.largest())) result = nominal;
  }
  return std::abs(result.largest()) > negligible * conditions.scale() ? std::optional(result) : std::nullopt;
}

/// Whether a section carries just a force that is square to it, along a line through the body.
bool carries_end_force(const Setting& setting, const LoadedCut& net) {
  constexpr double least_shear = 1e-3;
  const auto [low, high] = span_along(setting, net.cut.way);
  const double line = dot(net.cut.way, net.cut.at(net.centroid() + net.moment / net.normal));
  return net.shear < least_shear * std::abs(net.normal) && line >= low && line <= high;
}

/// The mean stress across the ligament; under a moment, the straight line with its force and moment, at the tip.
double net_stress(const Summary& summary, bool is_bent) {
  const Ligament& ligament = *summary.ligament();
  const double length = ligament.length();
  const Vec2 tip = ligament.at(0).point;
  return ligament.integrate(
      [&](const Site& site) {
        const double weight = is_bent ? 4 - 6 * norm(site.point - tip) / length : 1;
        return weight * summary.solved().stress(site).steady.normal(ligament.normal()) / length;
      },
      0, length);
}

}  // namespace

PlaneAnalysis::PlaneAnalysis(const std::string& name, bool is_plane_stress)
    : SolidAnalysis({.name = name, .resultants = {Resultant::force, Resultant::moment}, .forecast = {2.6}},
                    solid_outputs({}), plane_kinematics(is_plane_stress)) {}

std::vector<Condition> PlaneAnalysis::conditions(const Mesh& mesh, const Origin& origin, const Problem& problem) const {
  std::vector<Condition> conditions = own_conditions(problem);
  const std::optional<double>& minor = origin.minor;
  if (minor && std::ranges::none_of(conditions, [](const Condition& c) { return same_name(c.boundary, "axis"); }))
    conditions.push_back({"axis", Condition::Kind::symmetry});
  if (minor && problem.find(Resultant::moment))
    throw InputError(
        "the mesh of a {} is the half of a flat bar, which a moment does not bend symmetrically; draw the whole bar",
        origin.shape);
  for (const auto& [resultant, name, dimension] : resultant_types) {
    if (problem.find(resultant) && !problem.thickness)
      throw InputError("in the analysis {}, ‹{}› needs the plate's ‹thickness›", traits().name, name);
  }
  for (const std::string& end :
       problem.resultants.empty() ? std::vector<std::string>() : loaded_ends(mesh, problem, false)) {
    const double facing = find_end(mesh, end).facing;
    for (const auto& [resultant, value] : problem.resultants) {
      conditions.push_back(
          resultant == Resultant::force
              ? Condition{end, Condition::Kind::force, format_number(facing * value / (minor ? 2 : 1)), Axis::y}
              : Condition{end, Condition::Kind::moment, format_number(facing * value)});
    }
  }
  spread_on_plate(mesh, problem, conditions);
  if (!problem.is_standard()) return conditions;
  require_ends(mesh);
  for (const char* end : {"top", "bottom"}) {
    const double share = minor ? *minor / 2 / find_end(mesh, end).width : 1;
    conditions.push_back({end, Condition::Kind::pressure, format_number(-share * problem.load)});
  }
  return conditions;
}

Nominal PlaneAnalysis::nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                               const std::optional<Segment>& section) const {
  return flat_nominal(solved, sampler, notch, section);
}

void PlaneAnalysis::summarise(Summary& summary) const {
  summarise_solid(summary);
  const std::optional<GrossStress> gross = nominal_of_ends(summary.setting());
  summary.set_gross(gross ? gross->largest() : not_a_number);
  const double peak = summary.peak_at_tip();
  if (std::isnan(peak)) return;
  const bool ends_are_bent = gross && gross->bending > negligible * std::abs(gross->membrane);
  if (!gross && summary.notch() != nullptr) {
    const LoadedCut net = net_section(summary.solved(), summary.sampler(), *summary.notch());
    if (net.doubt.empty() && !carries_end_force(summary.setting(), net)) {
      summary.set_net(peak, net.stress_near(summary.notch()->root));
      return;
    }
  }
  if (const std::optional<LoadedCut> net = section_beside_ligament(summary)) {
    summary.set_net(peak, ends_are_bent ? net->stress_near(summary.notch()->root) : net->mean());
    return;
  }
  const double net = net_stress(summary, ends_are_bent);
  // A ligament that carries a moment alone has a mean that is noise.
  constexpr double least_mean = 1e-3;  // of the stress halfway along it, or a quarter of the way
  const Ligament& ligament = *summary.ligament();
  const auto size_at = [&](double share) {
    return norm(summary.solved().stress(ligament.at(share * ligament.length())));
  };
  if (std::abs(net) > least_mean * std::max(size_at(0.25), size_at(0.5))) summary.set_net(peak, net);
}

}  // namespace notchkit
