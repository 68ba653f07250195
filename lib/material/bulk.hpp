#pragma once

#include <notchkit/material/material.hpp>

#include <optional>

namespace notchkit {

/// The change of volume: tr E = σ1(|tr T|) tr T.
struct BulkLaw {
  double modulus;                         // K = 1/3σ1(0)
  std::shared_ptr<const Law> curve = {};  // σ1, as a Law of |tr T|; null if it is constant

  /// σ1 and d ln σ1 / d ln p at a trace of the stress, of either sign.
  [[nodiscard]] Response response(double trace) const;
  /// ⅓ ∫₀ᵖ σ1(p) p dp
  [[nodiscard]] double complementary_energy(double trace) const;
  [[nodiscard]] bool is_linear() const { return curve == nullptr; }
};

/// From the spec's formulas, from its parameter `nu`, or from `bulk_K` with perhaps `bulk_tau` and `bulk_s` or
/// `bulk_a`; nothing if it has none of them. Of a coupled law it is the response to a hydrostatic pull.
std::optional<BulkLaw> bulk_law(const LawSpec& spec);

/// Gives a spec a linear bulk law, unless it has a bulk law already.
LawSpec with_poisson_ratio(LawSpec spec, double nu);

/// The tangent at zero stress, in shear and bulk.
LawSpec linearised(const LawSpec& spec);

/// The shear stress t = mises/√3 up to which the model was fitted or measured, else infinity.
double fitted_limit(const LawSpec& spec);

}  // namespace notchkit
