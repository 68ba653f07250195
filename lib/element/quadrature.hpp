#pragma once

#include <notchkit/base/vec2.hpp>

#include <vector>

namespace notchkit {

struct LinePoint {
  double s;
  double weight;
};

/// The Gauss rule on [0, 1].
std::vector<LinePoint> gauss_rule(int points);

/// Points and positive weights on the reference triangle; the weights add up to ½.
struct Quadrature {
  std::vector<Vec2> points;
  std::vector<double> weights;

  [[nodiscard]] int size() const { return count(points); }
};

/// A rule that is exact for polynomials of the given degree.
Quadrature triangle_rule(int degree);

/// Whether that rule is the same whichever vertex comes first.
bool is_rule_symmetric(int degree);

/// For the weak form of elements of an order. Degree 2p − 2 keeps the rate of convergence; the low orders get more, as
/// their rules are cheap.
constexpr int quadrature_degree(int order) { return order == 1 || order > 4 ? 2 * order - 1 : 2 * order; }

}  // namespace notchkit
