#include <notchkit/problem/sampler.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/boundary.hpp>
#include <notchkit/mesh/exact_map.hpp>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/roots.hpp>

namespace notchkit {
namespace {

double arc_length(const Edge& edge, double to) {
  return boost::math::quadrature::gauss<double, 10>::integrate([&](double s) { return norm(edge.velocity(s)); }, 0.0,
                                                               to);
}

/// The fraction of an edge at which its arc has a given length.
double fraction_at(const Edge& edge, double length, double whole) {
  constexpr int bits = 40;
  const double share = std::clamp(length / whole, 0.0, 1.0);
  if (!edge.is_curved() || share == 0 || share == 1) return share;
  return boost::math::tools::newton_raphson_iterate(
      [&](double s) { return std::pair(arc_length(edge, s) - length, norm(edge.velocity(s))); }, share, 0.0, 1.0, bits);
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

struct Face {
  Location location;
  Vec2 inward;
};

/// The two faces of a crack at a point on it. There are none at its tip, or anywhere else.
std::optional<std::array<Face, 2>> crack_faces(const Mesh& mesh, const Locator& locator, Vec2 point) {
  constexpr double on_side = 1e-4;  // of the cell
  std::vector<std::pair<Side, Face>> found;
  for (const Location& location : locator.touching(point)) {
    const std::array<double, 3> weights = barycentric(location.xi);
    for (int k = 0; k < 3; ++k) {
      const Side side = Side::of(location.cell, k);
      if (mesh.across(side).exists() || weights.at(previous(k)) > on_side) continue;
      const Face face{location, unit(turn_left(mesh.edge(side).velocity(weights.at(next(k)))))};
      for (const auto& [other, its_face] : found) {
        const auto is_tip = [&](Side a, Side b) {
          return mesh.end(a) == mesh.start(b) && mesh.vertices[mesh.end(a)] == point;
        };
        if (dot(face.inward, its_face.inward) < on_side - 1 && !is_tip(side, other) && !is_tip(other, side))
          return std::array{its_face, face};
      }
      found.emplace_back(side, face);
    }
  }
  return std::nullopt;
}

/// A path that only crosses a crack prefers neither face.
bool prefers(const Station& station, const Face& face) { return dot(station.face, face.inward) > 0.5; }

}  // namespace

double Site::value(std::span<const double> values) const {
  return is_inside() ? bases[0].value_of(values) : not_a_number;
}

Site Sampler::within(Vec2 point) const {
  Site site{point};
  for (const Location& location : locator_.containing(point)) {
    if (site.cell == none) site.cell = location.cell;
    site.bases.push_back(space_->at(location, point));
  }
  return site;
}

Site Sampler::at(Vec2 point) const {
  constexpr double near_miss =
      1e-2;  // of the element; a quadratic side that spans 60° misses its arc by a fifth of that
  Site site = within(point);
  if (site.is_inside()) return site;
  const Mesh& mesh = space_->mesh();
  const Location location = locator_.nearest(point);
  if (location.cell == none || location.gap > near_miss * mesh.diameter(location.cell)) return site;
  const std::array<double, 3> weights = barycentric(location.xi);
  const Side side =
      Side::of(location.cell, next(static_cast<int>(std::ranges::min_element(weights) - weights.begin())));
  if (mesh.curve(side) == none || !std::holds_alternative<Polynomial>(mesh.curves[mesh.curve(side)].shape)) return site;
  return {point, location.cell, {space_->at(location, point)}};
}

Site Sampler::at(const Station& station) const {
  std::optional<Location> location = station.location;
  if (const auto faces = location ? std::nullopt : crack_faces(space_->mesh(), locator_, station.point)) {
    for (const Face& face : *faces) location = prefers(station, face) ? face.location : location;
  }
  if (!location) return at(station.point);
  return {station.point, location->cell, {space_->at(*location, station.point)}};
}

bool Sampler::is_two_faced(const Station& station) const {
  const auto faces = station.location ? std::nullopt : crack_faces(space_->mesh(), locator_, station.point);
  // A point that is off the crack by more than rounding has chosen its face.
  return faces && std::ranges::none_of(*faces, [&](const Face& face) {
           return prefers(station, face) || face.location.gap > 1e-14 * norm(station.point);
         });
}

double Sampler::first_exit(Vec2 origin, Vec2 way) const {
  double reached = 0;
  for (const double r : boundary_crossings(space_->mesh(), origin, way)) {
    if (!within(origin + (reached + r) / 2 * way).is_inside()) break;
    reached = r;
  }
  return reached;
}

std::vector<Station> Sampler::ray(Vec2 origin, Vec2 way, int samples, bool turned_left) const {
  const std::vector<double> crossings = boundary_crossings(space_->mesh(), origin, way);
  const double length = crossings.empty() ? space_->mesh().bounds().extent() / 2 : crossings.back();
  // r = length (e^(ks) − 1) / (e^k − 1), which depends on the geometry alone.
  constexpr double k = 6;  // the last step is 400 times the first
  std::vector<Station> stations;
  for (int i = 0; i < samples; ++i) {
    const double r = length * (std::expm1(k * i / (samples - 1)) / std::expm1(k));
    stations.push_back({r, origin + r * way, std::nullopt, turned_left ? turn_right(way) : turn_left(way)});
  }
  return stations;
}

std::vector<double> Sampler::march(Vec2 origin, Vec2 way, double length) const {
  std::vector<double> distances{0};
  for (int cell = none; distances.back() < length;) {
    cell = locator_.nearest(origin + distances.back() * way, cell).cell;
    const double step = cell == none ? length / 100 : space_->mesh().diameter(cell) / steps_per_cell();
    distances.push_back(std::min(length, distances.back() + std::max(step, 1e-14 * length)));
  }
  return distances;
}

std::vector<Station> segment_stations(Vec2 from, Vec2 to, int samples) {
  std::vector<Station> stations;
  for (int i = 0; i < samples; ++i) {
    const double s = 1.0 * i / (samples - 1);
    stations.push_back(
        {s * norm(to - from), s == 1 ? to : lerp(from, to, s), std::nullopt, unit(turn_left(to - from))});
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
    const double s = fraction_at(edge, r - before[j], before[j + 1] - before[j]);
    stations.push_back({r, edge.at(s), Location{sides[j].cell(), on_reference_side(sides[j].k(), s)}});
  }
  return stations;
}

}  // namespace notchkit
