#include <notchkit/material/material.hpp>

#include <boost/test/unit_test.hpp>

#include <random>

using namespace notchkit;

namespace {

using Curve = std::vector<CurvePoint>;

/// The largest relative error of a table's strain between two stresses.
double worst_error(const Curve& curve, double from, double to, const std::function<double(double)>& exact) {
  const std::shared_ptr<const Law> law = make_law({"table", {}, curve});
  double worst = 0;
  for (int i = 1; i <= 2000; ++i) {
    const double t = std::lerp(from, to, i / 2000.0);
    worst = std::max(worst, std::abs(law->compliance(t) * t / exact(t) - 1));
  }
  return worst;
}

Curve sampled(const std::function<double(double)>& strain, double top, int points) {
  Curve curve;
  for (int i = 1; i <= points; ++i) curve.push_back({top * i / points, strain(top * i / points)});
  return curve;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(table)

BOOST_AUTO_TEST_CASE(the_elastic_line_is_straight_up_to_the_yield_point) {
  for (const Curve& curve : {Curve{{200, 2}, {300, 42}}, Curve{{200, 2}, {300, 3.2}},
                             Curve{{50, 0.5}, {120, 1.2}, {200, 2}, {210, 2.15}, {220, 2.4}, {230, 3}},
                             Curve{{200, 2}, {220, 2.25}, {240, 3}, {260, 6}}, Curve{{200, 2}, {300, 4}, {400, 8}},
                             Curve{{200, 2}, {200.1, 20}, {260, 40}, {280, 60}}}) {
    BOOST_CHECK_SMALL(worst_error(curve, 0, 200, [](double t) { return t / 100; }), 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(later_straight_stretches_are_straight_but_for_their_ends) {
  for (const Curve& curve : {Curve{{200, 2}, {300, 42}}, Curve{{200, 2}, {300, 42}, {400, 122}},
                             Curve{{200, 2}, {250, 22}, {300, 42}, {320, 46}, {340, 49}, {360, 51}}}) {
    BOOST_CHECK_SMALL(worst_error(curve, 202, 297, [](double t) { return 2 + 0.4 * (t - 200); }), 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(smooth_tables_converge_with_the_third_power_of_their_step) {
  const std::vector<std::function<double(double)>> curves{[](double t) { return t + std::pow(t, 7); },
                                                          [](double t) { return t * std::pow(1 + t * t, 0.3); },
                                                          [](double t) { return t / (1 + t); }};
  for (const auto& strain : curves) {
    const double coarse = worst_error(sampled(strain, 2, 50), 0.5, 1.9, strain);
    BOOST_CHECK_LT(coarse, 2e-4);
    BOOST_CHECK_LT(worst_error(sampled(strain, 2, 200), 0.5, 1.9, strain), coarse / 50);
  }
}

BOOST_AUTO_TEST_CASE(tables_with_corners_can_be_inverted_everywhere) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> exponent(-4, 4);
  for (int trial = 0; trial < 200; ++trial) {
    Curve curve{{0, 0}};
    for (int i = 0; i < 6; ++i)
      curve.push_back(
          {curve.back().stress + std::exp(exponent(random)), curve.back().strain + std::exp(exponent(random))});
    const std::shared_ptr<const Law> law = make_law({"table", {}, curve});
    double worst = 0;
    for (int i = 1; i <= 300; ++i) {
      const double strain = curve.back().strain * i / 290;
      const double t = law->stress_at(strain);
      worst = std::max(worst, std::abs(law->compliance(t) * t / strain - 1));
    }
    BOOST_CHECK_SMALL(worst, 1e-6);
  }
}

BOOST_AUTO_TEST_SUITE_END()
