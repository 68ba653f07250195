#include <notchkit/formats/yaml/materials_file.hpp>
#include <notchkit/material/bulk.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;

namespace {

LawSpec typed(const std::string& model) {
  return parse_materials(Yaml::parse("models: {m: {" + model + "}}", "typed.yaml")).back().spec;
}

BulkLaw bulk_of(const LawSpec& spec) { return bulk_law(spec).value_or(BulkLaw{not_a_number}); }
BulkLaw curved_bulk(const char* exponent, double value) {
  return bulk_of({"linear", {{"bulk_K", 60e9}, {"bulk_tau", 5e8}, {exponent, value}}, {}});
}

double tensile_strain(const LawSpec& spec, double stress) {
  const double shear = make_law(spec)->compliance(stress / std::numbers::sqrt3);
  return (2 * shear + bulk_of(spec).response(stress).compliance) * stress / 3;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(bulk)

BOOST_AUTO_TEST_CASE(slope_and_energy_agree_with_the_compliance) {
  for (const BulkLaw& law :
       {BulkLaw{60e9}, curved_bulk("bulk_s", 3), curved_bulk("bulk_s", 1.2), curved_bulk("bulk_a", 1.5)}) {
    for (const double p : {1e4, -3e8, 2e9}) {
      const double up = p * (1 + 1e-5);
      const double down = p * (1 - 1e-5);
      const double slope = std::log(law.response(up).compliance / law.response(down).compliance) / std::log(up / down);
      BOOST_CHECK_SMALL(slope - law.response(p).softening, 1e-8);
      BOOST_CHECK_CLOSE_FRACTION((law.complementary_energy(up) - law.complementary_energy(down)) / (up - down),
                                 law.response(p).compliance * p / 3, 1e-8);
    }
  }
}

BOOST_AUTO_TEST_CASE(young_modulus_is_the_slope_in_tension) {
  for (const char* model : {"law: linear, E: 208 GPa, nu: 0.3", "law: power, E: 208 GPa, nu: -0.5, tau0: 1e9, q: 3",
                            "law: strain-limiting, E: 208 GPa, tau: 1e9, a: 2, bulk: {K: 90 GPa, tau: 1e9, s: 3}"}) {
    BOOST_CHECK_CLOSE_FRACTION(tensile_strain(typed(model), 1), 1 / 208e9, 1e-13);
    BOOST_CHECK_CLOSE_FRACTION(tensile_strain(linearised(typed(model)), 1e9), 1e9 / 208e9, 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(handbook_constants_give_their_tensile_curve) {
  const auto strain = [](const std::string& constants) {
    return tensile_strain(typed("law: ramberg-osgood, E: 200 GPa, nu: 0.27, " + constants), 450e6) - 450e6 / 200e9;
  };
  BOOST_CHECK_CLOSE_FRACTION(strain("yield_stress: 400 MPa, offset: 0.2 %, n: 7"), 0.002 * std::pow(1.125, 7), 1e-13);
  BOOST_CHECK_CLOSE_FRACTION(strain("sigma0: 400 MPa, alpha: 0.5, n: 7"), 0.001 * std::pow(1.125, 7), 1e-13);
  BOOST_CHECK_CLOSE_FRACTION(strain("K: 1200 MPa, n': 0.16"), std::pow(0.375, 1 / 0.16), 1e-13);
}

BOOST_AUTO_TEST_CASE(a_poisson_ratio_fills_only_a_gap) {
  const LawSpec bare = typed("law: linear, mu: 3 GPa");
  BOOST_CHECK(!bulk_law(bare));
  BOOST_CHECK_CLOSE_FRACTION(bulk_of(with_poisson_ratio(bare, 0.25)).modulus, 5e9, 1e-15);
  for (const char* model : {"law: linear, mu: 1, nu: 0.1", "law: linear, mu: 1, bulk: {K: 2}"})
    BOOST_CHECK(with_poisson_ratio(typed(model), 0.3) == typed(model));
  BOOST_CHECK_THROW(with_poisson_ratio(bare, 0.5), InputError);
  BOOST_CHECK_EQUAL(fitted_limit(bare), infinity);
  BOOST_CHECK_CLOSE_FRACTION(fitted_limit(typed("law: linear, mu: 1, fitted_up_to: 3")), std::sqrt(3.0), 1e-15);
}

BOOST_AUTO_TEST_CASE(missing_and_surplus_constants_are_refused) {
  for (const char* model :
       {"law: linear, E: 1", "law: linear, E: 1, mu: 1, nu: 0.3", "law: linear, mu: 1, nu: -1",
        "law: linear, mu: 1, nu: 0.3, bulk: {K: 1}", "law: linear, E: 9, bulk: {K: 1}",
        "law: linear, mu: 1, bulk: {K: 1, s: 3}", "law: linear, mu: 1, bulk: {K: 1, tau: 1, s: 1}",
        "law: ramberg-osgood, E: 9, nu: 0.3, yield: 1, n: 5", "law: ramberg-osgood, E: 9, nu: 0.3, K: 1, n_prime: 5",
        "law: ramberg-osgood, E: 9, nu: 0.3, yield: 1, offset: 0.2, n: 5",
        "law: ramberg-osgood, mu: 9, nu: 0.3, tau0: 1, alpha: 1, n: 5, K: 20"}) {
    BOOST_TEST_INFO(model);
    BOOST_CHECK_THROW(typed(model), InputError);
  }
}

BOOST_AUTO_TEST_SUITE_END()
