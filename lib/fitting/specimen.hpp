#pragma once

#include <notchkit/fitting/elastic_line.hpp>

namespace notchkit {

/// A test made ready for fitting. All strains count from the zero of its elastic line.
struct Specimen {
  std::string name;
  TestKind kind = TestKind::tension;
  bool has_lateral = false;
  Elasticity elasticity;
  double strength = 0;       // Rm
  double zero_strain = 0;    // what the file gives where the strain is zero
  bool is_recorded = false;  // it has rows enough to show a toe and an offset
  Axes axes;
  std::vector<Sample> samples;  // of the range to be fitted
  std::vector<Sample> raw;      // rows of the whole test, thinned for a plot
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  /// E, or G in shear.
  [[nodiscard]] double modulus() const { return 1 / elasticity.line.compliance; }
  /// The stress that the toe is measured by.
  [[nodiscard]] double reference_stress() const {
    return std::min(elasticity.proof_strength.value_or(infinity), axes.stress);
  }
  /// The t of the law for each unit of this test's stress.
  [[nodiscard]] double shear_per_stress() const { return kind == TestKind::shear ? 1 : 1 / std::numbers::sqrt3; }
  /// Starts the range where the curve passes a stress.
  void start_at(double stress);
};

/// The share of the reference stress that is always left out, and the step by which a toe is cut further.
inline constexpr double toe_step = 0.05;

/// Cleans a test and chooses its range; `samples` is about how many means shall stand for it.
Specimen prepare_specimen(const TestRecord& record, std::optional<double> max_strain, int samples, bool may_stiffen);

}  // namespace notchkit
