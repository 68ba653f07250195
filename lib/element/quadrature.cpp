#include <notchkit/element/quadrature.hpp>

#include <notchkit/element/symmetric_rules.hpp>

#include <boost/math/special_functions/jacobi.hpp>

namespace notchkit {
namespace {

/// The Gauss–Jacobi rule on [0, 1] for the weight (1 − s)^alpha, alpha 0 or 1.
std::vector<LinePoint> gauss_jacobi(int points, double alpha) {
  const auto n = static_cast<unsigned>(points);
  std::vector<LinePoint> rule;
  for (int i = points; i > 0; --i) {
    double x = std::cos(pi * (i - 0.25 + alpha / 2) / (points + 0.5 + alpha / 2));  // close to the root
    for (int newton = 0; newton < 6; ++newton) {
      x -= boost::math::jacobi(n, alpha, 0.0, x) / boost::math::jacobi_prime(n, alpha, 0.0, x);
    }
    rule.push_back({(1 + x) / 2, 1 / ((1 - x * x) * square(boost::math::jacobi_prime(n, alpha, 0.0, x)))});
  }
  return rule;
}

/// The symmetric six-point rule of degree 4, in closed form.
Quadrature six_point_rule() {
  Quadrature rule;
  const double root = std::sqrt(10.0);
  for (const double sign : {1.0, -1.0}) {
    const double a = (8 - root + sign * std::sqrt(38 - 44 * std::sqrt(0.4))) / 18;
    rule.points.insert(rule.points.end(), {{a, a}, {a, 1 - 2 * a}, {1 - 2 * a, a}});
    rule.weights.insert(rule.weights.end(), 3, (620 + sign * std::sqrt(213125 - 53320 * root)) / 7440);
  }
  return rule;
}

}  // namespace

std::vector<LinePoint> gauss_rule(int points) { return gauss_jacobi(points, 0); }

Quadrature triangle_rule(int degree) {
  if (degree == 4) return six_point_rule();
  if (Quadrature rule = symmetric_rule(degree); rule.size() > 0) return rule;
  // The square collapsed onto the triangle: (s, t) → (s, (1 − s) t).
  Quadrature rule;
  const std::vector<LinePoint> inner_rule = gauss_rule(degree / 2 + 1);
  for (const LinePoint& outer : gauss_jacobi(degree / 2 + 1, 1)) {
    for (const LinePoint& inner : inner_rule) {
      rule.points.push_back({outer.s, (1 - outer.s) * inner.s});
      rule.weights.push_back(outer.weight * inner.weight);
    }
  }
  return rule;
}

bool is_rule_symmetric(int degree) { return degree <= 1 || degree == 4 || symmetric_rule(degree).size() > 0; }

}  // namespace notchkit
