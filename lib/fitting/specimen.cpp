#include <notchkit/fitting/specimen.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>

namespace notchkit {
namespace {

/// Above this, engineering and true values differ by more than a law of small strains should ignore.
constexpr double small_strain_limit = 0.05;

/// Means that are fine enough for the elastic line and Rp0.2, before anything is known of either.
std::vector<Sample> survey(const LoadingCurve& curve) {
  constexpr double step = 1e-3;
  constexpr double knee = 0.05;
  const double end = curve.rows.back().strain;
  return averaged(curve.rows, {curve.strength, end, knee * end}, step);
}

/// 2 %, or twice the strain at Rp0.2; more for a curve that does not yield, or that has few rows so early.
double default_max_strain(const Elasticity& elasticity, const std::vector<Sample>& samples) {
  constexpr double usual = 0.02;
  constexpr int fewest_samples = 10;
  if (!elasticity.proof_strength) return small_strain_limit;
  const double at_proof = proof_strain + *elasticity.proof_strength * elasticity.line.compliance;
  const double with_enough = samples[std::min(fewest_samples, count(samples) - 1)].strain - elasticity.line.zero;
  return std::max({usual, 2 * at_proof, std::min(with_enough, small_strain_limit)});
}

/// A strain without a unit may be in per cent. It is not if the solid would then be stiffer than diamond.
void check_unitless_strain(const TestRecord& record, double modulus) {
  const double diamond = record.kind == TestKind::shear ? 500e9 : 1100e9;
  if (!record.unitless_strain || 100 * modulus > diamond) return;
  throw InputError(
      "{} has no unit: the modulus is {:.3g} GPa if it holds plain ratios, and {:.3g} GPa if per cent; "
      "give --strain-unit 1, percent or microstrain",
      *record.unitless_strain, modulus / 1e9, modulus / 1e7);
}

std::vector<std::string> doubts(const TestRecord& record, const Specimen& specimen) {
  constexpr double strong = 150e6;     // no polymer is as strong,
  constexpr double soft = 35e9;        // and no structural metal as soft
  constexpr double stiffest = 1300e9;  // above diamond
  constexpr double long_toe = 0.24;    // of Rp0.2
  const double young = specimen.modulus() * (record.kind == TestKind::shear ? 2.6 : 1);
  const std::string modulus = fmt::format("the modulus, {:.3g} GPa,", specimen.modulus() / 1e9);
  std::vector<std::string> warnings = record.warnings;
  const bool has_long_toe =
      specimen.elasticity.has_toe && specimen.elasticity.line.low > long_toe * specimen.reference_stress();
  if (!specimen.elasticity.is_line_measured) {
    warnings.emplace_back(
        "too few rows are elastic to measure the modulus and Rp0.2; the law's slope at zero stress is inferred from "
        "the others");
  }
  if (record.is_crosshead) {
    warnings.push_back(modulus +
                       " includes the machine's compliance if the travel is the crosshead's, as it seems; it is "
                       "then too low, and the strains too large");
  } else if (specimen.elasticity.is_line_measured && ((young < soft && specimen.strength > strong) || has_long_toe)) {
    warnings.push_back(modulus + " looks like the machine's compliance" +
                       (has_long_toe ? ", after so long a toe" : " at this strength") +
                       "; check the strain's sensor and unit");
  }
  if (specimen.elasticity.has_toe && !specimen.elasticity.proof_strength) {
    warnings.push_back(
        fmt::format("the stiffening below {:.3g} MPa is taken as a toe; if it is the material's, give --law power or "
                    "strain-limiting",
                    specimen.elasticity.line.low / 1e6));
  }
  if (young > stiffest) warnings.push_back(modulus + " is above that of any solid; check the units and sizes");
  if (specimen.axes.strain > 1.01 * small_strain_limit)
    warnings.push_back(fmt::format("the range reaches a strain of {:.3g} %, but the laws assume small strains",
                                   100 * specimen.axes.strain));
  return warnings;
}

/// The rows as they are, but no closer than a plot can show.
std::vector<Sample> thinned(const std::vector<Reading>& readings, double zero, const Axes& axes) {
  constexpr double resolution = 2e-3;
  constexpr int most_points = 5000;
  std::vector<Sample> rows;
  for (const Reading& reading : readings) {
    const Sample row{reading.stress, reading.strain - zero, reading.lateral};
    if (rows.empty() || std::abs(axes.x(row.strain) - axes.x(rows.back().strain)) +
                                std::abs(row.stress - rows.back().stress) / axes.stress >
                            resolution)
      rows.push_back(row);
  }
  std::vector<Sample> fewer;
  for (int i = 0; i < count(rows); i += 1 + count(rows) / most_points) fewer.push_back(rows[i]);
  return fewer;
}

void cut_at_strain(std::vector<Sample>& samples, double limit) {
  constexpr double rounding = 1e-9;
  samples.erase(
      std::ranges::find_if(samples, [&](const Sample& sample) { return sample.strain > limit * (1 + rounding); }),
      samples.end());
  if (samples.size() < 3 || samples.back().strain <= 0 || samples.back().stress <= 0)
    throw InputError("fewer than three rows lie below a strain of {:g} %; raise --max-strain", 100 * limit);
}

}  // namespace

void Specimen::start_at(double stress) {
  const auto middle = std::ranges::find_if(samples, [&](const Sample& sample) { return sample.stress > 2 * stress; });
  const auto last_below = std::find_if(std::reverse_iterator(middle), samples.rend(),
                                       [&](const Sample& sample) { return sample.stress <= stress; });
  samples.erase(samples.begin(), last_below.base());
}

Specimen prepare_specimen(const TestRecord& record, std::optional<double> max_strain, int samples, bool may_stiffen) {
  LoadingCurve curve = loading_curve(record.readings);
  std::vector<Sample> surveyed = survey(curve);
  Specimen specimen;
  specimen.kind = record.kind;
  specimen.has_lateral = record.has_lateral;
  specimen.strength = curve.strength;
  specimen.is_recorded = curve.is_recorded;
  specimen.elasticity = find_elasticity(curve, surveyed, may_stiffen);
  check_unitless_strain(record, specimen.modulus());

  const double limit = max_strain.value_or(default_max_strain(specimen.elasticity, surveyed));
  const double zero = std::exchange(specimen.elasticity.line.zero, 0);
  specimen.zero_strain = curve.first_strain + zero;
  for (Sample& row : curve.rows) row.strain -= zero;
  for (Sample& sample : surveyed) sample.strain -= zero;
  cut_at_strain(surveyed, limit);
  const double top = std::ranges::max(surveyed, {}, &Sample::stress).stress;
  specimen.axes = {top, surveyed.back().strain, std::min(top / specimen.modulus(), surveyed.back().strain)};
  specimen.samples = averaged(curve.rows, specimen.axes, 2.0 / samples);
  cut_at_strain(specimen.samples, limit);
  const double toe = specimen.elasticity.has_toe ? std::min(specimen.elasticity.line.low, top / 2) : 0;
  specimen.start_at(std::max(toe_step * specimen.reference_stress(), toe));
  if (specimen.samples.size() < 2)
    throw InputError("fewer than two rows lie in the range to be fitted; raise --max-strain");

  specimen.raw = thinned(record.readings, specimen.zero_strain, specimen.axes);
  specimen.notes = record.notes;
  if (!curve.notes.empty()) specimen.notes.push_back("rows left out: " + join(curve.notes, ", "));
  specimen.warnings = doubts(record, specimen);
  return specimen;
}

}  // namespace notchkit
