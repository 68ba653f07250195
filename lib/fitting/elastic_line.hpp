#pragma once

#include <notchkit/fitting/cleaning.hpp>

namespace notchkit {

/// The plastic strain at the proof strength Rp0.2.
inline constexpr double proof_strain = 0.002;

/// strain = zero + compliance · stress, fitted between two stresses.
struct ElasticLine {
  double low = 0;
  double high = 0;
  double compliance = 0;
  double zero = 0;
  double compliance_error = 0;  // from noise alone

  [[nodiscard]] double plastic_strain(const Sample& sample) const {
    return sample.strain - zero - compliance * sample.stress;
  }
};

struct Elasticity {
  ElasticLine line;
  std::optional<double> proof_strength;  // none if the curve never gets that far from the line
  bool has_toe = false;                  // the line had to start higher than usual
  double bend = 0;                       // the share by which the slopes of its halves differ from the whole
  /// Otherwise the rows are too few to show them, and they only give the fit its scales.
  bool is_line_measured = true;
  bool is_proof_measured = true;

  /// E or G, and Rp0.2, as they are reported: NaN unless the rows show them.
  [[nodiscard]] double measured_modulus() const { return is_line_measured ? 1 / line.compliance : not_a_number; }
  [[nodiscard]] double measured_proof_strength() const {
    return is_proof_measured ? proof_strength.value_or(not_a_number) : not_a_number;
  }
};

/// The slope of the elastic part, and the stress where the curve meets its parallel at 0.2 % (ISO 6892-1). If the
/// material may stiffen, only a curve that yields has a long toe.
Elasticity find_elasticity(const LoadingCurve& curve, const std::vector<Sample>& samples, bool may_stiffen);

}  // namespace notchkit
