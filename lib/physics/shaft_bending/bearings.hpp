#pragma once

#include <notchkit/problem/setting.hpp>

namespace notchkit {

/// Turns the transverse forces and the moments among a bent shaft's conditions into tractions, and its two bearings
/// into the even tractions that balance those.
void spread_sideways(const Mesh& mesh, const Problem& problem, std::vector<Condition>& conditions);

/// Moves a solution so that each bearing has no mean deflection; nothing without bearings. The space must outlive it.
std::function<void(Values&)> settling(const Setting& setting, const Space& space);

}  // namespace notchkit
