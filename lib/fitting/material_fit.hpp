#pragma once

#include <notchkit/fitting/law_fit.hpp>

namespace notchkit {

struct NamedRecord {
  std::string name;
  TestRecord record;
};

struct FitSettings {
  std::optional<std::string> law;
  std::optional<double> nu;
  std::optional<double> max_strain;
  bool has_free_modulus = false;
  std::optional<TypedLaw> typed = std::nullopt;  // for the law `formula`
};

struct MaterialFit {
  std::vector<Specimen> specimens;
  std::vector<LawFit> fits;  // the best first
  std::vector<std::string> warnings;
  bool has_free_modulus = false;

  [[nodiscard]] const LawFit& best() const { return fits.front(); }
  [[nodiscard]] bool is_shear() const;
  /// The highest von Mises stress of the fitted ranges.
  [[nodiscard]] double highest_mises() const;
};

/// A misfit above this share of the highest stress is a poor one.
inline constexpr double poor_fit = 0.015;

/// Fits one law over the tests of one material; or compares all formulas, and makes a table if none follows the data.
MaterialFit fit_material(const std::vector<NamedRecord>& records, const FitSettings& settings);

}  // namespace notchkit
