#include <notchkit/plane/notch_values.hpp>

#include <notchkit/plane/wedge.hpp>

namespace notchkit {
namespace {

double principal_at(const Solved& solved, const Measure& principal, const Site& site) {
  return site.is_inside() ? principal.sign * principal(solved.material(site.cell), solved.stress(site)) : not_a_number;
}

/// The cosine and sine of the angle round a shaft at which a hot spot lies.
Vec2 hot_fibre(const Solved& solved, const Notch& notch) {
  if (notch.is_sharp()) return stretched_fibre(solved.setting().problem());
  const Measure& measure = solved.setting().analysis().peaks()[notch.measure];
  Vec2 best{1, 0};
  const auto value = [&](Vec2 fibre) {
    return measure(solved.material(notch.peak.cell), {notch.peak.stress.at(fibre)});
  };
  for (int angle = 1; angle < 360 && notch.peak.stress.varies(); ++angle) {
    if (value(direction(angle)) > value(best)) best = direction(angle);
  }
  return best;
}

/// A disc's centre, and its images in the mirrors that the disc reaches over. The axis is none: the mesh is all of it.
std::vector<Vec2> with_images(const Setting& setting, Vec2 centre, double radius) {
  std::vector centres{centre};
  std::vector<Vec2> normals;
  for (const Loop& loop : setting.loops()) {
    for (const Side side : loop.sides) {
      if (!is_mirror(setting, side) || setting.conditions().rule(side).is_axis) continue;
      const Edge edge = setting.mesh().edge(side);
      const Vec2 normal = outward_normal(edge, 0);
      if (distance_to_segment(centre, edge.from(), edge.to()) >= radius ||
          std::ranges::any_of(normals, [&](Vec2 known) { return dot(known, normal) > 1 - rounding_kink; }))
        continue;
      normals.push_back(normal);
      for (int i = 0, known = count(centres); i < known; ++i)
        centres.push_back(centres[i] + 2 * dot(edge.from() - centres[i], normal) * normal);
    }
  }
  return centres;
}

}  // namespace

CriticalStresses critical_stresses(const Solved& solved, const Measure& principal, const Ligament& line,
                                   double distance) {
  const auto stress = [&](const Site& site) { return principal_at(solved, principal, site); };
  return {stress(line.at(distance / 2)), line.integrate(stress, 0, 2 * distance) / (2 * distance)};
}

// The first cells are too steep to integrate. There the stress goes as r^(λ−1), whose integral is r T / λ.
CriticalStresses critical_stresses_of_sharp(const Solved& solved, const Ligament& line, double distance) {
  constexpr double resolved_from = 2;  // cells at the tip
  const Site ahead = line.at(distance / 2);
  const double start = resolved_from * solved.mesh().diameter(line.at(0).cell);
  if (start > distance / 2) return {};
  const Measure* ruling = nullptr;
  const auto size = [&](const Measure& measure) { return measure.sign * principal_at(solved, measure, ahead); };
  for (const Measure& measure : solved.setting().analysis().peaks()) {
    if (measure.role == Measure::Role::principal && (ruling == nullptr || size(measure) > (1 + 1e-3) * size(*ruling)))
      ruling = &measure;
  }
  const auto stress = [&](const Site& site) { return principal_at(solved, *ruling, site); };
  const double lambda = 1 + std::log2(stress(line.at(2 * start)) / stress(line.at(start)));
  const double first = start * stress(line.at(start)) / std::max(lambda, 0.1);
  return {stress(ahead), (first + line.integrate(stress, start, 2 * distance)) / (2 * distance)};
}

// Its centre is r0 = ρ (π − 2α) / (2π − 2α) outside the root, and the normal turns by π − 2α between the flanks.
double crescent_energy(const Solved& solved, const Notch& notch, Vec2 root, Vec2 inward, double depth) {
  const double turn = std::min(notch.hollow.turn, pi);
  const double offset = notch.radius * turn / (pi + turn);
  return mean_strain_energy(solved, with_images(solved.setting(), root - offset * inward, offset + depth),
                            offset + depth, hot_fibre(solved, notch));
}

}  // namespace notchkit
