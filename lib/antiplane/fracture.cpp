#include <notchkit/antiplane/fracture.hpp>

#include <notchkit/antiplane/conditions.hpp>
#include <notchkit/fem/disc.hpp>
#include <notchkit/mesh/boundary.hpp>

#include <set>

namespace notchkit {
namespace {

/// Adds the sides that continue a flank from side `first`, going forwards (step 1) or backwards (step −1).
void follow_flank(const Mesh& mesh, const Conditions& conditions, const Loop& loop, int first, int step, bool is_sharp,
                  std::set<int>& flanks) {
  const int n = count(loop.sides);
  const Side start = loop.sides[first];
  const Vec2 way = mesh.edge(start).velocity(0);
  for (int i = first, walked = 0; walked < n; i = (i + step + n) % n, ++walked) {
    const Side side = loop.sides[i];
    const Edge edge = mesh.edge(side);
    const int joint = step > 0 ? i : (i + 1) % n;
    const bool bends =
        is_sharp
            ? edge.is_curved() || std::abs(angle_between(way, edge.velocity(0))) > 1e-6
            : walked > 0 && std::abs(interior_angle(mesh, loop.before(joint), loop.sides[joint]) - pi) > corner_kink;
    const bool unloaded = conditions.is_free(side) || conditions.displacement(side).has_value();
    if (bends || !unloaded || conditions.displacement(side) != conditions.displacement(start)) return;
    flanks.insert(side.index);
  }
}

double clearance(const Mesh& mesh, const Body& body, Vec2 tip, const std::set<int>& flanks) {
  double nearest = mesh.bounds().extent();
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    const Side other = mesh.across(side);
    const int surface = mesh.triangles[side.cell()].surface;
    const int other_surface = other.exists() ? mesh.triangles[other.cell()].surface : none;
    if (other.exists() ? surface == other_surface || body.same_law(surface, other_surface)
                       : flanks.contains(side.index))
      continue;
    const Edge edge = mesh.edge(side);
    for (int i = 0; i < 8; ++i)
      nearest = std::min(nearest, distance_to_segment(tip, edge.at(i / 8.0), edge.at((i + 1) / 8.0)));
  }
  return nearest;
}

}  // namespace

std::optional<Wedge> find_wedge(const Field& field, const Body& body, bool is_sharp) {
  const Mesh& mesh = field.mesh();
  const Conditions conditions(mesh, field.problem);
  for (const Loop& loop : boundary_loops(mesh)) {
    const auto found =
        std::ranges::find_if(loop.sides, [&](Side side) { return mesh.vertices[mesh.start(side)] == field.tip; });
    if (found == loop.sides.end()) continue;
    const int i = static_cast<int>(found - loop.sides.begin());
    const bool held_after = conditions.displacement(*found).has_value();
    const bool held_before = conditions.displacement(loop.before(i)).has_value();
    if (held_after && held_before) return std::nullopt;
    Wedge wedge{
        mesh.vertices[mesh.start(*found)], {}, interior_angle(mesh, loop.before(i), *found), held_after || held_before};
    const Vec2 along = unit(mesh.edge(*found).velocity(0));
    double turn = wedge.angle / 2;
    if (wedge.is_half) turn = held_before ? wedge.angle : 0;
    wedge.ahead = std::cos(turn) * along + std::sin(turn) * turn_left(along);
    std::set<int> flanks;
    follow_flank(mesh, conditions, loop, i, 1, is_sharp, flanks);
    follow_flank(mesh, conditions, loop, (i + count(loop.sides) - 1) % count(loop.sides), -1, is_sharp, flanks);
    wedge.clearance = clearance(mesh, body, wedge.tip, flanks);
    return wedge.clearance > 0 ? std::optional(wedge) : std::nullopt;
  }
  return std::nullopt;
}

// J = ∫ (T·∇q)(∇u·d) − W d·∇q, where q falls from 1 to 0 across the ring and d points ahead.
// Near the tip A − A(tip) = a r^λ cos λψ + terms orthogonal to it on each circle, so K3 = −√(2π) λ a.
FractureNumbers integrate_fracture(const Space& space, const Body& body, const Values& airy, const Wedge& wedge,
                                   double radius) {
  const double width = radius / 2;
  const double lambda = wedge.exponent();
  const double tip_value = space.at(Locator(space.mesh()).nearest(wedge.tip), wedge.tip).value(airy);
  double j = 0;
  double a = 0;
  integrate_ring(space, wedge.tip, width, radius, [&](int cell, const PointBasis& basis, double weight) {
    const Vec2 offset = basis.position - wedge.tip;
    const double r = norm(offset);
    const double s = r / width - 1;
    if (s <= 0 || s >= 1) return;
    const double fall = 2772 * std::pow(s * (1 - s), 5) / width;  // −dq/dr, with integral 1
    const Law& law = body.law(space.mesh(), cell);
    const Vec2 stress = stress_of(basis.gradient(airy));
    j -= weight * fall / r *
         (dot(stress, offset) * 2 * dot(law.strain(stress), wedge.ahead) -
          law.strain_energy(norm(stress)) * dot(wedge.ahead, offset));
    a += weight * fall * (basis.value(airy) - tip_value) * std::cos(lambda * angle_between(wedge.ahead, offset)) *
         std::pow(r, -lambda - 1);
  });
  // K3 has the sign of T23 ahead of the tip, or of T13 if the notch points along y.
  const bool flipped = std::abs(wedge.ahead.x) > 1e-9 ? wedge.ahead.x < 0 : wedge.ahead.y > 0;
  return {wedge.is_half ? 2 * j : j, (flipped ? 1 : -1) * std::sqrt(2 * pi) * lambda * a / (wedge.angle / 2)};
}

double mean_strain_energy(const Space& space, const Body& body, const Values& airy, Vec2 centre, double radius) {
  double energy = 0;
  double area = 0;
  integrate_disc(space, centre, radius, [&](int cell, const PointBasis& basis, double weight) {
    energy += weight * body.law(space.mesh(), cell).strain_energy(norm(basis.gradient(airy)));
    area += weight;
  });
  return energy / area;
}

}  // namespace notchkit
