#include "bearings.hpp"

#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/physics/common/totals.hpp>

namespace notchkit {
namespace {

struct Bearing {
  std::string name;
  Patch patch;
};

/// None, or two.
std::vector<Bearing> bearings_of(const Mesh& mesh, const Problem& problem) {
  std::vector<Bearing> bearings;
  for (const Condition& c : problem.conditions) {
    if (c.kind == Condition::Kind::bearing) bearings.push_back({c.boundary, patch_of_shaft(mesh, c.boundary)});
  }
  if (bearings.empty()) return {};
  if (bearings.size() != 2) throw InputError("a shaft rests on two bearings, but this one has {}", bearings.size());
  if (std::abs(bearings[0].patch.centroid.y - bearings[1].patch.centroid.y) < drawing_kink * mesh.bounds().extent())
    throw InputError("the bearings '{}' and '{}' are at one height, and let the shaft tilt", bearings[0].name,
                     bearings[1].name);
  for (const Condition& c : problem.conditions) {
    if (!c.is_total() && c.kind != Condition::Kind::drive && !(c.formula == "0" && !c.holds()))
      throw InputError("bearings go with forces and moments, and not with the {} on '{}'", c.kind_name(), c.boundary);
  }
  return bearings;
}

/// A traction q along x all round has the amplitudes q along the radius and −q round the shaft.
void push_sideways(std::vector<Condition>& conditions, const std::string& boundary, double traction) {
  add_traction(conditions, boundary, Axis::x, traction);
  add_traction(conditions, boundary, Axis::z, -traction);
}

/// The mean of ux = U − W/2 over a seat.
double mean_deflection(const Space& space, const Values& values, const Bearing& bearing) {
  const std::vector<LinePoint> rule = gauss_rule(space.order() + 2);
  double sum = 0;
  for (const Side side : sides_of(space.mesh(), bearing.name)) {
    for (const auto& [s, weight] : rule) {
      const PointBasis basis = space.at(side.cell(), on_reference_side(side.k(), s));
      sum += weight * norm(space.mesh().edge(side).velocity(s)) * 2 * pi * basis.position.x *
             (basis.value_of(space.component(values, 0)) - basis.value_of(space.component(values, 2)) / 2);
    }
  }
  return sum / bearing.patch.area;
}

}  // namespace

void spread_sideways(const Mesh& mesh, const Problem& problem, std::vector<Condition>& conditions) {
  using Kind = Condition::Kind;
  double force = 0;
  double moment = 0;  // about the origin, counter-clockwise
  for (const Condition& total : take_totals(conditions)) {
    if (total.kind == Kind::bearing) continue;
    const double size = total_of(total, problem.load);
    const bool is_across = total.kind == Kind::force && total.axis == Axis::x;
    if (total.kind == Kind::force && !is_across && size == 0) continue;
    if (total.kind != Kind::moment && !is_across) refuse_total(total, problem.analysis);
    const Patch patch = patch_of_shaft(mesh, total.boundary);
    is_across ? push_sideways(conditions, total.boundary, size / patch.area)
              : add_traction(conditions, total.boundary, Axis::y, 2 * size / patch.inertia, "x");
    force += is_across ? size : 0;
    moment += is_across ? -size * patch.centroid.y : size;
  }
  const std::vector<Bearing> bearings = bearings_of(mesh, problem);
  for (int b = 0; b < count(bearings); ++b) {
    const auto& [name, patch] = bearings[b];
    const double other = bearings[1 - b].patch.centroid.y;
    push_sideways(conditions, name, (moment + force * other) / (patch.centroid.y - other) / patch.area);
  }
}

std::function<void(Values&)> settling(const Setting& setting, const Space& space) {
  const std::vector<Bearing> bearings = bearings_of(setting.mesh(), setting.problem());
  if (bearings.empty()) return {};
  return [bearings, &space](Values& values) {
    const double first = mean_deflection(space, values, bearings[0]);
    const double height = bearings[0].patch.centroid.y;
    const double slope =
        (mean_deflection(space, values, bearings[1]) - first) / (bearings[1].patch.centroid.y - height);
    const std::vector<Vec2> positions = space.node_positions();
    for (std::size_t node = 0; node < positions.size(); ++node) {
      values[node] -= first + slope * (positions[node].y - height);
      values[positions.size() + node] += slope * positions[node].x;
    }
  };
}

}  // namespace notchkit
