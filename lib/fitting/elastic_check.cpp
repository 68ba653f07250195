#include <notchkit/fitting/elastic_check.hpp>

#include <notchkit/fitting/constants.hpp>
#include <notchkit/fitting/test_curve.hpp>

namespace notchkit {

std::optional<Modulus> measured_modulus(const std::vector<Specimen>& specimens) {
  const auto is_shear = [](const Specimen& specimen) { return specimen.kind == TestKind::shear; };
  Modulus sum{0, 0, std::ranges::all_of(specimens, is_shear)};
  int tests = 0;
  for (const Specimen& specimen : specimens) {
    if (is_shear(specimen) != sum.is_shear || !specimen.elasticity.is_line_measured) continue;
    sum.value += specimen.modulus();
    sum.error = std::hypot(sum.error, specimen.elasticity.line.compliance_error * square(specimen.modulus()));
    sum.bend += specimen.elasticity.bend;
    ++tests;
  }
  if (tests == 0) return std::nullopt;
  return Modulus{sum.value / tests, sum.error / tests, sum.is_shear, sum.bend / tests};
}

double initial_modulus(const LawFit& fit, const Modulus& measured) {
  return law_constant(measured.is_shear ? "mu" : "E_law").of(fit.spec());
}

double slope_along_lines(const LawFit& fit, const std::vector<Specimen>& specimens) {
  constexpr int points = 20;
  double sum = 0;
  int lines = 0;
  for (const Specimen& specimen : specimens) {
    if (!specimen.elasticity.is_line_measured) continue;
    const ElasticLine& line = specimen.elasticity.line;
    const TestCurve curve(fit.spec(), specimen);
    double moment = 0;
    double squares = 0;
    for (int i = 0; i < points; ++i) {
      const double arm = ((i + 0.5) / points - 0.5) * (line.high - line.low);
      moment += arm * curve.strain((line.low + line.high) / 2 + arm).strain;
      squares += square(arm);
    }
    sum += line.compliance * squares / moment;
    ++lines;
  }
  return lines > 0 ? sum / lines : 1;
}

bool keeps_modulus(const LawFit& fit, const std::vector<Specimen>& specimens, const Modulus& measured) {
  constexpr double exact = 3e-4;       // a misfit that rounding and averaging explain
  constexpr double most_noise = 5e-3;  // above this, noise may hide a misfit
  constexpr double like_noise = 5;     // a correlation length
  constexpr double same_chord = 0.02;
  constexpr double farthest = 2.5;  // a factor; beyond it, nothing was measured near the start
  const double ratio = initial_modulus(fit, measured) / measured.value;
  if (std::abs(ratio - 1) <= modulus_tolerance) return true;
  const bool is_within_noise = fit.rms < exact || (fit.rms < most_noise && fit.correlation_length < like_noise &&
                                                   std::ranges::all_of(specimens, &Specimen::is_recorded));
  return is_within_noise && ratio < farthest && ratio > 1 / farthest &&
         std::abs(slope_along_lines(fit, specimens) - 1) <
             std::min(same_chord + 3 * measured.error / measured.value, modulus_tolerance);
}

bool stiffens(const LawFit& fit, const Specimen& specimen) {
  const TestCurve curve(fit.spec(), specimen);
  return curve.strain(specimen.axes.stress).slope < (1 - 1e-6) * curve.strain(0).slope;
}

}  // namespace notchkit
