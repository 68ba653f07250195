#include "parts.hpp"

#include <notchkit/material/formulas.hpp>
#include <notchkit/physics/common/inverse_law.hpp>
#include <notchkit/solving/solve_field.hpp>

#include <boost/test/unit_test.hpp>

#include <random>

using namespace notchkit;
using namespace notchkit::testing;

namespace {

double largest(const std::vector<double>& values) {
  return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

Tensor random_stress(std::mt19937& random, bool is_plane_stress) {
  const double size = 1e8 * std::exp(std::uniform_real_distribution(-6.0, 2.0)(random));
  const auto part = [&] { return size * std::uniform_real_distribution(-1.0, 1.0)(random); };
  return is_plane_stress ? Tensor{part(), part(), 0, part()} : Tensor{part(), part(), part(), part(), part(), part()};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(jacobian)

// K⁻¹ (r(u + εd) − r(u − εd)) / 2ε is d.
BOOST_AUTO_TEST_CASE(every_analysis_has_the_derivative_of_its_residual) {
  for (const Analysis* analysis : all_analyses()) {
    for (const LawSpec& material : every_material()) {
      if (analysis->traits().is_linear_only && !Material(material).is_linear()) continue;
      const auto coupled = coupled_law(material);
      if (!analysis->traits().needs_bulk && coupled != nullptr && coupled->dilates()) continue;
      Field field = loaded_part(*analysis, material, 3);
      const Setting setting(*analysis, field);
      solve_field(setting, field);
      const Body body = field.body(field.solutions[0]);
      const Energy energy = analysis->energy(setting, body, 1);
      System system(field.space, analysis->discretise(setting, field.space).constraints, analysis->traits().terms);
      const Values& values = field.solutions[0].values;
      BOOST_REQUIRE(system.linearise({&values}, energy.integrand, 0).has_value());

      std::mt19937 random(1);
      std::vector<double> way(system.constraints().unknown_count);
      std::ranges::generate(
          way, [&, size = largest(values)] { return size * std::uniform_real_distribution(-1.0, 1.0)(random); });
      constexpr double step = 1e-9;
      const Values ahead = system.advanced(values, step, way);
      const Values behind = system.advanced(values, -step, way);
      std::vector<double> change = system.residual({&behind}, energy.integrand, 0);
      std::ranges::transform(change, system.residual({&ahead}, energy.integrand, 0), change.begin(),
                             [](double a, double b) { return (a - b) / (2 * step); });
      std::vector<double> miss = system.direction(change);
      std::ranges::transform(miss, way, miss.begin(), std::minus());
      BOOST_TEST(largest(miss) < 1e-3 * largest(way),
                 analysis->traits().name << ", " << material.law << ": " << largest(miss) / largest(way));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_inverse_law_gives_the_stress_back_from_any_start) {
  std::mt19937 random(2);
  for (const LawSpec& spec : every_material()) {
    const Material material(spec);
    std::array<std::vector<float>, 2> starts;  // those of the round before are of other stresses altogether
    for (const bool is_plane_stress : {false, true, false, true}) {
      std::vector<Tensor> stresses(200);
      std::ranges::generate(stresses, [&] { return random_stress(random, is_plane_stress); });
      std::vector<Tensor> strains(stresses.size());
      std::ranges::transform(stresses, strains.begin(), [&](const Tensor& stress) { return material.strain(stress); });
      std::vector<Elastic> results(stresses.size());
      InverseLaw(material, is_plane_stress)(strains, results, &starts.at(is_plane_stress ? 1 : 0));
      for (int i = 0; i < count(stresses); ++i)
        BOOST_TEST(norm_squared(results[i].stress - stresses[i]) < square(1e-9) * norm_squared(stresses[i]),
                   spec.law << ", case " << i);
    }
  }
}

BOOST_AUTO_TEST_CASE(strain_and_energy_have_their_derivatives) {
  std::mt19937 random(3);
  for (const LawSpec& spec : every_material()) {
    const Material material(spec);
    for (int i = 0; i < 20; ++i) {
      const Tensor stress = random_stress(random, false);
      const Tensor way = random_stress(random, false);
      const Tensor step = 1e-6 * std::sqrt(norm_squared(stress) / norm_squared(way)) * way;
      const Tensor change = 0.5 * (material.strain(stress + step) - material.strain(stress - step));
      BOOST_TEST(norm_squared(material.strain_change(stress, step) - change) < square(1e-6) * norm_squared(change));
      const double work = (material.strain_energy(stress + step) - material.strain_energy(stress - step)) / 2;
      BOOST_TEST(std::abs(work - contract(stress, change)) <
                 1e-6 * std::sqrt(norm_squared(stress) * norm_squared(change)));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_direction_needs_a_factor) {
  const Analysis& analysis = find_analysis(first_analysis);
  const Field field = loaded_part(analysis, every_material()[0], 3);
  const Constraints constraints = analysis.discretise(Setting(analysis, field), field.space).constraints;
  BOOST_CHECK_THROW(
      static_cast<void>(System(field.space, constraints).direction(std::vector<double>(constraints.unknown_count))),
      std::logic_error);
  Constraints held_inside = constraints;
  held_inside.unknowns[field.space.nodes(0).back()] = none;
  BOOST_CHECK_THROW(System(field.space, held_inside), std::logic_error);
}

BOOST_AUTO_TEST_SUITE_END()
