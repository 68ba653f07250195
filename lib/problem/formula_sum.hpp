#pragma once

#include <string>
#include <vector>

/// Arithmetic on the texts of normalised formulas.
namespace notchkit {

/// Σ weight · formula. Numbers are added up, and so are the weights of equal formulas.
std::string weighted_formula(const std::vector<std::pair<double, std::string>>& terms);

/// With a number in place of F.
std::string with_load(const std::string& formula, double load);

/// Whether a word that starts or ends at `index` of a formula would be part of a longer name or number there.
bool is_within_word(const std::string& formula, std::size_t index);

}  // namespace notchkit
