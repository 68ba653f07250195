#pragma once

#include <notchkit/element/quadrature.hpp>

namespace notchkit {

/// A rule with the symmetry of the triangle, which needs about a quarter fewer points than a collapsed one. It is empty
/// if none is tabulated for the degree.
Quadrature symmetric_rule(int degree);

}  // namespace notchkit
