#include <notchkit/plane/wedge.hpp>

#include <notchkit/element/quadrature.hpp>
#include <notchkit/fem/disc.hpp>

#include <set>

namespace notchkit {
namespace {

/// Whether two sides are held alike, and by no formula.
bool same_support(const Rule& a, const Rule& b) {
  const auto same = [](const std::optional<Formula>& f, const std::optional<Formula>& g) {
    return f && g ? f->is_constant() && g->is_constant() && (*f)({}, {}) == (*g)({}, {}) : !f && !g;
  };
  return a.is_symmetry == b.is_symmetry && !a.is_axis && !b.is_axis && !a.grip && !b.grip && !a.is_driven &&
         !b.is_driven && std::ranges::equal(a.displacement, b.displacement, same);
}

/// Adds the sides that continue a flank from side `first`, going forwards (step 1) or backwards (step −1).
void follow_flank(const Setting& setting, const Loop& loop, int first, int step, bool is_sharp, std::set<int>& flanks) {
  constexpr double straight = 1e-6;
  const Mesh& mesh = setting.mesh();
  const Conditions& conditions = setting.conditions();
  const int n = count(loop.sides);
  const Side start = loop.sides[first];
  const Vec2 way = mesh.edge(start).velocity(0);
  for (int i = first, walked = 0; walked < n; i = (i + step + n) % n, ++walked) {
    const Side side = loop.sides[i];
    const Edge edge = mesh.edge(side);
    const int joint = step > 0 ? i : (i + 1) % n;
    const bool bends =
        is_sharp
            ? norm(edge.bulge(0.5)) > straight * norm(edge.velocity(0)) ||
                  std::abs(angle_between(way, edge.velocity(0))) > straight + 1e-14 * norm(edge.from()) / norm(way)
            : walked > 0 && std::abs(interior_angle(mesh, loop.before(joint), loop.sides[joint]) - pi) > corner_kink;
    const bool takes_load =
        is_sharp && setting.analysis().traits().takes_loaded_flanks && !conditions.rule(side).holds();
    if (bends || (conditions.is_loaded(side) && !takes_load) ||
        !same_support(conditions.rule(side), conditions.rule(start)))
      return;
    flanks.insert(side.index);
  }
}

double clearance(const Solved& solved, Vec2 tip, const std::set<int>& flanks) {
  constexpr int chords = 8;  // per side
  const Mesh& mesh = solved.mesh();
  double nearest = solved.setting().extent();
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.across(side).exists() ? !solved.body().is_interface(mesh, side) : flanks.contains(side.index)) continue;
    const Edge edge = mesh.edge(side);
    for (int i = 0; i < chords; ++i)
      nearest = std::min(nearest, distance_to_segment(tip, edge.at(1.0 * i / chords), edge.at((i + 1.0) / chords)));
  }
  // The two flanks of an inner crack meet at its other tip.
  for (const Corner& corner : solved.corners().all()) {
    if (corner.kind >= Corner::Kind::limited && corner.point != tip)
      nearest = std::min(nearest, norm(corner.point - tip));
  }
  return nearest;
}

}  // namespace

Wedge wedge_between(const Setting& setting, Side before, Side after) {
  const Mesh& mesh = setting.mesh();
  const bool held_before = setting.conditions().rule(before).holds();
  Wedge wedge{mesh.vertices[mesh.start(after)],
              {},
              interior_angle(mesh, before, after),
              held_before != setting.conditions().rule(after).holds(),
              before,
              after};
  const Vec2 along = unit(mesh.edge(after).velocity(0));
  double turn = wedge.angle / 2;
  if (wedge.is_half) turn = held_before ? wedge.angle : 0;
  wedge.ahead = std::cos(turn) * along + std::sin(turn) * turn_left(along);
  return wedge;
}

std::optional<Wedge> wedge_at_tip(const Setting& setting) {
  const Mesh& mesh = setting.mesh();
  for (const Loop& loop : setting.loops()) {
    const auto found =
        std::ranges::find_if(loop.sides, [&](Side side) { return mesh.vertices[mesh.start(side)] == setting.tip(); });
    if (found != loop.sides.end())
      return wedge_between(setting, loop.before(static_cast<int>(found - loop.sides.begin())), *found);
  }
  return std::nullopt;
}

std::optional<Wedge> find_wedge(const Solved& solved, bool is_sharp) {
  const Setting& setting = solved.setting();
  std::optional<Wedge> wedge = wedge_at_tip(setting);
  if (!wedge || (!wedge->is_half && setting.conditions().rule(wedge->after).holds())) return std::nullopt;
  std::set<int> flanks;
  for (const Loop& loop : setting.loops()) {
    for (int i = 0; i < count(loop.sides); ++i) {
      if (loop.sides[i] != wedge->after && loop.sides[i] != wedge->before) continue;
      follow_flank(setting, loop, i, loop.sides[i] == wedge->after ? 1 : -1, is_sharp, flanks);
    }
  }
  wedge->clearance = clearance(solved, wedge->tip, flanks);
  for (const Side side : setting.conditions().loaded_sides()) {
    const Edge edge = setting.mesh().edge(side);
    if (flanks.contains(side.index) && distance_to_segment(wedge->tip, edge.from(), edge.to()) < wedge->clearance)
      wedge->loaded_flanks.push_back(side);
  }
  return wedge->clearance > 0 ? wedge : std::nullopt;
}

void integrate_flank_loads(const Setting& setting, const Wedge& wedge, double radius, double exponent,
                           const std::function<void(Side, double, double, Vec2)>& visit) {
  constexpr int panels = 16;
  constexpr double first_share = 1.0 / panels;
  for (const Side side : wedge.loaded_flanks) {
    const Edge edge = setting.mesh().edge(side);
    const bool leaves = is_outward(edge, wedge.tip);
    const double start = norm((leaves ? edge.from() : edge.to()) - wedge.tip);
    const double length = norm(edge.to() - edge.from());
    const double reach = std::min(1.0, (radius - start) / length);
    const auto place = [&](double share) { return leaves ? share : 1 - share; };  // and back
    for (int panel = start == 0 ? 1 : 0; panel < panels && reach > 0; ++panel) {
      const auto [from, to] = std::minmax({place(reach * panel / panels), place(reach * (panel + 1) / panels)});
      setting.conditions().integrate(side, from, to, [&](double s, const Triple& force) {
        visit(side, s, start + length * place(s), in_plane(force));
      });
    }
    if (start > 0) continue;
    // r ~ t^power takes the singularity away.
    const double power = 1 / (1 - exponent);
    for (const auto& [t, weight] : gauss_rule(panels)) {
      const double share = first_share * reach * std::pow(t, power);
      visit(side, place(share), length * share,
            weight * power * length * share / t * in_plane(setting.conditions().traction(side, place(share))));
    }
  }
}

// The regularised incomplete beta function I(6, 6), whose slope is 2772 (s (1 − s))⁵.
double Cutoff::value(double r) const {
  const double s = std::clamp(2 * r / radius - 1, 0.0, 1.0);
  return 1 - square(s * s * s) * (462 + s * (-1980 + s * (3465 + s * (-3080 + s * (1386 - 252 * s)))));
}

double Cutoff::fall(double r) const {
  const double s = std::clamp(2 * r / radius - 1, 0.0, 1.0);
  return 2772 * std::pow(s * (1 - s), 5) / (radius / 2);
}

Vec2 stretched_fibre(const Problem& problem) {
  return {problem.find(Resultant::moment).value_or(problem.is_standard() ? problem.load : 1) < 0 ? -1.0 : 1.0, 0};
}

double mean_strain_energy(const Solved& solved, const std::vector<Vec2>& centres, double radius, Vec2 fibre) {
  if (solved.is_nonlinear_sum()) return not_a_number;
  const bool is_revolved = solved.setting().analysis().traits().is_revolved;
  double energy = 0;
  double volume = 0;
  for (const Vec2 centre : centres) {
    integrate_disc(solved.space(), centre, radius, [&](int cell, const PointBasis& basis, double area) {
      const double weight = is_revolved ? area * basis.position.x : area;
      energy += weight * solved.material(cell).strain_energy(solved.stress(cell, basis).at(fibre));
      volume += weight;
    });
  }
  return energy / volume;
}

}  // namespace notchkit
