#pragma once

#include <notchkit/problem/solved.hpp>

namespace notchkit {

/// T13 = ∂A/∂y, T23 = −∂A/∂x
inline Vec2 stress_of(Vec2 gradient) { return turn_right(gradient); }

/// Shear along a prism, through a stress function A that keeps equilibrium exactly. The strain is compatible if
/// −div(c ∇A) = θ, with the law's compliance c and the twist θ; that is the minimum of the complementary energy.
class StressFunctionAnalysis : public Analysis {
 public:
  using Analysis::Analysis;

  [[nodiscard]] Energy energy(const Setting& setting, const Body& body, double blend) const override;
  void add_stresses(const Material& material, std::span<const Jet> jets, std::span<Stress> stresses) const override;
  [[nodiscard]] std::optional<Corner> classify(const Setting& setting, const Material& material,
                                               const Joint& joint) const override;
  [[nodiscard]] bool is_regular_at_interface(const Setting& setting, Side side) const override;
  [[nodiscard]] Fracture fracture(const Solved& solved, const Wedge& wedge, double radius) const override;
  /// By a weighted projection of ∇u = 2e − θ (−y, x). It takes the supports' values; a piece without a support has u =
  /// 0 at the tip, or else at its lowest-left vertex.
  [[nodiscard]] std::vector<Values> displacements(const Setting& setting, const Field& field) const override;
  /// By the residual of one solution, or else of the linear problem.
  [[nodiscard]] std::vector<double> indicate_error(const Setting& setting, const Field& field,
                                                   const Solution* solution) const override;

  [[nodiscard]] virtual double twist(const Solved& /*solved*/) const { return 0; }
};

/// The unit of compliance in which the equations are scaled.
inline double compliance_unit(const Body& body) { return body.material(0).shear().compliance(0); }

/// Compatibility for the fields {A}. A `blend` below 1 gives the milder law c(0)^(1−blend) c^blend. The body must
/// outlive it.
System::Integrand compatibility_integrand(const Body& body, double blend = 1);

/// The projection for the fields {u, A}, weighted by the tangent stiffness. With a twist it reads the position.
System::Integrand projection_integrand(const Body& body, double twist = 0);

/// Each cell's residual estimate of the squared energy error:
/// η² = (h²/p² ‖div f + θ‖² + ½ Σ h/p ‖jump of f·n‖²) / c, with f = c ∇A.
std::vector<double> residual_indicator(const Solved& solved, double twist);

}  // namespace notchkit
