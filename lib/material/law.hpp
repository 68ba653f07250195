#pragma once

#include <notchkit/base/vec2.hpp>

#include <span>
#include <string>

namespace notchkit {

/// A law at one stress magnitude t.
struct Response {
  double compliance = 0;  // σ(t)
  double softening = 0;   // d ln σ / d ln t, above −1 for every monotone law
};

/// Where a typed law stops being finite, rising or convex.
struct Flaw {
  double stress = infinity;  // the law holds below it, and is continued in some other way above
  std::string message = {};
};

/// An isotropic law e = σ(|T|) T, with e half the engineering shear strain.
class Law {
 public:
  virtual ~Law() = default;

  /// The Response at many squared stresses; a whole block at once lets the formula vectorise.
  virtual void evaluate(std::span<const double> t2, std::span<double> compliance,
                        std::span<double> softening) const = 0;

  /// W*(t) = 2 ∫₀ᵗ σ(s) s ds; by quadrature unless a law has a closed form.
  [[nodiscard]] virtual double complementary_energy(double t) const;
  [[nodiscard]] virtual bool is_linear() const { return false; }
  /// False if its curvature jumps at some stresses, so that a higher order of elements gains less.
  [[nodiscard]] virtual bool is_smooth() const { return true; }
  /// The least strain that no stress reaches.
  [[nodiscard]] virtual double strain_limit() const { return infinity; }
  /// The stress above which the law is an extrapolation of data.
  [[nodiscard]] virtual double data_limit() const { return infinity; }
  [[nodiscard]] virtual Flaw flaw() const { return {}; }

  [[nodiscard]] Response response(double t) const;
  [[nodiscard]] double compliance(double t) const { return response(t).compliance; }
  [[nodiscard]] Vec2 strain(Vec2 stress) const { return compliance(norm(stress)) * stress; }
  /// The strain energy density W = T·∇u − W* at stress t.
  [[nodiscard]] double strain_energy(double t) const { return 2 * compliance(t) * t * t - complementary_energy(t); }
  /// The t with σ(t) t = strain; infinite from the strain limit on. `guess` only saves time.
  [[nodiscard]] double stress_at(double strain, double guess = 0) const;
};

}  // namespace notchkit
