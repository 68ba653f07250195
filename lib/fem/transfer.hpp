#pragma once

#include <notchkit/fem/space.hpp>

namespace notchkit {

/// Interpolates fields onto a space on the same body, whose cell c overlaps cell parents[c] of the first one.
std::vector<Values> transfer(const Space& from, const std::vector<const Values*>& fields, const Space& to,
                             const std::vector<int>& parents);

/// Interpolates fields onto another order on the same mesh.
std::vector<Values> change_order(const Space& from, const std::vector<const Values*>& fields, const Space& to);

}  // namespace notchkit
