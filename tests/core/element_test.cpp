#include "cases.hpp"

#include <notchkit/element/lagrange.hpp>
#include <notchkit/element/quadrature.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;
using namespace notchkit::testing;

BOOST_AUTO_TEST_SUITE(element)

BOOST_AUTO_TEST_CASE(rules_integrate_monomials_up_to_their_degree) {
  for (int degree = 1; degree <= 20; ++degree) {
    const Quadrature rule = triangle_rule(degree);
    for (int i = 0; i <= degree; ++i) {
      const int j = degree - i;
      double sum = 0;
      for (int q = 0; q < rule.size(); ++q)
        sum += rule.weights[q] * std::pow(rule.points[q].x, i) * std::pow(rule.points[q].y, j);
      BOOST_CHECK_CLOSE_FRACTION(sum, std::tgamma(i + 1) * std::tgamma(j + 1) / std::tgamma(degree + 3), 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(bases_reproduce_polynomials_and_their_gradients) {
  std::mt19937 random(1);
  for (int order = 1; order <= limits::order; ++order) {
    const Lagrange element(order);
    const auto linear = [](Vec2 xi) { return 0.3 + xi.x - 0.7 * xi.y; };
    const Vec2 xi{uniform(random, 0.1, 0.5), uniform(random, 0, 0.4)};
    const Shapes shapes = element.shapes(xi);
    double value = 0;
    Vec2 gradient;
    for (int i = 0; i < element.size(); ++i) {
      const double nodal = std::pow(linear(element.nodes()[i]), order);
      value += nodal * shapes.value[i];
      gradient += nodal * Vec2{shapes.d_xi[i], shapes.d_eta[i]};
    }
    BOOST_CHECK_SMALL(value - std::pow(linear(xi), order), 1e-13);
    BOOST_CHECK_SMALL(norm(gradient - order * std::pow(linear(xi), order - 1) * Vec2{1, -0.7}), 1e-12);
  }
}

BOOST_AUTO_TEST_SUITE_END()
