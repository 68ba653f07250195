#pragma once

#include <notchkit/fem/space.hpp>

#include <functional>

namespace notchkit {

/// Calls visit(cell, basis, weight) at the points of a quadrature rule.
using QuadratureVisitor = std::function<void(int, const PointBasis&, double)>;

/// A rule for the part of the body within `radius` of `centre`, clipped at the circle to about six digits.
void integrate_disc(const Space& space, Vec2 centre, double radius, const QuadratureVisitor& visit);

/// A rule for an integrand that fades smoothly to zero at the radii `inner` and `outer`, and is zero beyond them.
void integrate_ring(const Space& space, Vec2 centre, double inner, double outer, const QuadratureVisitor& visit);

}  // namespace notchkit
