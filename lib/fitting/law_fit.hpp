#pragma once

#include <notchkit/fitting/estimate.hpp>
#include <notchkit/fitting/specimen.hpp>

namespace notchkit {

struct LawFit {
  Estimate estimate;
  Numbers offsets;                // each specimen's strain at zero stress
  std::vector<CurvePoint> table;  // of a table, as the test would measure it
  double rms = 0;                 // as a share of the highest stress of the range
  int parameters = 0;
  double correlation_length = 1;                      // of the residuals; near 1 if they are noise
  std::optional<double> free_modulus = std::nullopt;  // what the fit gave before its modulus was fixed

  [[nodiscard]] const LawSpec& spec() const { return estimate.spec; }
};

/// The laws with a formula, which are compared if the user names none.
inline const std::vector<std::string> formula_laws{"ramberg-osgood", "power", "strain-limiting", "linear"};

/// E, or G of shear tests, with its standard error.
struct Modulus {
  double value;
  double error;  // from noise
  bool is_shear;
  double bend = 0;  // see Elasticity
};

/// Fits a formula, given the bulk law; nothing if there are no more samples than unknowns. With a modulus, the law
/// starts along the elastic line.
std::optional<LawFit> fit_formula(const std::string& law, const std::vector<Specimen>& specimens, const Estimate& bulk,
                                  const std::optional<Modulus>& modulus = std::nullopt);

/// A user's formulas, with the values of their constants to start from, as far as they are given.
struct TypedLaw {
  LawSpec spec;
  std::vector<std::string> fixed;  // the constants that keep those values
};

/// Fits its constants, which keep their signs. The bulk law is for formulas that have none.
std::optional<LawFit> fit_typed_law(const TypedLaw& law, const std::vector<Specimen>& specimens, const Estimate& bulk);

/// Each specimen's strain at zero stress. The unknowns, in units of the knee, are for those that have rows enough.
Numbers strain_offsets(const std::vector<Specimen>& specimens, std::span<const double> unknowns);

/// A smooth, strictly rising table that starts with the elastic line.
LawFit fit_table(const std::vector<Specimen>& specimens, const Estimate& bulk);

}  // namespace notchkit
