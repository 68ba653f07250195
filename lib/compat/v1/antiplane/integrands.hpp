#pragma once

#include <notchkit/fem/system.hpp>
#include "problem.hpp"

NOTCHKIT_RELEASED {
  /// The unit of compliance in which the equations are scaled.
  inline double compliance_unit(const Body& body) { return body.law(0).compliance(0); }

  /// Compatibility, −div(σ ∇A) = 0, for the fields {A}. A `blend` below 1 gives the milder law σ(0)^(1−blend) σ^blend.
  /// The body must outlive the integrand.
  System::Integrand airy_integrand(const Body& body, double blend = 1);

  /// The projection ∇u ≈ 2e for the fields {u, A}, weighted by the tangent stiffness.
  System::Integrand displacement_integrand(const Body& body);
}
