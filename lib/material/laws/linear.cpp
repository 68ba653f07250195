#include <notchkit/material/material.hpp>

namespace notchkit {
namespace {

class LinearLaw : public Law {
 public:
  explicit LinearLaw(const LawSpec& spec) : mu_(spec["mu"]) {}

  // σ = 1 / 2μ
  void evaluate(std::span<const double> /*t2*/, std::span<double> compliance,
                std::span<double> softening) const override {
    std::ranges::fill(compliance, 1 / (2 * mu_));
    std::ranges::fill(softening, 0);
  }
  [[nodiscard]] double complementary_energy(double t) const override { return t * t / (2 * mu_); }
  [[nodiscard]] bool is_linear() const override { return true; }

 private:
  double mu_;
};

}  // namespace

LawType linear_law() { return {"linear", {{"mu", Dimension::stress}}, construct<LinearLaw>}; }

}  // namespace notchkit
