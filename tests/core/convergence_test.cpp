#include "cases.hpp"

#include <notchkit/fem/norms.hpp>
#include <notchkit/plane/marking.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;
using namespace notchkit::testing;

BOOST_AUTO_TEST_SUITE(convergence)

namespace {

double stress_error(const ExactCase& exact, const Model& model) {
  const Field field = solved(exact.field, {model}, {.tolerance = 1e-12});  // order 6 gets below the default tolerance
  return std::sqrt(integrate_error(exact, field, [](const Law&, Vec2 t, Vec2 h) { return dot(t - h, t - h); }));
}

/// The excess of the computed stress's complementary energy, W*(T_h) − W*(T) − ∇u·(T_h − T).
double energy_error(const Law& law, Vec2 exact, Vec2 computed) {
  return law.complementary_energy(norm(computed)) - law.complementary_energy(norm(exact)) -
         2 * dot(law.strain(exact), computed - exact);
}

Values displacement_of(const Field& field) {
  const Values all = anti_plane_analysis().displacements(setting_of(field), field)[0];
  return {all.end() - field.space.node_count(), all.end()};
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_h1_error_falls_at_the_order_on_curved_domains) {
  for (int order = 1; order <= 6; ++order) {
    const int refinements = 2;
    const std::vector<ExactCase> coarse = exact_cases(order, refinements);
    const std::vector<ExactCase> fine = exact_cases(order, refinements + 1);
    for (const Model& model : {builtin("NLB3"), builtin("NLS2"), strain_limiting()}) {
      for (int c = 0; c < 2; ++c) {
        BOOST_TEST_INFO_SCOPE("order " << order << ", " << model.name << ", case " << c);
        const double rate = std::log2(stress_error(coarse[c], model) / stress_error(fine[c], model));
        BOOST_CHECK_GT(rate, order - 0.15);
        BOOST_CHECK_LT(rate, order + 0.6);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_gap_bounds_the_energy_error_within_a_factor_of_three) {
  for (int order = 1; order <= 3; ++order) {
    for (const ExactCase& exact : exact_cases(order, 1)) {
      for (const Model& model : {builtin("LIN2"), builtin("NLB3"), builtin("NLS2"), strain_limiting()}) {
        BOOST_TEST_INFO_SCOPE("order " << order << ", " << model.name << ", "
                                       << exact.field.problem.conditions[0].boundary);
        const Field field = solved(exact.field, {model});
        const Certificate certificate = anti_plane_analysis().certify(setting_of(field), field)[0];
        const double ratio = std::sqrt(certificate.gap / integrate_error(exact, field, energy_error));
        BOOST_CHECK_GE(ratio, 1);
        BOOST_CHECK_LE(ratio, 3);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_gap_is_infinite_past_the_strain_limit) {
  const Field field = solved(exact_cases(2, 0)[1].field, {strain_limiting()});
  Values u = displacement_of(field);
  for (double& value : u) value *= 4;
  BOOST_CHECK_EQUAL(prager_synge_gap(field.space, field.body(field.solutions[0]), field.solutions[0].values, u).gap,
                    infinity);
}

BOOST_AUTO_TEST_CASE(the_displacement_is_the_exact_one) {
  const Field field = solved(exact_cases(6, 1)[1].field, {builtin("NLS2")});
  BOOST_CHECK_CLOSE_FRACTION(Sampler(field.space).at(1.3 * direction(30)).value(displacement_of(field)), 0.003, 1e-8);
}

BOOST_AUTO_TEST_CASE(adaptive_refinement_restores_the_rate_at_a_crack) {
  Field field = solved(plate_field({"crack"}, 0.5, 2), {builtin("LIN2")});
  std::vector<double> bounds;
  for (int level = 0; level < 5; ++level) {
    field = solved(
        carry_over(field,
                   refine(field.mesh(), mark(field.space, indicate_error(setting_of(field), field, std::nullopt), 2))),
        {builtin("LIN2")});
    bounds.push_back(anti_plane_analysis().certify(setting_of(field), field)[0].relative_bound());
  }
  BOOST_CHECK_GT(std::log2(bounds[1] / bounds[4]) / 3, 0.9);  // N^−1, where uniform refinement gives N^−¼
}

BOOST_AUTO_TEST_CASE(norms_are_right_on_unrelated_meshes_and_orders) {
  const auto interpolate = [](const Space& space, double factor) {
    Values values;
    for (const Vec2 x : space.node_positions()) values.push_back(factor * std::sin(3 * x.x) * x.y);
    return values;
  };
  const Space coarse = vc_notch(60, 0.05, 0.2, 2).space;
  const Space other = vc_notch(60, 0.05, 0.33, 8).space;
  const Values rough = interpolate(coarse, 1);
  const Values smooth = interpolate(other, 1);
  const Values larger = interpolate(other, 1.25);
  const ExactCase exact{
      {coarse}, [](const Law&, Vec2 x) { return turn_right({3 * std::cos(3 * x.x) * x.y, std::sin(3 * x.x)}); }};
  Field field = exact.field;
  field.solutions = {{builtin("LIN2"), rough}};
  const double expected = integrate_error(exact, field, [](const Law&, Vec2 t, Vec2 h) { return dot(t - h, t - h); });
  BOOST_CHECK_CLOSE_FRACTION(compare(coarse, {&rough}, other, {&smooth})[0].difference.gradient, expected, 1e-3);
  // Here the kinks of the rough field lie inside the cells of the integration.
  const Space finer = vc_notch(60, 0.05, 0.17, 6).space;
  const Values fine = interpolate(finer, 1);
  BOOST_CHECK_CLOSE_FRACTION(compare(coarse, {&rough}, finer, {&fine})[0].difference.gradient, expected, 1e-2);
  const Comparison scaled = compare(finer, {&fine}, other, {&larger})[0];
  BOOST_CHECK_CLOSE_FRACTION(scaled.difference.value / scaled.reference.value, 0.04, 1e-6);
}

BOOST_AUTO_TEST_SUITE_END()
