#include <notchkit/plane/station_warnings.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/plane/wedge.hpp>

namespace notchkit {

StationWarnings::StationWarnings(const Solved& solved, const Sampler& sampler) : solved_(&solved), sampler_(&sampler) {
  constexpr double uncontrolled_share = 1e-3;  // of the radius of J
  for (const Material& material : solved.body().materials())
    resolvable_.push_back(solved.setting().analysis().resolvable_stress(material));
  if (solved.corners().sharp_tip() == nullptr) return;
  if (const std::optional<Wedge> wedge = find_wedge(solved, true))
    tip_zone_ = uncontrolled_share * wedge->default_radius();
}

/// The polynomials of the cells that touch a singular point cannot follow it.
bool StationWarnings::is_unresolved(const Site& site) const {
  if (const Corner* tip = solved_->corners().sharp_tip(); tip != nullptr && norm(site.point - tip->point) < tip_zone_)
    return true;
  const Corner* corner = solved_->corners().near(site.cell);
  return corner != nullptr && corner->kind == Corner::Kind::singular &&
         (site.cell == corner->cell ||
          std::ranges::count(solved_->mesh().triangles[site.cell].vertices, corner->vertex) > 0);
}

bool StationWarnings::admits(const Station& station, const Site& site, const Stress& stress) {
  ++points_;
  if (!site.is_inside()) outside_.add(station.point);
  if (std::isnan(norm(stress))) return false;
  if (sampler_->is_two_faced(station)) two_faced_.add(station.point);
  if (StressRange().add(stress.at()).passes(resolvable_[solved_->mesh().triangles[site.cell].surface])) {
    past_limit_.add(station.point);
    return false;
  }
  if (is_unresolved(site)) unresolved_.add(station.point);
  return true;
}

void StationWarnings::issue() const {
  const auto tell = [&](const Tally& tally, const char* where, const char* effect) {
    if (tally.points == 0) return;
    warn(fmt::format("{} of {} points are {}, the first at ({}, {}); {}", tally.points, points_, where, tally.first.x,
                     tally.first.y, effect));
  };
  tell(outside_, "outside the body", "their rows have nan");
  tell(two_faced_, "on both faces of a crack", "one is taken, so choose it with ‹line›, ‹phi› or ‹boundary›");
  tell(past_limit_, "at or past the law's strain limit", "their stress and strain are given as nan");
  tell(unresolved_, "too near a singular point", "their stress and strain tell of the mesh, and not of the body");
}

}  // namespace notchkit
