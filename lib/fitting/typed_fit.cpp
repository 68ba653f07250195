#include <notchkit/fitting/law_fit.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/fitting/test_curve.hpp>

namespace notchkit {
namespace {

/// For the names that have a usual meaning.
double first_guess(const std::string& name, const Specimen& specimen) {
  const double young = specimen.modulus() * (specimen.kind == TestKind::shear ? 2.6 : 1);
  if (name == "mu" || name == "G") return young / 2.6;
  if (name == "E" || name == "K") return young;
  if (name == "nu") return 0.3;
  if (name.starts_with("tau")) return specimen.reference_stress() * specimen.shear_per_stress();
  throw InputError("the constant {0} needs a first guess; give --start {0}=VALUE", name);
}

std::vector<FreeParameter> free_constants(const TypedLaw& law, const Specimen& specimen) {
  constexpr double reach = 1e4;
  std::vector<FreeParameter> free;
  for (const std::string& name : constants_of(law.spec)) {
    if (name == "nu" && !has_bulk_formula(law.spec)) {
      if (law.spec.parameters.contains(name)) throw InputError("nu is the Poisson ratio here; give it with --nu");
      continue;
    }
    if (std::ranges::count(law.fixed, name) > 0) continue;
    const double start = law.spec.parameters.contains(name) ? law.spec[name] : first_guess(name, specimen);
    if (start == 0) throw InputError("the constant {} keeps the sign of its first guess, so that cannot be 0", name);
    free.push_back({name, start, start / reach, start * reach});
  }
  return free;
}

/// The misfits of the change of volume from the first sample on, weighted as the axes weigh the strain.
Numbers volume_residuals(const TestCurve& curve, const Specimen& specimen) {
  const auto miss = [&](const Sample& at) { return at.strain + 2 * at.lateral - curve.dilatation(at.stress); };
  Numbers result = shares_of_curve(specimen.samples, specimen.axes);
  for (int i = 0; i < count(result); ++i) {
    const Sample& sample = specimen.samples[i];
    result[i] =
        std::sqrt(result[i]) * specimen.axes.x_slope(sample.strain) * (miss(sample) - miss(specimen.samples[0]));
  }
  return result;
}

Numbers typed_residuals(const LawSpec& spec, const std::vector<Specimen>& specimens, const Numbers& offsets) {
  Numbers all;
  for (int i = 0; i < count(specimens); ++i) {
    const TestCurve curve(spec, specimens[i], offsets[i]);
    std::ranges::copy(curve.residuals(), std::back_inserter(all));
    if (specimens[i].has_lateral && has_bulk_formula(spec))
      std::ranges::copy(volume_residuals(curve, specimens[i]), std::back_inserter(all));
  }
  for (double& residual : all) residual /= std::sqrt(count(specimens));
  return all;
}

void refuse_flaw_within_data(const LawSpec& spec, const std::vector<Specimen>& specimens) {
  const auto [shear, bulk, coupled] = compile_formulas(spec);
  for (const Specimen& specimen : specimens) {
    const double stress = std::ranges::max(specimen.samples, {}, &Sample::stress).stress;
    const auto check = [](const Flaw& flaw, double size) {
      if (size >= flaw.stress)
        throw ComputeError("with the best constants {}, within the data; try another --start", flaw.message);
    };
    check(shear->flaw(), stress * specimen.shear_per_stress());
    if (bulk && specimen.kind != TestKind::shear) check(coupled ? coupled->flaw() : bulk->flaw(), stress);
  }
}

}  // namespace

std::optional<LawFit> fit_typed_law(const TypedLaw& law, const std::vector<Specimen>& specimens, const Estimate& bulk) {
  constexpr double hopeless = 1e3;  // each residual of constants that make no law
  const std::vector<FreeParameter> free = free_constants(law, specimens[0]);
  LawSpec start = law.spec;
  start.parameters.insert(bulk.spec.parameters.begin(), bulk.spec.parameters.end());
  for (const FreeParameter& parameter : free) start.parameters[parameter.name] = parameter.start;
  const int size = count(
      at_place("with the first guesses", [&] { return typed_residuals(start, specimens, Numbers(specimens.size())); }));
  const int offsets = static_cast<int>(std::ranges::count_if(specimens, &Specimen::is_recorded));
  if (size <= count(free) + offsets) return std::nullopt;
  const ParameterFit fit(start, free, offsets, [&](const LawSpec& spec, std::span<const double> unknowns) {
    try {
      return typed_residuals(spec, specimens, strain_offsets(specimens, unknowns));
    } catch (const InputError&) {
      return Numbers(size, hopeless);
    }
  });
  refuse_flaw_within_data(fit.spec(), specimens);
  Estimate estimate = fit.estimate();
  for (const auto& [spec, part] : bulk.neighbours) estimate.neighbours.push_back({fit.refitted(spec), part});
  estimate.at_bounds.insert(estimate.at_bounds.end(), bulk.at_bounds.begin(), bulk.at_bounds.end());
  return LawFit{estimate,    strain_offsets(specimens, fit.offsets()), {}, std::sqrt(sum_of_squares(fit.residuals())),
                count(free), correlation_length(fit.residuals())};
}

}  // namespace notchkit
