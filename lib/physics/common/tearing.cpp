#include <notchkit/physics/common/tearing.hpp>

#include <notchkit/fem/disc.hpp>
#include <notchkit/plane/wedge.hpp>

namespace notchkit {

// With s = r/R round a shaft whose tip has the radius R, and else 1, the displacement v from the tip's has
// div(s³ ∇v) = −s² f/μ. With w = ρ^(−λ) sin λφ, Green's identity gives its term a ρ^λ sin λφ from
// a π = −∫ (s³ w ∇v − v ∇w)·∇q + q (s³ − 1) ∇v·∇w − q w s² f/μ.
Fracture with_tearing(const Solved& solved, const Wedge& wedge, double radius, const Kinematics& kinematics, double j) {
  Fracture result{j};
  const Material& material = solved.material(wedge.after.cell());
  if (solved.corners().sharp_tip() == nullptr || !material.shear().is_linear()) return result;
  const double lambda = result.exponent[2] = pi / wedge.whole_angle();
  const Cutoff cutoff{radius};
  const BodyForce body_force(solved.setting());
  const double lever = kinematics.lever(wedge.tip);
  const double at_tip = solved.values()[solved.space().side_node(wedge.after, 0)];
  double sum = 0;
  const auto add = [&](bool in_ring, int cell, const PointBasis& basis, double area) {
    const Vec2 offset = basis.position - wedge.tip;
    const double rho = norm(offset);
    const double phi = lambda * angle_between(wedge.ahead, offset);
    const double w = std::pow(rho, -lambda) * std::sin(phi);
    const Vec2 w_slope =
        lambda * std::pow(rho, -lambda - 2) * (std::cos(phi) * turn_left(offset) - std::sin(phi) * offset);
    const double v = lever * (basis.value(solved.values()) - at_tip);
    const Vec2 v_slope = lever * basis.gradient(solved.values());
    const double s = kinematics.lever(basis.position) / lever;
    const double k = std::pow(s, 3);
    if (in_ring) {
      sum -= area * cutoff.fall(rho) * dot(k * w * v_slope - v * w_slope, offset) / rho;
    } else {
      const double source = s * s * body_force(cell, basis.position)[2] / material.shear_modulus();
      sum += area * cutoff.value(rho) * ((k - 1) * dot(v_slope, w_slope) - w * source);
    }
  };
  integrate_ring(solved.space(), wedge.tip, radius / 2, radius, std::bind_front(add, true));
  integrate_ring(solved.space(), wedge.tip, 0, radius, std::bind_front(add, false));
  const double a = -(wedge.is_half ? 2 : 1) * sum / pi;
  // K3 has the sign of T23 ahead of the tip, or of T13 if the notch points along y.
  const bool flipped = std::abs(wedge.ahead.x) > 1e-9 ? wedge.ahead.x < 0 : wedge.ahead.y > 0;
  result.k[2] = (flipped ? -1 : 1) * std::sqrt(2 * pi) * lambda * a * material.shear_modulus();
  return result;
}

}  // namespace notchkit
