#include <notchkit/physics/common/coupled_inverse.hpp>

#include <notchkit/physics/common/rising_roots.hpp>

namespace notchkit {
namespace {

/// The gradient and Hessian of W* in (q, p).
struct CoupledSlopes {
  Vec2 strain;
  double qq;
  double qp;
  double pp;

  CoupledSlopes(const CoupledResponse& at, Vec2 stress, double k) {
    const auto [q, p] = stress;
    const double bend = at.rise / (q * q + k * p * p + 1e-300);
    strain = {2 * at.compliance * q, 2 * k * at.compliance * p + at.dilatation / 3};
    qq = 2 * (at.compliance + bend * q * q);
    qp = 2 * q * (bend * k * p + at.cross);
    pp = 2 * k * (at.compliance + (bend * k * p + 2 * at.cross) * p) + at.bulk_tangent / 3;
  }
  [[nodiscard]] double form(Vec2 a, Vec2 b) const {
    return qq * a.x * b.x + qp * (a.x * b.y + a.y * b.x) + pp * a.y * b.y;
  }
};

}  // namespace

CoupledInverse::CoupledInverse(const Material& material, bool is_plane_stress, double blend, double flattest)
    : law_(material.coupled()),
      k_(is_plane_stress ? 1.0 / 12 : 0),
      steep_(law_->flattening(flattest)),
      blend_(law_->limits_strain() ? 1 : blend),
      initial_{material.shear().compliance(0), law_->response(0, 0).bulk_tangent} {}

// The energy is blend W* + (1 − blend) σ(0) |T|²/2 + tangent (|T| − steep)₊²/2, which is convex.
std::vector<CoupledResponse> CoupledInverse::respond(const std::vector<Vec2>& stresses) const {
  std::vector<double> t(stresses.size());
  std::vector<double> p(stresses.size());
  for (int i = 0; i < count(t); ++i) {
    p[i] = stresses[i].y;
    t[i] = std::sqrt(square(stresses[i].x) + k_ * square(p[i]));
  }
  std::vector<CoupledResponse> responses(t.size());
  law_->evaluate(t, p, responses);
  for (int i = 0; i < count(t); ++i) {
    const Vec2 parts{2 * square(t[i]), square(p[i]) / 3};
    const double size = std::sqrt(parts.x + parts.y);
    const bool is_past = size > steep_.stress;
    const double added = is_past ? steep_.tangent * (1 - steep_.stress / size) : (1 - blend_) * initial_.x;
    const double growth = is_past ? steep_.tangent * steep_.stress / (size * size * size) : 0;
    CoupledResponse& at = responses[i];
    at = {blend_ * at.compliance + added, blend_ * at.rise + growth * parts.x, blend_ * at.cross + growth * p[i] / 3,
          blend_ * at.dilatation + added * p[i], blend_ * at.bulk_tangent + added + growth * parts.y};
  }
  return responses;
}

// The stress is e^ρ (n + w m), where n is the linear law's and m is square to the strain. For each w, the convex
// W* − T : E has one minimum in ρ, and that has one in w; so two nested bracketed searches cannot fail.
std::vector<CoupledResponse> CoupledInverse::operator()(const Eigen::ArrayXd& distortion,
                                                        const Eigen::ArrayXd& dilatation, Eigen::ArrayXd& trace) const {
  const int n = static_cast<int>(distortion.size());
  const Vec2 linear{2 * initial_.x, 2 * k_ * initial_.x + initial_.y / 3};
  const auto target = [&](int i) { return Vec2{2 * distortion[i], dilatation[i] / 3}; };
  const auto sideways = [&](int i) { return turn_left(target(i)) / std::sqrt(linear.x * linear.y); };
  Eigen::ArrayXd rho = Eigen::ArrayXd::Zero(n);
  Eigen::ArrayXd w = rho;
  Eigen::ArrayXd rho_change = rho;
  Eigen::ArrayXd w_change = rho;
  Eigen::ArrayXd drift = rho;  // dρ/dw
  std::vector<Vec2> stresses(n);
  std::vector<CoupledResponse> at;
  const auto evaluate = [&] {
    const Eigen::ArrayXd scale = rho.exp();
    for (int i = 0; i < n; ++i)
      stresses[i] = scale[i] * (Vec2{target(i).x / linear.x, target(i).y / linear.y} + w[i] * sideways(i));
    at = respond(stresses);
  };
  find_rising_roots(w, w_change, [&] {
    find_rising_roots(rho, rho_change, [&] {
      evaluate();
      for (int i = 0; i < n; ++i) {
        const Vec2 x = stresses[i];
        const CoupledSlopes slopes(at[i], x, k_);
        const double work = dot(x, slopes.strain);
        rho_change[i] = std::log(dot(x, target(i)) / work) * work / slopes.form(x, x);
      }
    });
    for (int i = 0; i < n; ++i) {
      const Vec2 x = stresses[i];
      const Vec2 m = std::exp(rho[i]) * sideways(i);
      const CoupledSlopes slopes(at[i], x, k_);
      drift[i] = -slopes.form(x, m) / slopes.form(x, x);
      w_change[i] = -(dot(m, slopes.strain) + slopes.form(x, m) * rho_change[i]) / slopes.form(m, m + drift[i] * x);
    }
  });
  w += w_change;
  rho += rho_change + drift * w_change;
  evaluate();
  for (int i = 0; i < n; ++i) trace[i] = stresses[i].y;
  return at;
}

// The inverse of dE^d = σ dT^d + T^d (σ_t T^d : dT / 2t + σ_p dp) and d tr E = 3σ_p T^d : dT + v_p dp.
void set_coupled_tangent(const CoupledResponse& at, Elastic& state) {
  const double t2 = state.stress.shear_squared();
  const double along = at.compliance + at.rise;
  const double determinant = along * at.bulk_tangent - 6 * t2 * square(at.cross);
  state.lame = (along / determinant - state.shear) / 3;
  state.drop = state.shear * ((t2 > 0 ? at.rise * at.bulk_tangent / (2 * t2) : 0) - 3 * square(at.cross)) / determinant;
  state.cross = -at.cross / determinant;
}

}  // namespace notchkit
