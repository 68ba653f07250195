#include <notchkit/plane/hot_zone.hpp>

#include <notchkit/fem/subtriangle.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/plane/surface.hpp>

namespace notchkit {
namespace {

constexpr double straight_enough = 1e-4;  // of the level: a part in which the measure bends less is cut along a line
constexpr int deepest = 7;
constexpr int least_depth_with_angle = 3;  // the hot arc of the circumference grows as a square root
constexpr int side_steps = 64;
constexpr int angle_steps = 16;

class Integrator {
 public:
  Integrator(const Solved& solved, const Measure& measure, double level)
      : solved_(&solved), measure_(&measure), level_(level), rule_(triangle_rule(4)) {}

  HotZone of_cell(int cell) {
    cell_ = cell;
    const Space& space = solved_->space();
    // The interpolant of the measure saves inverting the law at each point.
    const std::span<const Stress> stresses = nodal_.of(*solved_, cell, cell + 1);
    varies_ = std::ranges::any_of(stresses, &Stress::varies);
    values_.resize(stresses.size());
    measure_->evaluate(solved_->material(cell), stresses, values_);
    HotZone zone{0, volume({}, {excess({0, 0}), excess({1, 0}), excess({0, 1})}, 0)};
    for (int k = 0; k < 3; ++k) {
      const Side side = Side::of(cell, k);
      if (space.mesh().across(side).exists()) continue;
      const Rule& rule = solved_->setting().conditions().rule(side);
      if (!rule.is_axis && !rule.is_symmetry) zone.surface += surface(side);
    }
    return zone;
  }

 private:
  [[nodiscard]] double excess(Vec2 xi) const {
    const Shapes shapes = element_.shapes(xi);
    double sum = -level_;
    for (int i = 0; i < count(values_); ++i) sum += shapes.value[i] * values_[i];
    return sum;
  }

  /// The length of the hot part of the circle through a point.
  [[nodiscard]] double circumference(const PointBasis& basis) const {
    if (!varies_) return 2 * pi * basis.position.x;
    const Stress stress = solved_->stress(cell_, basis);
    const auto excess_at = [&](double theta) {
      return (*measure_)(solved_->material(cell_), {stress.at({std::cos(theta), std::sin(theta)})}) - level_;
    };
    constexpr double step = 2 * pi / angle_steps;
    // Without torsion the two halves of the circle are mirror images.
    const bool is_mirrored = stress.steady.shear() == Vec2{};
    double angle = 0;
    double before = excess_at(0);
    for (int i = 0; i < angle_steps / (is_mirrored ? 2 : 1); ++i) {
      const double after = excess_at((i + 1) * step);
      if (before >= 0 && after >= 0) angle += step;
      if ((before >= 0) != (after >= 0))
        angle += step * hot_fraction([&](double s) { return excess_at((i + s) * step); }, before, after);
      before = after;
    }
    return (is_mirrored ? 2 : 1) * angle * basis.position.x;
  }

  /// The share of [0, 1] on which a function with these unlike ends is positive, taking it for a parabola.
  static double hot_fraction(const std::function<double(double)>& function, double start, double end) {
    const double bend = 2 * (start + end) - 4 * function(0.5);
    const double slope = end - start - bend;
    const double root = std::sqrt(std::max(0.0, slope * slope - 4 * bend * start));
    const double s = start == 0 ? 0 : std::clamp(2 * start / (std::copysign(root, start) - slope), 0.0, 1.0);
    return start >= 0 ? s : 1 - s;
  }

  [[nodiscard]] double integrate(const Subtriangle& part, bool is_small) const {
    const Quadrature& rule = is_small ? midpoint_ : rule_;
    double sum = 0;
    for (int q = 0; q < rule.size(); ++q) {
      const PointBasis basis = solved_->space().at(cell_, part.at(rule.points[q]));
      sum += rule.weights[q] * part.share() * basis.jacobian.determinant() * circumference(basis);
    }
    return sum;
  }

  [[nodiscard]] double volume(const Subtriangle& part, const Triple& ends, int depth) const {
    Triple middles{};
    double bend = 0;
    for (int k = 0; k < 3; ++k) {
      middles[k] = excess(lerp(part.corners[k], part.corners[next(k)], 0.5));
      bend = std::max(bend, std::abs(middles[k] - (ends[k] + ends[next(k)]) / 2));
    }
    if (depth > 0 && std::ranges::max(ends) + 2 * bend < 0) return 0;
    const bool is_deep = depth >= (varies_ ? least_depth_with_angle : 1);
    if (is_deep && std::ranges::min(ends) - 2 * bend > 0) return integrate(part, depth > least_depth_with_angle);
    if (depth == deepest || (is_deep && bend < straight_enough * level_)) {
      ConvexPart hot(part);
      hot.cut([&](Vec2 corner) { return ends.at(std::ranges::find(part.corners, corner) - part.corners.begin()); });
      double sum = 0;
      for (int i = 0; i < hot.triangle_count(); ++i) sum += integrate(hot.triangle(i), depth > least_depth_with_angle);
      return sum;
    }
    const std::array<Subtriangle, 4> quarters = part.quarters();
    const auto [a, b, c] = ends;
    const auto [ab, bc, ca] = middles;
    return volume(quarters[0], {a, ab, ca}, depth + 1) + volume(quarters[1], {ab, b, bc}, depth + 1) +
           volume(quarters[2], {ca, bc, c}, depth + 1) + volume(quarters[3], {bc, ca, ab}, depth + 1);
  }

  [[nodiscard]] double surface(Side side) const {
    const Edge edge = solved_->mesh().edge(side);
    const auto along = [&](double step) { return excess(on_reference_side(side.k(), step / side_steps)); };
    double sum = 0;
    for (int i = 0; i < side_steps; ++i) {
      const double start = along(i);
      const double end = along(i + 1);
      if (start < 0 && end < 0) continue;
      const double width =
          start >= 0 && end >= 0 ? 1 : hot_fraction([&](double s) { return along(i + s); }, start, end);
      const double s = (start >= 0 ? i + width / 2 : i + 1 - width / 2) / side_steps;
      sum += width / side_steps * norm(edge.velocity(s)) *
             circumference(solved_->space().at(cell_, on_reference_side(side.k(), s)));
    }
    return sum;
  }

  const Solved* solved_;
  const Measure* measure_;
  double level_;
  Quadrature rule_;
  Quadrature midpoint_ = triangle_rule(1);
  Lagrange element_{std::max(solved_->space().order(), 4)};
  NodalStresses nodal_{solved_->space(), element_};
  int cell_ = none;
  bool varies_ = false;
  std::vector<double> values_;
};

}  // namespace

double relative_gradient(const Solved& solved, const Measure& measure, const Peak& peak) {
  constexpr double step = 1e-4;  // in the cell's coordinates
  if (peak.limit != nullptr) return not_a_number;
  const Mesh& mesh = solved.mesh();
  double steepest = 0;  // at a corner, of its two sides
  for (const auto& [side, s] : surface_at(mesh, peak.cell, peak.xi)) {
    if (!mesh.across(side).exists()) {
      const Rule& rule = solved.setting().conditions().rule(side);
      if (rule.is_axis || rule.is_symmetry) continue;
    }
    const Vec2 way = solved.space().at(peak.cell, peak.xi).jacobian.solve(outward_normal(mesh.edge(side), s));
    const auto value = [&](double t) {
      return measure(solved.material(peak.cell), solved.stress(peak.cell, peak.xi + t * unit(way)));
    };
    const double gradient = (value(step) - value(-step)) / (2 * step) * norm(way) / peak.value;
    if (std::abs(gradient) > std::abs(steepest)) steepest = gradient;
  }
  return steepest;
}

HotZone hot_zone(const PlanePeaks& peaks, int measure, double level, int joined_to) {
  Integrator integrator(peaks.solved(), peaks.measures()[measure], level);
  HotZone sum;
  const auto may_be_hot = [&](int cell) {
    return peaks.ceiling(measure, cell) >= level || peaks.solved().corners().hides(cell);
  };
  std::vector<int> cells;
  if (joined_to != none) cells = cells_around(peaks.solved(), {joined_to}, may_be_hot);
  for (int cell = 0; cell < peaks.solved().mesh().cell_count() && joined_to == none; ++cell) {
    if (may_be_hot(cell)) cells.push_back(cell);
  }
  for (const int cell : cells) {
    const HotZone part = integrator.of_cell(cell);
    sum = {sum.surface + part.surface, sum.volume + part.volume};
  }
  return sum;
}

}  // namespace notchkit
