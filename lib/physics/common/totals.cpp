#include <notchkit/physics/common/totals.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/problem/formula_sum.hpp>
#include <notchkit/problem/joints.hpp>

namespace notchkit {
namespace {

/// Calls visit(point, ds) along a boundary.
void along_boundary(const Mesh& mesh, const std::string& boundary, const std::function<void(Vec2, double)>& visit) {
  static const std::vector<LinePoint> rule = gauss_rule(12);
  for (const Side side : sides_of(mesh, boundary)) {
    const Edge edge = mesh.edge(side);
    for (const auto& [s, weight] : rule) visit(edge.at(s), weight * norm(edge.velocity(s)));
  }
}

void add_pin(const Mesh& mesh, const Problem& problem, const Condition& pin, double thickness,
             std::vector<Condition>& conditions) {
  const std::string shape = fmt::format("max(0, ({}) * nx + ({}) * ny)", -pin.way.x, -pin.way.y);
  const Conditions unit(
      mesh, {{.boundary = pin.boundary, .kind = Condition::Kind::pressure, .formula = shape, .is_spread = true}}, 0,
      false);
  Vec2 force;
  for (const Side side : unit.loaded_sides())
    unit.integrate(side, 0, 1, [&](double, const Triple& part) { force += in_plane(part); });
  // In a half model, the plane of symmetry takes what pushes sideways.
  const bool is_half = std::ranges::count(problem.conditions, Condition::Kind::symmetry, &Condition::kind) > 0;
  if (!(dot(force, pin.way) > 0) || (!is_half && std::abs(cross(force, pin.way)) > drawing_kink * norm(force)))
    throw InputError(
        "'{}' is not the half of a bore that a pin would bear on in that direction; name the whole bore, or give a "
        "force",
        pin.boundary);
  const double peak = total_of(pin, problem.load) / (thickness * dot(force, pin.way));
  add_condition(conditions, {.boundary = pin.boundary,
                             .kind = Condition::Kind::pressure,
                             .formula = weighted_formula({{peak, shape}}),
                             .is_spread = true});
}

}  // namespace

Patch patch_of_plate(const Mesh& mesh, const std::string& boundary, double thickness) {
  Patch patch;
  along_boundary(mesh, boundary, [&](Vec2 point, double length) {
    patch.area += thickness * length;
    patch.centroid += thickness * length * point;
  });
  patch.centroid = patch.centroid / patch.area;
  along_boundary(mesh, boundary, [&](Vec2 point, double length) {
    patch.inertia += thickness * length * square(norm(point - patch.centroid));
  });
  return patch;
}

Patch patch_of_shaft(const Mesh& mesh, const std::string& boundary) {
  Patch patch;
  along_boundary(mesh, boundary, [&](Vec2 point, double length) {
    const double area = 2 * pi * point.x * length;
    patch.area += area;
    patch.centroid.y += area * point.y;
    patch.inertia += area * square(point.x);
  });
  if (!(patch.area > axis_rounding * square(mesh.bounds().extent())))
    throw InputError("'{}' lies on the axis x = 0, so it has no area to be loaded", boundary);
  patch.centroid.y /= patch.area;
  return patch;
}

double total_of(const Condition& total, double load) {
  const Formula formula(total.formula, load, total.dimension());
  if (!formula.is_constant() || !std::isfinite(formula({}, {})))
    throw InputError("'{}': a {} is one number; give a load that varies as a traction", total.boundary,
                     total.kind_name());
  return formula({}, {});
}

void add_traction(std::vector<Condition>& conditions, const std::string& boundary, Axis axis, double factor,
                  const std::string& formula) {
  add_condition(conditions,
                {boundary, Condition::Kind::traction, weighted_formula({{factor, formula}}), axis, {}, true});
}

std::vector<Condition> take_totals(std::vector<Condition>& conditions) {
  std::vector<Condition> totals;
  std::ranges::copy_if(conditions, std::back_inserter(totals), &Condition::is_total);
  std::erase_if(conditions, std::mem_fn(&Condition::is_total));
  return totals;
}

void refuse_total(const Condition& total, const std::string& analysis) {
  const bool has_axis = total.kind == Condition::Kind::force && total.axis != Axis::whole;
  throw InputError(
      "'{}': a {}{}{} makes no sense for the analysis {}{}", total.boundary, total.kind_name(),
      has_axis ? " along " : "", has_axis ? axis_names.at(static_cast<int>(total.axis)) : "", analysis,
      total.kind == Condition::Kind::pin || total.axis == Axis::z ? "" : "; for a shaft, use ‹analysis› shaft");
}

void spread_on_plate(const Mesh& mesh, const Problem& problem, std::vector<Condition>& conditions) {
  using Kind = Condition::Kind;
  for (const Condition& total : take_totals(conditions)) {
    if (total.kind == Kind::torque || total.kind == Kind::bearing || total.axis == Axis::z)
      refuse_total(total, problem.analysis);
    if (!problem.thickness) throw InputError("a {} on a plate needs its ‹thickness›", total.kind_name());
    const auto [area, centroid, inertia] = patch_of_plate(mesh, total.boundary, *problem.thickness);
    const double size = total_of(total, problem.load);
    if (total.kind == Kind::force) add_traction(conditions, total.boundary, total.axis, size / area);
    if (total.kind == Kind::pin) add_pin(mesh, problem, total, *problem.thickness, conditions);
    if (total.kind != Kind::moment) continue;
    add_traction(conditions, total.boundary, Axis::x, size / inertia, fmt::format("({}) - y", centroid.y));
    add_traction(conditions, total.boundary, Axis::y, size / inertia, fmt::format("x - ({})", centroid.x));
  }
}

}  // namespace notchkit
