#pragma once

#include <notchkit/problem/problem.hpp>

namespace notchkit {

/// A sum of a problem's states, as their weights. A state is what stands outside the cases plus one case, and has that
/// case's name; without cases the name is empty. The other end of a ratio has the name far_end(name).
using Mix = std::map<std::string, double>;

inline std::string far_end(const std::string& name) { return name + "~"; }

/// a · first + b · second
Mix mix_of(double a, const Mix& first, double b = 0, const Mix& second = {});

/// The names of all its states.
std::vector<std::string> state_names(const Problem& problem);

/// The problem of a sum of states. Its `cases` are all the states, so that an analysis can give each the same unknowns.
Problem problem_of(const Problem& problem, const Mix& mix);

/// Whether any load stands outside the cases.
bool has_common_loads(const Problem& problem);

/// Whether its conditions, body force, spin or heat give a load, be it zero, and not only supports that hold still.
bool has_own_loads(const Problem& problem);

/// Refuses a load on a component that its boundary holds, as it would do nothing.
void refuse_idle_loads(const std::vector<Condition>& conditions);

}  // namespace notchkit
