#include <notchkit/fem/nodal_gradients.hpp>

namespace notchkit {

NodalGradients::NodalGradients(const Space& space, const Lagrange& points)
    : space_(&space), inverses_(points.size()), local_(space.element().size()), gradients_(points.size()) {
  for (const Vec2 node : points.nodes()) {
    const Shapes& shapes = shapes_.emplace_back(space.element().shapes(node));
    for (int j = 0; j < space.element().size(); ++j) reference_.push_back({shapes.d_xi[j], shapes.d_eta[j]});
  }
}

void NodalGradients::select(int cell) {
  cell_ = cell;
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    if (i > 0 && !space_->is_curved(cell)) {
      inverses_[i] = inverses_[0];
    } else {
      const Jacobian jacobian = space_->jacobian(cell, shapes_[i]);
      inverses_[i] = {jacobian.gradient({1, 0}), jacobian.gradient({0, 1})};
    }
  }
}

std::span<const Vec2> NodalGradients::of(const Values& field) {
  std::ranges::transform(space_->nodes(cell_), local_.begin(), [&](int node) { return field[node]; });
  return of_local(local_);
}

std::span<const Vec2> NodalGradients::of_local(std::span<const double> values) {
  const std::size_t n = values.size();
  for (std::size_t i = 0; i < gradients_.size(); ++i) {
    Vec2 sum;
    for (std::size_t j = 1; j < n; ++j) sum += (values[j] - values[0]) * reference_[i * n + j];
    gradients_[i] = sum.x * inverses_[i].d_xi + sum.y * inverses_[i].d_eta;
  }
  return gradients_;
}

}  // namespace notchkit
