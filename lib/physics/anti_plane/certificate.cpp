#include <notchkit/physics/anti_plane/anti_plane.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/fem/transfer.hpp>

namespace notchkit {
namespace {

/// W(∇u) + W*(T) − T·∇u. With S the stress of ∇u, it is W*(T) − W*(S) − ∇u·(T − S). For S near T that cancels, and
/// the Taylor remainder ∫₀¹ (1 − s) (T − S)·W*″(S + s (T − S)) (T − S) ds takes its place.
double gap_density(const Law& law, Vec2 stress, Vec2 du) {
  const double magnitude = law.stress_at(norm(du) / 2, norm(stress));
  if (magnitude == infinity) return infinity;
  const Vec2 other = magnitude > 0 ? magnitude * unit(du) : Vec2{};
  const Vec2 difference = stress - other;
  constexpr double near = 0.02;  // three points integrate the remainder to rounding within it
  if (norm(difference) >= near * norm(stress)) {
    return law.complementary_energy(norm(stress)) - law.complementary_energy(magnitude) - dot(du, difference);
  }
  static const std::vector<LinePoint> rule = gauss_rule(3);
  double sum = 0;
  for (const auto& [s, weight] : rule) {
    const Vec2 between = other + s * difference;
    const auto [compliance, softening] = law.response(norm(between));
    sum += weight * (1 - s) * 2 * compliance *
           (dot(difference, difference) + softening * square(dot(unit(between), difference)));
  }
  return sum;
}

}  // namespace

Certificate prager_synge_gap(const Space& space, const Body& body, const Values& airy,
                             std::span<const double> displacement) {
  const Quadrature rule = triangle_rule(2 * space.order() + 2);
  Certificate result;
  for (int cell = 0; cell < space.mesh().cell_count(); ++cell) {
    const Law& law = body.material(space.mesh(), cell).shear();
    for (int q = 0; q < rule.size(); ++q) {
      const PointBasis basis = space.at(cell, rule.points[q]);
      const double weight = rule.weights[q] * basis.jacobian.determinant();
      const Vec2 stress = stress_of(basis.gradient(airy));
      result.energy += weight * law.complementary_energy(norm(stress));
      result.gap += weight * gap_density(law, stress, basis.gradient_of(displacement));
    }
    if (law.strain_limit() == infinity) continue;
    for (const Vec2 node :
         space.element().nodes()) {  // the strain peaks on the cell's edge, where no point of the rule is
      if (norm(space.at(cell, node).gradient_of(displacement)) / 2 >= law.strain_limit()) result.gap = infinity;
    }
  }
  return result;
}

std::vector<Certificate> AntiPlane::certify(const Setting& setting, const Field& field) const {
  if (field.problem.has_cases())
    throw InputError("‹bound› takes a field without load cases; use ‹reference›, or solve ‹accuracy›");
  const Space space = field.space.enriched();
  const Field enriched = field.moved_to(space, change_order(field.space, field.all_values(), space));
  const std::vector<Values> own = displacements(setting, field);
  const std::vector<Values> better = displacements(setting, enriched);
  std::vector<Certificate> certificates(own.size());
  for (int m = 0; m < count(certificates); ++m) {
    const Body body = field.body(field.solutions[m]);
    certificates[m] = prager_synge_gap(field.space, body, field.solutions[m].values, field.space.component(own[m], 2));
    if (certificates[m].gap == infinity) continue;
    certificates[m].gap =
        std::min(certificates[m].gap,
                 2 * prager_synge_gap(space, body, enriched.solutions[m].values, space.component(better[m], 2)).gap);
  }
  return certificates;
}

}  // namespace notchkit
