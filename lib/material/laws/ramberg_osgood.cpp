#include <notchkit/base/eigen.hpp>
#include <notchkit/material/material.hpp>

namespace notchkit {
namespace {

/// In engineering shear strain: γ = t/μ + α (τ0/μ) (t/τ0)^n.
class RambergOsgoodLaw : public Law {
 public:
  explicit RambergOsgoodLaw(const LawSpec& spec)
      : mu_(spec["mu"]), tau0_(spec["tau0"]), alpha_(spec["alpha"]), n_(spec["n"]) {}

  // σ = (1 + x) / 2μ, with x = α (t/τ0)^(n−1)
  void evaluate(std::span<const double> t2, std::span<double> compliance, std::span<double> softening) const override {
    auto x = as_array(softening);
    x = alpha_ * ((n_ - 1) / 2 * (as_const_array(t2) / square(tau0_)).log()).exp();
    as_array(compliance) = (1 + x) * (0.5 / mu_);
    as_array(softening) = (n_ - 1) * x / (1 + x);
  }
  // W* = t² (½ + x/(n + 1)) / μ
  [[nodiscard]] double complementary_energy(double t) const override {
    return t * t * (0.5 + alpha_ * std::pow(t / tau0_, n_ - 1) / (n_ + 1)) / mu_;
  }

 private:
  double mu_;
  double tau0_;
  double alpha_;
  double n_;
};

}  // namespace

LawType ramberg_osgood_law() {
  return {"ramberg-osgood",
          {{"mu", Dimension::stress}, {"tau0", Dimension::stress}, {"alpha"}, {"n", Dimension::none, 1}},
          construct<RambergOsgoodLaw>};
}

}  // namespace notchkit
