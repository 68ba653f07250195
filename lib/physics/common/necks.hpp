#pragma once

#include <notchkit/physics/common/cut.hpp>
#include <notchkit/plane/notches.hpp>

/// The sections that a handbook takes at a notch: along a normal of its hollow, within 60° of that at the hot spot.
namespace notchkit {

/// The sections that are square to the surface at both ends, so that none beside them is narrower. Where all in a range
/// are, as in a ring, it takes the one for which `carried` is largest.
std::vector<Cut> necks_of(const Cutter& cutter, const Notch& notch, const std::function<double(const Cut&)>& carried);

/// The narrowest section along a direction or against it; nothing if the notch faces another way, or the body goes on
/// narrowing steeply beyond it.
std::optional<Cut> neck_along(const Cutter& cutter, const Notch& notch, Vec2 way);

}  // namespace notchkit
