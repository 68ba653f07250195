#pragma once

#include <notchkit/problem/problem.hpp>

#include <cstdint>

namespace notchkit {

/// The ways in which a shaft deforms. In a linear material each has its own loads and its own solution.
enum class ShaftMode : std::uint8_t { stretching, twisting, bending };

/// The loads and supports of a shaft's problem that act in one mode, as the analysis of that mode takes them.
Problem in_mode(const Problem& problem, ShaftMode mode);

/// Whether the problem or any of its cases has a load of that mode.
bool has_mode(const Problem& problem, ShaftMode mode);

}  // namespace notchkit
