#pragma once

#include <notchkit/plane/plane_peaks.hpp>
#include <notchkit/plane/surface.hpp>

namespace notchkit {

/// A measure along a wall, at the nodes of its sides. An index past either end of a closed wall wraps round.
class Skyline {
 public:
  /// The indices from `first` to `last`.
  struct Span {
    int first = 0;
    int last = 0;
  };

  /// The peaks and the wall must outlive it.
  Skyline(const PlanePeaks& peaks, int measure, const Wall& wall);

  [[nodiscard]] int size() const { return count(heights_); }
  [[nodiscard]] bool has(int i) const { return wall_->is_closed || (i >= 0 && i < size()); }
  [[nodiscard]] double height(int i) const { return heights_[wrapped(i)]; }
  [[nodiscard]] SurfacePoint place(int i) const;
  /// Whether no neighbour is higher. An end counts only at a mirror.
  [[nodiscard]] bool is_summit(int i) const;
  /// Whether the way to any higher ground dips by more than a share of the summit, beyond the mesh's own ripple.
  [[nodiscard]] bool stands_out(int summit, double share) const;
  /// From the lowest point before a summit to the lowest one after it, and no further than the summits beside it.
  [[nodiscard]] Span slopes(int summit, const std::vector<int>& summits) const;
  /// The highest point of the polynomials next to a node, and its side. A `reach` of 0 keeps to the node's own side.
  [[nodiscard]] std::pair<Peak, SurfacePoint> peak_near(int i, int reach = 1) const;

 private:
  [[nodiscard]] int wrapped(int i) const { return (i % size() + size()) % size(); }
  /// Of equal nodes, the first is the higher.
  [[nodiscard]] bool is_above(int i, int j) const {
    return std::pair(height(i), wrapped(j)) > std::pair(height(j), wrapped(i));
  }

  const PlanePeaks* peaks_;
  int measure_;
  const Wall* wall_;
  int order_;
  std::vector<double> heights_;  // a vertex stands twice, once for each side
};

}  // namespace notchkit
