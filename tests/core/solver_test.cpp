#include "cases.hpp"

#include <notchkit/base/parallel.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;
using namespace notchkit::testing;

BOOST_AUTO_TEST_SUITE(solver)

namespace {

Outline unit_square() { return polygon({{"bottom", {0, 0}}, {"right", {1, 0}}, {"top", {1, 1}}, {"left", {0, 1}}}); }

double largest_difference(const Values& a, const Values& b, double factor = 1) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(factor * a[i] - b[i]));
  return largest;
}

}  // namespace

// If K is the residual's derivative and the factor is K's, then −K⁻¹ (r(A + εv) − r(A − εv)) / 2ε is −v.
BOOST_AUTO_TEST_CASE(the_factor_inverts_the_difference_quotient_of_the_residual) {
  std::mt19937 random(5);
  Outline outline = unit_square();
  outline.contours.push_back({full_ellipse("hole", circle({0.4, 0.6}, 0.2)), Contour::Role::hole});
  for (int order = 1; order <= limits::order; ++order) {
    const Field field = solved(field_of(outline, order == 3 ? 0.03 : 0.3, order, {}), {builtin("LIN2")});
    System system(field.space, anti_plane_analysis().discretise(setting_of(field), field.space).constraints);
    std::vector<double> way(system.constraints().unknown_count);
    for (double& entry : way) entry = uniform(random, -1, 1);
    for (const Model& model : every_law()) {
      BOOST_TEST_INFO_SCOPE("order " << order << ", " << model.name);
      const Body body(field.mesh(), field.problem, model.spec);
      const Values& airy = field.solutions[0].values;
      BOOST_REQUIRE(system.linearise({&airy}, compatibility_integrand(body, 1), 0));
      const Values ahead = system.advanced(airy, 0.05, way);
      const Values behind = system.advanced(airy, -0.05, way);
      std::vector<double> quotient = system.residual({&ahead}, compatibility_integrand(body, 1), 0);
      std::ranges::transform(quotient, system.residual({&behind}, compatibility_integrand(body, 1), 0),
                             quotient.begin(), [](double a, double b) { return (a - b) / 0.1; });
      BOOST_CHECK_SMALL(largest_difference(system.direction(quotient), way, -1), 1e-4);
    }
  }
}

BOOST_AUTO_TEST_CASE(newton_converges_over_the_range_of_exponents_and_loads) {
  for (const auto& [alpha, rc, order] :
       {std::tuple(20.0, 1e-3, 2), std::tuple(100.0, 1e-6, 2), std::tuple(89.0, 0.01, 6), std::tuple(170.0, 0.05, 1)}) {
    Field field = vc_notch(alpha, rc, 0.2, order);
    for (const double load : {1.0, 1e8, 1e9}) {
      field.problem.load = load;
      for (const double q : {1.1, 1.5, 4.0, 20.0}) {
        BOOST_TEST_INFO_SCOPE("alpha " << alpha << ", load " << load << ", q " << q);
        const Field first = solved(field, {power(q)});
        const Field again = solved(first, {power(q)});
        BOOST_CHECK_LE(again.solutions[0].record.steps, 2);
        BOOST_CHECK_SMALL(largest_difference(first.solutions[0].values, again.solutions[0].values) / load, 1e-9);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_useless_guess_still_leads_to_the_solution) {
  std::mt19937 random(6);
  for (const Model& model : {power(20), strain_limiting()}) {
    const Field expected = solved(vc_notch(120, 0.05, 0.3, 2), {model});
    Field field = expected;
    for (double& value : field.solutions[0].values) value = uniform(random, -1e12, 1e12);
    BOOST_CHECK_SMALL(largest_difference(solved(field, {model}).solutions[0].values, expected.solutions[0].values),
                      0.1);
  }
}

BOOST_AUTO_TEST_CASE(scaling_the_load_with_tau0_scales_the_stress) {
  std::mt19937 random(7);
  for (int trial = 0; trial < 8; ++trial) {
    const double q = uniform(random, 1.2, 16);
    const double factor = std::exp(uniform(random, -15, 8));
    Field field = vc_notch(uniform(random, 20, 170), uniform(random, 0.001, 0.05), 0.3, 1 + trial);
    const Values plain = solved(field, {power(q)}).solutions[0].values;
    field.problem.load *= factor;
    BOOST_CHECK_SMALL(largest_difference(plain, solved(field, {power(q, 0.5e9 * factor)}).solutions[0].values, factor) /
                          field.problem.load,
                      1e-9);
  }
}

BOOST_AUTO_TEST_CASE(threads_do_not_change_a_bit) {
  for (const auto& [size, order] : {std::pair(0.015, 2), std::pair(0.03, 4)}) {
    const Field field = vc_notch(100, 0.01, size, order);
    const Values alone = solved(field, {builtin("NLS2")}).solutions[0].values;
    set_thread_count(3);
    const Values together = solved(field, {builtin("NLS2")}).solutions[0].values;
    set_thread_count(1);
    BOOST_CHECK(alone == together);
  }
}

BOOST_AUTO_TEST_CASE(layers_in_series_and_in_parallel_share_stress_and_strain) {
  const Outline outline = unit_square();
  Field field = field_of(outline, 0.3, 1, {});
  // Two surfaces that meet at x = ½, from a structured mesh.
  Mesh mesh;
  mesh.vertices = {{0, 0}, {0.5, 0}, {1, 0}, {0, 1}, {0.5, 1}, {1, 1}};
  mesh.curves = field.mesh().curves;
  mesh.boundary_names = field.mesh().boundary_names;
  mesh.surfaces = {{1}, {2}};
  mesh.region_names = {{1, "first"}, {2, "second"}};
  mesh.triangles = {{{0, 1, 4}, {0, none, none}, 0},
                    {{0, 4, 3}, {none, 2, 3}, 0},
                    {{1, 2, 5}, {0, 1, none}, 1},
                    {{1, 5, 4}, {none, 2, none}, 1}};
  canonicalise(mesh);
  field.space = Space(mesh, 3);
  field.problem.regions = {{"second", power(5)}};
  const std::shared_ptr<const Law> first = make_law(builtin("LIN2").spec);
  const std::shared_ptr<const Law> second = make_law(power(5).spec);

  field.problem.conditions = {held("bottom", 0.0), held("top", 0.02)};
  const Field parallel = solved(field, {builtin("LIN2")});
  BOOST_CHECK_CLOSE_FRACTION(shear_at(parallel, Vec2{0.2, 0.3}).y, first->stress_at(0.01), 1e-9);
  BOOST_CHECK_CLOSE_FRACTION(shear_at(parallel, Vec2{0.8, 0.3}).y, second->stress_at(0.01), 1e-9);

  field.problem.conditions = {held("left", 0.0),
                              held("right", (first->compliance(3e8) + second->compliance(3e8)) * 3e8)};
  const Field series = solved(field, {builtin("LIN2")});
  BOOST_CHECK_CLOSE_FRACTION(shear_at(series, Vec2{0.8, 0.3}).x, 3e8, 1e-9);
}

BOOST_AUTO_TEST_SUITE_END()
