#include <notchkit/fitting/material_fit.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/fitting/bulk_fit.hpp>
#include <notchkit/fitting/elastic_check.hpp>
#include <notchkit/fitting/test_curve.hpp>

namespace notchkit {
namespace {

constexpr double usual_poisson_ratio = 0.3;

/// Many machines write the contraction as a positive number.
void orient_lateral_strain(Specimen& specimen) {
  const std::vector<Sample>& samples = specimen.samples;
  const auto has_widened = [&](int i) { return samples[i].lateral > samples[0].lateral; };
  // Late in a test, a soft bulk law can truly widen the specimen.
  if (!specimen.has_lateral || !has_widened(1 + count(samples) / 8) || !has_widened(count(samples) - 1)) return;
  for (Sample& sample : specimen.samples) sample.lateral = -sample.lateral;
  specimen.warnings.emplace_back(
      "the lateral strain has the sign of the axial one, and is read with the other; if nu is truly negative, give "
      "--nu");
}

std::vector<Specimen> prepare(const std::vector<NamedRecord>& records, const FitSettings& settings) {
  constexpr int samples_in_all = 400;
  constexpr int fewest_samples = 50;
  if (count(records) > most_specimens)
    throw InputError("there are {} tests, but at most {} can be fitted together", records.size(), most_specimens);
  const int samples = std::max(samples_in_all / count(records), fewest_samples);
  const bool may_stiffen = settings.law == "power" || settings.law == "strain-limiting" || settings.typed;
  std::vector<Specimen> specimens;
  for (const NamedRecord& named : records) {
    Specimen specimen =
        at_place(named.name, [&] { return prepare_specimen(named.record, settings.max_strain, samples, may_stiffen); });
    specimen.name = named.name;
    if (settings.nu && std::exchange(specimen.has_lateral, false))
      specimen.notes.emplace_back("the lateral strain is not used, as --nu is given");
    orient_lateral_strain(specimen);
    specimens.push_back(std::move(specimen));
  }
  return specimens;
}

Estimate choose_bulk_law(const MaterialFit& material, std::optional<double> nu) {
  if (std::ranges::any_of(material.specimens, &Specimen::has_lateral)) return fit_bulk_law(material.specimens);
  if (!nu && material.is_shear()) return {};
  return {with_poisson_ratio({}, nu.value_or(usual_poisson_ratio))};
}

/// The best first. A further parameter must lower the misfit by 2 % to count as better. Above a toe, a law that
/// stiffens only follows the rest of that toe.
void rank_fits(std::vector<LawFit>& fits, const std::vector<Specimen>& specimens) {
  constexpr double price = 0.02;
  constexpr double exact = 1e-7;
  std::ranges::stable_sort(fits, {}, [&](const LawFit& fit) {
    const auto follows_toe = [&](const Specimen& specimen) {
      return specimen.elasticity.has_toe && stiffens(fit, specimen);
    };
    return std::pair(std::ranges::any_of(specimens, follows_toe), (fit.rms + exact) * (1 + price * fit.parameters));
  });
}

std::vector<LawFit> fit_formulas(const std::vector<std::string>& laws, const MaterialFit& material,
                                 const FitSettings& settings) {
  const std::vector<Specimen>& specimens = material.specimens;
  const std::optional<TypedLaw>& typed = settings.typed;
  const Estimate bulk = typed && has_bulk_formula(typed->spec) ? Estimate{} : choose_bulk_law(material, settings.nu);
  std::vector<LawFit> fits;
  for (const std::string& law : laws) {
    std::optional<LawFit> fit = typed ? fit_typed_law(*typed, specimens, bulk) : fit_formula(law, specimens, bulk);
    if (fit) fits.push_back(std::move(*fit));
  }
  rank_fits(fits, specimens);
  return fits;
}

/// Cuts off the lowest samples if they lie above the fit, as the end of a toe does. It errs towards cutting, since
/// that only widens the errors.
bool cut_toe(Specimen& specimen, const LawSpec& spec, double offset) {
  constexpr double longest_toe = 0.3;
  const double end = specimen.samples[0].stress + toe_step * specimen.reference_stress();
  if (count(specimen.samples) < fewest_recorded_rows || end > longest_toe * specimen.reference_stress()) return false;
  const Numbers residuals = TestCurve(spec, specimen, offset).residuals();
  int band = 0;
  double sum = 0;
  for (; band < count(residuals) && specimen.samples[band].stress <= end; ++band) sum += residuals[band];
  const double variance = sum_of_squares(residuals) / count(residuals);
  const double by_chance = std::sqrt(variance * band * std::min<double>(correlation_length(residuals), band));
  if (sum <= by_chance / 3) return false;  // the fit has itself taken up most of a toe
  specimen.start_at(end);
  return true;
}

bool cut_toes(std::vector<Specimen>& specimens, const LawFit& fit) {
  bool any = false;
  for (int i = 0; i < count(specimens); ++i) any |= cut_toe(specimens[i], fit.spec(), fit.offsets[i]);
  return any;
}

/// All laws are compared over one range, whose toes the best of them finds.
std::vector<LawFit> fit_past_toes(const std::vector<std::string>& laws, MaterialFit& material,
                                  const FitSettings& settings) {
  std::vector<LawFit> fits = fit_formulas(laws, material, settings);
  bool has_cut = false;
  while (!fits.empty() && cut_toes(material.specimens, fits[0])) {
    fits = fit_formulas({fits[0].spec().law}, material, settings);
    has_cut = true;
  }
  return has_cut && laws.size() > 1 ? fit_formulas(laws, material, settings) : fits;
}

/// Fits each formula that strays from the elastic line again, with that line's modulus.
void keep_measured_modulus(MaterialFit& material, std::optional<double> nu) {
  const std::optional<Modulus> measured = measured_modulus(material.specimens);
  if (!measured || material.fits.empty()) return;
  const Estimate bulk = choose_bulk_law(material, nu);
  for (LawFit& fit : material.fits) {
    if (keeps_modulus(fit, material.specimens, *measured)) continue;
    const double free_modulus = initial_modulus(fit, *measured);
    if (std::optional<LawFit> fixed = fit_formula(fit.spec().law, material.specimens, bulk, measured))
      fit = std::move(*fixed);
    fit.free_modulus = free_modulus;
  }
  rank_fits(material.fits, material.specimens);
}

/// Why a formula does not follow the data, if it does not. A misfit that the table has too is scatter.
std::optional<std::string> shortcoming(const LawFit& fit, const MaterialFit& material, const LawFit& table) {
  constexpr double clearly_better = 0.7;
  if (fit.rms > poor_fit && table.rms < clearly_better * fit.rms)
    return fmt::format("misses them by {:.2g} %", 100 * fit.rms);
  const std::optional<Modulus> measured = measured_modulus(material.specimens);
  if (!measured || material.has_free_modulus) return std::nullopt;
  const double excess = slope_along_lines(fit, material.specimens) - 1;
  if (std::abs(excess) <= modulus_tolerance + 2 * measured->error / measured->value) return std::nullopt;
  return fmt::format("is {:.2g} % too {} along the elastic line", 100 * std::abs(excess),
                     excess < 0 ? "soft" : "stiff");
}

/// Puts a table first if the best formula does not follow the data. `whole` are the specimens before any formula had a
/// say about their toes.
void prefer_table_to_poor_formula(MaterialFit& material, std::vector<Specimen> whole, std::optional<double> nu) {
  const auto is_shear = [](const Specimen& specimen) { return specimen.kind == TestKind::shear; };
  if (std::ranges::any_of(whole, is_shear) && !material.is_shear()) return;  // no table holds both
  MaterialFit tabled{std::move(whole), {}, {}};
  LawFit table = fit_table(tabled.specimens, choose_bulk_law(tabled, nu));
  const std::optional<std::string> reason = shortcoming(material.best(), material, table);
  if (!reason) return;
  material.warnings.push_back(fmt::format(
      "no formula follows the data, so the result is a table: the best, {0}, {1}; --law {0} writes it all the same",
      material.best().spec().law, *reason));
  material.specimens = std::move(tabled.specimens);
  material.fits.insert(material.fits.begin(), std::move(table));
}

}  // namespace

bool MaterialFit::is_shear() const {
  return std::ranges::all_of(specimens, [](const Specimen& specimen) { return specimen.kind == TestKind::shear; });
}

double MaterialFit::highest_mises() const {
  double highest = 0;
  for (const Specimen& specimen : specimens) {
    const double stress = std::ranges::max(specimen.samples, {}, &Sample::stress).stress;
    highest = std::max(highest, std::numbers::sqrt3 * specimen.shear_per_stress() * stress);
  }
  return highest;
}

MaterialFit fit_material(const std::vector<NamedRecord>& records, const FitSettings& settings) {
  MaterialFit material{prepare(records, settings), {}, {}, settings.has_free_modulus || settings.typed};
  std::vector<Specimen> whole = material.specimens;
  if (settings.law != "table")
    material.fits = fit_past_toes(settings.law ? std::vector{*settings.law} : formula_laws, material, settings);
  if (!material.has_free_modulus) keep_measured_modulus(material, settings.nu);
  const bool is_too_short = material.fits.size() < (settings.law ? 1 : formula_laws.size());
  if (is_too_short && settings.law && settings.law != "table")
    throw InputError("the range has too few rows to fit the {} law; use --law table, or raise --max-strain",
                     *settings.law);
  if (is_too_short) material.fits = {fit_table(material.specimens, choose_bulk_law(material, settings.nu))};
  if (is_too_short && !settings.law)
    material.warnings.emplace_back("there are too few rows to compare formulas, so the result is a table");
  if (!is_too_short && !settings.law) prefer_table_to_poor_formula(material, std::move(whole), settings.nu);
  if (!settings.nu && material.best().spec().parameters.contains("nu") && !has_bulk_formula(material.best().spec()))
    material.warnings.push_back(
        fmt::format("there is no lateral strain, so nu is taken as {}; give --nu to set it", usual_poisson_ratio));
  const LawFit& best = material.best();
  if (best.spec().parameters.contains("bulk_s") && best.spec().law != "power")
    material.warnings.emplace_back(
        "the volume changes nonlinearly; if that is a metal's anisotropic flow, give --nu in place of this bulk law");
  return material;
}

}  // namespace notchkit
