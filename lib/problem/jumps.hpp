#pragma once

#include <notchkit/problem/solved.hpp>

namespace notchkit {

/// Each cell's squared energy error, as far as the jumps of the stress between cells and its misfit to the loads show.
std::vector<double> stress_jumps(const Solved& solved);

}  // namespace notchkit
