#pragma once

#include <notchkit/fem/system.hpp>
#include "problem.hpp"

NOTCHKIT_RELEASED {
  /// Turns tractions into values of Airy's function by dA/ds = g. Each stretch between supports, and each hole, has
  /// an unknown constant, except for one per piece, which starts at A = 0.
  Constraints airy_constraints(const Space& space, const Problem& problem);
}
