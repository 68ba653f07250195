#include <notchkit/physics/common/williams.hpp>

#include <notchkit/fem/disc.hpp>
#include <notchkit/mesh/exact_map.hpp>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <complex>

namespace notchkit {
namespace {

/// The first root in (from, to), by a scan; `to` if there is none.
double first_root(const std::function<double(double)>& function, double from, double to) {
  constexpr int steps = 37;  // no step ends on 1/2 or 1
  for (int i = 0; i < steps; ++i) {
    const double low = std::lerp(from, to, 1.0 * i / steps);
    const double high = std::lerp(from, to, (i + 1.0) / steps);
    if (function(low) * function(high) > 0) continue;
    std::uintmax_t iterations = 100;
    return boost::math::tools::toms748_solve(function, low, high, boost::math::tools::eps_tolerance<double>(),
                                             iterations)
        .first;
  }
  return to;
}

/// (T w − S u)·n, for two fields (u, T) and (w, S)
double reciprocal_work(const WilliamsField::State& own, const WilliamsField::State& dual, Vec2 normal) {
  return dot(in_plane(own.stress.traction(normal)), dual.displacement) -
         dot(in_plane(dual.stress.traction(normal)), own.displacement);
}

/// One mode's dual field, and the intensity per unit of reciprocal work with it.
struct Extractor {
  int mode;
  WilliamsField dual;
  double intensity_per_work;
};

Extractor make_extractor(double angle, int mode, double exponent, double shear_modulus, double kappa) {
  const WilliamsField own(angle, mode, exponent, shear_modulus, kappa);
  const WilliamsField dual(angle, mode, -exponent, shear_modulus, kappa);
  const double work = boost::math::quadrature::gauss<double, 30>::integrate(
      [&](double theta) {
        return -reciprocal_work(own.at(1, theta), dual.at(1, theta), {std::cos(theta), std::sin(theta)});
      },
      -angle / 2, angle / 2);
  const Tensor ahead = own.at(1, 0).stress;
  return {mode, dual, std::sqrt(2 * pi) * (mode == 0 ? ahead.yy : ahead.xy) / work};
}

}  // namespace

// sin λω ± λ sin ω = 0. Sliding always has the root 1, a rigid turn, which is divided out.
double williams_exponent(double angle, int mode) {
  constexpr double crack_rounding = 1e-9;
  if (angle > 2 * pi - crack_rounding) return 0.5;
  if (mode == 0) return first_root([&](double l) { return std::sin(l * angle) + l * std::sin(angle); }, 0.49, 1);
  const auto deflated = [&](double l) {
    const double half = (l - 1) / 2;
    return std::cos((1 + half) * angle) * (half == 0 ? angle : std::sin(half * angle) / half) - std::sin(angle);
  };
  return first_root(deflated, 0.49, 2);
}

// κ sin² λω + λ² sin² ω = (κ + 1)² / 4
double clamped_exponent(double angle, double kappa) {
  return first_root(
      [&](double l) {
        return kappa * square(std::sin(l * angle)) + square(l * std::sin(angle)) - square(kappa + 1) / 4;
      },
      0.2, 1);
}

double kolosov_constant(const Material& material, bool is_plane_stress) {
  const double nu = material.poisson_ratio();
  return is_plane_stress ? (3 - nu) / (1 + nu) : 3 - 4 * nu;
}

WilliamsField::WilliamsField(double angle, int mode, double exponent, double shear_modulus, double kappa)
    : exponent_(exponent),
      shear_modulus_(shear_modulus),
      kappa_(kappa),
      is_sliding_(mode == 1),
      balance_((is_sliding_ ? 1 : -1) * std::cos(exponent * angle) - exponent * std::cos(angle)) {}

// With φ = a z^λ and ψ = balance · φ: 2μ (u + iv) = κφ − z φ̄′ − ψ̄, Txx + Tyy = 4 Re φ′, and
// Tyy − Txx + 2i Txy = 2 (z̄ φ″ + ψ′).
WilliamsField::State WilliamsField::at(double r, double theta) const {
  using Complex = std::complex<double>;
  const Complex z = std::polar(r, theta);
  const Complex phi =
      std::polar(std::pow(r, exponent_), exponent_ * theta) * (is_sliding_ ? Complex(0, 1) : Complex(1));
  const Complex slope = exponent_ * phi * std::conj(z) / (r * r);
  const Complex u = (kappa_ * phi - z * std::conj(slope) - balance_ * std::conj(phi)) / (2 * shear_modulus_);
  const Complex deviator = ((exponent_ - 1) * std::conj(z * z) / (r * r) + balance_) * slope;
  return {{u.real(), u.imag()},
          {2 * slope.real() - deviator.real(), 2 * slope.real() + deviator.real(), 0, deviator.imag()}};
}

// The work at the tip is ∫ (T w − S u)·∇q + q (ν (e33 − e33(tip)) tr S − f·w), less ∫ q g·w along loaded flanks. From
// u, the tip's displacement is taken off, and the stress-free shrinking that its e33 causes.
Fracture williams_intensities(const Solved& solved, const Wedge& wedge, double radius, bool is_plane_stress,
                              bool has_sources, const std::function<PlaneState(int, const PointBasis&)>& state_at) {
  constexpr double like_a_turn = 1e-3;          // an exponent this close to 1 cannot be told from the rigid turn
  constexpr double steepest_under_load = 0.95;  // nearer to 1, the load's own stress hides the mode
  const Material& material = solved.material(wedge.after.cell());
  const double nu = material.poisson_ratio();
  Fracture result;
  std::vector<Extractor> extractors;
  for (int mode = 0; mode < 2; ++mode) {
    const double exponent = williams_exponent(wedge.whole_angle(), mode);
    if (mode == 1 && (std::abs(exponent - 1) < like_a_turn || (has_sources && exponent > 1))) continue;
    if (!wedge.loaded_flanks.empty() && exponent > steepest_under_load) continue;
    result.exponent.at(mode) = exponent;
    result.k.at(mode) = 0;
    if (mode == 1 && wedge.is_half) continue;
    extractors.push_back(make_extractor(wedge.whole_angle(), mode, exponent, material.shear_modulus(),
                                        kolosov_constant(material, is_plane_stress)));
  }
  const PlaneState tip =
      state_at(wedge.after.cell(), solved.space().at(wedge.after.cell(), on_reference_side(wedge.after.k(), 0)));
  const Cutoff cutoff{radius};
  const auto to_local = [&](Vec2 v) { return Vec2{dot(wedge.ahead, v), cross(wedge.ahead, v)}; };
  const auto add = [&](bool in_ring, int cell, const PointBasis& basis, double area) {
    const Vec2 offset = to_local(basis.position - wedge.tip);
    const double r = norm(offset);
    const double weight = (wedge.is_half ? 2 : 1) * area * (in_ring ? -cutoff.fall(r) : cutoff.value(r));
    if (weight == 0) return;
    const PlaneState state = state_at(cell, basis);
    const WilliamsField::State own{to_local(state.displacement - tip.displacement) + nu * tip.strain_zz * offset,
                                   state.stress.turned({wedge.ahead.x, -wedge.ahead.y})};
    for (const Extractor& extractor : extractors) {
      const WilliamsField::State dual = extractor.dual.at(r, std::atan2(offset.y, offset.x));
      const double work = in_ring ? reciprocal_work(own, dual, offset / r)
                                  : nu * (state.strain_zz - tip.strain_zz) * dual.stress.trace() -
                                        dot(to_local(state.force), dual.displacement);
      result.k.at(extractor.mode) += weight * work * extractor.intensity_per_work;
    }
  };
  integrate_ring(solved.space(), wedge.tip, radius / 2, radius, std::bind_front(add, true));
  if (has_sources) integrate_ring(solved.space(), wedge.tip, 0, radius, std::bind_front(add, false));
  for (const Extractor& extractor : extractors) {
    integrate_flank_loads(
        solved.setting(), wedge, radius, result.exponent.at(extractor.mode),
        [&](Side side, double /*s*/, double r, Vec2 force) {
          const bool runs_outwards = is_outward(solved.mesh().edge(side), wedge.tip);
          const WilliamsField::State dual = extractor.dual.at(1, (runs_outwards ? -1 : 1) * wedge.whole_angle() / 2);
          result.k.at(extractor.mode) -= (wedge.is_half ? 2 : 1) * cutoff.value(r) *
                                         std::pow(r, -result.exponent.at(extractor.mode)) *
                                         dot(to_local(force), dual.displacement) * extractor.intensity_per_work;
        });
  }
  return result;
}

}  // namespace notchkit
