#include "cases.hpp"

#include <notchkit/plane/accuracy.hpp>
#include <notchkit/plane/summary.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;
using namespace notchkit::testing;

BOOST_AUTO_TEST_SUITE(notch)

namespace {

Field accurate(Field field, const Model& model, double tolerance) {
  select_models(field, {model});
  AccuracyResult result = solve_to_accuracy(anti_plane_analysis(), field, {tolerance});
  BOOST_REQUIRE_EQUAL(result.shortfall, "");
  return std::move(result.field);
}

/// The summary of one solution, by column.
auto summary_of(const Field& field, const SummaryOptions& options = {}, int solution = 0) {
  return [table = summary_table(setting_of(field), field, {solution}, options)](std::string_view name) {
    return std::get<double>(
        table.rows[0].at(std::ranges::find(table.columns, name, &Quantity::name) - table.columns.begin()));
  };
}

Field sharp_notch(double alpha, const Model& model, double tolerance) {
  return accurate(plate_field({"v", alpha}, std::nullopt, 2), model, tolerance);
}

Outline square_with(const Contour& inner) {
  Outline outline = polygon({{"outer", {-1, -1}}, {"outer", {1, -1}}, {"outer", {1, 1}}, {"outer", {-1, 1}}});
  outline.contours.push_back(inner);
  return outline;
}

}  // namespace

BOOST_AUTO_TEST_CASE(k3_matches_the_series_values) {
  for (const auto& [alpha, k3] :
       {std::pair(0.0, 1.4760193125), std::pair(90.0, 2.5879520352), std::pair(120.0, 2.3650304548)}) {
    const auto summary = summary_of(sharp_notch(alpha, builtin("LIN2"), 1e-6));
    BOOST_CHECK_CLOSE_FRACTION(summary("K3"), k3 * 1e8, 1e-6);
    BOOST_CHECK_LE(std::abs(summary("K3") / (k3 * 1e8) - 1), summary("J_error"));
    BOOST_CHECK(std::isnan(summary("T23_max")) && std::isnan(summary("T23_tip")) &&
                std::isnan(summary("T23_max_error")));
    if (alpha == 0) BOOST_CHECK_CLOSE_FRACTION(summary("J"), square(k3 * 1e8) / (2 * 21.75e9), 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(j_does_not_depend_on_the_domain) {
  const Field crack = sharp_notch(0, builtin("NLS2"), 1e-6);
  const Field u_notch = accurate(plate_field({"u", {}, 0.01}, std::nullopt, 2), builtin("NLS2"), 1e-6);
  for (const Field* field : {&crack, &u_notch}) {
    const double j = summary_of(*field)("J");
    for (const double radius : {0.04, 0.1, 0.45})
      BOOST_CHECK_CLOSE_FRACTION(summary_of(*field, {.j_radius = radius})("J"), j, 1e-5);
  }
}

BOOST_AUTO_TEST_CASE(the_singular_exponent_of_the_power_law) {
  for (const double alpha : {0.0, 90.0}) {
    for (const double q : {3.0, 9.15}) {
      const double n = q - 1;
      const double exponent = 2 / (n + 1 + std::sqrt(square(n - 1) + 4 * n * square(180 / (180 - alpha))));
      const Field field = sharp_notch(alpha, power(q, 1e6), 1e-6);
      const auto stress = [&](double r) { return shear_at(field, Vec2{0.5 + r, 0.5}).y; };
      BOOST_CHECK_CLOSE_FRACTION(std::log10(stress(1e-4) / stress(1e-3)), exponent, 0.02);
    }
  }
}

// Near a crack W = K3² / 4πμr, whose mean within R is K3² / 2πμR; the next term of the series adds O(R²).
BOOST_AUTO_TEST_CASE(strain_energy_and_critical_distance_stresses_follow_k3) {
  const double radius = 1e-4;
  const auto s = summary_of(sharp_notch(0, builtin("LIN2"), 1e-7), {.sed_radius = radius, .critical_distance = radius});
  BOOST_CHECK_CLOSE_FRACTION(s("SED"), square(s("K3")) / (2 * pi * 21.75e9 * radius), 1e-3);
  BOOST_CHECK_CLOSE_FRACTION(s("T_point"), s("K3") / std::sqrt(pi * radius), 1e-3);
  BOOST_CHECK_CLOSE_FRACTION(s("T_line"), s("K3") / std::sqrt(pi * radius), 1e-3);
}

// With A = −F Re(z − a²/z) round a circular hole of radius a at (0.3, 0.2).
BOOST_AUTO_TEST_CASE(an_off_centre_hole_doubles_the_stress_and_leaves_u_single_valued) {
  const std::string x = "(x-0.3)";
  const std::string y = "(y-0.2)";
  const std::string r4 = "(" + x + "^2+" + y + "^2)^2";
  const std::string traction =
      "F*(-0.04*2*" + x + "*" + y + "/" + r4 + "*nx + (1+0.04*(" + x + "^2-" + y + "^2)/" + r4 + ")*ny)";
  const Outline outline = square_with({full_ellipse("hole", circle({0.3, 0.2}, 0.2)), Contour::Role::hole});
  const Field field = accurate(field_of(outline, 0.5, 2, {loaded("outer", traction)}), builtin("LIN2"), 1e-6);
  BOOST_CHECK_CLOSE_FRACTION(summary_of(field, {.nominal = 1e8})("Kt_gross"), 2.0, 1e-6);

  // A nonlinear law has no formula, but ∮ ∇u·dx must vanish round the hole, and u must fit the strain.
  const Field nonlinear = solved(field_of(outline, 0.2, 6, {loaded("outer", "F*ny")}), {builtin("NLS2")});
  const Body body = nonlinear.body(nonlinear.solutions[0]);
  double jump = 0;
  double size = 0;
  for (int angle = 0; angle < 360; ++angle) {
    const Vec2 strain = body.material(0).shear().strain(shear_at(nonlinear, Vec2{0.3, 0.2} + 0.4 * direction(angle)));
    jump += dot(strain, turn_left(direction(angle)));
    size += norm(strain);
  }
  BOOST_CHECK_SMALL(jump / size, 1e-6);
  BOOST_CHECK_SMALL(anti_plane_analysis().certify(setting_of(nonlinear), nonlinear)[0].relative_bound(), 1e-4);
}

// T23 + i T13 = F (a z / √(z² − c²) − b) / (a − b), with semi-axes a = 0.4 and b = 0.1, and c² = a² − b².
BOOST_AUTO_TEST_CASE(an_elliptic_hole_has_the_factor_one_plus_root_t_over_rho) {
  const std::string modulus = "0.4*sqrt(x^2+y^2)/((x^2-y^2-0.15)^2+4*x^2*y^2)^0.25";
  const std::string angle = "(atan2(y,x)-(atan2(y,x-sqrt(0.15))+atan2(y,x+sqrt(0.15)))/2)";
  const std::string traction = "F/0.3*((" + modulus + "*cos" + angle + "-0.1)*ny+" + modulus + "*sin" + angle + "*nx)";
  const Outline outline = square_with({full_ellipse("hole", {{0, 0}, {0.4, 0}, 0.25}), Contour::Role::hole});
  const Field field = accurate(field_of(outline, 0.5, 2, {loaded("outer", traction)}), builtin("LIN2"), 1e-6);
  BOOST_CHECK_CLOSE_FRACTION(summary_of(field)("T23_max"), 1e8 * (1 + std::sqrt(0.4 / 0.025)), 1e-6);
}

BOOST_AUTO_TEST_CASE(estimates_and_factors_follow_their_definitions) {
  const Field field = solved(vc_notch(90, 0.01, 0.2, 4), {builtin("LIN2"), power(4)});
  const std::array s{summary_of(field, {}, 0), summary_of(field, {}, 1)};
  BOOST_CHECK_CLOSE_FRACTION(s[0]("T_neuber"), s[0]("T_max"), 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(s[0]("T_glinka"), s[0]("T_max"), 1e-12);
  // For q = 4, Neuber's rule is (1 + k t²) t² = t_L², and Glinka's (1 + 3k t²/2) t² = t_L².
  const auto root = [&](double k) { return std::sqrt((std::sqrt(1 + 4 * k * square(s[0]("T_max"))) - 1) / (2 * k)); };
  BOOST_CHECK_CLOSE_FRACTION(s[1]("T_neuber"), root(3 / square(0.5e9)), 1e-10);
  BOOST_CHECK_CLOSE_FRACTION(s[1]("T_glinka"), root(4.5 / square(0.5e9)), 1e-10);
  BOOST_CHECK_CLOSE_FRACTION(s[1]("Kt_gross"), s[1]("T_max") / 1e8, 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(s[1]("Kt_net"), s[1]("Kt_gross") * (1 - field.require_tip().x), 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(summary_of(solved(field, {power(4)}))("T_neuber"), s[1]("T_neuber"), 1e-8);
}

BOOST_AUTO_TEST_SUITE_END()
