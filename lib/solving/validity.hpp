#pragma once

#include <notchkit/problem/setting.hpp>

namespace notchkit {

/// Refuses a problem that has supports and nothing that loads the body, or a formula that is not read as it was meant.
void check_loads(const Problem& problem);

/// Warns of each model whose modulus is below its own yield stress, as when a unit was left out.
void warn_of_soft_models(const Field& field);

/// Warns of strains that are not small, and of those at a law's limit, away from singular points. If the supports
/// impose more than that limit there is no solution, which is a ComputeError.
void check_strains(const Setting& setting, const Field& field);

}  // namespace notchkit
