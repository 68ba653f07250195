#include <notchkit/linalg/dissection.hpp>

#include <notchkit/base/parallel.hpp>
#include <notchkit/linalg/min_cut.hpp>

#include <boost/sort/spreadsort/float_sort.hpp>

#include <bit>
#include <cstdint>
#include <span>

namespace notchkit {
namespace {

constexpr int leaves_worth_a_better_cut = 128;
constexpr int cut_cells_per_layer = 16;  // a wider strip holds a shorter cut, which takes longer to find
constexpr int most_layers = 40;
constexpr int way_count = 4;
constexpr std::array<Vec2, way_count> ways{{{1, 0}, {0, 1}, {1, 1}, {1, -1}}};

/// Keeps the cells sorted along each way, so that one sweep prices every cut across it.
class Splitter {
 public:
  Splitter(const std::vector<Vec2>& centres, const std::vector<std::array<int, 3>>& neighbours)
      : neighbours_(&neighbours),
        uncut_(centres.size()),
        half_(centres.size()),
        place_(centres.size(), -1),
        scratch_(centres.size()) {
    parallel_for(way_count, [&](int way) { sort_along(way, centres); });
    for (int cell = 0; cell < count(centres); ++cell) {
      for (unsigned k = 0; k < 3; ++k) uncut_[cell] |= neighbours[cell][k] >= 0 ? 1U << k : 0;
    }
  }

  /// Splits the range in two, and returns where the second half starts.
  int split(int first, int last, bool is_large) {
    auto [best_way, middle] = cheapest_cut(first, last);
    const std::vector<int>& cells = sorted_[best_way];
    for (int i = first; i < last; ++i) half_[cells[i]] = i < middle ? 0 : 1;
    if (is_large) middle += improve_cut(std::span(cells).subspan(first, last - first));
    for (int i = first; i < last; ++i) uncut_[cells[i]] &= ~sides_across(cells[i]);
    for (int way = 0; way < way_count; ++way) {
      if (way == best_way && !is_large) continue;
      std::array<int, 2> ends{first, middle};
      for (int i = first; i < last; ++i) scratch_[ends[half_[sorted_[way][i]]]++] = sorted_[way][i];
      std::copy(scratch_.begin() + first, scratch_.begin() + last, sorted_[way].begin() + first);
    }
    return middle;
  }

  std::vector<int> take_cells() { return std::move(sorted_[0]); }

 private:
  /// Neighbour k, or −1 if it is in another part.
  [[nodiscard]] int neighbour(int cell, unsigned k) const {
    return (uncut_[cell] >> k & 1U) != 0 ? (*neighbours_)[cell][k] : -1;
  }

  [[nodiscard]] unsigned sides_across(int cell) const {
    unsigned sides = 0;
    for (unsigned k = 0; k < 3; ++k) {
      if (const int other = neighbour(cell, k); other >= 0 && half_[other] != half_[cell]) sides |= 1U << k;
    }
    return sides;
  }

  /// Lists the cells near the cut through a part, layer by layer, and returns them as a strip.
  Strip strip_along_cut(std::span<const int> part, std::vector<int>& cells) {
    const auto take = [&](int cell) {
      if (cell < 0 || place_[cell] >= 0) return;
      place_[cell] = count(cells);
      cells.push_back(cell);
    };
    for (const int cell : part) {
      if (sides_across(cell) != 0) take(cell);
    }
    Strip strip;
    for (int layers = std::min(2 + count(cells) / cut_cells_per_layer, most_layers); layers > 0; --layers) {
      for (const int end = count(cells); strip.inner < end; ++strip.inner) {
        for (unsigned k = 0; k < 3; ++k) take(neighbour(cells[strip.inner], k));
      }
    }
    for (const int cell : cells) {
      const auto place = [&](unsigned k) { return neighbour(cell, k) < 0 ? -1 : place_[neighbour(cell, k)]; };
      strip.neighbours.push_back({place(0), place(1), place(2)});
      strip.half.push_back(half_[cell]);
    }
    for (const int cell : cells) place_[cell] = -1;
    return strip;
  }

  /// A straight cut zigzags along the cells' sides. This takes the shortest one near it, unless that upsets the
  /// balance, and returns the cells that the first half gains.
  int improve_cut(std::span<const int> part) {
    std::vector<int> cells;
    Strip strip = strip_along_cut(part, cells);
    shorten_cut(strip);
    int gain = 0;
    for (int i = 0; i < strip.inner; ++i) gain += half_[cells[i]] - strip.half[i];
    if (std::abs(gain) > count(part) / 8) return 0;
    for (int i = 0; i < strip.inner; ++i) half_[cells[i]] = strip.half[i];
    return gain;
  }

  void sort_along(int way, const std::vector<Vec2>& centres) {
    using Key = std::pair<double, int>;
    std::vector<Key> keys(centres.size());
    for (int cell = 0; cell < count(centres); ++cell) keys[cell] = {dot(centres[cell], ways[way]) + 0.0, cell};
    namespace spread = boost::sort::spreadsort;
    const auto bits = [](const Key& key, unsigned shift) { return std::bit_cast<std::int64_t>(key.first) >> shift; };
    spread::float_sort(keys.begin(), keys.end(), bits, std::less<>());
    std::vector<int> rank(keys.size());
    sorted_[way].resize(keys.size());
    for (int i = 0; i < count(keys); ++i) rank[sorted_[way][i] = keys[i].second] = i;
    ahead_[way].resize(keys.size());
    for (int cell = 0; cell < count(keys); ++cell) {
      for (unsigned k = 0; k < 3; ++k) {
        const int other = (*neighbours_)[cell][k];
        ahead_[way][cell] |= other >= 0 && rank[other] > rank[cell] ? 1U << k : 0;
      }
    }
  }

  /// Minimises (sides cut + ½) / (cells before · cells after).
  [[nodiscard]] std::pair<int, int> cheapest_cut(int first, int last) const {
    const int margin = std::max(1, (last - first) * 3 / 10);
    std::pair best{0, first + margin};
    double best_cut = infinity;
    double best_balance = 1;
    for (int way = 0; way < way_count; ++way) {
      int cut = 0;
      for (int middle = first + 1; middle <= last - margin; ++middle) {
        const int cell = sorted_[way][middle - 1];
        const unsigned open = uncut_[cell];
        cut += 2 * std::popcount(open & ahead_[way][cell]) - std::popcount(open);
        const double balance = 1.0 * (middle - first) * (last - middle);
        if (middle < first + margin || (cut + 0.5) * best_balance >= best_cut * balance) continue;
        best = {way, middle};
        best_cut = cut + 0.5;
        best_balance = balance;
      }
    }
    return best;
  }

  const std::vector<std::array<int, 3>>* neighbours_;
  std::array<std::vector<int>, way_count> sorted_;
  std::array<std::vector<std::uint8_t>, way_count> ahead_;  // bit k: neighbour k comes later along the way
  std::vector<std::uint8_t> uncut_;                         // bit k: neighbour k is in the same part
  std::vector<std::uint8_t> half_;                          // of the part that is being split
  std::vector<int> place_;                                  // in its strip, or −1
  std::vector<int> scratch_;
};

using Parts = std::vector<Dissection::Part>;

Parts build(Splitter& splitter, int first, int last, int leaf_size, int threads);

int build_into(Parts& parts, Splitter& splitter, int first, int last, int leaf_size, int threads) {
  Dissection::Part part{first, last};
  if (last - first > leaf_size) {
    const bool is_large = last - first > leaves_worth_a_better_cut * leaf_size;
    const std::array bounds{first, splitter.split(first, last, is_large), last};
    if (threads > 1) {
      std::array<Parts, 2> halves;
      parallel_for(2, [&](int i) { halves.at(i) = build(splitter, bounds.at(i), bounds.at(i + 1), leaf_size, 1); });
      const int offset = count(halves[0]);
      parts = std::move(halves[0]);
      for (const Dissection::Part& p : halves[1]) {
        parts.push_back(p.is_leaf() ? p : Dissection::Part{p.first, p.last, p.left + offset, p.right + offset});
      }
      part.left = offset - 1;
      part.right = count(parts) - 1;
    } else {
      part.left = build_into(parts, splitter, first, bounds[1], leaf_size, 1);
      part.right = build_into(parts, splitter, bounds[1], last, leaf_size, 1);
    }
  }
  parts.push_back(part);
  return count(parts) - 1;
}

Parts build(Splitter& splitter, int first, int last, int leaf_size, int threads) {
  Parts parts;
  build_into(parts, splitter, first, last, leaf_size, threads);
  return parts;
}

}  // namespace

int best_leaf_size(int order, int unknowns_per_node) {
  constexpr std::array cells_by_order{36, 12, 10, 8, 6, 6, 4};
  return std::max(2, cells_by_order.at(std::min(order, count(cells_by_order)) - 1) / unknowns_per_node);
}

Dissection dissect(const std::vector<Vec2>& centres, const std::vector<std::array<int, 3>>& neighbours, int leaf_size) {
  Splitter splitter(centres, neighbours);
  Parts parts = build(splitter, 0, count(centres), leaf_size, thread_count());
  return {splitter.take_cells(), std::move(parts)};
}

}  // namespace notchkit
