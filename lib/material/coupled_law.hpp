#pragma once

#include <notchkit/material/expression.hpp>
#include <notchkit/material/law.hpp>

namespace notchkit {

/// A coupled law at one shear stress t and trace p.
struct CoupledResponse {
  double compliance = 0;    // σ
  double rise = 0;          // t ∂σ/∂t
  double cross = 0;         // ∂σ/∂p, which is ∂(tr E)/∂t / 6t
  double dilatation = 0;    // tr E
  double bulk_tangent = 0;  // ∂(tr E)/∂p
};

/// σ and tr E as nodes of a graph whose variables are t and p.
struct StrainNodes {
  Expressions::Node compliance;
  Expressions::Node dilatation;
};

/// E^d = σ(t, p) T^d and tr E = v(t, p), from one convex potential W*(t, p).
class CoupledLaw {
 public:
  /// Below `floors`, the formulas lose their digits in t and in p. It refuses formulas that have no potential.
  CoupledLaw(Expressions& graph, StrainNodes nodes, Vec2 floors);

  void evaluate(std::span<const double> t, std::span<const double> p, std::span<CoupledResponse> responses) const;
  [[nodiscard]] CoupledResponse response(double t, double p) const;
  /// W*(t, p) − W*(t, 0) = ⅓ ∫₀ᵖ v dp
  [[nodiscard]] double volume_energy(double t, double p) const;

  /// Whether σ(t) and σ1(|p|) say all.
  [[nodiscard]] bool is_separate() const { return is_separate_; }
  /// Whether W* is even in p.
  [[nodiscard]] bool is_even() const { return is_even_; }
  /// Whether pure shear changes the volume.
  [[nodiscard]] bool dilates() const { return dilates_; }
  /// Whether the strain stays bounded along some ray of stresses.
  [[nodiscard]] bool limits_strain() const { return !flattenings_.empty(); }
  /// The tangent compliance along a ray, at one |T|.
  struct Flattening {
    double stress = infinity;
    double tangent = 0;
  };
  /// Of the first such ray on which that falls to a share of its start.
  [[nodiscard]] Flattening flattening(double share) const;
  /// By |T| = √(2t² + p²/3): the least at which any direction fails.
  [[nodiscard]] const Flaw& flaw() const { return flaw_; }

 private:
  /// Also gives ∂v/∂t, if asked.
  void run(std::span<const double> t, std::span<const double> p, std::span<CoupledResponse> responses,
           std::vector<double>* shear_slopes = nullptr) const;
  void survey(Vec2 way);
  void refuse_jumps(double low_angle, double high_angle) const;
  [[nodiscard]] double least_size() const { return std::max(1e3 * std::max(floors_.x, floors_.y), 1e-15); }

  Program program_;
  Vec2 floors_;
  Flaw flaw_;
  bool is_separate_ = false;
  bool is_even_ = true;
  bool dilates_ = false;
  std::vector<std::vector<Flattening>> flattenings_;  // by ray with a bounded strain
};

}  // namespace notchkit
