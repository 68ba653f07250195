#pragma once

#include <notchkit/fitting/material_fit.hpp>

namespace notchkit {

/// A number that describes a fitted law; its value is NaN for a law that has no such number.
struct Constant {
  std::string name;
  bool is_stress;
  std::function<double(const LawSpec&)> of;
};

/// In the order of the summary's columns.
const std::vector<Constant>& law_constants();
Constant law_constant(const std::string& name);

/// The constants of a user's formulas, which go by their names after this prefix.
inline constexpr std::string_view typed_prefix = "constant_";
std::vector<std::string> typed_constants(const LawSpec& spec);

/// The constants that the materials file gives for a fit: those of a bar where they are exact, else those of shear.
std::vector<std::string> written_constants(const MaterialFit& material, const LawFit& fit);

/// The means over the specimens of what ISO 6892-1 defines; over the shear tests only if there are no others.
struct Properties {
  double modulus = 0;         // NaN if a test has too few elastic rows
  double proof_strength = 0;  // NaN if a test ends before it
  double strength = 0;
};
Properties mean_properties(const MaterialFit& material);

}  // namespace notchkit
