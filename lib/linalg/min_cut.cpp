#include <notchkit/linalg/min_cut.hpp>

#include <notchkit/base/vec2.hpp>

#include <algorithm>
#include <cstdint>

namespace notchkit {
namespace {

/// A flow from the rim of half 0 to that of half 1, of at most one unit through each side. When it can grow no more,
/// the cells that it still reaches are half 0 of the shortest cut.
class StripFlow {
 public:
  explicit StripFlow(const Strip& strip) : strip_(&strip), outflow_(strip.half.size()), reached_(strip.half.size()) {}

  bool grow() {
    std::ranges::fill(reached_, 0);
    bool has_grown = false;
    for (int cell = strip_->inner; cell < count(reached_); ++cell) {
      if (strip_->half[cell] == 0 && find_path(cell)) has_grown = true;
    }
    return has_grown;
  }
  [[nodiscard]] bool reaches(int cell) const { return reached_[cell] != 0; }

 private:
  struct Visit {
    int cell;
    int side;
  };

  bool find_path(int source) {
    for (path_.assign(1, {source, -1}); !path_.empty();) {
      auto& [cell, side] = path_.back();
      if (++side == 3) {
        path_.pop_back();
        continue;
      }
      const int next = strip_->neighbours[cell][side];
      if (next < 0 || outflow_[cell][side] == 1 || reaches(next)) continue;
      if (next < strip_->inner) {
        reached_[next] = 1;
        path_.push_back({next, -1});
      } else if (strip_->half[next] == 1) {
        send_along_path();
        return true;
      }
    }
    return false;
  }

  void send_along_path() {
    for (const auto [cell, side] : path_) {
      const int next = strip_->neighbours[cell][side];
      ++outflow_[cell][side];
      --outflow_[next][std::ranges::find(strip_->neighbours[next], cell) - strip_->neighbours[next].begin()];
    }
  }

  const Strip* strip_;
  std::vector<std::array<std::int8_t, 3>> outflow_;
  std::vector<std::uint8_t> reached_;
  std::vector<Visit> path_;
};

}  // namespace

void shorten_cut(Strip& strip) {
  StripFlow flow(strip);
  while (flow.grow()) {
  }
  for (int cell = 0; cell < strip.inner; ++cell) strip.half[cell] = flow.reaches(cell) ? 0 : 1;
}

}  // namespace notchkit
