#include <notchkit/plane/surface.hpp>

#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/problem/analysis.hpp>

#include <deque>

namespace notchkit {
namespace {

constexpr double on_side = 1e-5;        // in the cell's coordinates
constexpr double flattest_curve = 100;  // its radius in extents of the body; flatter ones are a mesh's rounding

/// Positive on a concave side, as the body is on the left.
double turn_of(const Edge& edge) { return edge.is_curved() ? angle_between(edge.velocity(1), edge.velocity(0)) : 0; }

bool is_concave_facet(const Joint* joint) { return joint != nullptr && joint->is_in_polygon && joint->angle == pi; }

/// Splits the loops at their corners.
class WallFinder {
 public:
  explicit WallFinder(const Setting& setting) : setting_(&setting) {
    for (const Joint& joint : setting.joints()) {
      if (joint.vertex != none && !joint.is_smooth) joints_[joint.after.side.index] = &joint;
    }
  }

  void add_walls(const Loop& loop, std::vector<Wall>& walls) const {
    std::vector<Side> sides = loop.sides;
    const auto starts_wall = [&](Side side) {
      const Joint* joint = at_start(side);
      return joint != nullptr && ((joint->angle != pi && !joint->is_in_polygon) ||
                                  joint->before.rule->holds() != joint->after.rule->holds());
    };
    const auto first = std::ranges::find_if(sides, starts_wall);
    const bool is_closed = first == sides.end();
    std::ranges::rotate(sides, first);
    for (auto from = sides.begin(); from != sides.end();) {
      const auto to = std::find_if(from + 1, sides.end(), starts_wall);
      Wall wall{{from, to}, is_closed};
      if (!is_closed) {
        const Joint& start = *at_start(*from);
        const Joint& end = *at_start(to == sides.end() ? sides.front() : *to);
        wall.meets_mirror = {start.angle == pi / 2 && is_mirror(*setting_, start.before.side),
                             end.angle == pi / 2 && is_mirror(*setting_, end.after.side)};
      }
      add_hollows(loop, wall);
      if (!wall.hollows.empty()) walls.push_back(std::move(wall));
      from = to;
    }
  }

 private:
  [[nodiscard]] const Joint* at_start(Side side) const {
    const auto found = joints_.find(side.index);
    return found == joints_.end() ? nullptr : found->second;
  }

  /// By side. A polygon's side lies between two concave kinks, or one and a mirror.
  [[nodiscard]] std::deque<bool> concave_sides(const Wall& wall) const {
    const int n = count(wall.sides);
    std::deque<bool> is_concave(n);
    std::vector<int> joints;
    for (int i = 0; i < n; ++i) {
      const Edge edge = setting_->mesh().edge(wall.sides[i]);
      is_concave[i] = turn_of(edge) * flattest_curve * setting_->extent() > norm(edge.to() - edge.from());
      if (at_start(wall.sides[i]) != nullptr) joints.push_back(i);
    }
    for (int j = 0; j < count(joints); ++j) {
      const bool is_last = j + 1 == count(joints);
      const int end = is_last ? n + joints[0] : joints[j + 1];
      const bool from_facet = is_concave_facet(at_start(wall.sides[joints[j]]));
      const bool to_facet = is_concave_facet(at_start(wall.sides[end % n]));
      if ((from_facet && (to_facet || (is_last && wall.meets_mirror[1]))) ||
          (to_facet && j == 0 && wall.meets_mirror[0])) {
        for (int i = joints[j]; i < end; ++i) is_concave[i % n] = true;
      }
    }
    return is_concave;
  }

  void add_hollows(const Loop& loop, Wall& wall) const {
    std::deque<bool> is_concave = concave_sides(wall);
    if (wall.is_closed) {  // so that no hollow runs over the end of the list
      const auto shift = std::ranges::find(is_concave, false) - is_concave.begin();
      std::ranges::rotate(is_concave, is_concave.begin() + shift);
      std::ranges::rotate(wall.sides, wall.sides.begin() + shift);
    }
    for (int i = 0, n = count(wall.sides); i < n; ++i) {
      if (!is_concave[i]) continue;
      const bool is_first = i == 0;
      Hollow hollow{{}, &loop};
      for (; i < n && is_concave[i]; ++i) {
        const Edge edge = setting_->mesh().edge(hollow.sides.emplace_back(wall.sides[i]));
        hollow.turn += turn_of(edge) + (is_concave_facet(at_start(wall.sides[i])) ? at_start(wall.sides[i])->kink : 0);
        hollow.length += norm(edge.velocity(0.5));
      }
      if (is_first && wall.meets_mirror[0]) hollow.turn *= 2;
      if (i == n && wall.meets_mirror[1]) hollow.turn *= 2;
      wall.hollows.push_back(std::move(hollow));
    }
  }

  const Setting* setting_;
  std::map<int, const Joint*> joints_;  // by the side that starts there
};

}  // namespace

std::vector<SurfacePoint> surface_at(const Mesh& mesh, int cell, Vec2 xi) {
  const std::array<double, 3> weights = barycentric(xi);
  const auto is_surface = [&](Side side) {
    const Side other = mesh.across(side);
    return !other.exists() || mesh.triangles[other.cell()].surface != mesh.triangles[side.cell()].surface;
  };
  for (int k = 0; k < 3; ++k) {
    if (weights.at(k) < 1 - on_side) continue;
    Side leaving = Side::of(cell, k);  // both turn round the vertex
    while (!is_surface(leaving)) {
      leaving = mesh.across(leaving).following();
      if (leaving.cell() == cell) return {};
    }
    Side arriving = Side::of(cell, previous(k));
    while (!is_surface(arriving)) arriving = mesh.across(arriving).preceding();
    return {{leaving, 0}, {arriving, 1}};
  }
  for (int k = 0; k < 3; ++k) {
    if (weights.at(previous(k)) < on_side && is_surface(Side::of(cell, k)))
      return {{Side::of(cell, k), weights.at(next(k))}};
  }
  return {};
}

bool is_mirror(const Setting& setting, Side side) {
  if (setting.mesh().across(side).exists()) return false;
  const Rule& rule = setting.conditions().rule(side);
  if (rule.is_axis || rule.is_symmetry) return true;
  if (!rule.holds() || rule.is_driven || rule.varies()) return false;
  const Edge edge = setting.mesh().edge(side);
  if (std::abs(turn_of(edge)) > rounding_kink) return false;
  if (!setting.analysis().traits().needs_bulk) return true;
  const bool holds_x = rule.displacement[0].has_value();
  return holds_x != rule.displacement[1].has_value() && !setting.conditions().is_loaded(side) &&
         std::abs(cross(outward_normal(edge, 0.5), holds_x ? Vec2{1, 0} : Vec2{0, 1})) < rounding_kink;
}

SurfacePoint nearest_on(const Mesh& mesh, const std::vector<Side>& sides, Vec2 point) {
  constexpr int halvings = 50;
  SurfacePoint best;
  double least = infinity;
  for (const Side side : sides) {
    const Vec2 from = mesh.vertices[mesh.start(side)];
    const Vec2 to = mesh.vertices[mesh.end(side)];
    if (distance_to_segment(point, from, to) - norm(to - from) / 2 > least) continue;
    const Edge edge = mesh.edge(side);
    double low = std::clamp(dot(point - from, to - from) / dot(to - from, to - from), 0.0, 1.0);
    if (edge.is_curved()) {
      const auto recedes = [&](double s) { return dot(edge.at(s) - point, edge.velocity(s)) > 0; };
      low = norm(from - point) < norm(to - point) ? 0 : 1;
      if (!recedes(0) && recedes(1)) {
        low = 0;
        for (int i = 1; i <= halvings; ++i) low += recedes(low + std::ldexp(1, -i)) ? 0 : std::ldexp(1, -i);
      }
    }
    if (const double gap = norm(edge.at(low) - point); gap < least) {
      least = gap;
      best = {side, low};
    }
  }
  return best;
}

std::string group_name(const std::map<int, std::string>& names, const Groups& groups) {
  if (groups.empty()) return "";
  const std::string& name = names.at(groups.back());
  return name.empty() ? std::to_string(groups.back()) : name;
}

std::vector<Wall> hollow_walls(const Setting& setting) {
  const WallFinder finder(setting);
  std::vector<Wall> walls;
  for (const Loop& loop : setting.loops()) finder.add_walls(loop, walls);
  return walls;
}

double radius_at(const Setting& setting, SurfacePoint point) {
  constexpr double step = 1e-3;
  const Mesh& mesh = setting.mesh();
  const Edge edge = mesh.edge(point.side);
  if (!edge.is_curved()) {
    const auto gap = [&](const Joint& j) { return is_concave_facet(&j) ? norm(j.point - edge.at(point.s)) : infinity; };
    const Joint& facet = *std::ranges::min_element(setting.joints(), {}, gap);
    return facet.spacing / (2 * std::sin(facet.kink / 2));
  }
  if (const auto* ellipse = std::get_if<Ellipse>(&mesh.curves[mesh.curve(point.side)].shape))
    return ellipse->curvature_radius(ellipse->parameter(edge.at(point.s)));
  return 2 * step * norm(edge.velocity(point.s)) /
         angle_between(edge.velocity(point.s + step), edge.velocity(point.s - step));
}

}  // namespace notchkit
