#include "parts.hpp"

#include <notchkit/physics/common/measures.hpp>
#include <notchkit/physics/common/wedge_limit.hpp>
#include <notchkit/physics/common/williams.hpp>
#include <notchkit/problem/load_profile.hpp>

#include <boost/test/unit_test.hpp>

#include <random>

using namespace notchkit;
using namespace notchkit::testing;
namespace tt = boost::test_tools;

BOOST_AUTO_TEST_SUITE(corners)

BOOST_AUTO_TEST_CASE(williams_exponents_and_free_flanks) {
  BOOST_TEST(williams_exponent(1.5 * pi, 0) == 0.544483736782464, tt::tolerance(1e-13));
  BOOST_TEST(williams_exponent(1.5 * pi, 1) == 0.908529189846099, tt::tolerance(1e-13));
  BOOST_TEST(clamped_exponent(pi / 2, 3 - 4 * 0.3) == 0.71117, tt::tolerance(1e-4));
  for (const double angle : {1.1 * pi, 1.4 * pi, 1.8 * pi, 2 * pi}) {
    for (const int mode : {0, 1}) {
      for (const double sign : {1, -1}) {
        const Tensor stress =
            WilliamsField(angle, mode, sign * williams_exponent(angle, mode), 1, 2).at(0.7, angle / 2).stress;
        BOOST_TEST(norm(in_plane(stress.traction({-std::sin(angle / 2), std::cos(angle / 2)}))) < 1e-12);
      }
    }
  }
}

// Lévy: a pull p on one flank of a wedge gives Trr = −p ω / (tan ω − ω) there, and p tan ω / (tan ω − ω) on the other.
BOOST_AUTO_TEST_CASE(a_wedge_that_is_loaded_on_one_flank) {
  for (const double angle : {0.3, pi / 4, 2.0, 3.0}) {
    for (const std::optional<double> strain_zz : {std::optional<double>(), std::optional(0.0)}) {
      const std::vector<Tensor> stresses = wedge_limit(Material(every_material()[0]), {angle, {1e8, 0}, {}, strain_zz});
      BOOST_REQUIRE(!stresses.empty());
      BOOST_TEST(stresses.front().xx == -1e8 * angle / (std::tan(angle) - angle), tt::tolerance(1e-7));
      BOOST_TEST(stresses.back().xx == 1e8 * std::tan(angle) / (std::tan(angle) - angle), tt::tolerance(1e-7));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_wedge_in_a_uniform_stress_keeps_it_under_every_law) {
  const Tensor uniform{1.5e8, -0.4e8, 0.6e8, 0.7e8};
  const double angle = 2.5;
  const Tensor at_end = uniform.turned({std::cos(angle), -std::sin(angle)});
  for (const LawSpec& spec : every_material()) {
    const Material material(spec);
    const std::vector<Tensor> stresses =
        wedge_limit(material, {angle, {uniform.yy, uniform.xy}, {at_end.yy, at_end.xy}, material.strain(uniform).zz});
    BOOST_REQUIRE(!stresses.empty());
    BOOST_TEST(norm_squared(stresses.front() - uniform) < square(1e-7) * norm_squared(uniform), spec.law);
  }
}

// Up to 80 % of the yield stress these laws are linear to 1e-2, and past it they must not raise the stress.
BOOST_AUTO_TEST_CASE(random_chamfers_under_steep_laws_have_no_false_limit) {
  constexpr double yield = 355e6;
  std::mt19937 random(1);
  const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
  const LawSpec steep{
      "ramberg-osgood", {{"E", 210e9}, {"nu", 0.3}, {"yield_stress", yield}, {"offset", 0.002}, {"n", 25}}, {}};
  const LawSpec plateau{"table", {{"nu", 0.3}}, {{182e6, 1.127e-3}, {183e6, 0.017}, {242e6, 0.043}}};
  for (int i = 0; i < 100; ++i) {
    const Material material(i % 2 == 0 ? steep : plateau);
    const double pull = between(0.2, 1.3) * yield;
    const LoadedWedge wedge{radians(between(95, 175)), {pull, 0}, {}, between(0, 1) * material.strain({.yy = pull}).zz};
    const std::vector<Tensor> stresses = wedge_limit(material, wedge);
    for (const Tensor& stress : stresses) BOOST_REQUIRE(stress.mises() < 1.05 * pull);
    if (pull > 0.8 * yield) continue;
    BOOST_REQUIRE(!stresses.empty());
    const Tensor linear = wedge_limit(Material(linearised(material.spec())), wedge).front();
    BOOST_TEST(norm_squared(stresses.front() - linear) < square(1e-2 * pull));
  }
}

BOOST_AUTO_TEST_CASE(the_search_round_a_shaft_finds_the_highest_angle) {
  std::mt19937 random(4);
  const auto part = [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); };
  for (int i = 0; i < 300; ++i) {
    Stress stress{{}, {part(), part(), part(), part(), part(), part()}};
    if (i % 3 > 0) stress.steady = {part(), part(), part(), part()};
    if (i % 3 > 1) stress.steady += Tensor::shearing({part(), part()});
    double principal = -infinity;
    double mises = 0;
    for (int step = 0; step < 3600; ++step) {
      principal = std::max(principal, stress.at(direction(step / 10.0)).largest_principal());
      mises = std::max(mises, stress.at(direction(step / 10.0)).mises());
    }
    BOOST_TEST(std::abs(largest_principal(stress) - principal) < 2e-6, "case " << i);
    BOOST_TEST(std::abs(largest_mises(stress) - mises) < 2e-6, "case " << i);
  }
}

BOOST_AUTO_TEST_CASE(steps_and_kinks_are_found_wherever_they_lie) {
  std::mt19937 random(5);
  for (int i = 0; i < 40; ++i) {
    const double step = i == 0 ? 0.25 : std::uniform_real_distribution(0.01, 0.49)(random);
    const double kink = std::uniform_real_distribution(0.51, 0.99)(random);
    const auto load = [&](double s) { return std::sin(3 * s) + (s < step ? 0 : 0.01) + std::abs(s - kink); };
    const Profile profile = find_profile(load, sample_evenly(load, 1000), 2, 1e-13);
    BOOST_REQUIRE_EQUAL(profile.breaks.size(), 2);
    BOOST_TEST((profile.breaks[0].is_step && std::abs(profile.breaks[0].s - step) < 1e-12));
    BOOST_TEST((!profile.breaks[1].is_step && std::abs(profile.breaks[1].s - kink) < 1e-7));
  }
}

BOOST_AUTO_TEST_SUITE_END()
