#pragma once

#include <notchkit/fitting/law_fit.hpp>

namespace notchkit {

/// How far a law's slope may stray from the elastic line.
inline constexpr double modulus_tolerance = 0.05;

/// The mean slope of the elastic lines, of shear tests only if there are no others; nothing if none is measured.
std::optional<Modulus> measured_modulus(const std::vector<Specimen>& specimens);

/// A law's E or G at zero stress.
double initial_modulus(const LawFit& fit, const Modulus& measured);

/// The law's mean slope over the stresses of the elastic lines, as a share of theirs.
double slope_along_lines(const LawFit& fit, const std::vector<Specimen>& specimens);

/// Whether a fit starts with the measured modulus. It need not if it follows the data to within their noise, also along
/// the elastic line: that line is then a chord of a curve which bends from the start.
bool keeps_modulus(const LawFit& fit, const std::vector<Specimen>& specimens, const Modulus& measured);

/// Whether a law is steeper at the end of the range than at its start.
bool stiffens(const LawFit& fit, const Specimen& specimen);

}  // namespace notchkit
