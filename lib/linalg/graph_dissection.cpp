#include <notchkit/linalg/graph_dissection.hpp>

#include <notchkit/base/shared_library.hpp>

#include <metis.h>

#include <mutex>
#include <numeric>
#include <span>

namespace notchkit {
namespace {

struct Metis {
  SharedLibrary library{NOTCHKIT_LIBMETIS, "solving a solid"};
  NOTCHKIT_IMPORT(METIS_PartGraphRecursive);
  NOTCHKIT_IMPORT(METIS_SetDefaultOptions);
};

class GraphCutter {
 public:
  GraphCutter(const std::vector<std::array<int, 4>>& neighbours, int leaf_size)
      : neighbours_(&neighbours), leaf_size_(leaf_size), place_(neighbours.size(), -1) {
    tree_.cells.resize(neighbours.size());
    std::ranges::iota(tree_.cells, 0);
  }

  Dissection run() && {
    add_part(0, count(tree_.cells));
    return std::move(tree_);
  }

 private:
  int add_part(int first, int last) {
    Dissection::Part part{first, last};
    if (last - first > leaf_size_) {
      const int middle = first + halve(std::span(tree_.cells).subspan(first, last - first));
      part.left = add_part(first, middle);
      part.right = add_part(middle, last);
    }
    tree_.parts.push_back(part);
    return count(tree_.parts) - 1;
  }

  /// Moves one half to the front, and returns its size.
  int halve(std::span<int> cells) {
    static const Metis metis;
    idx_t size = count(cells);
    for (int i = 0; i < size; ++i) place_[cells[i]] = i;
    std::vector<idx_t> starts{0};
    std::vector<idx_t> links;
    for (const int cell : cells) {
      for (const int other : (*neighbours_)[cell]) {
        if (other >= 0 && place_[other] >= 0) links.push_back(place_[other]);
      }
      starts.push_back(count(links));
    }
    std::array<idx_t, METIS_NOPTIONS> options{};
    metis.METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_UFACTOR] = 250;  // in thousandths: a small cut is worth halves that differ
    std::vector<idx_t> half(size);
    idx_t constraints = 1;
    idx_t halves = 2;
    idx_t cut = 0;
    if (!links.empty() &&
        metis.METIS_PartGraphRecursive(&size, &constraints, starts.data(), links.data(), nullptr, nullptr, nullptr,
                                       &halves, nullptr, nullptr, options.data(), &cut, half.data()) != METIS_OK)
      throw ComputeError("METIS could not order the cells");
    const int rest = count(std::ranges::stable_partition(cells, [&](int cell) { return half[place_[cell]] == 0; }));
    for (const int cell : cells) place_[cell] = -1;
    return rest == 0 || rest == size ? size / 2 : size - rest;
  }

  const std::vector<std::array<int, 4>>* neighbours_;
  int leaf_size_;
  std::vector<int> place_;  // in the part at hand, or −1
  Dissection tree_;
};

}  // namespace

Dissection dissect_graph(const std::vector<std::array<int, 4>>& neighbours, int leaf_size) {
  static std::mutex random_state;  // METIS has one for all threads
  const std::scoped_lock lock(random_state);
  return GraphCutter(neighbours, leaf_size).run();
}

}  // namespace notchkit
