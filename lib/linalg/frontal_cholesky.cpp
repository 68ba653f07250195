#include <notchkit/linalg/frontal_cholesky.hpp>

#include <notchkit/base/parallel.hpp>
#include <notchkit/linalg/front_sum.hpp>

#include <atomic>
#include <bit>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>

namespace notchkit {
namespace {

/// The unknowns in the order of elimination.
struct Ordering {
  std::vector<int> rank;     // by unknown
  std::vector<int> unknown;  // by rank
  std::vector<int> end;      // by part: one past the rank of its last pivot
};

Ordering order_unknowns(const Dissection& tree, std::span<const int> cell_unknowns, int cell_size, int unknown_count) {
  std::vector<int> parent(tree.parts.size());
  std::vector<int> part_of(unknown_count, -1);
  for (int p = 0; p < count(tree.parts); ++p) {
    if (!tree.parts[p].is_leaf()) parent[tree.parts[p].left] = parent[tree.parts[p].right] = p;
  }
  for (int p = 0; p < count(tree.parts); ++p) {
    if (!tree.parts[p].is_leaf()) continue;
    for (int i = tree.parts[p].first; i < tree.parts[p].last; ++i) {
      for (const int unknown : cell_unknowns.subspan(std::size_t{1} * tree.cells[i] * cell_size, cell_size)) {
        if (unknown < 0) continue;
        int& part = part_of[unknown];
        if (part < 0) part = p;
        while (part < p) part = parent[part];  // the common ancestor, as parents come after their children
      }
    }
  }
  Ordering result{std::vector<int>(unknown_count), std::vector<int>(unknown_count), std::vector<int>(parent.size())};
  for (const int part : part_of) {
    if (part >= 0) ++result.end[part];
  }
  std::exclusive_scan(result.end.begin(), result.end.end(), result.end.begin(), 0);
  for (int u = 0; u < unknown_count; ++u) {
    if (part_of[u] >= 0) result.unknown[result.rank[u] = result.end[part_of[u]]++] = u;
  }
  return result;
}

/// Appends the rank of each entry of the cells, or −1.
void list_ranks(std::span<const int> cells, std::span<const int> cell_unknowns, std::size_t cell_size,
                const Ordering& ordering, std::vector<int>& ranks) {
  for (const int cell : cells) {
    for (const int unknown : cell_unknowns.subspan(cell * cell_size, cell_size))
      ranks.push_back(unknown < 0 ? -1 : ordering.rank[unknown]);
  }
}

std::vector<std::vector<int>> top_levels(const Dissection& tree) {
  const bool worth_threads = thread_count() > 1 && count(tree.parts) > 500;
  const int depth = worth_threads ? std::bit_width(static_cast<unsigned>(thread_count())) + 2 : 0;
  std::vector<std::vector<int>> levels{{count(tree.parts) - 1}};
  for (int d = 0; d < depth; ++d) {
    std::vector<int> children;
    for (const int p : levels.back()) {
      if (!tree.parts[p].is_leaf()) children.insert(children.end(), {tree.parts[p].left, tree.parts[p].right});
    }
    std::ranges::stable_sort(children, {}, [&](int p) { return tree.parts[p].first - tree.parts[p].last; });
    levels.push_back(std::move(children));
  }
  return levels;
}

}  // namespace

FrontalCholesky::FrontalCholesky(Dissection dissection, std::span<const int> cell_unknowns, int cell_size,
                                 int unknown_count)
    : tree_(std::move(dissection)), cell_size_(cell_size), nodes_(tree_.parts.size()), levels_(top_levels(tree_)) {
  list_fronts(cell_unknowns, unknown_count);
  std::size_t entries = 0;
  for (Node& node : nodes_) {
    node.factor = entries;
    entries += node.front.factor_entries();
  }
}

// The factor, and the fronts that are alive at once: about as much as three of the largest.
FrontalCholesky::Cost FrontalCholesky::cost() const {
  Cost sum;
  double largest = 0;
  for (const Node& node : nodes_) {
    sum.operations += (std::pow(node.front.size, 3) - std::pow(node.front.size - node.front.pivots, 3)) / 3;
    sum.bytes += static_cast<double>(sizeof(float) * node.front.factor_entries());
    largest = std::max(largest, static_cast<double>(sizeof(double) * node.front.matrix_entries()));
  }
  return {sum.operations, sum.bytes + 3 * largest};
}

void FrontalCholesky::list_fronts(std::span<const int> cell_unknowns, int unknown_count) {
  const Ordering ordering = order_unknowns(tree_, cell_unknowns, cell_size_, unknown_count);
  std::vector<int> row_of(unknown_count);  // by rank, in the front at hand
  std::vector<int> ranks;
  std::vector<int> front;
  cell_rows_.reserve(cell_unknowns.size());
  unknowns_.reserve(2 * cell_unknowns.size());
  parent_rows_.reserve(2 * cell_unknowns.size());
  const auto passed_up = [&](int child) {
    const Node& node = nodes_[child];
    return std::span(unknowns_).subspan(node.rows + node.front.pivots, node.front.size - node.front.pivots);
  };
  for (int p = 0; p < count(nodes_); ++p) {
    const Dissection::Part& part = tree_.parts[p];
    front.clear();
    ranks.clear();
    if (part.is_leaf()) {
      list_ranks(std::span(tree_.cells).subspan(part.first, part.last - part.first), cell_unknowns, cell_size_,
                 ordering, ranks);
      // Clearing an unknown's row marks it as seen.
      std::ranges::copy_if(ranks, std::back_inserter(front),
                           [&](int rank) { return rank >= 0 && std::exchange(row_of[rank], -1) != -1; });
      std::ranges::sort(front);
    } else {
      std::ranges::set_union(passed_up(part.left), passed_up(part.right), std::back_inserter(front));
    }
    for (int row = 0; row < count(front); ++row) row_of[front[row]] = row;
    for (const int rank : ranks) cell_rows_.push_back(static_cast<std::int16_t>(rank < 0 ? -1 : row_of[rank]));
    if (!part.is_leaf()) {
      for (const int child : {part.left, part.right}) {
        for (const int& rank : passed_up(child)) parent_rows_[&rank - unknowns_.data()] = row_of[rank];
      }
    }
    nodes_[p] = {{count(front), ordering.end[p] - (p > 0 ? ordering.end[p - 1] : 0)}, unknowns_.size()};
    unknowns_.insert(unknowns_.end(), front.begin(), front.end());
    parent_rows_.resize(unknowns_.size());
  }
  for (int& rank : unknowns_) rank = ordering.unknown[rank];
}

void FrontalCholesky::sweep_up(bool matrices, Stack* kept, const Step& step) const {
  const auto storage = [&](int node, Buffer<double>& buffer) {
    return buffer.reserve(matrices ? nodes_[node].front.matrix_entries() + Front::lanes : nodes_[node].front.stride());
  };

  const auto climb = [&](const auto& self, int node, Buffer<double>& own, Stack& stack, int depth) -> void {
    const Dissection::Part& part = tree_.parts[node];
    if (count(stack) == depth) stack.emplace_back();
    auto& [left, right] = stack[depth];
    if (!part.is_leaf()) {
      self(self, part.left, left, stack, depth + 1);
      self(self, part.right, right, stack, depth + 1);
    }
    step(node, storage(node, own), left.data(), right.data());
  };
  std::map<int, Buffer<double>> below;
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    std::map<int, Buffer<double>> results;
    for (const int node : *level) results[node];
    parallel_for(count(*level), [&](int i) {
      const int node = (*level)[i];
      const Dissection::Part& part = tree_.parts[node];
      if (level == levels_.rbegin() || part.is_leaf()) {
        Stack own;
        climb(climb, node, results.at(node), kept != nullptr && levels_.size() == 1 ? *kept : own, 0);
      } else {
        step(node, storage(node, results.at(node)), below.at(part.left).data(), below.at(part.right).data());
      }
    });
    below = std::move(results);
  }
}

void FrontalCholesky::add_cells(int node, const double* cell_matrices, double* matrix) const {
  const std::ptrdiff_t stride = nodes_[node].front.stride();
  const std::size_t n = cell_size_;
  for (int c = tree_.parts[node].first; c < tree_.parts[node].last; ++c) {
    const double* entry = cell_matrices + tree_.cells[c] * (n * (n + 1) / 2);
    const std::int16_t* rows = &cell_rows_[c * n];
    for (std::size_t j = 0; j < n; entry += n - j, ++j) {
      const int b = rows[j];
      if (b < 0) continue;
      matrix[b * stride + b] += entry[0];
      for (std::size_t i = j + 1; i < n; ++i) {
        const int a = rows[i];
        if (a >= 0) matrix[std::min(a, b) * stride + std::max(a, b)] += a == b ? 2 * entry[i - j] : entry[i - j];
      }
    }
  }
}

bool FrontalCholesky::factorise(const double* cell_matrices) {
  factor_.reserve(nodes_.back().factor + nodes_.back().front.factor_entries());
  std::atomic<bool> definite = true;
  sweep_up(true, &stack_, [&](int node, double* matrix, const double* left, const double* right) {
    if (!definite) return;
    const Front& front = nodes_[node].front;
    const Dissection::Part& part = tree_.parts[node];
    const auto child = [&](int index, const double* its_matrix) {
      return ChildFront{nodes_[index].front, its_matrix, parent_rows_.data() + nodes_[index].rows};
    };
    if (part.is_leaf()) {
      front.clear(matrix);
      add_cells(node, cell_matrices, matrix);
    } else {
      sum_children(front, {child(part.left, left), child(part.right, right)}, matrix);
    }
    if (!front.eliminate(matrix, factor_.data() + nodes_[node].factor)) definite = false;
  });
  return definite;
}

void FrontalCholesky::substitute_back(int node, bool with_subtree, std::span<double> x, Buffer<double>& work) const {
  const Front& front = nodes_[node].front;
  const int* unknowns = unknowns_.data() + nodes_[node].rows;
  double* local = work.reserve(front.stride());
  for (int i = 0; i < front.stride(); ++i) local[i] = i < front.size ? x[unknowns[i]] : 0;
  front.backward(factor_.data() + nodes_[node].factor, local);
  for (int i = 0; i < front.pivots; ++i) x[unknowns[i]] = local[i];
  if (!with_subtree || tree_.parts[node].is_leaf()) return;
  substitute_back(tree_.parts[node].right, true, x, work);
  substitute_back(tree_.parts[node].left, true, x, work);
}

void FrontalCholesky::solve(std::span<double> x) const {
  sweep_up(false, nullptr, [&](int node, double* local, const double* left, const double* right) {
    const Front& front = nodes_[node].front;
    const int* unknowns = unknowns_.data() + nodes_[node].rows;
    for (int i = 0; i < front.stride(); ++i) local[i] = i < front.pivots ? x[unknowns[i]] : 0;
    const auto add = [&](int child, const double* values) {
      const Node& from = nodes_[child];
      for (int i = from.front.pivots; i < from.front.size; ++i) local[parent_rows_[from.rows + i]] += values[i];
    };
    if (!tree_.parts[node].is_leaf()) {
      add(tree_.parts[node].left, left);
      add(tree_.parts[node].right, right);
    }
    front.forward(factor_.data() + nodes_[node].factor, local);
    for (int i = 0; i < front.pivots; ++i) x[unknowns[i]] = local[i];
  });
  for (const std::vector<int>& level : levels_) {
    parallel_for(count(level), [&](int i) {
      Buffer<double> work;
      substitute_back(level[i], &level == &levels_.back(), x, work);
    });
  }
}

}  // namespace notchkit
