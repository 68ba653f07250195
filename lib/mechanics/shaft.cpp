#include <notchkit/mechanics/shaft.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>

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

/// Whether a condition keeps the shaft from moving along or round its axis. A side on the axis holds nothing.
bool holds_ends(const Mesh& mesh, const Condition& condition) {
  if (!condition.holds() || condition.axis == Axis::x) return false;
  if (same_name(condition.boundary, other_boundaries)) return true;
  const double rounding = axis_rounding * mesh.bounds().extent();
  return std::ranges::any_of(sides_of(mesh, condition.boundary), [&](Side side) {
    const Edge edge = mesh.edge(side);
    return edge.at(0.5).x > rounding &&
           (condition.kind != Condition::Kind::symmetry || std::abs(outward_normal(edge, 0.5).y) > rounding_kink);
  });
}

/// Whether all loads act on faces that are square to the axis, so that a nominal stress means something.
bool is_loaded_as_a_bar(const Setting& setting) {
  const auto is_face = [&](Side side) {
    return std::abs(outward_normal(setting.mesh().edge(side), 0.5).x) < rounding_kink;
  };
  return setting.problem().body_force.empty() &&
         (!setting.analysis().traits().needs_bulk || std::ranges::all_of(setting.conditions().loaded_sides(), is_face));
}

}  // namespace

SectionLoads SectionLoads::of(Resultant resultant, double value) {
  return {resultant == Resultant::force ? value : 0, resultant == Resultant::torque ? value : 0,
          resultant == Resultant::moment ? value : 0};
}

double SectionLoads::nominal(const Section& section) const {
  const double normal = std::abs(force) / section.area + std::abs(moment) * section.radius / section.inertia;
  return (force < 0 ? -1 : 1) * (normal / 2 + std::hypot(normal / 2, torque * section.radius / (2 * section.inertia)));
}

std::optional<double> end_load(const Mesh& mesh, const Problem& problem, Resultant resultant) {
  if (!problem.is_standard()) return problem.find(resultant);
  require_ends(mesh);
  const SectionLoads unit = SectionLoads::of(resultant, 1);
  return problem.load / unit.nominal(Sections(mesh).largest([&](const Section& s) { return unit.nominal(s); }));
}

std::vector<std::string> loaded_ends(const Mesh& mesh, const Problem& problem) {
  const auto names = [&](const char* end) {
    return std::ranges::any_of(problem.conditions, [&](const Condition& c) { return same_name(c.boundary, end); });
  };
  if (names("top") || !has_boundary(mesh, "top"))
    throw InputError("a force, torque, moment or twist acts on the boundary named top, {}",
                     names("top") ? "which the problem file sets too" : "which the mesh lacks");
  const auto holds = [&](const Condition& c) { return holds_ends(mesh, c); };
  if (names("bottom") || std::ranges::any_of(problem.conditions, holds)) return {"top"};
  require_ends(mesh);
  return {"top", "bottom"};
}

SectionLoads loads_through(const Summary& summary, const Section& section) {
  const Setting& setting = summary.setting();
  const Problem& problem = setting.problem();
  // A shaft that is one piece, with no other load, carries those on its ends all along.
  if (problem.conditions.empty() && problem.body_force.empty() && !problem.find(Resultant::twist)) {
    const Resultant own = setting.analysis().traits().resultants.front();
    if (problem.is_standard()) return SectionLoads::of(own, end_load(setting.mesh(), problem, own).value_or(0));
    return {problem.find(Resultant::force).value_or(0), problem.find(Resultant::torque).value_or(0),
            problem.find(Resultant::moment).value_or(0)};
  }
  SectionLoads loads;
  for (int i = 0; i + 1 < count(section.radii); i += 2) {
    const Ligament cut(summary.sampler(), {section.radii[i], section.y}, {1, 0});
    const auto integrate = [&](double (*density)(const Stress&, double)) {
      return cut.integrate(
          [&](const Site& site) { return pi * site.point.x * density(summary.solved().stress(site), site.point.x); }, 0,
          section.radii[i + 1] - section.radii[i]);
    };
    loads.force += integrate([](const Stress& s, double) { return 2 * s.steady.yy; });
    loads.torque += integrate([](const Stress& s, double r) { return 2 * r * s.steady.yz; });
    loads.moment += integrate([](const Stress& s, double r) { return r * s.wave.yy; });
  }
  return loads;
}

Section minor_section(const Summary& summary, const Quantity& peak) {
  const Setting& setting = summary.setting();
  const Peak* found = summary.peak(peak);
  const Box box = setting.mesh().bounds();
  const auto [low, high] =
      notch_heights(setting, found != nullptr ? found->point : setting.tip().value_or(lerp(box.low, box.high, 0.5)));
  const SectionLoads unit = SectionLoads::of(setting.analysis().traits().resultants.front(), 1);
  // A section through the very end would miss the body.
  const auto inside = [&](double y) {
    return std::clamp(y, std::lerp(box.low.y, box.high.y, 1e-9), std::lerp(box.high.y, box.low.y, 1e-9));
  };
  return Sections(setting.mesh()).largest([&](const Section& s) { return unit.nominal(s); }, inside(low), inside(high));
}

void summarise_shaft(Summary& summary, const Quantity& peak) {
  summary.set_hot_zone(peak);
  double gross = not_a_number;
  if (is_loaded_as_a_bar(summary.setting())) {
    const Section minor = minor_section(summary, peak);
    const SectionLoads loads = loads_through(summary, minor);
    summary[quantity::minor_diameter] = 2 * minor.radius;
    summary.set_net(summary.row().number(peak), loads.nominal(minor));
    gross = loads.nominal(
        Sections(summary.setting().mesh()).largest([&](const Section& s) { return -std::abs(loads.nominal(s)); }));
  }
  summary.set_gross(peak, gross);
}

}  // namespace notchkit
