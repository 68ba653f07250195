// The resultant of what acts on a boundary: its own traction, and at its held nodes what the equations leave over.

#include <notchkit/element/quadrature.hpp>
#include <notchkit/physics/common/displacement_analysis.hpp>
#include <notchkit/physics/common/supports.hpp>

namespace notchkit {
namespace {

Triple motion_at(const RigidMotion& motion, Vec2 point) {
  Triple unknowns{};
  for (int c = 0; c < 3; ++c)
    unknowns.at(c) = motion.constant.at(c) + point.x * motion.per_x.at(c) + point.y * motion.per_y.at(c);
  return unknowns;
}

/// The same motion, turning about the centroid of some sides; in a shaft, about the point of the axis at its height.
RigidMotion about_centre(RigidMotion motion, const Mesh& mesh, const Kinematics& kinematics,
                         const std::vector<Side>& sides) {
  const std::vector<LinePoint> rule = gauss_rule(12);
  Vec2 sum;
  double area = 0;
  for (const Side side : sides) {
    const Edge edge = mesh.edge(side);
    for (const auto& [s, weight] : rule) {
      const double part = weight * norm(edge.velocity(s)) * kinematics.weight(edge.at(s));
      sum += part * edge.at(s);
      area += part;
    }
  }
  if (area > 0) motion.constant = motion_at(motion, {kinematics.is_revolved() ? 0 : -sum.x / area, -sum.y / area});
  return motion;
}

/// A rigid motion at the held nodes of some sides, in the directions that they hold; zero elsewhere.
Values held_part(const Solved& solved, const Kinematics& kinematics, const RigidMotion& motion,
                 const std::vector<Side>& sides) {
  const Space& space = solved.space();
  Values values(solved.values().size());
  for (const Side side : sides) {
    const Rule& rule = solved.setting().conditions().rule(side);
    const Edge edge = solved.mesh().edge(side);
    for (int i = 0; i <= space.order() && rule.holds() && !rule.is_axis; ++i) {
      Triple unknowns = motion_at(motion, edge.at(1.0 * i / space.order()));
      if (rule.is_symmetry) {
        const Vec2 normal = outward_normal(edge, 0);
        const double across = dot(in_plane(unknowns), normal);
        unknowns = {across * normal.x, across * normal.y, rule.displacement[2] ? unknowns[2] : 0};
      }
      for (int c = 0; c < count(kinematics.unknowns); ++c) {
        const bool is_free = !kinematics.is_angle && !rule.is_symmetry && !rule.pull && !rule.displacement.at(c);
        values[std::size_t{1} * c * space.node_count() + space.side_node(side, i)] = is_free ? 0 : unknowns.at(c);
      }
    }
  }
  return values;
}

/// ∫ T : E(v) − the work of all loads in v
double reaction_work(const Solved& solved, const Kinematics& kinematics, const Values& motion) {
  if (std::ranges::count(motion, 0) == count(motion)) return 0;
  const Space& space = solved.space();
  const Values loads = load_terms(solved.setting(), space, kinematics);
  const Solved moved(solved.setting(), space, solved.body(), motion);
  const Quadrature rule = triangle_rule(2 * space.order() + 1);
  double work = 0;
  std::vector<bool> moves(space.node_count());
  for (std::size_t entry = 0; entry < loads.size(); ++entry) {
    work += loads[entry] * motion[entry];
    if (motion[entry] != 0) moves[entry % moves.size()] = true;
  }
  for (int cell = 0; cell < solved.cell_count(); ++cell) {
    if (std::ranges::none_of(space.nodes(cell), [&](int node) { return moves[node]; })) continue;
    for (int q = 0; q < rule.size(); ++q) {
      const PointBasis basis = space.at(cell, rule.points[q]);
      const Jet jet = moved.jet(cell, basis);
      const Stress stress = solved.stress(cell, basis);
      work += rule.weights[q] * basis.jacobian.determinant() * kinematics.weight(basis.position) *
              contract(kinematics.is_harmonic() ? stress.wave : stress.steady,
                       kinematics.strain_of_gradients(jet) + kinematics.strain_of_values(jet));
    }
  }
  return work;
}

double traction_work(const Setting& setting, const Kinematics& kinematics, const RigidMotion& motion,
                     const std::vector<Side>& sides) {
  double work = 0;
  for (const Side side : sides) {
    setting.conditions().integrate(side, 0, 1, [&](double s, const Triple& force) {
      const Vec2 point = setting.mesh().edge(side).at(s);
      for (int c = 0; c < count(kinematics.unknowns); ++c) {
        const Triple& way = kinematics.unknowns[c].motion;
        work += kinematics.weight(point) * kinematics.lever(point) * motion_at(motion, point).at(c) *
                (force[0] * way[0] + force[1] * way[1] + force[2] * way[2]);
      }
    });
  }
  return work;
}

}  // namespace

std::vector<BoundaryLoad> DisplacementAnalysis::resultants(const Solved& solved, const std::vector<Side>& sides) const {
  const std::optional<double>& thickness = solved.setting().problem().thickness;
  std::vector<BoundaryLoad> loads;
  for (const RigidMotion& plain : kinematics_.rigid_motions) {
    const RigidMotion motion = about_centre(plain, solved.mesh(), kinematics_, sides);
    const double work = traction_work(solved.setting(), kinematics_, motion, sides) +
                        reaction_work(solved, kinematics_, held_part(solved, kinematics_, motion, sides));
    loads.push_back({motion.load, thickness ? motion.unit.substr(0, motion.unit.find(" per")) : motion.unit,
                     work * (kinematics_.is_revolved() ? kinematics_.circumference : thickness.value_or(1))});
  }
  return loads;
}

}  // namespace notchkit
