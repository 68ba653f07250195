#include <notchkit/physics/common/gross_width.hpp>

#include <notchkit/physics/common/cut.hpp>
#include <notchkit/physics/common/sections.hpp>

namespace notchkit {
namespace {

/// The largest way·x of the ends that take the load, with all that lies in line with them.
double reach_of_ends(const Setting& setting, Vec2 way) {
  const Mesh& mesh = setting.mesh();
  const Conditions& conditions = setting.conditions();
  std::set<double> heights;
  const auto for_each_side = [&](const std::function<void(Side, Vec2)>& visit) {
    for (const Loop& loop : setting.loops()) {
      for (const Side side : loop.sides) {
        for (const int vertex : {mesh.start(side), mesh.end(side)}) visit(side, mesh.vertices[vertex]);
      }
    }
  };
  for_each_side([&](Side side, Vec2 point) {
    const Rule& rule = conditions.rule(side);
    if (conditions.loaded_sides().empty() ? rule.holds() && !rule.is_axis : conditions.is_loaded(side))
      heights.insert(cross(way, point));
  });
  const double rounding = rounding_kink * setting.extent();
  double reach = heights.empty() ? infinity : -infinity;
  for_each_side([&](Side /*side*/, Vec2 point) {
    const auto level = heights.lower_bound(cross(way, point) - rounding);
    if (level != heights.end() && *level < cross(way, point) + rounding) reach = std::max(reach, dot(way, point));
  });
  return reach;
}

/// The longest stretch of the body on the line way·x = level.
double length_at(const Cutter& cutter, Vec2 way, double level) {
  const std::vector<Crossing> crossings = cutter.crossings(level * way, turn_left(way), false);
  double longest = 0;
  for (int i = 0; i + 1 < count(crossings); i += 2) {
    const bool is_half =
        is_mirror(cutter.setting(), crossings[i].at.side) || is_mirror(cutter.setting(), crossings[i + 1].at.side);
    longest = std::max(longest, (is_half ? 2 : 1) * (crossings[i + 1].r - crossings[i].r));
  }
  return longest;
}

double bearing_reach(const Setting& setting, Vec2 way, double farthest) {
  const double rounding = rounding_kink * setting.extent();
  const double ends = reach_of_ends(setting, way);
  if (ends > farthest - rounding) return farthest;
  std::set levels{farthest};  // and those of the straight sides along the load
  for (const Side side : setting.loops()[0].sides) {
    const Edge edge = setting.mesh().edge(side);
    if (!edge.is_curved() && cross(way, unit(edge.velocity(0))) > 1 - square(rounding_kink))
      levels.insert(dot(way, edge.from()));
  }
  const Cutter cutter(setting);
  double reach = ends;
  for (const double level : levels) {
    if (level > reach + rounding && length_at(cutter, way, (reach + level) / 2) < 2 * (level - ends)) break;
    reach = std::max(reach, level);
  }
  return reach;
}

}  // namespace

std::pair<double, double> bearing_span(const Setting& setting, Vec2 across) {
  const auto [low, high] = span_along(setting, across);
  return {-bearing_reach(setting, -1 * across, -low), bearing_reach(setting, across, high)};
}

}  // namespace notchkit
