#pragma once

#include <notchkit/material/expression.hpp>
#include <notchkit/material/law_check.hpp>

namespace notchkit {

/// A typed law of one stress: σ(t) in pure shear, or σ1(p) under a hydrostatic pull.
class AxisLaw : public Law {
 public:
  /// `variable` is 0 for t and 1 for p. It refuses a law that has no finite, positive compliance at small stresses.
  AxisLaw(Expressions& graph, Expressions::Node compliance, int variable);

  void evaluate(std::span<const double> t2, std::span<double> compliance, std::span<double> softening) const override;
  [[nodiscard]] double complementary_energy(double t) const override;
  [[nodiscard]] bool is_linear() const override { return is_linear_; }
  [[nodiscard]] bool is_smooth() const override { return is_smooth_; }
  [[nodiscard]] double strain_limit() const override { return strain_limit_; }
  [[nodiscard]] Flaw flaw() const override { return flaw_; }
  /// Below this stress the compliance is taken as constant, since a formula such as (1 − exp(−t))/t loses its digits.
  [[nodiscard]] double floor() const { return floor_; }

 private:
  void run(std::span<const double> stresses, std::span<double> compliance, std::span<double> softening) const;
  [[nodiscard]] std::vector<RayPoint> along(std::span<const double> stresses) const;
  [[nodiscard]] double find_floor() const;
  [[nodiscard]] double energy_between(double low, double high) const;

  Program program_;
  int variable_;
  bool is_smooth_;
  bool is_linear_ = false;
  double floor_ = 0;
  double ceiling_ = infinity;  // the law is continued from here
  double strain_limit_ = infinity;
  Flaw flaw_;
  std::vector<double> rungs_;
  std::vector<double> energies_;  // at the rungs
};

}  // namespace notchkit
