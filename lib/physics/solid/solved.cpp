#include <notchkit/physics/solid/solved.hpp>

#include <notchkit/base/parallel.hpp>
#include <notchkit/physics/solid/stiffness.hpp>

namespace notchkit::solid {

Solved::Solved(const Setting& setting, const Field& field, const Solution& solution)
    : setting_(&setting),
      space_(&field.space),
      body_(field.body(solution)),
      displacements_(as_vectors(solution.values)),
      nodes_(node_weights(field.space.order())),
      corners_(setting.corners(body_)) {
  for (const Material& material : body_.materials()) laws_.emplace_back(material, false);
}

Tensor Solved::strain(int cell, const Basis& basis) const {
  return strain_in(space_->shape(cell), space_->local(cell, displacements_), basis);
}

Tensor Solved::strain_in(const Vectors3& shape, const Vectors3& moved, const Basis& basis) const {
  constexpr double least_jacobian = 0.02;  // of the straight cell's
  const Matrix jacobian = basis.derivative(shape);
  const Matrix chords{{shape[1] - shape[0], shape[2] - shape[0], shape[3] - shape[0]}};
  if (jacobian.determinant() > least_jacobian * chords.determinant())
    return strain_of(basis.derivative(moved), inverse_of(jacobian));
  // Where two faces touch, the map has no inverse, and the strain is taken a little further in.
  Point xi;
  for (int i = 0; i < count(nodes_); ++i) xi += basis.values[i] * xi_of(nodes_[i]);
  const Basis inner(order(), weights_of(0.8 * xi + Point{0.05, 0.05, 0.05}));
  return strain_of(inner.derivative(moved), inverse_of(inner.derivative(shape)));
}

std::vector<Stress> Solved::stresses(int cell, std::span<const Basis> bases) const {
  const Vectors3 shape = space_->shape(cell);
  const Vectors3 moved = space_->local(cell, displacements_);
  std::vector<Tensor> strains(bases.size());
  std::ranges::transform(bases, strains.begin(), [&](const Basis& basis) { return strain_in(shape, moved, basis); });
  std::vector<Elastic> states(strains.size());
  law(cell)(strains, states);
  std::vector<Stress> result(states.size());
  std::ranges::transform(states, result.begin(), [](const Elastic& state) { return Stress{state.stress}; });
  return result;
}

CellShape Solved::shape(int cell) const {
  Point sum;
  for (const int vertex : vertices(cell)) sum += space_->positions()[vertex];
  return {sum / 4, mesh().diameter(cell), mesh().chords(cell).determinant() / 6};
}

Point Solved::position(int cell, Point xi) const { return Basis(order(), weights_of(xi)).value(space_->shape(cell)); }

Stress Solved::stress_at(int cell, Point xi) const {
  return stresses(cell, std::array{Basis(order(), weights_of(xi))})[0];
}

void Solved::visit_nodes(const Visitor& visit) const {
  const std::vector<Basis> bases = bases_at(order(), nodes_);
  std::vector<std::vector<Stress>> batch(256);
  for (int first = 0; first < cell_count(); first += count(batch)) {
    const int cells = std::min(count(batch), cell_count() - first);
    parallel_for(cells, [&](int i) { batch[i] = stresses(first + i, bases); });
    for (int i = 0; i < cells; ++i) visit(first + i, first + i + 1, batch[i]);
  }
}

}  // namespace notchkit::solid
