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
};

struct MaterialFit {
  std::vector<Specimen> specimens;
  std::vector<LawFit> fits;  // the best first
  std::vector<std::string> warnings;

  [[nodiscard]] const LawFit& best() const { return fits.front(); }
  [[nodiscard]] bool is_shear() const;
  /// The highest von Mises stress of the fitted ranges.
  [[nodiscard]] double highest_mises() const;
};

/// Fits one law, or compares all formulas, over the tests of one material.
MaterialFit fit_material(const std::vector<NamedRecord>& records, const FitSettings& settings);

}  // namespace notchkit
