#include <notchkit/plane/ligament.hpp>

#include <notchkit/element/quadrature.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/plane/surface.hpp>
#include <notchkit/plane/wedge.hpp>

#include <boost/math/tools/toms748_solve.hpp>

namespace notchkit {
namespace {

/// The direction along an axis that is within rounding of `way`, so that a line on a side stays on it.
Vec2 snapped(Vec2 way) {
  constexpr double rounding = 1e-9;
  if (std::abs(way.y) < rounding) return {std::copysign(1.0, way.x), 0};
  return std::abs(way.x) < rounding ? Vec2{0, std::copysign(1.0, way.y)} : way;
}

/// Where a line crosses the straight sides of cells, and the chords of curved ones.
std::vector<double> cell_crossings(const Mesh& mesh, Vec2 origin, Vec2 way) {
  constexpr double on_line = 1e-7;  // along a slanted boundary, rounding may put all vertices on one side
  std::vector<double> distances;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    const Vec2 a = mesh.vertices[mesh.start(side)] - origin;
    const Vec2 b = mesh.vertices[mesh.end(side)] - origin;
    if (std::abs(cross(way, a)) <= on_line * norm(a)) distances.push_back(dot(way, a));
    if (mesh.across(side).index > side.index || cross(way, a) * cross(way, b) > 0 || cross(way, a - b) == 0) continue;
    distances.push_back(dot(way, lerp(a, b, cross(way, a) / cross(way, a - b))));
  }
  return distances;
}

}  // namespace

Ligament::Ligament(const Sampler& sampler, Vec2 origin, Vec2 way)
    : sampler_(&sampler), origin_(origin), way_(way), length_(sampler.first_exit(origin, way)) {
  if (length_ == 0) return;
  distances_ = sampler.march(origin, way, length_);
  for (const double r : distances_) sites_.push_back(at(r));
}

double Ligament::distance_to(const Quantity& quantity, double level, bool singular_tip) const {
  constexpr int bits = 46;
  const int first = singular_tip ? sampler_->steps_per_cell() : 0;
  if (first >= count(sites_)) return not_a_number;
  double before = quantity(sites_[first]) - level;
  if (singular_tip && before < 0 && before + level > 0) return not_a_number;
  for (int i = first + 1; i < count(sites_) && before != 0; ++i) {
    const double here = quantity(sites_[i]) - level;
    if (std::isnan(here) || std::isnan(before)) return not_a_number;
    if (here * before <= 0) {
      std::uintmax_t iterations = 200;
      const auto [low, high] = boost::math::tools::toms748_solve(
          [&](double r) { return quantity(at(r)) - level; }, distances_[i - 1], distances_[i], before, here,
          boost::math::tools::eps_tolerance<double>(bits), iterations);
      return (low + high) / 2;
    }
    before = here;
  }
  return before == 0 ? distances_[first] : std::copysign(infinity, before);
}

double Ligament::integrate(const Quantity& quantity, double from, double to) const {
  return integrate_along(*sampler_, origin_, way_, quantity, from, to);
}

double integrate_along(const Sampler& sampler, Vec2 origin, Vec2 way, const Ligament::Quantity& quantity, double from,
                       double to) {
  const std::vector<LinePoint> rule = gauss_rule(sampler.space().order() + 1);
  std::vector<double> cuts = cell_crossings(sampler.space().mesh(), origin, way);
  std::erase_if(cuts, [&](double r) { return r <= from || r >= to; });
  cuts.insert(cuts.end(), {from, to});
  std::ranges::sort(cuts);
  cuts.erase(std::ranges::unique(cuts, [&](double a, double b) { return b - a < 1e-13 * (to - from); }).begin(),
             cuts.end());
  double sum = 0;
  for (int i = 1; i < count(cuts); ++i) {
    for (const auto& [s, weight] : rule)
      sum += weight * (cuts[i] - cuts[i - 1]) * quantity(sampler.at(origin + std::lerp(cuts[i - 1], cuts[i], s) * way));
  }
  return sum;
}

std::optional<Vec2> inward_direction(const Setting& setting) {
  const Mesh& mesh = setting.mesh();
  const std::optional<Vec2> tip = setting.tip();
  if (!tip) return std::nullopt;
  if (const std::optional<Wedge> wedge = wedge_at_tip(setting)) return snapped(wedge->ahead);
  const Location location = Locator(mesh).nearest(*tip);
  if (location.cell == none) return std::nullopt;
  const std::vector<SurfacePoint> surface = surface_at(mesh, location.cell, location.xi);
  if (surface.empty()) return std::nullopt;
  const auto [side, s] = surface[0];
  const Edge edge = mesh.edge(side);
  const Vec2 inward = -1 * outward_normal(edge, s);
  const bool bends_left = cross(edge.velocity(0), edge.velocity(1)) > 0;
  if (!mesh.across(side).exists()) return snapped(inward);
  if (edge.is_curved()) return snapped(bends_left ? -1 * inward : inward);
  return std::nullopt;
}

}  // namespace notchkit
