#include <notchkit/material/bulk.hpp>

#include <notchkit/material/formulas.hpp>
#include <notchkit/material/parameters.hpp>

namespace notchkit {
namespace {

/// μ = 1/2σ(0), to the last digit where the law names it.
double shear_modulus(const LawSpec& spec) {
  const std::optional<double> mu = spec.formulas.empty() ? find_parameter(in_shear_terms(spec), "mu") : std::nullopt;
  return mu ? *mu : 0.5 / make_law(spec)->compliance(0);
}

}  // namespace

Response BulkLaw::response(double trace) const {
  return is_linear() ? Response{1 / (3 * modulus), 0} : curve->response(std::abs(trace));
}

double BulkLaw::complementary_energy(double trace) const {
  return is_linear() ? square(trace) / (18 * modulus) : curve->complementary_energy(std::abs(trace)) / 6;
}

std::optional<BulkLaw> bulk_law(const LawSpec& spec) {
  if (has_bulk_formula(spec)) {
    const std::shared_ptr<const Law> curve = compile_formulas(spec).bulk;
    return BulkLaw{1 / (3 * curve->compliance(0)), curve->is_linear() ? nullptr : curve};
  }
  if (const std::optional<double> nu = find_parameter(spec, "nu"))
    return BulkLaw{2 * shear_modulus(spec) * (1 + *nu) / (3 * (1 - 2 * *nu))};
  const std::optional<double> modulus = find_parameter(spec, "bulk_K");
  if (!modulus) return std::nullopt;
  const std::optional<double> tau = find_parameter(spec, "bulk_tau");
  const std::optional<double> a = find_parameter(spec, "bulk_a");
  const double s = find_parameter(spec, "bulk_s").value_or(2);
  if (!tau || (!a && s == 2)) return BulkLaw{*modulus};
  // (1 + (p/τ)^a)^(−1/a) / 3K and (1 + p²/τ²)^((s−2)/2) / 3K are laws of shear with other constants.
  const double mu = 1.5 * *modulus;
  const LawSpec curve = a ? LawSpec{"strain-limiting", {{"mu", mu}, {"tau", std::numbers::sqrt2 * *tau}, {"a", *a}}, {}}
                          : LawSpec{"power", {{"mu", mu}, {"tau0", std::numbers::sqrt3 * *tau}, {"q", s}}, {}};
  return BulkLaw{*modulus, find_law_type(curve.law).make(curve)};
}

LawSpec with_poisson_ratio(LawSpec spec, double nu) {
  check_poisson_ratio(nu);
  if (!spec.parameters.contains("bulk_K") && !has_bulk_formula(spec)) spec.parameters.emplace("nu", nu);
  return spec;
}

LawSpec linearised(const LawSpec& spec) {
  LawSpec tangent{"linear", {{"mu", shear_modulus(spec)}}, {}};
  for (const char* name : {"nu", "bulk_K", "density", "expansion"}) {
    if (const std::optional<double> value = find_parameter(spec, name)) tangent.parameters[name] = *value;
  }
  if (has_bulk_formula(spec)) {
    tangent.parameters.erase("nu");
    tangent.parameters["bulk_K"] = 1 / (3 * compile_formulas(spec).bulk->compliance(0));
  }
  return tangent;
}

double fitted_limit(const LawSpec& spec) {
  const double mises = find_parameter(spec, "fitted_up_to").value_or(infinity);
  return std::min(mises / std::numbers::sqrt3, make_law(spec)->data_limit());
}

}  // namespace notchkit
