#include <notchkit/base/eigen.hpp>
#include <notchkit/material/material.hpp>

namespace notchkit {
namespace {

class PowerLaw : public Law {
 public:
  explicit PowerLaw(const LawSpec& spec) : mu_(spec["mu"]), k_(3 / square(spec["tau0"])), q_(spec["q"]) {}

  // σ = (1 + k t²)^((q−2)/2) / 2μ, with k = 3/τ0²
  void evaluate(std::span<const double> t2, std::span<double> compliance, std::span<double> softening) const override {
    const auto x = k_ * as_const_array(t2);
    as_array(compliance) = ((q_ / 2 - 1) * (1 + x).log()).exp() * (0.5 / mu_);
    as_array(softening) = (q_ - 2) * x / (1 + x);
  }
  // W* = ((1 + k t²)^(q/2) − 1) / μkq
  [[nodiscard]] double complementary_energy(double t) const override {
    return std::expm1(q_ / 2 * std::log1p(k_ * t * t)) / (mu_ * k_ * q_);
  }

 private:
  double mu_;
  double k_;
  double q_;
};

}  // namespace

LawType power_law() {
  return {"power",
          {{"mu", Dimension::stress}, {"tau0", Dimension::stress}, {"q", Dimension::none, 1}},
          construct<PowerLaw>};
}

}  // namespace notchkit
