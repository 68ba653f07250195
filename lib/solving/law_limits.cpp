#include <notchkit/solving/law_limits.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/material/coupled_law.hpp>
#include <notchkit/problem/solved.hpp>

namespace notchkit {
namespace {

/// By the stress that each is measured in: t, |tr T| and |T|.
std::array<Flaw, 3> flaws_of(const Traits& traits, const Material& material) {
  const std::optional<BulkLaw>& bulk = material.bulk();
  if (traits.needs_bulk && material.coupled() != nullptr) return {Flaw{}, Flaw{}, material.coupled()->flaw()};
  return {material.shear().flaw(), traits.needs_bulk && bulk && bulk->curve ? bulk->curve->flaw() : Flaw{}, Flaw{}};
}

}  // namespace

std::string first_flaw(const Traits& traits, const Body& body) {
  for (const Material& material : body.materials()) {
    const Flaw flaw = std::ranges::min(flaws_of(traits, material), {}, &Flaw::stress);
    if (flaw.stress < infinity) return flaw.message;
  }
  return {};
}

std::string passed_flaw(const Traits& traits, const Material& material, const Tensor& stress) {
  const std::array<Flaw, 3> flaws = flaws_of(traits, material);
  const std::array sizes{std::sqrt(stress.shear_squared()), std::abs(stress.trace()),
                         std::sqrt(contract(stress, stress))};
  for (int k = 0; k < count(flaws); ++k) {
    if (sizes.at(k) >= flaws.at(k).stress) return flaws.at(k).message;
  }
  return {};
}

void refuse_unfit_laws(const Setting& setting, const Body& body, const std::string& model) {
  const Traits& traits = setting.analysis().traits();
  const auto dilates = [](const Material& m) { return m.coupled() != nullptr && m.coupled()->dilates(); };
  if (!traits.needs_bulk && std::ranges::any_of(body.materials(), dilates))
    throw InputError("the model {} changes its volume in shear, which the analysis {} cannot hold", model, traits.name);
  const std::string flaw = first_flaw(traits, body);
  if (!flaw.empty() && body.is_homogeneous() && Corners(setting, body).sharp_tip() != nullptr)
    throw InputError("the model {}: {}, and a sharp tip passes every stress", model, flaw);
}

void refuse_stress_past_flaw(const Setting& setting, const Field& field, const Solution& solution) {
  const Traits& traits = setting.analysis().traits();
  if (first_flaw(traits, field.body(solution)).empty()) return;
  const Solved solved(setting, field, solution);
  NodalStresses nodal(field.space, field.space.element());
  for_each_run(field.space, [&](int first, int last) {
    const std::span<const Stress> stresses = nodal.of(solved, first, last);
    for (int i = 0; i < count(stresses); ++i) {
      if (const std::string flaw = passed_flaw(traits, solved.material(first), stresses[i].at()); !flaw.empty()) {
        throw InputError("the model {}: {}, and the stress gets that large near {}; mend the law, or lower the load",
                         solution.model.name, flaw,
                         place_of(field.mesh().centroid(first + i / field.space.element().size())));
      }
    }
  });
}

}  // namespace notchkit
