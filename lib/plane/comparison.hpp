#pragma once

#include <notchkit/problem/setting.hpp>

namespace notchkit {

struct RelativeError {
  double h1 = 0;  // of the unknowns, in the full W^{1,2} norm
  double l2 = 0;
  double stress = 0;  // in L²
};

/// The errors of each of the field's solutions against the reference's solution of the same name. Fields of different
/// bodies, loads or laws are refused.
std::vector<RelativeError> relative_errors(const Analysis& analysis, const Field& field, const Field& reference);

}  // namespace notchkit
