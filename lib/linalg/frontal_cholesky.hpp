#pragma once

#include <notchkit/linalg/dissection.hpp>
#include <notchkit/linalg/front.hpp>

#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <vector>

namespace notchkit {

/// Multifrontal Cholesky for a sum of element matrices. No global matrix is assembled: each unknown is eliminated in
/// the smallest part of the dissection that holds all its cells.
///
/// The elimination runs in double precision, but L is kept in single precision, which halves the memory and the time
/// of a solve. A solve is therefore good to about five digits, and callers iterate on the true residual.
class FrontalCholesky {
 public:
  /// `cell_unknowns` has `cell_size` entries per cell, each an unknown or −1; one may occur twice in a cell.
  FrontalCholesky(Dissection dissection, std::span<const int> cell_unknowns, int cell_size, int unknown_count);

  /// `cell_matrices` holds each cell's lower triangle, packed by columns. Returns false unless the sum is positive
  /// definite.
  [[nodiscard]] bool factorise(const double* cell_matrices);

  /// What a factorisation will take.
  struct Cost {
    double operations = 0;
    double bytes = 0;
  };
  [[nodiscard]] Cost cost() const;

  /// Overwrites a right-hand side with the solution. Unknowns of no cell are left as they are.
  void solve(std::span<double> x) const;

 private:
  struct Node {
    Front front;
    std::size_t rows = 0;    // where its entries start in unknowns_ and parent_rows_
    std::size_t factor = 0;  // where its columns start in factor_
  };
  /// Fills a node's matrix or vector, given those of its children.
  using Step = std::function<void(int node, double* own, const double* left, const double* right)>;

  /// A subtree needs two buffers per depth.
  using Stack = std::deque<std::array<Buffer<double>, 2>>;

  void list_fronts(std::span<const int> cell_unknowns, int unknown_count);
  void sweep_up(bool matrices, Stack* kept, const Step& step) const;
  void add_cells(int node, const double* cell_matrices, double* matrix) const;
  void substitute_back(int node, bool with_subtree, std::span<double> x, Buffer<double>& work) const;

  Dissection tree_;
  int cell_size_;
  std::vector<Node> nodes_;               // beside tree_.parts
  std::vector<int> unknowns_;             // each front's unknowns, pivots first
  std::vector<int> parent_rows_;          // beside unknowns_: the row in the parent's front
  std::vector<std::int16_t> cell_rows_;   // each cell's rows in its leaf, in the order of tree_.cells
  std::vector<std::vector<int>> levels_;  // the top of the tree; a thread takes a whole subtree of the last level
  Buffer<float> factor_;
  Stack stack_;  // kept between factorisations on one thread, as fresh memory is slow
};

}  // namespace notchkit
