#include <notchkit/base/eigen.hpp>
#include <notchkit/material/material.hpp>

namespace notchkit {
namespace {

class StrainLimitingLaw : public Law {
 public:
  explicit StrainLimitingLaw(const LawSpec& spec) : mu_(spec["mu"]), tau_(spec["tau"]), a_(spec["a"]) {}

  // σ = (1 + x)^(−1/a) / 2μ, with x = (√2 t/τ)^a
  void evaluate(std::span<const double> t2, std::span<double> compliance, std::span<double> softening) const override {
    auto x = as_array(softening);
    x = (a_ / 2 * (2 / square(tau_) * as_const_array(t2)).log()).exp();
    as_array(compliance) = (-1 / a_ * (1 + x).log()).exp() * (0.5 / mu_);
    as_array(softening) = -x / (1 + x);
  }
  [[nodiscard]] double strain_limit() const override { return tau_ / (2 * std::numbers::sqrt2 * mu_); }

 private:
  double mu_;
  double tau_;
  double a_;
};

}  // namespace

LawType strain_limiting_law() {
  return {
      "strain-limiting", {{"mu", Dimension::stress}, {"tau", Dimension::stress}, {"a"}}, construct<StrainLimitingLaw>};
}

}  // namespace notchkit
