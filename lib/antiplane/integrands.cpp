#include <notchkit/antiplane/integrands.hpp>

#include <notchkit/fem/assembler.hpp>

namespace notchkit {
namespace {

/// Leaves t², σ and d ln σ / d ln t in the scratch arrays.
void evaluate_law(const Law& law, const VectorArrays& airy_gradient, Points& points) {
  auto& [t2, sigma, softening] = points.scratch;
  t2 = airy_gradient.x.square() + airy_gradient.y.square() + 1e-200;
  const auto size = static_cast<std::size_t>(t2.size());
  law.evaluate({t2.data(), size}, {sigma.data(), size}, {softening.data(), size});
}

}  // namespace

// f = σ ∇A, and C = σ (I + s ∇A ∇Aᵀ / t²) with s = d ln σ / d ln t
System::Integrand airy_integrand(const Body& body, double blend) {
  return [&body, blend, unit = compliance_unit(body)](Points& p) {
    const auto& [x, y] = p.gradients[0];
    auto& [t2, sigma, s] = p.scratch;
    evaluate_law(body.law(p.surface), p.gradients[0], p);
    if (blend < 1) {
      const double initial = body.law(p.surface).compliance(0);
      sigma = initial * (blend * (sigma / initial).log()).exp();
      s *= blend;
    }
    sigma *= 1 / unit;
    p.flux.x = sigma * x;
    p.flux.y = sigma * y;
    if (!p.wants_tangent) return;
    s /= t2;
    p.tangent_xx = sigma + s * x * p.flux.x;
    p.tangent_xy = s * x * p.flux.y;
    p.tangent_yy = sigma + s * y * p.flux.y;
  };
}

// f = C (∇u − 2σT), and C = (I − s/(1 + s) T Tᵀ / t²) / σ. The clamps keep C well enough conditioned; any positive
// weight gives a valid projection.
System::Integrand displacement_integrand(const Body& body) {
  return [&body, unit = compliance_unit(body)](Points& p) {
    const auto& [ax, ay] = p.gradients[1];  // T = (ay, −ax)
    auto& [t2, sigma, s] = p.scratch;
    evaluate_law(body.law(p.surface), p.gradients[1], p);
    auto& [mismatch_x, mismatch_y] = p.gradients[0];
    mismatch_x -= 2 * sigma * ay;
    mismatch_y += 2 * sigma * ax;
    sigma = (unit / sigma).max(1e-8).min(1e4);
    s = s.max(1e-4 - 1);
    s = -sigma * s / ((1 + s) * t2);
    p.tangent_xx = sigma + s * ay * ay;
    p.tangent_xy = -s * ax * ay;
    p.tangent_yy = sigma + s * ax * ax;
    p.flux.x = p.tangent_xx * mismatch_x + p.tangent_xy * mismatch_y;
    p.flux.y = p.tangent_xy * mismatch_x + p.tangent_yy * mismatch_y;
  };
}

}  // namespace notchkit
