#include <notchkit/fitting/results.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/fitting/constants.hpp>
#include <notchkit/fitting/elastic_check.hpp>

namespace notchkit {
namespace {

constexpr double megapascal = 1e6;

/// The key of a constant in a materials file.
std::string key_of(const std::string& name) {
  if (name.starts_with(typed_prefix)) return name.substr(typed_prefix.size());
  return name == "E_law" ? "E" : name;
}

/// Ten digits keep the curve to 1e-7 even at an exponent of 80.
std::string value_text(const Constant& constant, const LawSpec& spec) {
  const double value = constant.of(spec);
  return constant.is_stress ? fmt::format("{:.10g} MPa", value / megapascal) : fmt::format("{:.10g}", value);
}

/// "207.3 ± 1.2 GPa"
std::string with_error(const Constant& constant, const Estimate& estimate) {
  const double value = constant.of(estimate.spec);
  const double error = estimate.standard_error(constant.of);
  const bool is_modulus = constant.name == "E_law" || constant.name == "mu" || constant.name == "bulk_K";
  const std::string unit = is_modulus ? "GPa" : "MPa";
  const double scale = constant.is_stress ? unit_value(unit, Dimension::stress) : 1;
  return fmt::format("{} = {:.5g}{}{}", key_of(constant.name), value / scale,
                     error > 0 ? fmt::format(" ± {:.2g}", error / scale) : "", constant.is_stress ? " " + unit : "");
}

std::string properties_text(const Properties& properties, bool is_shear) {
  const std::string proof = std::isnan(properties.proof_strength)
                                ? "no Rp0.2"
                                : fmt::format("Rp0.2 = {:.4g} MPa", properties.proof_strength / megapascal);
  const std::string symbol = is_shear ? "G" : "E";
  const std::string modulus = std::isnan(properties.modulus)
                                  ? "no " + symbol
                                  : fmt::format("{} = {:.4g} GPa", symbol, properties.modulus / 1e9);
  return fmt::format("{}, {}, Rm = {:.4g} MPa{}", modulus, proof, properties.strength / megapascal,
                     is_shear ? ", all in shear" : "");
}

double highest_stress(const MaterialFit& material) {
  return material.highest_mises() / (material.is_shear() ? std::numbers::sqrt3 : 1);
}

double highest_strain(const MaterialFit& material) {
  double highest = 0;
  for (const Specimen& specimen : material.specimens) highest = std::max(highest, specimen.samples.back().strain);
  return highest;
}

std::string misfit_text(const MaterialFit& material, const LawFit& fit) {
  return fmt::format("rms misfit {:.3g} MPa ({:.2g} %)", fit.rms * highest_stress(material) / megapascal,
                     100 * fit.rms);
}

std::string table_text(const MaterialFit& material) {
  std::string text = material.is_shear() ? "    strain: engineering\n" : "    test: tension\n";
  text += "    stress_unit: MPa\n    points:\n";
  for (const auto& [stress, strain] : material.best().table)
    text += fmt::format("      - {{strain: {:.12g}, stress: {:.12g}}}\n", strain, stress / megapascal);
  return text;
}

void add_specimen_lines(const Specimen& specimen, std::vector<std::string>& lines) {
  const ElasticLine& line = specimen.elasticity.line;
  for (const std::string& note : specimen.notes)
    lines.push_back(&note == specimen.notes.data() ? specimen.name + ": " + note : "  " + note);
  if (specimen.elasticity.is_line_measured) {
    lines.push_back(fmt::format("  elastic line: from {:.4g} to {:.4g} MPa{}; strains count from its zero, at {:.3g} %",
                                line.low / megapascal, line.high / megapascal,
                                specimen.elasticity.has_toe ? ", above a toe" : "", 100 * specimen.zero_strain));
  }
  lines.push_back("  " + properties_text({specimen.elasticity.measured_modulus(),
                                          specimen.elasticity.measured_proof_strength(), specimen.strength},
                                         specimen.kind == TestKind::shear));
  int rows = 0;
  for (const Sample& sample : specimen.samples) rows += sample.rows;
  lines.push_back(
      fmt::format("  fitted range: {} rows, from {:.4g} to {:.4g} MPa and up to a strain of {:.3g} % (--max-strain)",
                  rows, specimen.samples.front().stress / megapascal, specimen.samples.back().stress / megapascal,
                  100 * specimen.samples.back().strain));
}

std::vector<std::string> undetermined_constants(const MaterialFit& material) {
  constexpr double vague = 0.35;  // two standard errors of this share leave a factor of two open
  const Estimate& estimate = material.best().estimate;
  const std::map<std::string, std::string> fitted_as{{"E_law", "mu"}, {"yield_stress", "tau0"}, {"nu", "bulk_K"}};
  std::vector<std::string> names;
  for (const std::string& name : written_constants(material, material.best())) {
    const Constant constant = law_constant(name);
    const bool is_at_bound =
        std::ranges::count(estimate.at_bounds, fitted_as.contains(name) ? fitted_as.at(name) : key_of(name)) > 0;
    const double size = name == "nu" ? 0.3 : std::abs(constant.of(estimate.spec));
    if (is_at_bound || estimate.standard_error(constant.of) > vague * size)
      names.push_back(key_of(name) + (is_at_bound ? " (at the end of its range)" : ""));
  }
  return names;
}

}  // namespace

std::string materials_text(const MaterialFit& material, const std::string& name) {
  const LawFit& fit = material.best();
  std::string text =
      fmt::format("# Measured: {}.\n# Fitted up to a strain of {:.3g} %: {}.\nmodels:\n  '{}':\n    law: {}\n",
                  properties_text(mean_properties(material), material.is_shear()), 100 * highest_strain(material),
                  misfit_text(material, fit), replace_all(name, "'", "''"), fit.spec().law);
  for (const auto& [key, formula] : fit.spec().formulas) text += fmt::format("    {}: \"{}\"\n", key, formula);
  for (const std::string& constant : written_constants(material, fit)) {
    if (constant == "bulk_K") text += "    bulk:\n";
    const std::string key =
        constant.starts_with("bulk_") ? "  " + constant.substr(constant.find('_') + 1) : key_of(constant);
    text += fmt::format("    {}: {}\n", key, value_text(law_constant(constant), fit.spec()));
    if (constant == "yield_stress") text += fmt::format("    offset: {}\n", proof_strain);
  }
  text += fmt::format("    fitted_up_to: {:.6g} MPa\n", material.highest_mises() / megapascal);
  return fit.table.empty() ? text : text + table_text(material);
}

std::string summary_text(const MaterialFit& material, const std::string& name) {
  std::vector<std::string> headings{"model", "law", "E", "Rp02", "Rm", "rms", "G", "max_strain", "fitted_up_to"};
  std::vector<Constant> constants = law_constants();
  std::ranges::transform(typed_constants(material.best().spec()), std::back_inserter(constants), law_constant);
  for (const Constant& constant : constants) headings.insert(headings.end(), {constant.name, constant.name + "_error"});
  std::string text = csv_line(headings);
  const Properties measured = mean_properties(material);
  for (const LawFit& fit : material.fits) {
    const double young_per_shear = 2 * (1 + law_constant("nu").of(fit.spec()));
    const double young = measured.modulus * (material.is_shear() ? young_per_shear : 1);
    const double shear = measured.modulus / (material.is_shear() ? 1 : young_per_shear);
    Numbers numbers{young, measured.proof_strength,  measured.strength,       fit.rms * highest_stress(material),
                    shear, highest_strain(material), material.highest_mises()};
    for (const Constant& constant : constants)
      numbers.insert(numbers.end(), {constant.of(fit.spec()), fit.estimate.standard_error(constant.of)});
    text += csv_line(with_numbers({name, fit.spec().law}, numbers));
  }
  return text;
}

std::vector<std::string> report_lines(const MaterialFit& material) {
  std::vector<std::string> lines;
  for (const Specimen& specimen : material.specimens) add_specimen_lines(specimen, lines);
  for (const LawFit& fit : material.fits) {
    const bool is_best = &fit == material.fits.data();
    lines.push_back(fmt::format("{}{}: {}", fit.spec().law, is_best && material.fits.size() > 1 ? " fits best" : "",
                                misfit_text(material, fit)));
    std::vector<std::string> constants;
    for (const std::string& name : written_constants(material, fit))
      constants.push_back(with_error(law_constant(name), fit.estimate));
    if (is_best && !constants.empty()) lines.push_back("  " + join(constants, ", "));
    if (const std::optional<double> modulus = fit.free_modulus; is_best && modulus) {
      lines.push_back(fmt::format("  the modulus is fixed at the elastic line's; with --free-modulus it is {:.4g} GPa",
                                  *modulus / 1e9));
    }
  }
  return lines;
}

std::vector<std::string> warning_lines(const MaterialFit& material) {
  std::vector<std::string> lines = material.warnings;
  for (const Specimen& specimen : material.specimens) {
    for (const std::string& warning : specimen.warnings) lines.push_back(specimen.name + ": " + warning);
  }
  const LawFit& fit = material.best();
  if (const std::vector<std::string> names = undetermined_constants(material); !names.empty())
    lines.push_back(
        fmt::format("the data do not determine {}; the law holds only within the fitted range", join(names, ", ")));
  if (fit.rms > poor_fit)
    lines.push_back(fmt::format("the fit misses the data by {:.2g} %; see --plot{}", 100 * fit.rms,
                                fit.table.empty() ? ", and try --law table" : ""));
  const std::optional<Modulus> measured = measured_modulus(material.specimens);
  if (measured && std::abs(initial_modulus(fit, *measured) / measured->value - 1) > modulus_tolerance) {
    lines.push_back(fmt::format(
        "the law starts with a slope of {:.4g} GPa, but the elastic line has {:.4g} GPa{}; --law table keeps that line",
        initial_modulus(fit, *measured) / 1e9, measured->value / 1e9,
        material.has_free_modulus ? ""
                                  : ", as the curve bends from its start and the law follows it to within the noise"));
  } else if (const double slope = slope_along_lines(fit, material.specimens);
             measured && fit.table.empty() &&
             std::abs(slope - 1) > modulus_tolerance + 2 * measured->error / measured->value) {
    lines.push_back(fmt::format(
        "along the elastic line, the law has {:.3g} % of its slope; --law table keeps that line", 100 * slope));
  }
  return lines;
}

}  // namespace notchkit
