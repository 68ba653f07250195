#pragma once

#include <notchkit/base/eigen.hpp>

namespace notchkit {

/// A run of cells that the kernels work on at once, with one in each vector lane. Spare lanes repeat the last cell.
struct CellBlock {
  static constexpr int lanes = 16;

  int first = 0;
  int cells = 0;

  [[nodiscard]] int cell(int lane) const { return first + std::min(lane, cells - 1); }
};

using Lanes = Eigen::Array<double, CellBlock::lanes, 1>;
using LaneColumns = Eigen::Array<double, CellBlock::lanes, Eigen::Dynamic>;

/// The entries of a lower triangle of n rows, which is also where row n starts if it is packed by rows.
constexpr Eigen::Index packed_size(Eigen::Index n) { return n * (n + 1) / 2; }

}  // namespace notchkit
