#include <notchkit/physics/common/inverse_law.hpp>

#include <notchkit/material/coupled_law.hpp>
#include <notchkit/physics/common/coupled_inverse.hpp>
#include <notchkit/physics/common/rising_roots.hpp>

namespace notchkit {
namespace {

// Of the compliance at zero stress. A flatter one would leave the matrix at a crack too ill-conditioned to factorise.
constexpr double flattest_tangent = 1e-8;
constexpr double tiny_strain = 1e-100;

/// The size of the strain that the shear law answers: its deviator, or in plane stress that within the plane.
double distortion_of(const Tensor& strain, bool is_plane_stress) {
  return std::sqrt(is_plane_stress ? square((strain.xx - strain.yy) / 2) + square(strain.xy) : strain.shear_squared()) +
         tiny_strain;
}

/// The trace of the strain; in plane stress 3/2 of that in the plane.
double dilatation_of(const Tensor& strain, bool is_plane_stress) {
  return is_plane_stress ? 1.5 * (strain.xx + strain.yy) : strain.trace();
}

/// Any stress near that at which a limiting law's tangent has fallen to its share of the initial one.
double steep_stress_of(const Law& law, double blend) {
  if (law.strain_limit() == infinity) return infinity;
  const double flattest = std::pow(flattest_tangent, blend) * law.compliance(0);
  const auto tangent = [&](double t) {
    const Response at = law.response(t);
    return at.compliance * (1 + at.softening);
  };
  double stress = law.strain_limit() / law.compliance(0) / 2;
  for (const double stride : {16.0, 1.5, 1.05}) {
    while (tangent(stress * stride) > flattest && stress < 1e100) stress *= stride;
  }
  return stress;
}

/// A law along its tangent from the stress `steep` on, or else blended with the linear one.
void evaluate_continued(const Law& law, double steep, double blend, const Eigen::ArrayXd& log_t,
                        Eigen::ArrayXd& compliance, Eigen::ArrayXd& softening) {
  const auto size = static_cast<std::size_t>(log_t.size());
  const Eigen::ArrayXd t2 = (2 * log_t.min(std::log(steep))).exp();
  law.evaluate({t2.data(), size}, {compliance.data(), size}, {softening.data(), size});
  if (steep < infinity) {
    const Eigen::ArrayXd share = (std::log(steep) - log_t).min(0).exp();  // of t that is on the law itself
    const Eigen::ArrayXd tangent = compliance * (1 + softening);
    compliance = share * compliance + (1 - share) * tangent;
    softening = tangent / compliance - 1;
  } else if (blend < 1) {
    const double initial = law.compliance(0);
    compliance = initial * (blend * (compliance / initial).log()).exp();
    softening *= blend;
  }
}

}  // namespace

struct InverseLaw::Arrays {
  Eigen::ArrayXd compliance;
  Eigen::ArrayXd softening;
  Eigen::ArrayXd dilatation;
  Eigen::ArrayXd trace;         // of the stress; in plane stress it depends on t
  Eigen::ArrayXd bulk_tangent;  // d tr E / d tr T
  Eigen::ArrayXd log_trace;     // the last that was found, as a start for the next
};

InverseLaw::InverseLaw(const Material& material, bool is_plane_stress, double blend)
    : material_(&material),
      is_plane_stress_(is_plane_stress),
      blend_(blend),
      initial_compliance_(material.shear().compliance(0)) {
  if (const CoupledLaw* coupled = material.coupled()) {
    const double size = coupled->flattening(std::pow(flattest_tangent, blend)).stress;
    steep_ = {size / 2, size * std::sqrt(1.5)};
    return;
  }
  const std::optional<BulkLaw>& bulk = material.bulk();
  steep_.shear = steep_stress_of(material.shear(), blend);
  if (bulk && !bulk->is_linear()) steep_.trace = steep_stress_of(*bulk->curve, blend);
}

// tr T (c₁ + k) = the dilatation, with k = c/2 in plane stress and else 0; by Newton's method on ln |tr T|.
void InverseLaw::find_traces(Arrays& arrays) const {
  const std::optional<BulkLaw>& bulk = material_->bulk();
  if (!bulk) return;
  const auto series = (is_plane_stress_ ? 0.5 : 0) * arrays.compliance;
  arrays.trace = arrays.dilatation / (1 / (3 * bulk->modulus) + series);
  if (bulk->is_linear()) return;
  if (arrays.log_trace.size() == 0) arrays.log_trace = (arrays.trace.abs() + tiny_strain).log();
  const Eigen::ArrayXd target = (arrays.dilatation.abs() + tiny_strain).log();
  Eigen::ArrayXd own(target.size());
  Eigen::ArrayXd softening(target.size());
  Eigen::ArrayXd change;
  find_rising_roots(arrays.log_trace, change, [&] {
    evaluate_continued(*bulk->curve, steep_.trace, blend_, arrays.log_trace, own, softening);
    arrays.bulk_tangent = own * (1 + softening);
    change = (target - arrays.log_trace - (own + series).log()) * (own + series) / (arrays.bulk_tangent + series);
  });
  arrays.trace = arrays.dilatation / (own * (1 + softening * change) + series);
}

// Newton's method on ln t − ½ ln(d²/c² + (tr T)²/12) against ln t. The second term is for plane stress alone.
void InverseLaw::solve(std::span<const Tensor> strains, Arrays& arrays, std::vector<float>* starts) const {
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
  // A start is the last compliance over the initial one, and the first of Newton's steps from the last root.
  const bool has_starts = starts != nullptr && !starts->empty();
  if (starts != nullptr) starts->resize(3 * n);
  const auto kept = [&](Eigen::Index column) { return Eigen::ArrayXf::Map(starts->data() + column * n, n); };
  if (has_starts) arrays.compliance *= kept(0).cast<double>();
  update();
  Eigen::ArrayXd log_t = t2.log() / 2;
  if (has_starts) log_t += (kept(1).cast<double>() - log_t).min(3).max(-3) * kept(2).cast<double>().max(-1);
  Eigen::ArrayXd change;
  find_rising_roots(log_t, change, [&] {
    evaluate_continued(material_->shear(), steep_.shear, blend_, log_t, arrays.compliance, arrays.softening);
    update();
    change = (t2.log() / 2 - log_t) / (1 + arrays.softening * sensitivity);
  });
  arrays.compliance *= 1 + arrays.softening * change;
  if (starts == nullptr) return;
  kept(0) = (arrays.compliance / initial_compliance_).cast<float>();
  kept(1) = (log_t + change).cast<float>();
  kept(2) = (1 - 1 / (1 + arrays.softening * sensitivity)).cast<float>();
  if (!Eigen::ArrayXf::Map(starts->data(), 3 * n).allFinite()) starts->clear();
}

void InverseLaw::operator()(std::span<const Tensor> strains, std::span<Elastic> results,
                            std::vector<float>* starts) const {
  const int n = count(strains);
  const std::optional<BulkLaw>& bulk = material_->bulk();
  const auto zeros = Eigen::ArrayXd::Zero(n);
  Arrays arrays{zeros + initial_compliance_, zeros, zeros, zeros, zeros + (bulk ? 1 / (3 * bulk->modulus) : 0), {}};
  for (int i = 0; i < n; ++i) arrays.dilatation[i] = dilatation_of(strains[i], is_plane_stress_);
  std::vector<CoupledResponse> coupled;
  if (material_->coupled() != nullptr) {
    Eigen::ArrayXd distortion(n);
    for (int i = 0; i < n; ++i) distortion[i] = distortion_of(strains[i], is_plane_stress_);
    coupled = CoupledInverse(*material_, is_plane_stress_, blend_, std::pow(flattest_tangent, blend_))(
        distortion, arrays.dilatation, arrays.trace);
  } else {
    if (!material_->shear().is_linear()) solve(strains, arrays, starts);
    find_traces(arrays);
  }
  for (int i = 0; i < n; ++i) {
    const Tensor& strain = strains[i];
    const double trace = arrays.trace[i];
    Elastic& out = results[i];
    out.shear = 1 / (coupled.empty() ? arrays.compliance[i] : coupled[i].compliance);
    if (is_plane_stress_) {
      const double half_difference = out.shear * (strain.xx - strain.yy) / 2;
      out.stress = {trace / 2 + half_difference, trace / 2 - half_difference, 0, out.shear * strain.xy};
    } else {
      out.stress = out.shear * strain.deviator() + Tensor::isotropic(trace / 3);
    }
    if (!coupled.empty()) {
      set_coupled_tangent(coupled[i], out);
      continue;
    }
    out.lame = bulk ? (1 / arrays.bulk_tangent[i] - out.shear) / 3 : 0;
    const double softening = arrays.softening[i];
    const double t2 = softening == 0 ? 0 : out.stress.shear_squared();
    out.drop = t2 > 0 ? out.shear * softening / ((1 + softening) * 2 * t2) : 0;
  }
}

}  // namespace notchkit
