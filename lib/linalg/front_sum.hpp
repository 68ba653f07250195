#pragma once

#include <notchkit/linalg/front.hpp>

#include <array>

namespace notchkit {

/// An eliminated front, whose Schur complement goes into its parent.
struct ChildFront {
  Front front;
  const double* matrix;    // with a vector to spare after its end
  const int* parent_rows;  // by row, rising; not read for the pivots
};

/// Sets a front's matrix to the sum of its children's Schur complements.
void sum_children(const Front& front, const std::array<ChildFront, 2>& children, double* matrix);

}  // namespace notchkit
