#include <notchkit/antiplane/peaks.hpp>

#include <notchkit/fem/nodal_gradients.hpp>
#include <notchkit/mesh/exact_map.hpp>

#include <functional>

namespace notchkit {
namespace {

using Quantity = std::function<double(int cell, Vec2 stress)>;

/// The node of a cell with the highest value.
struct NodalPeak {
  double value = -infinity;
  int node = 0;

  void offer(double candidate, int at) {
    if (candidate > value) *this = {candidate, at};
  }
};

/// Pattern search from a node, along the directions of the sides, so that it can follow the cell's edge. It gives up
/// once the values around it vary too little to reach `to_beat`.
Peak climb(const Space& space, const Values& airy, const Quantity& quantity, int cell, int node, double to_beat) {
  const auto value_at = [&](Vec2 xi) { return quantity(cell, stress_of(space.at(cell, xi).gradient(airy))); };
  Vec2 best = space.element().nodes()[node];
  double value = value_at(best);
  constexpr std::array<Vec2, 6> ways{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}}};
  double step = 0.5 / space.order();
  for (int round = 0; round < 200 && step > 1e-6; ++round) {
    bool moved = false;
    double drop = 0;
    for (const Vec2 way : ways) {
      const Vec2 xi = best + step * way;
      const double there = std::ranges::min(barycentric(xi)) < -1e-14 ? -infinity : value_at(xi);
      if (there > -infinity) drop = std::max(drop, value - there);
      if (there <= value + 1e-14 * std::abs(value)) continue;
      best = xi;
      value = there;
      moved = true;
    }
    if (!moved && value + 2 * drop < to_beat) break;
    if (!moved) step /= 4;
  }
  return {value, cell, space.at(cell, best).position};
}

Peak search(const Space& space, const Values& airy, const Quantity& quantity, const std::vector<NodalPeak>& nodal,
            const std::vector<Singularity>& singularities) {
  const double highest = std::ranges::max(nodal, {}, &NodalPeak::value).value;
  std::vector<int> cells;
  double highest_regular = -infinity;
  for (int cell = 0; cell < count(nodal); ++cell) {
    if (nodal[cell].value < highest - 0.05 * std::abs(highest)) continue;
    cells.push_back(cell);
    if (!singularity_at(space.mesh(), cell, singularities))
      highest_regular = std::max(highest_regular, nodal[cell].value);
  }
  std::ranges::stable_sort(cells, std::greater(), [&](int cell) { return nodal[cell].value; });
  cells.resize(std::min<std::size_t>(cells.size(), 12));
  Peak best;
  for (const int cell : cells) {
    const Peak peak = climb(space, airy, quantity, cell, nodal[cell].node, best.value);
    if (best.cell == none || peak.value > best.value) best = peak;
  }
  // A corner that stands no higher than the rest, as in a uniform field, is not excited.
  if (best.value - highest_regular > 1e-7 * std::abs(best.value))
    best.singularity = singularity_at(space.mesh(), best.cell, singularities);
  return best;
}

}  // namespace

Peaks find_peaks(const Space& space, const Body& body, const Values& airy,
                 const std::vector<Singularity>& singularities) {
  const Mesh& mesh = space.mesh();
  const int n = space.element().size();
  std::vector<NodalPeak> t23(mesh.cell_count());
  std::vector<NodalPeak> e23 = t23;
  std::vector<NodalPeak> magnitude = t23;
  NodalGradients gradients(space);
  // The law runs on many cells at once, where it vectorises.
  std::vector<double> stresses;
  std::vector<double> t2;
  std::vector<double> compliance;
  std::vector<double> softening;
  for (int first = 0, last = 0; first < mesh.cell_count(); first = last) {
    stresses.clear();
    t2.clear();
    for (; last < std::min(first + 64, mesh.cell_count()) &&
           mesh.triangles[last].surface == mesh.triangles[first].surface;
         ++last) {
      gradients.select(last);
      for (const Vec2 gradient : gradients.of(airy)) {
        stresses.push_back(stress_of(gradient).y);
        t2.push_back(dot(gradient, gradient));
      }
    }
    compliance.resize(t2.size());
    softening.resize(t2.size());
    body.law(mesh, first).evaluate(t2, compliance, softening);
    for (int cell = first, i = 0; cell < last; ++cell) {
      for (int node = 0; node < n; ++node, ++i) {
        t23[cell].offer(stresses[i], node);
        e23[cell].offer(compliance[i] * stresses[i], node);
        magnitude[cell].offer(t2[i], node);
      }
      magnitude[cell].value = std::sqrt(magnitude[cell].value);
    }
  }
  return {search(
              space, airy, [](int, Vec2 stress) { return stress.y; }, t23, singularities),
          search(
              space, airy, [&](int cell, Vec2 stress) { return body.law(mesh, cell).strain(stress).y; }, e23,
              singularities),
          search(space, airy, [](int, Vec2 stress) { return norm(stress); }, magnitude, singularities)};
}

double relative_jump(const Space& space, const Values& airy, const Peak& peak) {
  const Mesh& mesh = space.mesh();
  double jump = 0;
  for (int k = 0; k < 3; ++k) {
    const Side other = mesh.across(Side::of(peak.cell, k));
    if (!other.exists() || mesh.triangles[other.cell()].surface != mesh.triangles[peak.cell].surface) continue;
    for (const double s : {0.0, 0.5, 1.0}) {
      jump = std::max(jump, norm(space.at(peak.cell, on_reference_side(k, s)).gradient(airy) -
                                 space.at(other.cell(), on_reference_side(other.k(), 1 - s)).gradient(airy)));
    }
  }
  return jump == 0 ? 0 : jump / std::abs(peak.value);
}

}  // namespace notchkit
