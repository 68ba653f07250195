#pragma once

#include <notchkit/problem/solved.hpp>

namespace notchkit {

/// The body round a tip at a vertex of its boundary.
struct Wedge {
  Vec2 tip;
  Vec2 ahead;            // the bisector, or the supported side of a half model
  double angle = pi;     // inside the body
  bool is_half = false;  // one side is a support, which stands for a plane of symmetry
  Side before = {};
  Side after = {};
  /// Within it are only one material and the flanks, straight if the tip is sharp, and no other corner.
  double clearance = 0;
  std::vector<Side> loaded_flanks = {};  // the sides within the clearance that carry a load

  [[nodiscard]] double whole_angle() const { return is_half ? 2 * angle : angle; }
  [[nodiscard]] double default_radius() const { return 0.8 * clearance; }
};

/// The shape alone, where two sides of the boundary meet.
Wedge wedge_between(const Setting& setting, Side before, Side after);

/// The same at the tip; nothing if the tip is not a vertex of the boundary.
std::optional<Wedge> wedge_at_tip(const Setting& setting);

/// With its clearance; nothing if the tip is not on the boundary, or has a load that the analysis cannot take there.
std::optional<Wedge> find_wedge(const Solved& solved, bool is_sharp);

/// The weight q of a domain integral, which falls from 1 to 0 between half the radius and the radius.
struct Cutoff {
  double radius = 0;

  [[nodiscard]] double value(double r) const;
  /// −dq/dr
  [[nodiscard]] double fall(double r) const;
};

/// Whether a side of a flank runs away from the tip, as on the flank to the right of the bisector.
inline bool is_outward(const Edge& edge, Vec2 tip) { return norm(edge.from() - tip) < norm(edge.to() - tip); }

/// Calls visit(side, s, r, g ds) for ∫ g ds along the loaded flanks within a radius, times a function that may go as
/// r^(−exponent) at the tip.
void integrate_flank_loads(const Setting& setting, const Wedge& wedge, double radius, double exponent,
                           const std::function<void(Side, double, double, Vec2)>& visit);

/// The cosine and sine of the angle round a bent shaft at which the quantities of the tip are taken: the fibre that the
/// moment stretches.
Vec2 stretched_fibre(const Problem& problem);

/// The mean strain energy density, at that angle, over the parts of the body within `radius` of some points.
double mean_strain_energy(const Solved& solved, const std::vector<Vec2>& centres, double radius, Vec2 fibre = {1, 0});

}  // namespace notchkit
