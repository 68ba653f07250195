#include <notchkit/antiplane/sampler.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/mesh/boundary.hpp>
#include <notchkit/mesh/exact_map.hpp>

namespace notchkit {
namespace {

double arc_length(const Edge& edge, double to) {
  static const std::vector<LinePoint> rule = gauss_rule(8);
  double length = 0;
  for (const auto& [s, weight] : rule) length += to * weight * norm(edge.velocity(s * to));
  return length;
}

/// The sides of a group, in chains from end to end. An inner curve gives the sides on its first surface.
std::vector<Side> chained_sides(const Mesh& mesh, int group) {
  std::map<int, Side> by_start;
  std::map<int, Side> by_end;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    const bool second_face = mesh.across(side).exists() && mesh.across(side).index < side.index;
    if (second_face || !std::ranges::binary_search(mesh.groups(side), group)) continue;
    by_start[mesh.start(side)] = by_end[mesh.end(side)] = side;
  }
  std::vector<int> starts;
  starts.reserve(by_start.size());
  for (const auto& [vertex, side] : by_start) starts.push_back(vertex);
  std::ranges::stable_sort(starts, {}, [&](int v) { return std::pair(by_end.contains(v), mesh.vertices[v]); });
  std::vector<Side> sides;
  for (const int start : starts) {
    for (auto entry = by_start.extract(start); entry; entry = by_start.extract(mesh.end(sides.back())))
      sides.push_back(entry.mapped());
  }
  return sides;
}

}  // namespace

double Site::value(const Values& field) const { return is_inside() ? bases[0].value(field) : not_a_number; }

Vec2 Site::stress(const Values& airy) const {
  if (!is_inside()) return {not_a_number, not_a_number};
  Vec2 sum;
  for (const PointBasis& basis : bases) sum += basis.gradient(airy);
  return stress_of(sum / count(bases));
}

Site Sampler::at(Vec2 point) const {
  Site site{point};
  for (const Location& location : locator_.containing(point)) {
    if (site.cell == none) site.cell = location.cell;
    site.bases.push_back(space_->at(location, point));
  }
  return site;
}

Site Sampler::at(const Station& station) const {
  if (!station.location) return at(station.point);
  return {station.point, station.location->cell, {space_->at(*station.location, station.point)}};
}

double Sampler::first_exit(Vec2 origin, Vec2 way) const {
  double reached = 0;
  for (const double r : boundary_crossings(space_->mesh(), origin, way)) {
    if (!at(origin + (reached + r) / 2 * way).is_inside()) break;
    reached = r;
  }
  return reached;
}

std::vector<Station> Sampler::ray(Vec2 origin, Vec2 way, int samples) const {
  const std::vector<double> crossings = boundary_crossings(space_->mesh(), origin, way);
  const double length = crossings.empty() ? space_->mesh().bounds().extent() / 2 : crossings.back();
  // r = length (e^(6s) − 1) / (e⁶ − 1), which depends on the geometry alone.
  std::vector<Station> stations;
  for (int i = 0; i < samples; ++i) {
    const double r = length * (std::expm1(6.0 * i / (samples - 1)) / std::expm1(6.0));
    stations.push_back({r, origin + r * way});
  }
  return stations;
}

std::vector<double> Sampler::march(Vec2 origin, Vec2 way, double length) const {
  std::vector<double> distances{0};
  for (int cell = none; distances.back() < length;) {
    cell = locator_.nearest(origin + distances.back() * way, cell).cell;
    const double step = cell == none ? length / 100 : space_->mesh().diameter(cell) / (2 * space_->order() + 2);
    distances.push_back(std::min(length, distances.back() + std::max(step, 1e-14 * length)));
  }
  return distances;
}

std::vector<Station> segment_stations(Vec2 from, Vec2 to, int samples) {
  std::vector<Station> stations;
  for (int i = 0; i < samples; ++i) {
    const double s = 1.0 * i / (samples - 1);
    stations.push_back({s * norm(to - from), s == 1 ? to : lerp(from, to, s)});
  }
  return stations;
}

std::vector<Station> boundary_stations(const Mesh& mesh, const std::string& name, int samples) {
  const std::vector<Side> sides = chained_sides(mesh, require_group(mesh.boundary_names, name, "boundary"));
  if (sides.empty()) throw InputError("boundary '{}' has no line elements on the mesh", name);
  std::vector<double> before{0};
  for (const Side side : sides) before.push_back(before.back() + arc_length(mesh.edge(side), 1));
  std::vector<Station> stations;
  for (int i = 0, j = 0; i < samples; ++i) {
    const double r = before.back() * i / (samples - 1);
    while (j + 1 < count(sides) && before[j + 1] < r) ++j;
    const Edge edge = mesh.edge(sides[j]);
    double s = (r - before[j]) / (before[j + 1] - before[j]);
    for (int newton = 0; newton < 4; ++newton)
      s = std::clamp(s - (arc_length(edge, s) - r + before[j]) / norm(edge.velocity(s)), 0.0, 1.0);
    stations.push_back({r, edge.at(s), Location{sides[j].cell(), on_reference_side(sides[j].k(), s)}});
  }
  return stations;
}

}  // namespace notchkit
