#include <notchkit/physics/common/flat_nominal.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/physics/common/necks.hpp>

namespace notchkit {
namespace {

constexpr double idle_share = 1e-3;  // of the hot spot's stress: a section with less carries nothing but error

/// The force and the moment about the centroid that hold one part in balance; nothing if a support takes a share.
std::optional<LoadedCut> balance_of(const Setting& setting, const Cut& cut, const std::vector<Portion>& part,
                                    Vec2 outward) {
  const bool is_solid = setting.analysis().traits().needs_bulk;
  LoadedCut loaded{cut};
  const Vec2 centroid = cut.at(loaded.centroid());
  Triple force{};
  for (const auto& [side, from, to] : part) {
    const Edge edge = setting.mesh().edge(side);
    // A mirror across the section pushes along it alone.
    const bool is_harmless = is_solid && cut.is_mirrored && is_mirror(setting, side) &&
                             std::abs(dot(unit(edge.velocity(0)), cut.way)) < rounding_kink;
    if (setting.conditions().rule(side).holds() && !is_harmless) return std::nullopt;
    setting.conditions().integrate(side, from, to, [&](double s, const Triple& load) {
      for (int c = 0; c < 3; ++c) force.at(c) -= load.at(c);
      loaded.moment -= cross(edge.at(s) - centroid, in_plane(load)) / cross(cut.way, outward);
    });
  }
  loaded.normal = is_solid ? dot(in_plane(force), outward) : std::abs(force[2]);
  loaded.shear = std::abs(dot(in_plane(force), cut.way));
  return loaded;
}

LoadedCut from_stress(const Solved& solved, const Sampler& sampler, const Cut& cut) {
  LoadedCut loaded{cut};
  const auto integral = [&](const std::function<double(const Triple&, double)>& density) {
    return cut.integrate(sampler, [&](const Site& site) {
      return density(solved.stress(site).steady.traction(turn_left(cut.way)), dot(site.point - cut.origin, cut.way));
    });
  };
  if (!solved.setting().analysis().traits().needs_bulk) {
    loaded.normal = std::abs(integral([](const Triple& t, double) { return t[2]; }));
    return loaded;
  }
  const double centroid = loaded.centroid();
  loaded.normal = integral([&](const Triple& t, double) { return cross(cut.way, in_plane(t)); });
  loaded.shear = std::abs(integral([&](const Triple& t, double) { return dot(cut.way, in_plane(t)); }));
  loaded.moment = integral([&](const Triple& t, double r) { return (r - centroid) * cross(cut.way, in_plane(t)); });
  return loaded;
}

/// By statics where that tells, and else from the stress.
LoadedCut with_loads(const Solved& solved, const Sampler& sampler, const Cutter& cutter, const Cut& cut) {
  std::optional<LoadedCut> loaded;
  if (const auto parts = solved.setting().problem().has_statics() ? cutter.parts(cut) : std::nullopt) {
    loaded = balance_of(solved.setting(), cut, (*parts)[0], turn_right(cut.way));
    if (!loaded) loaded = balance_of(solved.setting(), cut, (*parts)[1], turn_left(cut.way));
  }
  if (!loaded) loaded = from_stress(solved, sampler, cut);
  if (cut.is_mirrored) loaded->shear = loaded->moment = 0;
  return *loaded;
}

double turn_to(const Notch& notch, const Cut& cut) { return std::abs(angle_between(notch.inward, cut.way)); }

/// A section may end under a load only if the hot spot is right on it, and it runs across the body and not along it.
bool ends_freely(const Setting& setting, const Notch& notch, const Cut& cut) {
  const Crossing& end = cut.crossings.back();
  if (setting.conditions().is_free(end.at.side)) return true;
  if (setting.conditions().rule(end.at.side).holds())
    return setting.analysis().traits().needs_bulk && is_mirror(setting, end.at.side);
  const Vec2 middle = cut.at(end.r / 2);
  std::vector<Side> walls;
  std::ranges::copy_if(end.loop->sides, std::back_inserter(walls),
                       [&](Side side) { return !is_mirror(setting, side); });
  const SurfacePoint nearest = nearest_on(setting.mesh(), walls, middle);
  return turn_to(notch, cut) < radians(10) &&
         norm(setting.mesh().edge(nearest.side).at(nearest.s) - middle) > end.r / 4;
}

}  // namespace

double LoadedCut::stress_near(Vec2 point) const {
  const double fibre =
      std::ranges::min(cut.crossings, {}, [&](const Crossing& c) { return norm(cut.at(c.r) - point); }).r;
  return mean() + moment * (fibre - centroid()) / cut.moment(2, centroid());
}

LoadedCut net_section(const Solved& solved, const Sampler& sampler, const Notch& notch) {
  constexpr double most_shear = 0.25;         // of the nominal stress; a stubbier beam has none
  constexpr double rival_turn = radians(20);  // a section this much further from the hot spot is no rival
  constexpr double same_stress = 0.02;
  const Cutter cutter(solved.setting());
  const auto load = [&](const Cut& cut) { return with_loads(solved, sampler, cutter, cut); };
  std::vector<LoadedCut> sections;
  std::string doubt = "no section there is square to the surface at both ends";
  for (const Cut& cut : necks_of(cutter, notch, [&](const Cut& cut) { return std::abs(load(cut).normal); })) {
    if (!ends_freely(solved.setting(), notch, cut)) continue;
    LoadedCut loaded = load(cut);
    const double shear = loaded.shear / cut.moment(0);
    const double stress = std::abs(loaded.stress_near(notch.root));
    if (std::max(stress, shear) < idle_share * notch.surface.value) {
      doubt = "the section there carries no load";
      continue;
    }
    if (shear > most_shear * stress) loaded.doubt = "the section there is sheared more than it is pulled or bent";
    if (cutter.runs_into_attachment(cut))
      loaded.doubt = "the section there is not the narrowest, as the far side steps out";
    sections.push_back(std::move(loaded));
  }
  if (sections.empty()) return {.cut = {}, .doubt = doubt};
  std::ranges::stable_sort(sections, {},
                           [&](const LoadedCut& s) { return std::pair(!s.doubt.empty(), turn_to(notch, s.cut)); });
  LoadedCut& best = sections[0];
  if (count(sections) > 1 && sections[1].doubt.empty() &&
      turn_to(notch, sections[1].cut) < turn_to(notch, best.cut) + rival_turn &&
      std::abs(sections[1].stress_near(notch.root) / best.stress_near(notch.root) - 1) > same_stress)
    best.doubt = "two sections meet there";
  return best;
}

Nominal flat_nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                     const std::optional<Segment>& section) {
  const Cutter cutter(solved.setting());
  const LoadedCut loaded = section ? with_loads(solved, sampler, cutter, cutter.between(section->from, section->to))
                                   : net_section(solved, sampler, notch);
  if (!loaded.doubt.empty()) return {.doubt = loaded.doubt};
  return {loaded.stress_near(notch.root), {loaded.cut.from(), loaded.cut.to()}};
}

std::optional<LoadedCut> section_beside_ligament(const Summary& summary) {
  const Notch* notch = summary.notch();
  const Ligament& ligament = *summary.ligament();
  if (notch == nullptr) return std::nullopt;
  const Cutter cutter(summary.setting());
  const Mesh& mesh = summary.setting().mesh();
  const Cut own = cutter.between(ligament.at(0).point, ligament.at(0).point + ligament.length() * ligament.way());
  const SurfacePoint end = own.crossings.back().at;
  if (end.side.exists() &&
      std::abs(cross(ligament.way(), outward_normal(mesh.edge(end.side), end.s))) < rounding_kink &&
      std::abs(angle_between(ligament.way(), notch->inward)) < radians(60))
    return std::nullopt;
  LoadedCut net = net_section(summary.solved(), summary.sampler(), *notch);
  if (net.doubt.empty()) return net;
  warn(fmt::format("Kt_net is over the stress across the ligament, which is no handbook's section: {}", net.doubt));
  return std::nullopt;
}

}  // namespace notchkit
