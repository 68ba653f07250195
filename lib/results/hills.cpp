#include <notchkit/results/hills.hpp>

#include <numeric>

namespace notchkit {
namespace {

// A summit that stands less far above the pass to a higher one, as a share of the highest, is a ripple of the mesh.
constexpr double least_prominence = 5e-3;

/// Floods the cells from the highest down. Returns each cell's summit cell, or none.
std::vector<int> flood(const Peaks& peaks, int measure) {
  const StressField& field = peaks.field();
  const auto height = [&](int cell) { return peaks.top(measure, cell); };
  std::vector<int> cells(field.cell_count());
  std::ranges::iota(cells, 0);
  std::ranges::stable_sort(cells, std::greater(), height);
  // No zone round a singular edge is hidden, so its height is that of its cells alone, and must not drown a notch.
  const bool is_boundless = field.dimension() == 3 && field.corners().spoils(cells[0]);
  const auto ripple = [&](int cell) {
    return least_prominence *
           std::min(std::abs(height(cells[0])), is_boundless ? 10 * std::abs(height(cell)) : infinity);
  };
  std::vector<int> summit(cells.size(), none);
  const auto root = [&](int cell) {
    while (summit[cell] != cell) cell = summit[cell] = summit[summit[cell]];
    return cell;
  };
  std::vector<std::vector<int>> flooded_at(field.vertex_count());  // by vertex: its highest cell in each material
  for (const int cell : cells) {
    if (height(cell) == -infinity) break;
    std::vector<int> neighbours;
    for (const int vertex : field.vertices(cell)) {
      const auto same = std::ranges::find_if(flooded_at[vertex],
                                             [&](int other) { return field.material(other) == field.material(cell); });
      same == flooded_at[vertex].end() ? flooded_at[vertex].push_back(cell) : neighbours.push_back(*same);
    }
    summit[cell] = neighbours.empty() ? cell : root(std::ranges::max(neighbours, {}, height));
    if (neighbours.empty()) continue;
    const int highest = root(std::ranges::max(neighbours, {}, [&](int other) { return height(root(other)); }));
    for (const int other : neighbours) {
      if (height(root(other)) - height(cell) <= ripple(root(other))) summit[root(other)] = highest;
    }
  }
  for (const int cell : cells) {
    if (summit[cell] != none) summit[cell] = root(cell);
  }
  return summit;
}

}  // namespace

Hills::Hills(const Peaks& peaks, int measure) : hill_(flood(peaks, measure)) {
  const Corners& corners = peaks.field().corners();
  std::map<int, Peak> by_summit;
  for (int cell = 0; cell < count(hill_); ++cell) {
    if (hill_[cell] == none || peaks.ceiling(measure, cell) < peaks.top(measure, hill_[cell])) continue;
    Peak& best = by_summit[hill_[cell]];
    if (peaks.ceiling(measure, cell) <= best.value + 1e-9 * std::abs(best.value)) continue;
    const Peak peak = peaks.climb(measure, cell, best.value);
    if (peak.value > best.value) best = peak;
  }
  const Peak& highest = peaks.highest(measure);
  for (auto& [summit, peak] : by_summit) {
    const Corner* corner = corners.near(peak.cell);
    if (corners.spoils(peak.cell)) peak.singularity = corner;
    if (hill_[highest.cell] == summit) peak = highest;
    for (const Peak& limit : peaks.corner_peaks(measure)) {
      if (limit.value > peak.value && (limit.limit == corner || hill_[limit.cell] == summit)) peak = limit;
    }
  }
  std::vector<std::pair<int, Peak>> ranked(by_summit.begin(), by_summit.end());
  if (std::ranges::none_of(ranked, [&](const auto& entry) { return entry.second.point == highest.point; }))
    ranked.emplace_back(count(hill_), highest);
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& entry) { return entry.second.value; });
  std::map<int, int> rank_of;
  for (const auto& [summit, peak] : ranked) {
    // The cells round a singular point's hidden zone may make several hills.
    const Corner* at = peak.singularity != nullptr ? peak.singularity : peak.limit;
    const auto twin = std::ranges::find_if(
        summits_, [&](const Peak& other) { return at != nullptr && (other.singularity == at || other.limit == at); });
    rank_of[summit] = static_cast<int>(twin - summits_.begin());
    if (twin == summits_.end()) summits_.push_back(peak);
  }
  for (int& hill : hill_) hill = hill == none ? none : rank_of.at(hill);
}

}  // namespace notchkit
