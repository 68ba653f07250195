#pragma once

#include "field.hpp"

NOTCHKIT_RELEASED {
  /// The body around a tip on its boundary.
  struct Wedge {
    Vec2 tip;
    Vec2 ahead;            // the bisector, or the supported side of a half model
    double angle = pi;     // inside the body
    bool is_half = false;  // one side is a support, which stands for a plane of antisymmetry
    double clearance = 0;  // within it are only one material and the unloaded flanks, straight if the tip is sharp

    /// λ in A ~ r^λ for the linear law.
    [[nodiscard]] double exponent() const { return (is_half ? pi / 2 : pi) / angle; }
    [[nodiscard]] double default_radius() const { return 0.8 * clearance; }
  };

  /// Nothing if the field's tip is not on an unloaded part of the boundary.
  std::optional<Wedge> find_wedge(const Field& field, const Body& body, bool is_sharp);

  struct FractureNumbers {
    double j = not_a_number;
    double k3 = not_a_number;  // meaningful for a linear law at a sharp tip
  };

  /// J and K3 as integrals over the ring from radius/2 to radius.
  FractureNumbers integrate_fracture(const Space& space, const Body& body, const Values& airy, const Wedge& wedge,
                                     double radius);

  /// The mean strain energy density over the part of the body within `radius` of a point.
  double mean_strain_energy(const Space& space, const Body& body, const Values& airy, Vec2 centre, double radius);
}
