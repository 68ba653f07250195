#pragma once

#include <notchkit/solving/solver.hpp>

namespace notchkit {

/// Called after each solution that is solved for.
using SolveObserver = std::function<void(const Solution&, const NewtonResult&)>;

/// Solves all the field's models in all its cases, starting from the values that it holds.
void solve_field(const Setting& setting, Field& field, const NewtonOptions& options = {},
                 const SolveObserver& observer = {});

/// Makes the end of each cycle with the higher von Mises peak its `max`, and solves what that changes.
void order_cycles(const Setting& setting, Field& field, const NewtonOptions& options);

/// The solution of one setting for body.linearised(): one that the field holds, or else a new one.
Values linear_solution(const Setting& setting, const Field& field, const Body& body);

}  // namespace notchkit
