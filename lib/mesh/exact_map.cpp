#include <notchkit/mesh/exact_map.hpp>

namespace notchkit {

ExactMap::ExactMap(const Mesh& mesh, int cell)
    : edges_{mesh.edge(Side::of(cell, 0)), mesh.edge(Side::of(cell, 1)), mesh.edge(Side::of(cell, 2))},
      chords_(mesh.chord_jacobian(cell)) {}

// Σ λa λb · bulge(s) / (s (1 − s)) over the sides ab, with s = (1 + λb − λa) / 2
Vec2 ExactMap::bulge(Vec2 xi) const {
  const std::array<double, 3> lambda = barycentric(xi);
  Vec2 sum;
  for (int k = 0; k < 3; ++k) {
    if (!edges_[k].is_curved()) continue;
    const double s = std::clamp((1 + lambda[next(k)] - lambda[k]) / 2, 1e-7, 1 - 1e-7);
    sum += lambda[k] * lambda[next(k)] / (s * (1 - s)) * edges_[k].bulge(s);
  }
  return sum;
}

Jacobian ExactMap::jacobian(Vec2 xi) const {
  constexpr double step = 1e-4;
  const auto difference = [&](Vec2 way) { return (bulge(xi + step * way) - bulge(xi - step * way)) / (2 * step); };
  return {chords_.d_xi + difference({1, 0}), chords_.d_eta + difference({0, 1})};
}

Vec2 ExactMap::invert(Vec2 point) const {
  const Vec2 target = point - edges_[0].from();
  const Vec2 straight = chords_.solve(target);
  Vec2 xi = straight;
  Jacobian slope;
  Vec2 step{1, 0};
  for (int iteration = 0; iteration < 20 && norm(xi) < 4; ++iteration) {
    if (norm(step) > 1e-3) slope = jacobian(xi);  // it costs four times the rest, and shorter steps hardly change it
    step = slope.solve(target - xi.x * chords_.d_xi - xi.y * chords_.d_eta - bulge(xi));
    xi += step;
    if (norm(step) < 1e-9) return xi;
  }
  return straight;  // the point is far outside, where the blend means nothing
}

double ExactMap::least_stretch() const {
  constexpr int steps = 6;
  double least = infinity;
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; i + j <= steps; ++j) {
      const double stretch = jacobian(Vec2{1.0 * i, 1.0 * j} / steps).determinant() / chords_.determinant();
      least = std::isnan(stretch) ? -infinity : std::min(least, stretch);
    }
  }
  return least;
}

}  // namespace notchkit
