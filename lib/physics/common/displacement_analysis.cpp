#include <notchkit/physics/common/displacement_analysis.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/fem/disc.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/physics/common/inverse_law.hpp>
#include <notchkit/physics/common/rigid_motions.hpp>
#include <notchkit/plane/wedge.hpp>

#include <numeric>

namespace notchkit {
namespace {

Traits with_kinematics(Traits traits, const Kinematics& kinematics) {
  traits.terms = kinematics.terms();
  traits.is_revolved = kinematics.is_revolved();
  return traits;
}

}  // namespace

BodyForce::BodyForce(const Setting& setting) : setting_(&setting) {
  const Problem& problem = setting.problem();
  for (const std::string& text : problem.body_force) formulas_.emplace_back(text, problem.load, Dimension::none);
}

Triple BodyForce::operator()(int cell, Vec2 point) const {
  Triple force{};
  for (int axis = 0; axis < count(formulas_); ++axis) {
    force.at(axis) = formulas_[axis](point, {not_a_number, not_a_number});
    if (!std::isfinite(force.at(axis))) throw InputError("the body force is {} at {}", force.at(axis), place_of(point));
  }
  if (const Problem& problem = setting_->problem(); problem.spin_squared != 0) {
    // ρ ω² r, about the axis of a shaft or the origin of a plate
    const double factor = problem.spin_squared * problem.densities.at(setting_->mesh().triangles[cell].surface);
    force[0] += factor * point.x;
    if (!setting_->analysis().traits().is_revolved) force[1] += factor * point.y;
  }
  return force;
}

DisplacementAnalysis::DisplacementAnalysis(Traits traits, Outputs outputs, Kinematics kinematics)
    : Analysis(with_kinematics(std::move(traits), kinematics), std::move(outputs)),
      kinematics_(std::move(kinematics)) {}

Discretisation DisplacementAnalysis::discretise(const Setting& setting, const Space& space) const {
  return without_rigid_motions(setting, space, kinematics_, find_supports(setting, space, kinematics_),
                               load_terms(setting, space, kinematics_));
}

Energy DisplacementAnalysis::energy(const Setting& setting, const Body& body, double blend) const {
  return {.integrand = virtual_work(kinematics_, setting, body, blend),
          .load_scale = 1,
          .is_quadratic = body.is_linear(),
          .has_barrier = body.limits_strain()};
}

StressRange DisplacementAnalysis::resolvable_stress(const Material& material) const {
  return InverseLaw(material, kinematics_.is_plane_stress).steep_stresses();
}

void DisplacementAnalysis::add_stresses(const Material& material, std::span<const Jet> jets,
                                        std::span<Stress> stresses) const {
  std::vector<Tensor> strains(jets.size());
  std::ranges::transform(jets, strains.begin(), [&](const Jet& jet) { return kinematics_.strain(jet, material); });
  std::vector<Elastic> states(jets.size());
  InverseLaw(material, kinematics_.is_plane_stress)(strains, states);
  for (std::size_t i = 0; i < jets.size(); ++i)
    (kinematics_.is_harmonic() ? stresses[i].wave : stresses[i].steady) += states[i].stress;
}

// In the plane of the mesh, where a first harmonic does not move round the shaft.
std::vector<Values> DisplacementAnalysis::displacements(const Setting& setting, const Field& field) const {
  const std::vector<Vec2> positions = field.space.node_positions();
  std::vector<Values> results;
  for (const Solution& solution : field.solutions) {
    Values& sum = results.emplace_back(3 * positions.size());
    int first = 0;
    for (const Setting* part : setting.of(solution.mix, field.body(solution)).parts()) {
      const Kinematics& kinematics = dynamic_cast<const DisplacementAnalysis&>(part->analysis()).kinematics();
      for (const Unknown& unknown : kinematics.unknowns) {
        const std::span<const double> values = field.space.component(solution.values, first++);
        for (int axis = 0; axis < (kinematics.is_harmonic() ? 2 : 3); ++axis) {
          for (std::size_t node = 0; node < positions.size(); ++node)
            sum[axis * positions.size() + node] +=
                unknown.motion.at(axis) * kinematics.lever(positions[node]) * values[node];
        }
      }
    }
  }
  return results;
}

// With the weight w (the radius, or 1), the flux F of each unknown u, and d ahead:
// J w(tip) = ∫ w (Σ (F·∇q)(∇u·d) − W d·∇q) − q (d.x ∂(wW)/∂r + w f·∂u/∂d), where ∂/∂r holds the unknowns fixed.
// A load g on the flanks adds −∫ q w g·∂u/∂d.
double DisplacementAnalysis::energy_release(const Solved& solved, const Wedge& wedge, double radius) const {
  const Cutoff cutoff{radius};
  const BodyForce body_force(solved.setting());
  double sum = 0;
  integrate_ring(solved.space(), wedge.tip, radius / 2, radius, [&](int cell, const PointBasis& basis, double area) {
    const Vec2 offset = basis.position - wedge.tip;
    if (cutoff.fall(norm(offset)) == 0) return;
    const Vec2 slope = -cutoff.fall(norm(offset)) * unit(offset);
    const Jet jet = solved.jet(cell, basis);
    const Tensor stress = solved.stress(cell, basis).steady;
    double density = -solved.material(cell).strain_energy(stress) * dot(wedge.ahead, slope);
    for (int c = 0; c < count(kinematics_.unknowns); ++c) {
      const Vec2 flux{contract(stress, kinematics_.unknowns[c].d_x), contract(stress, kinematics_.unknowns[c].d_y)};
      density += kinematics_.lever(basis.position) * dot(flux, slope) * dot(jet.gradient.at(c), wedge.ahead);
    }
    sum += area * kinematics_.weight(basis.position) * density;
  });
  if (kinematics_.is_revolved() || body_force.exists()) {
    integrate_ring(solved.space(), wedge.tip, 0, radius, [&](int cell, const PointBasis& basis, double area) {
      const Jet jet = solved.jet(cell, basis);
      const Triple force = body_force(cell, basis.position);
      double density = 0;
      for (int c = 0; c < count(kinematics_.unknowns); ++c)
        density += kinematics_.weight(basis.position) * kinematics_.lever(basis.position) *
                   std::inner_product(force.begin(), force.end(), kinematics_.unknowns[c].motion.begin(), 0.0) *
                   dot(jet.gradient.at(c), wedge.ahead);
      if (kinematics_.is_revolved()) {
        const Tensor stress = solved.stress(cell, basis).steady;
        const Tensor growth =
            (kinematics_.is_angle ? 1 : 0) * kinematics_.strain_of_gradients(jet) - kinematics_.strain_of_values(jet);
        density += wedge.ahead.x * (solved.material(cell).strain_energy(stress) + contract(stress, growth));
      }
      sum -= area * cutoff.value(norm(basis.position - wedge.tip)) * density;
    });
  }
  integrate_flank_loads(solved.setting(), wedge, radius, 0, [&](Side side, double s, double r, Vec2 force) {
    const Jet jet = solved.jet(side.cell(), solved.space().at(side.cell(), on_reference_side(side.k(), s)));
    for (int c = 0; c < count(kinematics_.unknowns); ++c)
      sum -= cutoff.value(r) * kinematics_.weight(jet.position) * dot(force, in_plane(kinematics_.unknowns[c].motion)) *
             dot(jet.gradient.at(c), wedge.ahead);
  });
  return (wedge.is_half ? 2 : 1) * sum / kinematics_.weight(wedge.tip);
}

}  // namespace notchkit
