#include "parts.hpp"

#include <notchkit/base/error.hpp>
#include <notchkit/material/formulas.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;

namespace {

LawSpec typed_law(std::map<std::string, std::string> formulas) {
  return {"formula", {{"mu", 2e10}, {"tau", 5e8}, {"K", 6e10}}, {}, std::move(formulas)};
}

std::string refusal_of(const LawSpec& spec) {
  try {
    const Material material(spec);
    return material.coupled() != nullptr ? material.coupled()->flaw().message : material.shear().flaw().message;
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(formula)

BOOST_AUTO_TEST_CASE(operators_bind_as_usual) {
  for (const auto& [text, value] : std::map<std::string, double>{{"-2^2", -4},
                                                                 {"2^3^2", 512},
                                                                 {"2**-1", 0.5},
                                                                 {"1 - 2 - 3 * 4 / 8 / 3", -1.5},
                                                                 {"(1 >= 2 ? 3 : 2 <= 2 ? 4 : 5)", 4},
                                                                 {"max(1, min(3, 2)) + pow(4, 0.5) + ln(1)", 4},
                                                                 {"1 / (500 MPa) * 1e9", 2}})
    BOOST_TEST(parse_constant(text) == value, boost::test_tools::tolerance(1e-15));
}

BOOST_AUTO_TEST_CASE(every_function_has_its_first_two_derivatives) {
  for (const std::string text :
       {"sqrt(x)",  "exp(x)",   "log(x)", "abs(-x) * x", "sign(x) * x^3", "expm1(x)",        "log1p(x)",
        "sin(x)",   "cos(x)",   "tan(x)", "atan(x)",     "sinh(x)",       "cosh(x)",         "tanh(x)",
        "asinh(x)", "atanh(x)", "erf(x)", "x^x",         "(-x)^-3",       "x^2.5 / (1 - x)", "max(x, x^2)^2"}) {
    Expressions graph;
    const Expressions::Node x = graph.variable(0);
    const Expressions::Node f = graph.parse(text, [&](const std::string& /*name*/) { return x; });
    const Expressions::Node slope = graph.derivative(f, x);
    const std::array at{0.4 - 1e-5, 0.4, 0.4 + 1e-5};
    std::array<std::array<double, 3>, 3> y{};
    Program(graph, {f, slope, graph.derivative(slope, x)})
        .run(3, std::array{at.data()}, std::array{y[0].data(), y[1].data(), y[2].data()});
    for (int k = 0; k < 2; ++k)
      BOOST_TEST(std::abs((y.at(k)[2] - y.at(k)[0]) / 2e-5 / y.at(k + 1)[1] - 1) < 1e-7, text << ", " << k + 1);
  }
}

BOOST_AUTO_TEST_CASE(a_formula_equals_its_built_in_law) {
  const LawSpec limiting{"strain-limiting", {{"mu", 2e10}, {"tau", 5e8}, {"a", 1}}, {}};
  const std::vector<std::pair<LawSpec, LawSpec>> pairs{
      {typed_law({{"energy", "t^2 / (2 * mu) + p^2 / (18 * K)"}}), {"linear", {{"mu", 2e10}}, {}}},
      {typed_law({{"sigma", "(1 + 3 * (t / tau)^2)^0.245 / (2 * mu)"}}),
       {"power", {{"mu", 2e10}, {"tau0", 5e8}, {"q", 2.49}}, {}}},
      {typed_law({{"sigma", "(1 + 0.5 * (t / tau)^11.5) / (2 * mu)"}}),
       {"ramberg-osgood", {{"mu", 2e10}, {"tau0", 5e8}, {"alpha", 0.5}, {"n", 12.5}}, {}}},
      {typed_law({{"sigma", "1 / (2 * mu * (1 + sqrt(2) * t / tau))"}}), limiting},
      // Its derivative cancels at small stresses.
      {typed_law({{"energy", "tau^2 / (2 * mu) * (sqrt(2) * t / tau - log(1 + sqrt(2) * t / tau)) + p^2 / K"}}),
       limiting}};
  for (const auto& [spec, built_in] : pairs) {
    const auto law = make_law(spec);
    const auto expected = make_law(built_in);
    BOOST_TEST_INFO_SCOPE(spec.formulas.begin()->second);
    BOOST_TEST(Material(spec).coupled() == nullptr);
    BOOST_TEST(law->is_linear() == expected->is_linear());
    BOOST_TEST(1 / law->strain_limit() == 1 / expected->strain_limit(), boost::test_tools::tolerance(1e-12));
    for (const double t : {1e3, 1e6, 3e8, 5e9}) {
      BOOST_CHECK_CLOSE_FRACTION(law->compliance(t), expected->compliance(t), 1e-9);
      BOOST_CHECK_SMALL(law->response(t).softening - expected->response(t).softening, 1e-9);
      BOOST_CHECK_CLOSE_FRACTION(law->complementary_energy(t), expected->complementary_energy(t), 1e-9);
    }
    BOOST_CHECK_CLOSE_FRACTION(law->compliance(0), expected->compliance(0), 1e-7);
  }
}

BOOST_AUTO_TEST_CASE(the_check_names_the_stress_at_which_a_law_fails) {
  const std::string hooke = "t^2 / (2 * mu) + p^2 / (18 * K)";
  for (const auto& [spec, words] : std::vector<std::pair<LawSpec, std::string>>{
           {typed_law({{"sigma", "(1 - (t / tau)^2 / 3) / mu"}}), "does not rise with the stress at t = 5e+08 Pa"},
           {typed_law({{"sigma", "min(1, tau / t) / mu"}}), "does not rise with the stress at t = 5e+08 Pa"},
           {typed_law({{"sigma", "(1 - t / tau)^-0.3 / mu"}}), "not finite at t = 5e+08 Pa"},
           {typed_law({{"sigma", "(t < tau ? 1 : 1.1) / mu"}}), "jumps at t = 5e+08 Pa"},
           {typed_law({{"sigma", "(t / tau)^2 / mu"}}), "finite, positive value at zero"},
           {typed_law({{"sigma", "1 / mu"}, {"sigma1", "(1 + (p / tau)^1.5) / K"}}), "not finite at t = 0 Pa, p = -"},
           {typed_law({{"sigma", "(1 + (p / tau)^2) / mu"}, {"sigma1", "1 / K"}}), "no potential"},
           {typed_law({{"energy", hooke + " + (t * p / tau)^2 / mu"}}), "not convex at t = "},
           {typed_law({{"energy", hooke + " + (p < 0 ? 0 : t^2 / mu)"}}), "jumps at t = "}})
    BOOST_TEST(refusal_of(spec).find(words) != std::string::npos, words << ": " << refusal_of(spec));
  for (const char* sound : {"exp(t / tau)", "tanh(t / tau) * tau / t", "(1 - exp(-t / tau)) * tau / t",
                            "1 + 9 * max(0, 1 - tau / t)", "1 + (1 - cos(t / tau)) / (t / tau + 9)^3"})
    BOOST_TEST(refusal_of(typed_law({{"sigma", std::string("(") + sound + ") / mu"}})) == "");
}

BOOST_AUTO_TEST_SUITE_END()
