#pragma once

#include <notchkit/problem/analysis.hpp>

namespace notchkit {

/// What one unknown does to the body.
struct Unknown {
  Triple motion;  // its displacement along x, y and z
  /// The strain per unit of its derivatives, and of its value over the radius.
  Tensor d_x;
  Tensor d_y;
  Tensor per_radius = {};
  bool is_zero_on_axis = false;
};

/// A motion without strain: the unknowns are constant + x · per_x + y · per_y.
struct RigidMotion {
  std::string load;  // what does work in it, for a message
  std::string unit;
  Triple constant = {};
  Triple per_x = {};
  Triple per_y = {};
};

/// How the unknowns of an analysis move and strain the body.
struct Kinematics {
  std::vector<Unknown> unknowns;
  std::vector<RigidMotion> rigid_motions;
  /// ∫ dθ of what goes round a shaft: 2π, or π for a first harmonic; 0 for a plane body.
  double circumference = 0;
  bool is_plane_stress = false;
  bool is_angle = false;  // the unknown is an angle, so its motion and strain grow with the radius

  [[nodiscard]] bool is_revolved() const { return circumference > 0; }
  [[nodiscard]] bool is_harmonic() const { return circumference == pi; }
  [[nodiscard]] double weight(Vec2 point) const { return is_revolved() ? point.x : 1; }
  [[nodiscard]] double lever(Vec2 point) const { return is_angle ? point.x : 1; }
  [[nodiscard]] Terms terms() const;
  /// The part of the strain that comes from the gradients, and that from the values.
  [[nodiscard]] Tensor strain_of_gradients(const Jet& jet) const;
  [[nodiscard]] Tensor strain_of_values(const Jet& jet) const;
  /// What the law takes: the whole strain less that of heat.
  [[nodiscard]] Tensor strain(const Jet& jet, const Material& material) const {
    const Tensor whole = strain_of_gradients(jet) + strain_of_values(jet);
    return jet.warming == 0 ? whole : whole - Tensor::isotropic(material.expansion() * jet.warming);
  }
};

/// The displacements along x and y of a plane body.
Kinematics plane_kinematics(bool is_plane_stress);

/// The principle of virtual work, ∫ T : δE. Its arguments must outlive it.
System::Integrand virtual_work(const Kinematics& kinematics, const Setting& setting, const Body& body, double blend);

}  // namespace notchkit
