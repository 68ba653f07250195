#include <notchkit/physics/common/stress_function.hpp>

#include <notchkit/fem/disc.hpp>
#include <notchkit/fem/points.hpp>
#include <notchkit/physics/common/shear.hpp>
#include <notchkit/plane/wedge.hpp>

namespace notchkit {
namespace {

/// A law at the points of a block.
struct Responses {
  Eigen::ArrayXd t2;
  Eigen::ArrayXd compliance;
  Eigen::ArrayXd softening;

  Responses(const Law& law, const PartArrays& gradient)
      : t2(gradient.x.square() + gradient.y.square() + 1e-200), compliance(t2.size()), softening(t2.size()) {
    const auto size = static_cast<std::size_t>(t2.size());
    law.evaluate({t2.data(), size}, {compliance.data(), size}, {softening.data(), size});
  }
};

}  // namespace

// f = c ∇A, and C = c (I + s ∇A ∇Aᵀ / t²) with the softening s
System::Integrand compatibility_integrand(const Body& body, double blend) {
  return [&body, blend, unit = compliance_unit(body)](Points& p) {
    const Law& law = body.material(p.surface).shear();
    const PartArrays& a = p.fields[0];
    PartArrays& flux = p.flux[0];
    Responses at(law, a);
    if (blend < 1) {
      at.compliance = law.compliance(0) * (blend * (at.compliance / law.compliance(0)).log()).exp();
      at.softening *= blend;
    }
    at.compliance *= 1 / unit;
    flux.x = at.compliance * a.x;
    flux.y = at.compliance * a.y;
    if (!p.wants_tangent) return;
    const Eigen::ArrayXd bend = at.softening / at.t2;
    p.tangent(d_x(0), d_x(0)) = at.compliance + bend * a.x * flux.x;
    p.tangent(d_x(0), d_y(0)) = bend * a.x * flux.y;
    p.tangent(d_y(0), d_y(0)) = at.compliance + bend * a.y * flux.y;
  };
}

// f = C (∇u + θ (−y, x) − 2cT), and C = (I − s/(1 + s) T Tᵀ / t²) / c
System::Integrand projection_integrand(const Body& body, double twist) {
  // Any positive weight gives a valid projection; these limits keep it well enough conditioned.
  constexpr double least_stiffness = 1e-8;
  constexpr double most_stiffness = 1e4;
  return [&body, twist, unit = compliance_unit(body), least_stiffness, most_stiffness](Points& p) {
    const PartArrays& a = p.fields[1];  // T = (a.y, −a.x)
    const Responses at(body.material(p.surface).shear(), a);
    Eigen::ArrayXd mismatch_x = p.fields[0].x - 2 * at.compliance * a.y;
    Eigen::ArrayXd mismatch_y = p.fields[0].y + 2 * at.compliance * a.x;
    if (twist != 0) {
      mismatch_x -= twist * p.y;
      mismatch_y += twist * p.x;
    }
    const Eigen::ArrayXd stiffness = (unit / at.compliance).max(least_stiffness).min(most_stiffness);
    const Eigen::ArrayXd softening = at.softening.max(1 / most_stiffness - 1);
    const Eigen::ArrayXd bend = -stiffness * softening / ((1 + softening) * at.t2);
    const Eigen::ArrayXd xx = stiffness + bend * a.y * a.y;
    const Eigen::ArrayXd xy = -bend * a.x * a.y;
    const Eigen::ArrayXd yy = stiffness + bend * a.x * a.x;
    p.flux[0].x = xx * mismatch_x + xy * mismatch_y;
    p.flux[0].y = xy * mismatch_x + yy * mismatch_y;
    if (p.wants_tangent) p.tangents = {xx, xy, yy};
  };
}

Energy StressFunctionAnalysis::energy(const Setting& /*setting*/, const Body& body, double blend) const {
  const bool is_linear = std::ranges::all_of(body.materials(), [](const Material& m) { return m.shear().is_linear(); });
  return {compatibility_integrand(body, blend), 0.5 / compliance_unit(body), is_linear};
}

void StressFunctionAnalysis::add_stresses(const Material& /*material*/, std::span<const Jet> jets,
                                          std::span<Stress> stresses) const {
  for (std::size_t i = 0; i < jets.size(); ++i) {
    const Vec2 stress = stress_of(jets[i].gradient[0]);
    stresses[i].steady.xz += stress.x;
    stresses[i].steady.yz += stress.y;
  }
}

std::optional<Corner> StressFunctionAnalysis::classify(const Setting& setting, const Material& /*material*/,
                                                       const Joint& joint) const {
  return classify_in_shear(setting, joint);
}

// A traction would need two strains along the interface.
bool StressFunctionAnalysis::is_regular_at_interface(const Setting& setting, Side side) const {
  return !setting.conditions().is_loaded(side);
}

// J = ∫ (T·∇q)(2e·d) − W d·∇q + 2θ q ∇A·d, with d ahead.
// Near the tip A − A(tip) = (a r^λ + b r²) cos λψ + terms orthogonal to it on each circle, with b from the twist, and
// K3 = −√(2π) λ a.
Fracture StressFunctionAnalysis::fracture(const Solved& solved, const Wedge& wedge, double radius) const {
  const Space& space = solved.space();
  const Values& values = solved.values();
  const Cutoff cutoff{radius};
  const double lambda = pi / wedge.whole_angle();
  const double theta = twist(solved);
  const Material& material = solved.material(wedge.after.cell());
  const double b = 8 / pi * material.shear_modulus() * theta / (square(lambda) - 4);
  const double tip_value = values[space.side_node(wedge.after, 0)];
  double j = 0;
  double a = 0;
  integrate_ring(space, wedge.tip, radius / 2, radius, [&](int cell, const PointBasis& basis, double weight) {
    const Vec2 offset = basis.position - wedge.tip;
    const double r = norm(offset);
    if (cutoff.fall(r) == 0) return;
    const Law& law = solved.material(cell).shear();
    const Vec2 stress = stress_of(basis.gradient(values));
    const double rise = basis.value(values) - tip_value;
    // The twist's term is taken by parts, which leaves ∇q too.
    const double density = law.strain_energy(norm(stress)) + 2 * theta * rise;
    j -= weight * cutoff.fall(r) / r *
         (dot(stress, offset) * 2 * dot(law.strain(stress), wedge.ahead) - density * dot(wedge.ahead, offset));
    const double mode = std::cos(lambda * angle_between(wedge.ahead, offset));
    a += weight * cutoff.fall(r) * (rise - b * r * r * mode) * mode * std::pow(r, -lambda - 1);
  });
  Fracture result{wedge.is_half ? 2 * j : j};
  if (solved.corners().sharp_tip() == nullptr || !material.shear().is_linear()) return result;
  // K3 has the sign of T23 ahead of the tip, or of T13 if the notch points along y.
  const bool flipped = std::abs(wedge.ahead.x) > 1e-9 ? wedge.ahead.x < 0 : wedge.ahead.y > 0;
  result.k[2] = (flipped ? 1 : -1) * std::sqrt(2 * pi) * lambda * a / (wedge.angle / 2);
  result.exponent[2] = lambda;
  return result;
}

}  // namespace notchkit
