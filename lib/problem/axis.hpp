#pragma once

#include <notchkit/problem/field.hpp>

namespace notchkit {

/// For a body of revolution. Sides that miss the axis by no more than typed digits explain are put on it, and a wider
/// gap that is still too narrow for a likely bore is left. Both get a warning: any bore doubles the hoop stress.
void settle_axis(Field& field);

}  // namespace notchkit
