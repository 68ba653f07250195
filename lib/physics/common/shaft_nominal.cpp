#include <notchkit/physics/common/shaft_nominal.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/physics/common/gross_width.hpp>
#include <notchkit/physics/common/measures.hpp>
#include <notchkit/physics/common/necks.hpp>

namespace notchkit {
namespace {

/// The heights that the curved stretch of boundary nearest to a point spans; the point's own if that is straight.
std::pair<double, double> notch_heights(const Setting& setting, Vec2 point) {
  constexpr double curved_preference = 1e-3;  // of a side, so that a peak at the end of a fillet belongs to it
  const Mesh& mesh = setting.mesh();
  std::tuple<double, const Loop*, int> nearest{infinity, nullptr, 0};
  for (const Loop& loop : setting.loops()) {
    for (int i = 0; i < count(loop.sides); ++i) {
      if (setting.conditions().rule(loop.sides[i]).holds()) continue;
      const Edge edge = mesh.edge(loop.sides[i]);
      const double slack = edge.is_curved() ? norm(edge.bulge(0.5)) + curved_preference * norm(edge.velocity(0)) : 0;
      nearest = std::min(nearest, {distance_to_segment(point, edge.from(), edge.to()) - slack, &loop, i});
    }
  }
  const auto [gap, loop, start] = nearest;
  Box box;
  for (const int step : {1, -1}) {
    const int n = loop == nullptr ? 0 : count(loop->sides);
    for (int walked = 0; walked < n; ++walked) {
      const Edge edge = mesh.edge(loop->sides[(start + n + step * walked) % n]);
      if (!edge.is_curved()) break;
      for (const double s : {0.0, 0.5, 1.0}) box.add(edge.at(s));
    }
  }
  return box.low.y <= box.high.y ? std::pair(box.low.y, box.high.y) : std::pair(point.y, point.y);
}

/// Whether all loads act on faces that are square to the axis, so that a nominal stress means something.
bool is_loaded_as_a_bar(const Setting& setting) {
  // A total on a seat enters the shaft as it enters a beam.
  const auto is_total = [&](Side side) {
    return std::ranges::any_of(setting.problem().conditions, [&](const Condition& c) {
      return c.is_total() && c.boundary == setting.conditions().rule(side).name;
    });
  };
  const auto is_face = [&](Side side) {
    return is_total(side) || std::abs(outward_normal(setting.mesh().edge(side), 0.5).x) < rounding_kink;
  };
  return !setting.problem().has_body_force() &&
         (!setting.analysis().traits().needs_bulk || std::ranges::all_of(setting.conditions().loaded_sides(), is_face));
}

Section section_of(const Cut& cut) {
  std::vector<double> radii;
  radii.reserve(cut.crossings.size());
  for (const Crossing& crossing : cut.crossings) radii.push_back(std::max(0.0, cut.at(crossing.r).x));
  return section_between(cut.origin.y, std::move(radii));
}

/// Those that the options put on `top`; nothing if they put none, or a twist.
std::optional<SectionLoads> loads_on_top(const Setting& setting) {
  const Problem& problem = setting.problem();
  const Resultant own = setting.analysis().traits().resultants.front();
  if (problem.find(Resultant::twist) || !problem.has_statics()) return std::nullopt;
  if (problem.resultants.empty()) {
    const std::optional<double> standard = end_load(setting.mesh(), problem, own);
    return standard ? std::optional(SectionLoads::of(own, *standard)) : std::nullopt;
  }
  return SectionLoads{problem.find(Resultant::force).value_or(0), problem.find(Resultant::torque).value_or(0),
                      problem.find(Resultant::moment).value_or(0)};
}

/// By statics, if one side of the cut has no load or support at all, or only those on `top`.
std::optional<SectionLoads> balance_across(const Cutter& cutter, const Cut& cut) {
  const Setting& setting = cutter.setting();
  const auto parts = setting.problem().has_statics() ? cutter.parts(cut) : std::nullopt;
  const std::optional<SectionLoads> on_top = loads_on_top(setting);
  const std::vector<Side> top = on_top ? sides_of(setting.mesh(), "top") : std::vector<Side>();
  for (int p = 0; p < 2 && parts; ++p) {
    int tops = 0;
    const bool is_plain = std::ranges::all_of(parts->at(p), [&](const Portion& portion) {
      if (std::ranges::count(top, portion.side) > 0) return ++tops > 0;
      return std::ranges::all_of(setting.parts(), [&](const Setting* part) {
        const bool is_chamfer = !top.empty() &&
                                &part->conditions().rule(portion.side) == &part->conditions().rule(top[0]) &&
                                std::ranges::count(parts->at(p), top[0], &Portion::side) > 0;
        return is_chamfer || part->conditions().is_free(portion.side) ||
               part->conditions().rule(portion.side).is_axis ||
               (!part->conditions().is_loaded(portion.side) && is_mirror(*part, portion.side) &&
                std::abs(outward_normal(setting.mesh().edge(portion.side), 0).y) < rounding_kink);
      });
    });
    if (is_plain && tops == 0) return SectionLoads{};
    if (!is_plain || tops != count(top) || !on_top) continue;
    // A sleeve that hangs from the far end of a shaft is pressed when that is pulled.
    const bool is_above = (p == 0) == (cut.way.x > 0);
    const double turned = (is_above ? 1 : -1) * find_end(setting.mesh(), "top").facing;
    return SectionLoads{turned * on_top->force, on_top->torque, on_top->moment};
  }
  return std::nullopt;
}

SectionLoads loads_through(const Solved& solved, const Sampler& sampler, const Cutter& cutter, const Cut& cut) {
  if (const std::optional<SectionLoads> balance = balance_across(cutter, cut)) return *balance;
  const auto integrate = [&](double (*density)(const Stress&, double)) {
    return cut.integrate(
        sampler, [&](const Site& site) { return pi * site.point.x * density(solved.stress(site), site.point.x); });
  };
  return {integrate([](const Stress& s, double) { return 2 * s.steady.yy; }),
          integrate([](const Stress& s, double r) { return 2 * r * s.steady.yz; }),
          integrate([](const Stress& s, double r) { return r * s.wave.yy; })};
}

/// The narrowest section of the curve that a point is at, less what hangs free beside the shaft.
std::pair<Section, SectionLoads> section_near(const Summary& summary, const Cutter& cutter, Vec2 point) {
  const Setting& setting = summary.setting();
  const Box box = setting.mesh().bounds();
  const auto [low, high] = notch_heights(setting, point);
  const SectionLoads unit = SectionLoads::of(setting.analysis().traits().resultants.front(), 1);
  // A section through the very end would miss the body.
  const auto inside = [&](double y) {
    return std::clamp(y, std::lerp(box.low.y, box.high.y, 1e-9), std::lerp(box.high.y, box.low.y, 1e-9));
  };
  const Section whole =
      Sections(setting.mesh()).largest([&](const Section& s) { return unit.nominal(s); }, inside(low), inside(high));
  std::vector<double> radii;
  Cut bearing{{0, whole.y}, {1, 0}};
  for (int i = 0; i + 1 < count(whole.radii); i += 2) {
    if (count(whole.radii) > 2) {
      const auto own = balance_across(cutter, cutter.between({whole.radii[i], whole.y}, {whole.radii[i + 1], whole.y}));
      if (own && own->force == 0 && own->torque == 0 && own->moment == 0) continue;
    }
    radii.insert(radii.end(), {whole.radii[i], whole.radii[i + 1]});
    bearing.crossings.insert(bearing.crossings.end(),
                             {{.r = whole.radii[i], .enters = true}, {.r = whole.radii[i + 1]}});
  }
  const Section section = radii.empty() || radii == whole.radii ? whole : section_between(whole.y, radii);
  // A shaft that is one piece, with no other load, carries those on its ends all along.
  const std::optional<SectionLoads> on_top =
      setting.problem().conditions.empty() ? loads_on_top(setting) : std::nullopt;
  if (on_top || radii.empty()) return {section, on_top.value_or(SectionLoads{})};
  return {section, loads_through(summary.solved(), summary.sampler(), cutter, bearing)};
}

std::pair<Section, SectionLoads> minor_section(const Summary& summary) {
  const Cutter cutter(summary.setting());
  if (const Notch* notch = summary.notch()) {
    if (const std::optional<Cut> cut = neck_along(cutter, *notch, {1, 0})) {
      const SectionLoads loads = loads_through(summary.solved(), summary.sampler(), cutter, *cut);
      if (cutter.runs_into_attachment(*cut))
        warn("Kt_net is over a section whose far side steps out; see probe ‹notches›");
      if (loads.force != 0 || loads.torque != 0 || loads.moment != 0) return {section_of(*cut), loads};
    }
  }
  const Box box = summary.setting().mesh().bounds();
  const Peak* peak = summary.own_peak();
  return section_near(summary, cutter,
                      peak != nullptr ? peak->point : summary.setting().tip().value_or(lerp(box.low, box.high, 0.5)));
}

}  // namespace

Outputs bent_shaft_outputs() {
  return solid_outputs({quantity::minor_diameter, quantity::surface_90, quantity::volume_90, theta_max, quantity::k3},
                       {column::t13, column::t23, column::t13_side, column::t23_side});
}

Nominal shaft_nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                      const std::optional<Segment>& section) {
  constexpr double idle = 1e-3;  // of the hot spot's stress
  const Setting& setting = solved.setting();
  const Cutter cutter(setting);
  if (section && std::abs(section->to.y - section->from.y) > rounding_kink * norm(section->to - section->from))
    throw InputError("the section from {} to {} is not square to the axis", place_of(section->from),
                     place_of(section->to));
  if (!section && !is_loaded_as_a_bar(setting))
    return {.doubt = "the shaft has a pressure on its sides, a body force or a spin"};
  const std::optional<Cut> cut =
      section ? cutter.between(section->from, {section->to.x, section->from.y}) : neck_along(cutter, notch, {1, 0});
  if (!cut) return {.doubt = "no section there is square to both the axis and the surface"};
  const SectionLoads loads = loads_through(solved, sampler, cutter, *cut);
  const Section net = section_of(*cut);
  if (!section && std::abs(loads.nominal(net)) < idle * notch.surface.value)
    return {.doubt = "the section there carries no load"};
  if (!section && cutter.runs_into_attachment(*cut))
    return {.doubt = "the section there is not the narrowest, as the far side steps out"};
  const double stress =
      notch.is_sharp() ? loads.nominal(net) : loads.principal(net, setting.analysis().peaks()[notch.measure].sign);
  const auto off_axis = [](Vec2 end) { return Vec2{std::max(end.x, 0.0), end.y}; };
  return {stress, {off_axis(cut->from()), off_axis(cut->to())}};
}

SectionLoads summarise_shaft(Summary& summary) {
  summary.set_hot_zone();
  if (const Peak* peak = summary.peak(quantity::t1_max)) summary[theta_max] = degrees(worst_angle(peak->stress, 1));
  if (!is_loaded_as_a_bar(summary.setting())) {
    summary.set_gross(not_a_number);
    return {};
  }
  const auto [minor, loads] = minor_section(summary);
  summary[quantity::minor_diameter] = 2 * minor.radius;
  summary.set_net(summary.own_stress(), loads.nominal(minor));
  const double widest = (1 + 1e-9) * bearing_span(summary.setting(), {1, 0}).second;
  const auto width = [&, &loads = loads](const Section& s) {
    return s.radius > widest ? -infinity : -std::abs(loads.nominal(s));
  };
  summary.set_gross(loads.nominal(Sections(summary.setting().mesh()).largest(width)));
  return loads;
}

}  // namespace notchkit
