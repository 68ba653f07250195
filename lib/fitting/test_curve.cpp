#include <notchkit/fitting/test_curve.hpp>

#include <boost/math/tools/roots.hpp>

namespace notchkit {

TestCurve::TestCurve(const LawSpec& spec, const Specimen& specimen, double offset)
    : shear_(make_law(spec)),
      bulk_(specimen.kind == TestKind::shear ? std::nullopt : bulk_law(spec)),
      coupled_(specimen.kind == TestKind::shear ? nullptr : coupled_law(spec)),
      specimen_(&specimen),
      offset_(offset) {}

double TestCurve::dilatation(double stress) const {
  if (!coupled_) return bulk_ ? bulk_->response(stress).compliance * stress : 0;
  return sign() * coupled_->response(std::abs(stress) / std::numbers::sqrt3, sign() * stress).dilatation;
}

BarStrain TestCurve::strain(double stress) const {
  if (coupled_) {
    const CoupledResponse at = coupled_->response(std::abs(stress) / std::numbers::sqrt3, sign() * stress);
    return {offset_ + (2 * at.compliance * stress + sign() * at.dilatation) / 3,
            (2 * (at.compliance + at.rise) + at.bulk_tangent + 4 * sign() * stress * at.cross) / 3};
  }
  if (bulk_) {
    const BarStrain bar = bar_strain(*shear_, *bulk_, stress);
    return {offset_ + bar.strain, bar.slope};
  }
  const Response response = shear_->response(stress);
  return {offset_ + 2 * response.compliance * stress, 2 * response.compliance * (1 + response.softening)};
}

double TestCurve::misfit(const Sample& sample) const {
  constexpr int digits = 40;
  const Axes& axes = specimen_->axes;
  const double progress = axes.progress(sample);
  const auto excess = [&](double y) {
    const BarStrain here = strain(y * axes.stress);
    return std::pair(y + axes.x(here.strain) - progress, 1 + axes.x_slope(here.strain) * here.slope * axes.stress);
  };
  // The curve's x rises with y from x(offset), so the root lies between 0 and this.
  const double farthest = progress - axes.x(offset_);
  if (farthest == 0) return sample.stress / axes.stress;
  const double low = std::min(farthest, 0.0);
  const double high = std::max(farthest, 0.0);
  const double measured = sample.stress / axes.stress;
  boost::uintmax_t iterations = 100;
  return measured - boost::math::tools::newton_raphson_iterate(excess, std::clamp(measured, low, high), low, high,
                                                               digits, iterations);
}

Numbers TestCurve::residuals() const {
  Numbers result = shares_of_curve(specimen_->samples, specimen_->axes);
  for (int i = 0; i < count(result); ++i) result[i] = std::sqrt(result[i]) * misfit(specimen_->samples[i]);
  return result;
}

}  // namespace notchkit
