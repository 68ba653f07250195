#include <notchkit/antiplane/singularities.hpp>

#include <notchkit/antiplane/conditions.hpp>
#include <notchkit/mesh/boundary.hpp>

namespace notchkit {
namespace {

constexpr double rounding_kink = 1e-5;
constexpr double facet_kink = radians(1);

void add_boundary_corners(const Mesh& mesh, const Conditions& conditions, const Loop& loop,
                          std::vector<Singularity>& found) {
  const int n = count(loop.sides);
  std::vector<double> angles(n);
  double largest_traction = 0;
  for (int i = 0; i < n; ++i) {
    angles[i] = interior_angle(mesh, loop.before(i), loop.sides[i]);
    largest_traction = std::max(largest_traction, std::abs(conditions.traction(loop.sides[i], 0.5)));
  }
  for (int i = 0; i < n; ++i) {
    const Side before = loop.before(i);
    const Side side = loop.sides[i];
    const bool mixed = conditions.displacement(before).has_value() != conditions.displacement(side).has_value();
    // A wedge of angle ω has λ = π/ω, or half that between a support and a traction.
    const double regular_angle = mixed ? pi / 2 : pi;
    const double kink = angles[i] - regular_angle;
    const bool straight = !mesh.edge(before).is_curved() && !mesh.edge(side).is_curved();
    const bool alone =
        std::abs(angles[(i + 1) % n] - pi) < rounding_kink && std::abs(angles[(i + n - 1) % n] - pi) < rounding_kink;
    const double jump = std::abs(conditions.traction(before, 1 - 1e-6) - conditions.traction(side, 1e-6));
    if (kink > corner_kink || (alone && kink > (straight ? rounding_kink : facet_kink))) {
      found.push_back({mesh.start(side), regular_angle / angles[i]});
    } else if (kink > facet_kink) {
      found.push_back({mesh.start(side), regular_angle / angles[i], true});
    } else if (std::abs(kink) < rounding_kink && jump > 1e-3 * largest_traction) {
      found.push_back({mesh.start(side)});
    }
  }
}

/// An interface is regular where it is smooth, and where it meets a straight boundary at a right angle.
void add_interface_corners(const Mesh& mesh, const Body& body, std::vector<Singularity>& found) {
  std::map<int, std::vector<Vec2>> interfaces;  // the directions that leave a vertex
  std::map<int, std::vector<Vec2>> boundaries;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    const Side other = mesh.across(side);
    if (!other.exists()) {
      boundaries[mesh.start(side)].push_back(unit(mesh.edge(side).velocity(0)));
      boundaries[mesh.end(side)].push_back(unit(mesh.edge(side).velocity(1)));
    } else if (!body.same_law(mesh.triangles[side.cell()].surface, mesh.triangles[other.cell()].surface)) {
      interfaces[mesh.start(side)].push_back(unit(mesh.edge(side).velocity(0)));
    }
  }
  for (const auto& [vertex, ways] : interfaces) {
    double kink = pi;
    if (ways.size() == 2 && !boundaries.contains(vertex)) kink = pi - std::abs(angle_between(ways[0], ways[1]));
    if (ways.size() == 1 && boundaries.contains(vertex)) {
      kink = std::max(std::abs(dot(ways[0], boundaries[vertex][0])), std::abs(dot(ways[0], boundaries[vertex][1])));
    }
    if (kink > facet_kink) found.push_back({vertex, 1, kink < corner_kink});
  }
}

}  // namespace

std::vector<Singularity> find_singularities(const Field& field, const Body& body) {
  const Conditions conditions(field.mesh(), field.problem);
  std::vector<Singularity> found;
  for (const Loop& loop : boundary_loops(field.mesh())) add_boundary_corners(field.mesh(), conditions, loop, found);
  if (!body.is_homogeneous()) add_interface_corners(field.mesh(), body, found);
  std::ranges::stable_sort(found, {}, [](const Singularity& s) { return std::pair(s.vertex, s.is_facet); });
  return found;
}

std::optional<Singularity> sharp_tip(const Field& field, const std::vector<Singularity>& singularities) {
  for (const Singularity& singularity : singularities) {
    if (!singularity.is_facet && field.mesh().vertices[singularity.vertex] == field.tip) return singularity;
  }
  return std::nullopt;
}

std::optional<Singularity> singularity_at(const Mesh& mesh, int cell, const std::vector<Singularity>& singularities) {
  std::optional<Singularity> result;
  for (const int vertex : mesh.triangles[cell].vertices) {
    const auto found = std::ranges::lower_bound(singularities, vertex, {}, &Singularity::vertex);
    if (found != singularities.end() && found->vertex == vertex && (!result || result->is_facet)) result = *found;
  }
  return result;
}

}  // namespace notchkit
