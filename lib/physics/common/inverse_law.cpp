#include <notchkit/physics/common/inverse_law.hpp>

#include <notchkit/base/eigen.hpp>

#include <utility>

namespace notchkit {
namespace {

constexpr double flattest_tangent = 1e-8;  // of the secant; the stress then has eight digits fewer than the strain
constexpr double longest_step = 3;         // of ln t
constexpr double last_step = 1e-7;         // the error after it is its square
constexpr int most_steps = 100;
constexpr int patient_steps = 8;  // after them every other step halves the bracket, as at the knee of a table
constexpr double tiny_strain = 1e-100;

/// The size of the strain that the shear law answers: its deviator, or in plane stress that within the plane.
double distortion_of(const Tensor& strain, bool is_plane_stress) {
  return std::sqrt(is_plane_stress ? square((strain.xx - strain.yy) / 2) + square(strain.xy) : strain.shear_squared()) +
         tiny_strain;
}

}  // namespace

struct InverseLaw::Arrays {
  Eigen::ArrayXd log_t;
  Eigen::ArrayXd compliance;
  Eigen::ArrayXd softening;
  Eigen::ArrayXd dilatation;      // the strain's trace; in plane stress 3/2 of that in the plane
  Eigen::ArrayXd trace;           // of the stress; in plane stress it depends on t
  Eigen::ArrayXd bulk_tangent;    // d tr E / d tr T
  Eigen::ArrayXd bulk_hardening;  // ln of the trace over that of the linear bulk law
};

InverseLaw::InverseLaw(const Material& material, bool is_plane_stress, double blend)
    : material_(&material),
      is_plane_stress_(is_plane_stress),
      blend_(blend),
      initial_compliance_(material.shear().compliance(0)) {
  const Law& law = material.shear();
  if (law.strain_limit() == infinity) return;
  // Any stress near that tangent will do.
  const double flattest = std::pow(flattest_tangent, std::exchange(blend_, 1));
  const auto is_steep = [&](double t) { return 1 + law.response(t).softening <= flattest; };
  steep_stress_ = law.strain_limit() / initial_compliance_ / 2;
  for (const double stride : {16.0, 1.5, 1.05}) {
    while (!is_steep(steep_stress_ * stride) && steep_stress_ < 1e100) steep_stress_ *= stride;
  }
}

void InverseLaw::evaluate(Arrays& arrays) const {
  const auto size = static_cast<std::size_t>(arrays.log_t.size());
  const Eigen::ArrayXd t2 = (2 * arrays.log_t.min(std::log(steep_stress_))).exp();
  material_->shear().evaluate({t2.data(), size}, {arrays.compliance.data(), size}, {arrays.softening.data(), size});
  if (blend_ < 1) {
    arrays.compliance = initial_compliance_ * (blend_ * (arrays.compliance / initial_compliance_).log()).exp();
    arrays.softening *= blend_;
  }
  if (steep_stress_ == infinity) return;
  const Eigen::ArrayXd share = (std::log(steep_stress_) - arrays.log_t).min(0).exp();  // of t that is on the law itself
  const Eigen::ArrayXd tangent = arrays.compliance * (1 + arrays.softening);
  arrays.compliance = share * arrays.compliance + (1 - share) * tangent;
  arrays.softening = tangent / arrays.compliance - 1;
}

// tr T (c₁ + k) = the dilatation, with k = c/2 in plane stress and else 0; by Newton's method on ln tr T.
void InverseLaw::find_traces(Arrays& arrays) const {
  const std::optional<BulkLaw>& bulk = material_->bulk();
  if (!bulk) return;
  const double initial = 1 / (3 * bulk->modulus);
  const auto series = (is_plane_stress_ ? 0.5 : 0) * arrays.compliance;
  arrays.trace = arrays.dilatation / (initial + series);
  if (bulk->is_linear()) return;
  Eigen::ArrayXd x;
  Eigen::ArrayXd own;
  Eigen::ArrayXd change;
  for (int step = 0; step < most_steps; ++step) {
    const Eigen::ArrayXd ratio = arrays.bulk_hardening.exp();
    x = (ratio * arrays.trace / bulk->tau).square();
    own = initial * ((bulk->s / 2 - 1) * (1 + x).log()).exp();
    arrays.bulk_tangent = own * (1 + (bulk->s - 2) * x / (1 + x));
    change = -(ratio * (own + series) / (initial + series)).log() * (own + series) / (arrays.bulk_tangent + series);
    arrays.bulk_hardening += change.min(longest_step).max(-longest_step);
    if (!(change.abs() > last_step).any()) break;
  }
  arrays.trace *= arrays.bulk_hardening.exp();
}

// Newton's method on ln t − ½ ln(d²/c² + (tr T)²/12) against ln t, kept inside a bracket. The second term is for plane
// stress alone.
void InverseLaw::solve(std::span<const Tensor> strains, Arrays& arrays) const {
  const Eigen::Index n = count(strains);
  Eigen::ArrayXd distortion(n);
  for (Eigen::Index i = 0; i < n; ++i) distortion[i] = distortion_of(strains[i], is_plane_stress_);
  Eigen::ArrayXd t2(n);
  Eigen::ArrayXd sensitivity = Eigen::ArrayXd::Ones(n);  // −d ln t / d ln c
  const auto update = [&] {
    t2 = (distortion / arrays.compliance).square();
    if (!is_plane_stress_) return;
    find_traces(arrays);
    const auto mean_part = arrays.trace.square() / 12;
    sensitivity =
        (t2 + mean_part * arrays.compliance / (arrays.compliance + 2 * arrays.bulk_tangent)) / (t2 + mean_part);
    t2 += mean_part;
  };
  update();
  arrays.log_t = t2.log() / 2;
  Eigen::ArrayXd low = Eigen::ArrayXd::Constant(n, -infinity);
  Eigen::ArrayXd high = -low;
  Eigen::ArrayXd change(n);
  for (int step = 0; step < most_steps; ++step) {
    evaluate(arrays);
    update();
    change =
        ((t2.log() / 2 - arrays.log_t) / (1 + arrays.softening * sensitivity)).min(longest_step).max(-longest_step);
    if (!(change.abs() > last_step).any()) break;
    const bool may_cycle = step > patient_steps && step % 2 == 0;
    // Without branches, so that it is vectorised.
    for (Eigen::Index i = 0; i < n; ++i) {
      const double here = arrays.log_t[i];
      const double below = low[i] = change[i] > 0 ? here : low[i];
      const double above = high[i] = change[i] > 0 ? high[i] : here;
      const double next = here + change[i];
      const double room = std::min(next - below, above - next);
      const double kept = room > 0 && !(may_cycle && above - below < infinity) ? next : (below + above) / 2;
      arrays.log_t[i] = std::abs(change[i]) > last_step ? kept : next;
    }
  }
  arrays.compliance *= 1 + arrays.softening * change;
}

void InverseLaw::operator()(std::span<const Tensor> strains, std::span<Elastic> results) const {
  const int n = count(strains);
  const std::optional<BulkLaw>& bulk = material_->bulk();
  const auto zeros = Eigen::ArrayXd::Zero(n);
  Arrays arrays{{}, zeros + initial_compliance_, zeros, zeros, zeros, zeros + (bulk ? 1 / (3 * bulk->modulus) : 0), {}};
  if (bulk && !bulk->is_linear()) arrays.bulk_hardening = zeros;
  for (int i = 0; i < n; ++i)
    arrays.dilatation[i] = is_plane_stress_ ? 1.5 * (strains[i].xx + strains[i].yy) : strains[i].trace();
  if (!material_->shear().is_linear()) solve(strains, arrays);
  find_traces(arrays);
  for (int i = 0; i < n; ++i) {
    const Tensor& strain = strains[i];
    const double trace = arrays.trace[i];
    Elastic& out = results[i];
    out.shear = 1 / arrays.compliance[i];
    if (is_plane_stress_) {
      const double half_difference = out.shear * (strain.xx - strain.yy) / 2;
      out.stress = {trace / 2 + half_difference, trace / 2 - half_difference, 0, out.shear * strain.xy};
    } else {
      out.stress = out.shear * strain.deviator() + Tensor::isotropic(trace / 3);
    }
    out.lame = bulk ? (1 / arrays.bulk_tangent[i] - out.shear) / 3 : 0;
    const double softening = arrays.softening[i];
    const double t2 = softening == 0 ? 0 : out.stress.shear_squared();
    out.drop = t2 > 0 ? out.shear * softening / ((1 + softening) * 2 * t2) : 0;
  }
}

}  // namespace notchkit
