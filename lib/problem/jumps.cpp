#include <notchkit/problem/jumps.hpp>

namespace notchkit {

// η² = Σ h/p ‖[T]‖² c over the sides; across an interface and on the boundary, of the traction alone.
std::vector<double> stress_jumps(const Solved& solved) {
  const Mesh& mesh = solved.mesh();
  const Lagrange& element = solved.space().element();
  const int p = element.order();
  std::vector<Stress> on_sides;  // by side and node
  on_sides.reserve(mesh.opposite.size() * (p + 1));
  NodalStresses nodal(solved.space(), element);
  for_each_run(solved.space(), [&](int first, int last) {
    const std::span<const Stress> stresses = nodal.of(solved, first, last);
    for (int side = 0; side < 3 * (last - first); ++side) {
      for (int i = 0; i <= p; ++i)
        on_sides.push_back(stresses[side / 3 * element.size() + element.side_node(side % 3, i)]);
    }
  });
  const Conditions& conditions = solved.setting().conditions();
  const auto at = [&](Side side, int i) { return on_sides[std::size_t{1} * side.index * (p + 1) + i]; };
  std::vector<double> errors(mesh.cell_count());
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    const Side other = mesh.across(side);
    if (!other.exists() &&
        (conditions.rule(side).holds() || solved.setting().parts() != std::vector{&solved.setting()}))
      continue;
    const Edge edge = mesh.edge(side);
    double sum = 0;
    for (int i = 0; i <= p; ++i) {
      const double s = 1.0 * i / p;
      const Stress jump = other.exists() ? at(side, i) - at(other, p - i) : at(side, i);
      const Triple load = other.exists() ? Triple{} : conditions.traction_beside(side, s, 2 * i < p ? 1 : -1);
      sum += other.exists() && !solved.body().is_interface(mesh, side)
                 ? norm_squared(jump)
                 : square(distance((jump.steady + jump.wave).traction(outward_normal(edge, s)), load));
    }
    const double compliance =
        solved.material(side.cell()).shear().compliance(std::sqrt(at(side, p / 2).at().shear_squared()));
    errors[side.cell()] += compliance * square(norm(edge.to() - edge.from())) * sum / (p * (p + 1));
  }
  return errors;
}

}  // namespace notchkit
