#include <notchkit/fitting/law_fit.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/fitting/test_curve.hpp>

namespace notchkit {
namespace {

using Start = std::vector<FreeParameter>;

/// Several starts for each law, as the misfit may have more than one valley. The bounds keep the powers finite.
std::vector<Start> starts_of(const std::string& law, const Specimen& specimen) {
  const double shear = specimen.modulus() / (specimen.kind == TestKind::shear ? 1 : 2.6);
  const FreeParameter mu{"mu", shear, shear / 1e3, shear * 1e3};
  const double t = specimen.reference_stress() * specimen.shear_per_stress();
  const auto stress = [&](const char* name, double start) { return FreeParameter{name, start * t, t / 30, 100 * t}; };
  std::vector<Start> starts;
  if (law == "ramberg-osgood") {
    for (const double n : {4.0, 15.0}) starts.push_back({mu, stress("tau0", 1), {"n", n, 1.01, 80, 1}});
  } else if (law == "power") {
    for (const auto& [tau0, q] : {std::pair(1.0, 1.5), std::pair(1.0, 3.0), std::pair(5.0, 20.0)})
      starts.push_back({mu, stress("tau0", tau0), {"q", q, 1.01, 50, 1}});
  } else if (law == "strain-limiting") {
    for (const auto& [tau, a] : {std::pair(0.5, 1.0), std::pair(2.0, 3.0)})
      starts.push_back({mu, stress("tau", tau), {"a", a, 0.1, 30}});
  } else {
    starts.push_back({mu});
  }
  return starts;
}

/// Of Ramberg–Osgood's α and τ0 only one is free. τ0 is put where a bar's plastic strain is 0.2 %.
LawSpec completed(LawSpec spec) {
  if (spec.law == "ramberg-osgood")
    spec.parameters["alpha"] = std::numbers::sqrt3 * spec["mu"] * proof_strain / spec["tau0"];
  return spec;
}

/// The bulk law, and the μ that gives a modulus with it: 1/E = 1/3μ + 1/9K.
LawSpec with_modulus(LawSpec bulk, const std::optional<Modulus>& modulus) {
  if (!modulus) return bulk;
  double mu = modulus->value;
  if (!modulus->is_shear) {
    mu = bulk.parameters.contains("nu") ? mu / (2 * (1 + bulk["nu"])) : 1 / (3 / mu - 1 / (3 * bulk["bulk_K"]));
    if (!(mu > 0)) throw InputError("the lateral strain does not agree with the modulus; give --nu");
  }
  bulk.parameters["mu"] = mu;
  return bulk;
}

}  // namespace

Numbers strain_offsets(const std::vector<Specimen>& specimens, std::span<const double> unknowns) {
  if (unknowns.empty()) return Numbers(specimens.size());
  Numbers offsets;
  offsets.reserve(specimens.size());
  auto next = unknowns.begin();
  for (const Specimen& specimen : specimens) offsets.push_back(specimen.is_recorded ? *next++ * specimen.axes.knee : 0);
  return offsets;
}

std::optional<LawFit> fit_formula(const std::string& law, const std::vector<Specimen>& specimens, const Estimate& bulk,
                                  const std::optional<Modulus>& modulus) {
  const auto misfit = [&](const LawSpec& spec, std::span<const double> unknowns) {
    const Numbers offsets = strain_offsets(specimens, unknowns);
    Numbers all;
    for (int i = 0; i < count(specimens); ++i) {
      for (const double residual : TestCurve(completed(spec), specimens[i], offsets[i]).residuals())
        all.push_back(residual / std::sqrt(count(specimens)));
    }
    return all;
  };
  std::vector<Start> starts = starts_of(law, specimens[0]);
  const int parameters = count(starts[0]);
  if (modulus) {
    for (Start& start : starts) std::erase_if(start, [](const FreeParameter& free) { return free.name == "mu"; });
  }
  const int offsets = modulus ? 0 : static_cast<int>(std::ranges::count_if(specimens, &Specimen::is_recorded));
  int samples = 0;
  for (const Specimen& specimen : specimens) samples += count(specimen.samples);
  if (samples <= count(starts[0]) + offsets) return std::nullopt;

  std::vector<ParameterFit> fits;
  fits.reserve(starts.size());
  for (const Start& start : starts)
    fits.emplace_back(LawSpec{law, with_modulus(bulk.spec, modulus).parameters, {}}, start, offsets, misfit);
  const ParameterFit best =
      std::ranges::min(fits, {}, [](const ParameterFit& fit) { return sum_of_squares(fit.residuals()); });
  Estimate estimate = best.estimate();
  for (const auto& [spec, part] : bulk.neighbours)
    estimate.neighbours.push_back({best.refitted(with_modulus(spec, modulus)), part});
  if (modulus) {
    constexpr double nudge = 1e-3;
    const Modulus other{(1 - nudge) * modulus->value, 0, modulus->is_shear};
    estimate.neighbours.push_back({best.refitted(with_modulus(bulk.spec, other)),
                                   nudge / std::hypot(modulus->error / modulus->value, modulus->bend)});
  }
  estimate.at_bounds.insert(estimate.at_bounds.end(), bulk.at_bounds.begin(), bulk.at_bounds.end());
  estimate.spec = completed(estimate.spec);
  for (Estimate::Neighbour& neighbour : estimate.neighbours) neighbour.spec = completed(neighbour.spec);
  return LawFit{estimate,   strain_offsets(specimens, best.offsets()), {}, std::sqrt(sum_of_squares(best.residuals())),
                parameters, correlation_length(best.residuals())};
}

}  // namespace notchkit
