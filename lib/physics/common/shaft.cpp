#include <notchkit/physics/common/shaft.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>

namespace notchkit {
namespace {

/// Whether a condition keeps the shaft from moving along or round its axis. A side on the axis holds nothing.
bool holds_ends(const Mesh& mesh, const Condition& condition, bool is_revolved) {
  if (!condition.holds() || condition.axis == Axis::x) return false;
  if (same_name(condition.boundary, other_boundaries)) return true;
  const double rounding = axis_rounding * mesh.bounds().extent();
  return std::ranges::any_of(sides_of(mesh, condition.boundary), [&](Side side) {
    const Edge edge = mesh.edge(side);
    return (!is_revolved || edge.at(0.5).x > rounding) &&
           (condition.kind != Condition::Kind::symmetry || std::abs(outward_normal(edge, 0.5).y) > rounding_kink);
  });
}

}  // namespace

SectionLoads SectionLoads::of(Resultant resultant, double value) {
  return {resultant == Resultant::force ? value : 0, resultant == Resultant::torque ? value : 0,
          resultant == Resultant::moment ? value : 0};
}

double SectionLoads::principal(const Section& section, double sign) const {
  const double normal = force / section.area + sign * std::abs(moment) * section.radius / section.inertia;
  return normal / 2 + sign * std::hypot(normal / 2, torque * section.radius / (2 * section.inertia));
}

std::optional<double> end_load(const Mesh& mesh, const Problem& problem, Resultant resultant) {
  if (!problem.is_standard()) return problem.find(resultant);
  require_ends(mesh);
  const SectionLoads unit = SectionLoads::of(resultant, 1);
  return problem.load / unit.nominal(Sections(mesh).largest([&](const Section& s) { return unit.nominal(s); }));
}

std::vector<std::string> loaded_ends(const Mesh& mesh, const Problem& problem, bool is_revolved) {
  const auto names = [&](const char* end) {
    return std::ranges::any_of(problem.conditions,
                               [&](const Condition& c) { return !c.is_total() && same_name(c.boundary, end); });
  };
  if (names("top") || !has_boundary(mesh, "top"))
    throw InputError("a force, torque, moment or twist acts on the boundary named top, {}",
                     names("top") ? "which the problem file sets too" : "which the mesh lacks");
  const auto holds = [&](const Condition& c) { return holds_ends(mesh, c, is_revolved); };
  if (names("bottom") || std::ranges::any_of(problem.conditions, holds)) return {"top"};
  require_ends(mesh);
  return {"top", "bottom"};
}

}  // namespace notchkit
