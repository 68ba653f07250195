#pragma once

#include <notchkit/linalg/cell_block.hpp>
#include <notchkit/linalg/front.hpp>

#include <vector>

namespace notchkit {

/// Static condensation: the first steps of a Cholesky factorisation, which eliminate each cell's inner unknowns. All
/// cells take the same steps, so a block takes them at once. Like FrontalCholesky, it keeps L in single precision.
class Condensation {
 public:
  /// `cell_unknowns` has `cell_size` entries per cell, and must outlive this. The first `outer_size` are each an
  /// unknown or −1; the others are unknowns of that cell alone.
  Condensation(std::vector<CellBlock> blocks, std::span<const int> cell_unknowns, int cell_size, int outer_size);

  /// Takes and overwrites a block's matrices: lower triangles packed by rows, the inner unknowns first. Returns false
  /// unless their inner parts are positive definite. Blocks may run side by side.
  [[nodiscard]] bool eliminate(int block, LaneColumns& matrices);

  /// What is left to factorise, by cell: the outer unknowns, and the Schur complements packed by columns.
  [[nodiscard]] std::vector<int> outer_unknowns() const;
  [[nodiscard]] const double* outer_matrices() const { return outer_matrices_.data(); }

  /// x ← L⁻¹ x, which leaves the right-hand side of the outer unknowns in their entries.
  void forward(std::span<double> x) const;
  /// x ← L⁻ᵀ x, which solves for the inner unknowns, given the outer ones.
  void backward(std::span<double> x) const;

 private:
  [[nodiscard]] float* factor(int block) const;
  /// Moves the first `rows` entries of a block's cells, inner ones first, from x into lanes.
  void gather(const CellBlock& block, std::span<const double> x, int rows, LaneColumns& local) const;
  void scatter_inner(const CellBlock& block, const LaneColumns& local, std::span<double> x) const;

  std::vector<CellBlock> blocks_;
  std::span<const int> cell_unknowns_;
  int size_;
  int outer_;
  int inner_;
  Buffer<float> factor_;  // by block: the inner columns of L, row by row, with 1/L_jj on the diagonal
  Buffer<double> outer_matrices_;
};

}  // namespace notchkit
