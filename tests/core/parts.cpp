#include "parts.hpp"

namespace notchkit::testing {

std::vector<LawSpec> every_material() {
  return {
      {"linear", {{"mu", 80e9}, {"nu", 0.3}}, {}},
      {"ramberg-osgood", {{"mu", 80e9}, {"tau0", 200e6}, {"alpha", 0.5}, {"n", 7}, {"nu", 0.3}}, {}},
      {"power", {{"mu", 22e9}, {"tau0", 5e8}, {"q", 3}, {"bulk_K", 60e9}, {"bulk_tau", 3e8}, {"bulk_s", 3}}, {}},
      {"power", {{"mu", 22e9}, {"tau0", 5e8}, {"q", 1.7}, {"bulk_K", 60e9}, {"bulk_tau", 3e8}, {"bulk_s", 1.5}}, {}},
      {"strain-limiting", {{"mu", 22e9}, {"tau", 5e8}, {"a", 1.5}, {"nu", -0.2}}, {}},
      {"strain-limiting",
       {{"mu", 22e9}, {"tau", 5e8}, {"a", 1}, {"bulk_K", 60e9}, {"bulk_tau", 7e8}, {"bulk_a", 1.5}},
       {}},
      {"formula",
       {{"mu", 22e9}, {"tau", 5e8}, {"K", 60e9}},
       {},
       {{"sigma", "sinh(t / tau) * tau / (2 * mu * t)"}, {"sigma1", "(1 + (p / tau)^2) / (3 * K)"}}},
      {"formula",
       {{"mu", 22e9}, {"b", 2e-9}},
       {},
       {{"sigma", "1 / (2 * mu * (1 + (b * sqrt(2 * t^2 + p^2 / 3))^1.5)^(1 / 1.5))"},
        {"sigma1", "1 / (2 * mu * (1 + (b * sqrt(2 * t^2 + p^2 / 3))^1.5)^(1 / 1.5))"}}},
      {"formula",
       {{"mu", 22e9}, {"K", 60e9}, {"tau", 3e8}},
       {},
       {{"energy", "t^2 / (2 * mu) + p^2 / (18 * K) + (sqrt(t^2 + p^2 / 9) + p / 5)^4 / (mu * tau^2)"}}},
      {"table", {{"nu", 0.4}}, {{1e8, 1e-3}, {2e8, 2.5e-3}, {3e8, 6e-3}, {4e8, 1.5e-2}}}};
}

Field loaded_part(const Analysis& analysis, const LawSpec& material, int order) {
  const Traits& traits = analysis.traits();
  Field field = plate_field(traits.is_revolved ? make_plate({.shape = "groove", .rc = 0.1, .height = 2, .minor = 0.7})
                                               : make_plate({.shape = "hole", .rc = 0.2}),
                            0.5, order);
  field.problem.analysis = traits.name;
  if (traits.couples_nonlinear_parts) field.problem.resultants = {{Resultant::force, 3e7}, {Resultant::torque, 4e6}};
  field.problem.has_linear_laws = false;  // so that a shaft solves for its own three unknowns
  if (traits.has_stress_function && !traits.resultants.empty()) field.problem.resultants[traits.resultants[0]] = 3e7;
  select_models(field, {{"model", material}});
  return field;
}

}  // namespace notchkit::testing
