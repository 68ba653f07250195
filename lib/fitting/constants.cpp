#include <notchkit/fitting/constants.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/material/bulk.hpp>
#include <notchkit/material/formulas.hpp>
#include <notchkit/material/parameters.hpp>

namespace notchkit {
namespace {

double parameter(const LawSpec& spec, const std::string& name) {
  if (!spec.formulas.empty() && !name.starts_with("bulk_")) return not_a_number;  // its names are the user's
  return find_parameter(spec, name).value_or(not_a_number);
}
double shear_modulus(const LawSpec& spec) { return linearised(spec)["mu"]; }
double bulk_modulus(const LawSpec& spec) { return bulk_law(spec).value_or(BulkLaw{not_a_number}).modulus; }
double young_modulus(const LawSpec& spec) { return 1 / (1 / (3 * shear_modulus(spec)) + 1 / (9 * bulk_modulus(spec))); }

double poisson_ratio(const LawSpec& spec) {
  return find_parameter(spec, "nu").value_or(young_modulus(spec) / (2 * shear_modulus(spec)) - 1);
}

double yield_stress(const LawSpec& spec) {
  return spec.law == "ramberg-osgood" ? std::numbers::sqrt3 * spec["tau0"] : not_a_number;
}
double hardening_exponent(const LawSpec& spec) { return 1 / parameter(spec, "n"); }
double strength_coefficient(const LawSpec& spec) {
  return yield_stress(spec) / std::pow(proof_strain, hardening_exponent(spec));
}

Constant own(const std::string& name, bool is_stress) {
  return {name, is_stress, [name](const LawSpec& spec) { return parameter(spec, name); }};
}

}  // namespace

const std::vector<Constant>& law_constants() {
  static const std::vector<Constant> constants{{"E_law", true, young_modulus},
                                               {"nu", false, poisson_ratio},
                                               {"mu", true, shear_modulus},
                                               own("tau0", true),
                                               own("alpha", false),
                                               own("n", false),
                                               own("q", false),
                                               own("tau", true),
                                               own("a", false),
                                               {"yield_stress", true, yield_stress},
                                               {"K", true, strength_coefficient},
                                               {"n_prime", false, hardening_exponent},
                                               {"bulk_K", true, bulk_modulus},
                                               own("bulk_tau", true),
                                               own("bulk_s", false)};
  return constants;
}

std::vector<std::string> typed_constants(const LawSpec& spec) {
  std::vector<std::string> names = constants_of(spec);
  for (std::string& name : names) name.insert(0, typed_prefix);
  return names;
}

Constant law_constant(const std::string& name) {
  if (name.starts_with(typed_prefix))
    return {name, false, [key = name.substr(typed_prefix.size())](const LawSpec& spec) { return spec[key]; }};
  return *std::ranges::find(law_constants(), name, &Constant::name);
}

std::vector<std::string> written_constants(const MaterialFit& material, const LawFit& fit) {
  const LawSpec& spec = fit.spec();
  std::vector<std::string> names = names_of(find_law_type(spec.law).parameters);
  if (!spec.formulas.empty()) names = typed_constants(spec);
  if (has_bulk_formula(spec) || std::ranges::count(constants_of(spec), "nu") > 0) return names;
  if (spec.parameters.contains("bulk_s")) {
    names.insert(names.end(), {"bulk_K", "bulk_tau", "bulk_s"});
    return names;
  }
  if (!material.is_shear()) {
    if (spec.law == "ramberg-osgood") names = {"mu", "yield_stress", "n"};
    std::ranges::replace(names, std::string("mu"), std::string("E_law"));
  }
  if (bulk_law(spec)) names.emplace_back("nu");
  return names;
}

Properties mean_properties(const MaterialFit& material) {
  Properties sum;
  int tests = 0;
  for (const Specimen& specimen : material.specimens) {
    if (specimen.kind == TestKind::shear && !material.is_shear()) continue;
    sum.modulus += specimen.elasticity.measured_modulus();
    sum.proof_strength += specimen.elasticity.measured_proof_strength();
    sum.strength += specimen.strength;
    ++tests;
  }
  return {sum.modulus / tests, sum.proof_strength / tests, sum.strength / tests};
}

}  // namespace notchkit
