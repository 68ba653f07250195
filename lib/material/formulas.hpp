#pragma once

#include <notchkit/material/coupled_law.hpp>
#include <notchkit/material/material.hpp>

namespace notchkit {

/// The keys of LawSpec::formulas.
inline const std::vector<std::string> formula_keys{"sigma", "sigma1", "energy"};

/// What the formulas of a spec come to.
struct FormulaLaws {
  std::shared_ptr<const Law> shear;           // σ at p = 0
  std::shared_ptr<const Law> bulk;            // σ1 at t = 0 for p > 0; null if the formulas have none
  std::shared_ptr<const CoupledLaw> coupled;  // null if those two are the whole law
};

/// Checks and compiles them. It remembers the last few specs, so a second call costs nothing.
FormulaLaws compile_formulas(const LawSpec& spec);

inline bool has_bulk_formula(const LawSpec& spec) {
  return spec.formulas.contains("sigma1") || spec.formulas.contains("energy");
}

inline std::shared_ptr<const CoupledLaw> coupled_law(const LawSpec& spec) {
  return has_bulk_formula(spec) ? compile_formulas(spec).coupled : nullptr;
}

/// The names in the formulas other than t and p, in their order.
std::vector<std::string> constants_of(const LawSpec& spec);

}  // namespace notchkit
