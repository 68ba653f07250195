#include "cases.hpp"

#include <notchkit/base/error.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;
using namespace notchkit::testing;

BOOST_AUTO_TEST_SUITE(laws)

BOOST_AUTO_TEST_CASE(compliances_follow_their_formulas) {
  BOOST_CHECK_CLOSE_FRACTION(make_law(power(4).spec)->compliance(0.5e9), 4 / 40e9, 1e-14);
  BOOST_CHECK_CLOSE_FRACTION(make_law(strain_limiting(2).spec)->compliance(500e6), 1 / (44e9 * std::sqrt(3.0)), 1e-14);
  BOOST_CHECK_CLOSE_FRACTION(make_law(every_law()[5].spec)->compliance(400e6), (1 + 0.4 * 16) / 52e9, 1e-14);
  BOOST_CHECK_CLOSE_FRACTION(make_law(every_law()[6].spec)->compliance(3e8), 0.01 / 3e8, 1e-14);
}

BOOST_AUTO_TEST_CASE(slope_energy_and_inverse_agree_with_the_compliance) {
  for (const Model& model : every_law()) {
    const std::shared_ptr<const Law> law = make_law(model.spec);
    for (const double t : {1e3, 5e7, 2.5e8, 3.1e8, 7e8, 4e9}) {
      BOOST_TEST_INFO_SCOPE(model.name << " at " << t);
      const double up = t * (1 + 1e-5);
      const double down = t * (1 - 1e-5);
      BOOST_CHECK_SMALL(
          std::log(law->compliance(up) / law->compliance(down)) / std::log(up / down) - law->response(t).softening,
          1e-6);
      BOOST_CHECK_CLOSE_FRACTION((law->complementary_energy(up) - law->complementary_energy(down)) / (up - down),
                                 2 * law->compliance(t) * t, 1e-7);
      BOOST_CHECK_CLOSE_FRACTION(law->stress_at(law->compliance(t) * t), t, 1e-10);
    }
    BOOST_CHECK_GT(law->compliance(0), 0);
  }
  BOOST_CHECK_EQUAL(make_law(strain_limiting().spec)->stress_at(0.0081), infinity);
}

BOOST_AUTO_TEST_CASE(any_rising_table_gives_a_rising_smooth_curve) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 50; ++trial) {
    LawSpec spec{"table", {}, {{0, 0}}};
    for (int i = 0; i < 8; ++i) {
      spec.curve.push_back({spec.curve.back().stress + std::exp(uniform(random, 14, 19)),
                            spec.curve.back().strain + std::exp(uniform(random, -10, -3))});
    }
    const std::shared_ptr<const Law> law = make_law(spec);
    double least = infinity;
    for (int i = 0; i <= 3000; ++i) least = std::min(least, law->response(i * law->data_limit() / 2500).softening);
    BOOST_CHECK_GT(least, -1);
    for (const auto& [stress, strain] : std::span(spec.curve).subspan(1)) {
      BOOST_CHECK_CLOSE_FRACTION(law->compliance(stress) * stress, strain, 1e-12);
      BOOST_CHECK_CLOSE_FRACTION(1 + law->response(stress * (1 - 1e-14)).softening,
                                 1 + law->response(stress * (1 + 1e-14)).softening, 1e-4);
    }
  }
}

BOOST_AUTO_TEST_CASE(laws_that_are_not_monotone_are_refused) {
  BOOST_CHECK_THROW(make_law(power(1).spec), InputError);
  BOOST_CHECK_THROW(make_law(strain_limiting(0).spec), InputError);
  BOOST_CHECK_THROW(make_law({"table", {}, {{1, 2}, {2, 1}, {3, 3}}}), InputError);
}

BOOST_AUTO_TEST_SUITE_END()
