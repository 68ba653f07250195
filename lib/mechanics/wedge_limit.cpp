#include <notchkit/mechanics/wedge_limit.hpp>

#include <notchkit/base/eigen.hpp>

#include <Eigen/LU>

namespace notchkit {
namespace {

using Eigen::Vector3d;

constexpr int rough_steps = 16;
constexpr int fine_steps = 256;  // of Runge–Kutta's rule, for about nine digits
constexpr int load_stages = 8;
constexpr int most_iterations = 30;

/// Shoots from one flank for Trr and Tzz there and the constant c of compatibility, all over the size of the load.
class Shooter {
 public:
  Shooter(const Material& material, const LoadedWedge& wedge, double size, double share)
      : material_(&material),
        wedge_(&wedge),
        size_(size),
        share_(share),
        unit_strain_(material.shear().compliance(share * size) * share * size) {}

  /// Newton's method, damped. Its slope, by differences, needs no more than a rough path.
  bool solve(Vector3d& unknowns, int steps, double tolerance) const {
    constexpr double nudge = 1e-6;
    Vector3d here = misfit(unknowns, steps);
    int slope_steps = std::min(steps, rough_steps);
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      if (here.norm() < tolerance * (1 + unknowns.norm())) return true;
      const Vector3d base = slope_steps == steps ? here : misfit(unknowns, slope_steps);
      Eigen::Matrix3d slope;
      for (int k = 0; k < 3; ++k)
        slope.col(k) = (misfit(unknowns + nudge * Vector3d::Unit(k), slope_steps) - base) / nudge;
      Vector3d step = -(slope.inverse() * here);
      if (!step.allFinite()) step.setZero();
      Vector3d there = misfit(unknowns + step, steps);
      if (!(there.norm() < here.norm() / 4)) slope_steps = steps;  // the rough path misleads
      for (int halving = 0; halving < 10 && !(there.norm() < here.norm()); ++halving)
        there = misfit(unknowns + (step /= 2), steps);
      unknowns += step;
      here = there;
    }
    return false;
  }

  [[nodiscard]] std::vector<Tensor> path(const Vector3d& unknowns, int steps) const {
    const double h = wedge_->angle / steps;
    const double c = unknowns[2] * unit_strain_;
    std::vector<Tensor> stresses{share_ *
                                 Tensor{size_ * unknowns[0], wedge_->first.x, size_ * unknowns[1], wedge_->first.y}};
    for (int i = 0; i < steps; ++i) {
      const Tensor t = stresses.back();
      const Tensor k1 = rate(t, c);
      const Tensor k2 = rate(t + h / 2 * k1, c);
      const Tensor k3 = rate(t + h / 2 * k2, c);
      stresses.push_back(t + h / 6 * (k1 + 2 * k2 + 2 * k3 + rate(t + h * k3, c)));
    }
    return stresses;
  }

 private:
  // Equilibrium: Tθθ′ = −2 Trθ and Trθ′ = Tθθ − Trr. Compatibility: e_rr′ − 2 e_rθ = c, and e_zz′ = 0 or Tzz′ = 0.
  [[nodiscard]] Tensor rate(const Tensor& t, double c) const {
    Tensor change{0, -2 * t.xy, 0, t.yy - t.xx};
    const Tensor known = material_->strain_change(t, change);
    const Tensor by_rr = material_->strain_change(t, {.xx = 1});
    const double wanted = c + 2 * material_->strain(t).xy - known.xx;
    if (!wedge_->strain_zz) return change + Tensor{.xx = wanted / by_rr.xx};
    const Tensor by_zz = material_->strain_change(t, {.zz = 1});
    const Vec2 rest = Jacobian{{by_rr.xx, by_rr.zz}, {by_zz.xx, by_zz.zz}}.solve({wanted, -known.zz});
    return change + Tensor{.xx = rest.x, .zz = rest.y};
  }

  [[nodiscard]] Vector3d misfit(const Vector3d& unknowns, int steps) const {
    const std::vector<Tensor> stresses = path(unknowns, steps);
    const Tensor end = stresses.back() / share_;
    const double out_of_plane = wedge_->strain_zz
                                    ? (material_->strain(stresses[0]).zz - share_ * *wedge_->strain_zz) / unit_strain_
                                    : unknowns[1];
    return {(end.yy - wedge_->second.x) / size_, (end.xy - wedge_->second.y) / size_, out_of_plane};
  }

  const Material* material_;
  const LoadedWedge* wedge_;
  double size_;
  double share_;  // of the load
  double unit_strain_;
};

}  // namespace

std::vector<Tensor> wedge_limit(const Material& material, const LoadedWedge& wedge) {
  const double loads = norm(wedge.first) + norm(wedge.second);
  const double stretch = std::abs(wedge.strain_zz.value_or(0));
  const double size = loads + std::min(material.shear().stress_at(stretch), 2 * material.shear_modulus() * stretch);
  if (size == 0) return {Tensor{}};
  // Without tractions the stress is the same in all directions.
  const int rough = loads == 0 ? 1 : rough_steps;
  const int fine = loads == 0 ? 1 : fine_steps;
  const Material linear(linearised(material.spec()));
  Vector3d unknowns = Vector3d::Zero();
  Shooter(linear, wedge, size, 1).solve(unknowns, rough, 1e-4);
  for (int stage = 1; stage <= load_stages && !material.is_linear(); ++stage)
    Shooter(material, wedge, size, 1.0 * stage / load_stages).solve(unknowns, rough, 1e-4);
  const Shooter shooter(material, wedge, size, 1);
  return shooter.solve(unknowns, fine, 1e-10) ? shooter.path(unknowns, fine) : std::vector<Tensor>();
}

}  // namespace notchkit
