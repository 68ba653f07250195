#include <notchkit/material/parameters.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/material/formulas.hpp>

namespace notchkit {
namespace {

bool has(const LawSpec& spec, const std::string& name) { return spec.parameters.contains(name); }

void refuse_both(const LawSpec& spec, const std::string& one, const std::string& other) {
  if (has(spec, one) && has(spec, other)) throw InputError("give {} or {}, not both", one, other);
}

void check_bulk(const LawSpec& spec) {
  if (has(spec, "nu") && has(spec, "bulk_K")) throw InputError("give nu or bulk, not both");
  if (has(spec, "nu")) check_poisson_ratio(spec["nu"]);
  const bool is_nonlinear = has(spec, "bulk_tau") || has(spec, "bulk_s") || has(spec, "bulk_a");
  if (is_nonlinear || has(spec, "bulk_K")) checked_parameter(spec, "bulk_K");
  if (!is_nonlinear) return;
  refuse_both(spec, "bulk_s", "bulk_a");
  if (has(spec, "bulk_a")) checked_parameter(spec, "bulk_a");
  if (has(spec, "bulk_a") || checked_parameter(spec, "bulk_s", 1) != 2 || has(spec, "bulk_tau"))
    checked_parameter(spec, "bulk_tau");
}

/// μ = E / 2(1 + ν) = 3KE / (9K − E)
double shear_modulus_from_young(const LawSpec& spec) {
  const double young = checked_parameter(spec, "E");
  if (has(spec, "nu")) return young / (2 * (1 + spec["nu"]));
  if (!has(spec, "bulk_K")) throw InputError("E alone does not fix the shear modulus; add nu, such as `nu: 0.3`");
  const double bulk = spec["bulk_K"];
  if (young >= 9 * bulk) throw InputError("E is {:g}, but must be below 9 K = {:g}", young, 9 * bulk);
  return 3 * bulk * young / (9 * bulk - young);
}

/// The plastic part of a tensile curve: ε − σ/E = strain · (σ/stress)^n.
struct Hardening {
  double stress;
  double strain;
  double n;
};

/// ε − σ/E = (σ/K)^(1/n′)
Hardening from_strength_coefficient(const LawSpec& spec) {
  if (!has(spec, "n_prime"))
    throw InputError("K is the strength coefficient, and needs n_prime; a bulk modulus is written `bulk: {{K: …}}`");
  for (const char* other : {"tau0", "yield_stress", "alpha", "offset", "n"}) refuse_both(spec, "n_prime", other);
  const double exponent = checked_parameter(spec, "n_prime");
  if (exponent >= 1) throw InputError("n_prime is {:g}, but must be below 1; it is 1/n", exponent);
  return {checked_parameter(spec, "K"), 1, 1 / exponent};
}

/// ε − σ/E = offset (σ/σ0)^n, where offset = α σ0/E
Hardening from_yield_stress(const LawSpec& spec, double young) {
  constexpr double largest_offset = 0.05;  // above this, the number is surely in per cent
  refuse_both(spec, "yield_stress", "tau0");
  refuse_both(spec, "alpha", "offset");
  const double stress = checked_parameter(spec, "yield_stress");
  const double n = checked_parameter(spec, "n", 1);
  if (has(spec, "alpha")) return {stress, checked_parameter(spec, "alpha") * stress / young, n};
  if (!has(spec, "offset")) throw InputError("yield_stress needs alpha or offset; for Rp0.2, add `offset: 0.002`");
  const double offset = checked_parameter(spec, "offset");
  if (offset > largest_offset)
    throw InputError("offset is {0:g}, but it is a plain strain; for {0:g} % write {1:g}", offset, offset / 100);
  return {stress, offset, n};
}

/// In tension t = σ/√3 and ε = ⅔ σ(t) σ + σ/9K, so τ0 = stress/√3 and α = 3μ strain/stress.
void convert_tensile_constants(LawSpec& spec) {
  const bool by_strength = has(spec, "K") || has(spec, "n_prime");
  if (!by_strength && !has(spec, "yield_stress") && !has(spec, "offset")) return;
  if (!has(spec, "E")) throw InputError("the constants of a tensile curve need E and nu in place of mu");
  if (find_parameter(spec, "bulk_s").value_or(2) != 2 || has(spec, "bulk_a"))
    throw InputError("the constants of a tensile curve need a linear bulk law; give nu, or tau0, alpha and n of shear");
  const Hardening hardening = by_strength ? from_strength_coefficient(spec) : from_yield_stress(spec, spec["E"]);
  spec.parameters["tau0"] = hardening.stress / std::numbers::sqrt3;
  spec.parameters["alpha"] = 3 * spec["mu"] * hardening.strain / hardening.stress;
  spec.parameters["n"] = hardening.n;
  for (const char* name : {"yield_stress", "offset", "K", "n_prime"}) spec.parameters.erase(name);
}

}  // namespace

std::optional<double> find_parameter(const LawSpec& spec, const std::string& name) {
  return has(spec, name) ? std::optional(spec[name]) : std::nullopt;
}

double checked_parameter(const LawSpec& spec, const std::string& name, double above) {
  if (!has(spec, name)) throw InputError("the {} law needs {}", spec.law, name);
  const double value = spec[name];
  if (!(value > above)) throw InputError("{} is {:g}, but must be above {:g}", name, value, above);
  if (value < 1e-30 || value > 1e30) throw InputError("{} is {:g}, outside 1e-30 to 1e30", name, value);
  return value;
}

void check_poisson_ratio(double nu) {
  if (!(nu > -1 && nu < 0.5))
    throw InputError("nu is {:g}, but must lie above -1 and below 0.5; for an incompressible body take 0.499", nu);
}

std::vector<LawParameter> further_parameters(const LawType& type) {
  std::vector<LawParameter> further{{"nu"},
                                    {"fitted_up_to", Dimension::stress},
                                    {"density", Dimension::density},
                                    {"expansion", Dimension::expansion}};
  if (!type.parameters.empty()) further.push_back({"E", Dimension::stress});
  if (type.name == "ramberg-osgood")
    further.insert(further.end(),
                   {{"yield_stress", Dimension::stress}, {"offset"}, {"K", Dimension::stress}, {"n_prime"}});
  return further;
}

LawSpec in_shear_terms(LawSpec spec) {
  if (!has_bulk_formula(spec)) check_bulk(spec);
  if (has(spec, "fitted_up_to")) checked_parameter(spec, "fitted_up_to");
  if (has(spec, "density")) checked_parameter(spec, "density");
  constexpr double largest_expansion = 1e-2;  // rubber has 2e-4
  if (std::abs(find_parameter(spec, "expansion").value_or(0)) > largest_expansion)
    throw InputError("expansion is {:g} per K, which no solid has; steel has 12e-6", spec["expansion"]);
  if (!spec.formulas.empty()) return spec;
  refuse_both(spec, "mu", "E");
  if (has(spec, "E")) spec.parameters["mu"] = shear_modulus_from_young(spec);
  if (find_law_type(spec.law).name == "ramberg-osgood") convert_tensile_constants(spec);
  spec.parameters.erase("E");
  return spec;
}

}  // namespace notchkit
