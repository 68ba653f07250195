#pragma once

#include <notchkit/problem/body.hpp>

namespace notchkit {

/// A convex wedge with a constant traction on each flank.
struct LoadedWedge {
  double angle = 0;
  Vec2 first;                       // Tθθ and Trθ at θ = 0
  Vec2 second;                      // and at θ = angle
  std::optional<double> strain_zz;  // nothing in plane stress
};

/// The stress that depends on θ alone, which is the limit at the apex, in polar components (rr, θθ, zz, rθ) at equal
/// steps of θ. It is empty if a rising load leads to none, which happens far past the yield point of a steep law.
std::vector<Tensor> wedge_limit(const Material& material, const LoadedWedge& wedge);

}  // namespace notchkit
