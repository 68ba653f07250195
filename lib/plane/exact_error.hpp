#pragma once

#include <notchkit/plane/comparison.hpp>

namespace notchkit {

/// The errors of each of the field's solutions against formulas for its unknowns. What the problem leaves open, a rigid
/// motion or the constant of a stress function, is no error.
std::vector<RelativeError> exact_errors(const Analysis& analysis, const Field& field,
                                        const std::vector<std::string>& texts);

}  // namespace notchkit
