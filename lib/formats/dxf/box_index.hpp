#pragma once

#include <notchkit/meshing/outline.hpp>

#include <cstdint>
#include <memory>

namespace notchkit {

/// Finds the boxes that meet another, without a look at each. It refuses boxes so crowded that the answers grow
/// with the square of their number.
class BoxIndex {
 public:
  explicit BoxIndex(const std::vector<Box>& boxes);
  explicit BoxIndex(const std::vector<Piece>& pieces);
  explicit BoxIndex(const std::vector<Vec2>& points);

  /// By rising index.
  [[nodiscard]] std::vector<int> meeting(const Box& box) const;
  [[nodiscard]] std::vector<int> near(Vec2 point, double reach) const {
    return meeting(Box{point, point}.widened(reach));
  }

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
  mutable std::int64_t excess_ = 0;  // of the boxes found over the usual number
};

[[noreturn]] void refuse_crowd(Vec2 place);

inline bool holds(const Box& outer, const Box& inner) {
  return outer.contains(inner.low) && outer.contains(inner.high);
}

inline bool meet(const Box& a, const Box& b) {
  return std::max(a.low.x, b.low.x) <= std::min(a.high.x, b.high.x) &&
         std::max(a.low.y, b.low.y) <= std::min(a.high.y, b.high.y);
}

}  // namespace notchkit
