#include <notchkit/linalg/condensation.hpp>

#include <notchkit/base/parallel.hpp>
#include <notchkit/base/vec2.hpp>

namespace notchkit {
namespace {

using Eigen::Index;
using FloatLanes = Eigen::Array<float, CellBlock::lanes, 1>;
constexpr Index lanes = CellBlock::lanes;
constexpr int blocks_per_task = 64;

Lanes widened(const float* entry) { return FloatLanes::MapAligned(entry).cast<double>(); }

}  // namespace

Condensation::Condensation(std::vector<CellBlock> blocks, std::span<const int> cell_unknowns, int cell_size,
                           int outer_size)
    : blocks_(std::move(blocks)),
      cell_unknowns_(cell_unknowns),
      size_(cell_size),
      outer_(outer_size),
      inner_(cell_size - outer_size) {
  factor_.reserve(blocks_.size() * lanes * (packed_size(size_) - packed_size(outer_)));
  outer_matrices_.reserve(cell_unknowns.size() / size_ * packed_size(outer_));
}

float* Condensation::factor(int block) const {
  return factor_.data() + block * lanes * (packed_size(size_) - packed_size(outer_));
}

std::vector<int> Condensation::outer_unknowns() const {
  std::vector<int> unknowns;
  unknowns.reserve(cell_unknowns_.size() / size_ * outer_);
  for (auto cell = cell_unknowns_.begin(); cell != cell_unknowns_.end(); cell += size_)
    unknowns.insert(unknowns.end(), cell, cell + outer_);
  return unknowns;
}

// L_ij = (K_ij − Σ L_il L_jl) / L_jj over the inner l < j; without the division, that is the Schur complement.
bool Condensation::eliminate(int block, LaneColumns& matrices) {
  const auto at = [data = matrices.data()](Index i, Index j) {
    return Lanes::MapAligned(data + lanes * (packed_size(i) + j));
  };
  const auto [first, cells] = blocks_[block];
  const Index stride = packed_size(outer_);
  double* outer_entry = outer_matrices_.data() + first * stride;
  for (Index j = 0; j < size_; ++j) {
    for (Index i = j; i < size_; ++i) {
      Lanes sum = at(i, j);
      for (Index l = 0; l < std::min<Index>(j, inner_); ++l) sum -= at(i, l) * at(j, l);
      if (j >= inner_) {
        for (Index cell = 0; cell < cells; ++cell) outer_entry[cell * stride] = sum[cell];
        ++outer_entry;
      } else if (i > j) {
        at(i, j) = sum * at(j, j);
      } else if ((sum > 0).all()) {
        at(j, j) = 1 / sum.sqrt();
      } else {
        return false;
      }
    }
  }
  float* entry = factor(block);
  for (Index i = 0; i < size_; ++i) {
    for (Index j = 0; j < std::min<Index>(i + 1, inner_); ++j, entry += lanes)
      FloatLanes::MapAligned(entry) = at(i, j).cast<float>();
  }
  return true;
}

void Condensation::gather(const CellBlock& block, std::span<const double> x, int rows, LaneColumns& local) const {
  for (int lane = 0; lane < lanes; ++lane) {
    const int* unknowns = &cell_unknowns_[std::size_t{1} * block.cell(lane) * size_];
    for (int i = 0; i < inner_; ++i) local(lane, i) = x[unknowns[outer_ + i]];
    for (int i = 0; inner_ + i < rows; ++i) local(lane, inner_ + i) = unknowns[i] < 0 ? 0 : x[unknowns[i]];
  }
}

void Condensation::scatter_inner(const CellBlock& block, const LaneColumns& local, std::span<double> x) const {
  for (int lane = 0; lane < block.cells; ++lane) {
    const int* unknowns = &cell_unknowns_[std::size_t{1} * block.cell(lane) * size_];
    for (int i = 0; i < inner_; ++i) x[unknowns[outer_ + i]] = local(lane, i);
  }
}

void Condensation::forward(std::span<double> x) const {
  if (inner_ == 0) return;
  LaneColumns passed_on(lanes, count(blocks_) * Index{outer_});
  parallel_ranges(count(blocks_), blocks_per_task, [&](int first, int last) {
    LaneColumns local(lanes, inner_);
    for (int b = first; b < last; ++b) {
      gather(blocks_[b], x, inner_, local);
      const float* entry = factor(b);
      for (int i = 0; i < size_; ++i) {
        Lanes sum = Lanes::Zero();
        for (int j = 0; j < std::min(i, inner_); ++j, entry += lanes) sum += widened(entry) * local.col(j);
        if (i >= inner_) {
          passed_on.col(b * Index{outer_} + i - inner_) = sum;
        } else {
          local.col(i) = (local.col(i) - sum) * widened(entry);
          entry += lanes;
        }
      }
      scatter_inner(blocks_[b], local, x);
    }
  });
  // Cells share their outer unknowns, so one thread adds to them, in a fixed order.
  for (int b = 0; b < count(blocks_); ++b) {
    for (int lane = 0; lane < blocks_[b].cells; ++lane) {
      const int* unknowns = &cell_unknowns_[std::size_t{1} * blocks_[b].cell(lane) * size_];
      for (int i = 0; i < outer_; ++i) {
        if (unknowns[i] >= 0) x[unknowns[i]] -= passed_on(lane, b * Index{outer_} + i);
      }
    }
  }
}

void Condensation::backward(std::span<double> x) const {
  if (inner_ == 0) return;
  parallel_ranges(count(blocks_), blocks_per_task, [&](int first, int last) {
    LaneColumns local(lanes, size_);
    for (int b = first; b < last; ++b) {
      gather(blocks_[b], x, size_, local);
      const float* entry = factor(b + 1);
      for (int i = size_ - 1; i >= 0; --i) {
        if (i < inner_) local.col(i) *= widened(entry -= lanes);
        const Lanes solved = local.col(i);
        for (int j = std::min(i, inner_) - 1; j >= 0; --j) local.col(j) -= widened(entry -= lanes) * solved;
      }
      scatter_inner(blocks_[b], local, x);
    }
  });
}

}  // namespace notchkit
