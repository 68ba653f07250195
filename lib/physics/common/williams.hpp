#pragma once

#include <notchkit/plane/wedge.hpp>

namespace notchkit {

/// Williams' exponent λ of a wedge with free flanks and an angle from π to 2π, for opening (mode 0) or sliding (1).
double williams_exponent(double angle, int mode);

/// The least real exponent of a wedge with one flank clamped and one free; 1 if there is none below that. κ is
/// Kolosov's.
double clamped_exponent(double angle, double kappa);

/// A field u ~ r^λ with free flanks, about a tip whose bisector is the x axis. −λ gives the dual of λ.
class WilliamsField {
 public:
  WilliamsField(double angle, int mode, double exponent, double shear_modulus, double kappa);

  struct State {
    Vec2 displacement;
    Tensor stress;
  };
  [[nodiscard]] State at(double r, double theta) const;

 private:
  double exponent_;
  double shear_modulus_;
  double kappa_;
  bool is_sliding_;
  double balance_;  // the size of Kolosov's ψ for a φ of size 1
};

/// κ = 3 − 4ν, or (3 − ν)/(1 + ν) in plane stress
double kolosov_constant(const Material& material, bool is_plane_stress);

/// What a stress field in the plane lacks to be one of plane elasticity: the force that its divergence balances, and
/// the strain out of the plane.
struct PlaneState {
  Vec2 displacement;
  Tensor stress;
  Vec2 force;
  double strain_zz = 0;
};

/// K1 and K2 of a linear material, by Betti's theorem with the dual fields. `has_sources` says whether the force or
/// the strain out of the plane matter.
Fracture williams_intensities(const Solved& solved, const Wedge& wedge, double radius, bool is_plane_stress,
                              bool has_sources, const std::function<PlaneState(int, const PointBasis&)>& state_at);

}  // namespace notchkit
