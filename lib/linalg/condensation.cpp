#include <notchkit/linalg/condensation.hpp>

#include <notchkit/base/parallel.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/base/vectors.hpp>

namespace notchkit {
namespace {

using Eigen::Index;
constexpr Index lanes = CellBlock::lanes;
constexpr int blocks_per_task = 64;

/// Some lanes of a block's lower triangles, which are packed by rows.
template <class V>
struct Triangles {
  static constexpr Index tile = V::has_32_registers ? 4 : 3;

  double* entries;
  Index size;
  Index inner;

  [[nodiscard]] double* at(Index i, Index j) const { return entries + lanes * (packed_size(i) + j); }

  /// K_ij −= Σ L_il L_jl over l < depth, for a tile of entries. At the edge, the last row stands in for missing ones.
  void update_tile(Index row, Index column, Index depth) const {
    typename V::Pack sum[tile][tile]{};  // NOLINT(modernize-avoid-c-arrays): std::array drops the vector attributes
    std::array<const double*, tile> left{};
    std::array<const double*, tile> right{};
    for (Index k = 0; k < tile; ++k) {
      left[k] = at(std::min(row + k, size - 1), 0);
      right[k] = at(std::min(column + k, size - 1), 0);
    }
    for (Index l = 0; l < lanes * depth; l += lanes) {
      for (Index i = 0; i < tile; ++i) {
        for (Index j = 0; j < tile; ++j) sum[i][j] += V::load(left[i] + l) * V::load(right[j] + l);
      }
    }
#pragma GCC unroll 4
    for (Index i = 0; i < tile; ++i) {
#pragma GCC unroll 4
      for (Index j = 0; j < tile; ++j) {
        if (row + i < size && column + j <= row + i)
          V::store(at(row + i, column + j), V::load(at(row + i, column + j)) - sum[i][j]);
      }
    }
  }

  /// Finishes column j, from which the columns before `first` have been taken already.
  [[nodiscard]] bool finish_column(Index first, Index j) const {
    for (Index i = j; i < size; ++i) {
      auto sum = V::load(at(i, j));
      for (Index l = first; l < std::min(j, inner); ++l) sum -= V::load(at(i, l)) * V::load(at(j, l));
      if (j < inner && i > j) sum *= V::load(at(j, j));
      V::store(at(i, j), sum);
      if (j >= inner || i > j) continue;
      const std::span<double, V::width> pivots(at(j, j), V::width);
      if (!std::ranges::all_of(pivots, [](double pivot) { return pivot > 0; })) return false;
      for (double& pivot : pivots) pivot = 1 / std::sqrt(pivot);
    }
    return true;
  }

  // L_ij = (K_ij − Σ L_il L_jl) / L_jj over the inner l < j; without the division, that is the Schur complement.
  [[nodiscard]] bool eliminate() const {
    for (Index column = 0; column < size; column += tile) {
      for (Index row = column; row < size && column > 0; row += tile) update_tile(row, column, std::min(column, inner));
      for (Index j = column; j < std::min(column + tile, size) && column < inner; ++j) {
        if (!finish_column(column, j)) return false;
      }
    }
    return true;
  }
};

/// Solves with the inner rows of L in place, and gives the product of the outer rows with the result.
template <class V>
void forward_lanes(const float* entry, Index inner, Index size, double* local, double* passed_on) {
  constexpr Index packs = lanes / V::width;
  for (Index i = 0; i < size; ++i) {
    typename V::Pack sum[packs]{};  // NOLINT(modernize-avoid-c-arrays)
    for (Index j = 0; j < std::min(i, inner); ++j, entry += lanes) {
      for (Index k = 0; k < packs; ++k)
        sum[k] += V::load(entry + k * V::width) * V::load(local + j * lanes + k * V::width);
    }
    for (Index k = 0; k < packs; ++k) {
      const Index place = i * lanes + k * V::width;
      if (i < inner) {
        V::store(local + place, (V::load(local + place) - sum[k]) * V::load(entry + k * V::width));
      } else {
        V::store(passed_on + place - inner * lanes, sum[k]);
      }
    }
    if (i < inner) entry += lanes;
  }
}

/// Solves with Lᵀ for the inner rows in place. The outer rows go first to last, which the prefetcher follows.
template <class V>
void backward_lanes(const float* factor, Index inner, Index size, double* local) {
  const auto take_row = [&](const float* entry, Index i, Index columns) {
    for (Index j = 0; j < lanes * columns; j += lanes) {
      for (Index lane = 0; lane < lanes; lane += V::width)
        V::store(local + j + lane,
                 V::load(local + j + lane) - V::load(entry + j + lane) * V::load(local + i * lanes + lane));
    }
  };
  for (Index i = 0; i < packed_size(inner); ++i) __builtin_prefetch(factor + lanes * i);
  for (Index i = inner; i < size; ++i) take_row(factor + lanes * (packed_size(inner) + (i - inner) * inner), i, inner);
  for (Index i = inner - 1; i >= 0; --i) {
    const float* entry = factor + lanes * packed_size(i);
    for (Index place = lanes * i; place < lanes * (i + 1); place += V::width)
      V::store(local + place, V::load(local + place) * V::load(entry + place));
    take_row(entry, i, i);
  }
}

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

bool Condensation::eliminate(int block, LaneColumns& matrices) {
  const bool definite = with_widest_vectors([&]<class V>(V) {
    for (Index lane = 0; lane < lanes && inner_ > 0; lane += V::width) {
      if (!Triangles<V>{matrices.data() + lane, size_, inner_}.eliminate()) return false;
    }
    float* entry = factor(block);
    for (Index i = 0; i < size_; ++i) {
      const double* row = matrices.data() + lanes * packed_size(i);
      for (Index j = 0; j < lanes * std::min<Index>(i + 1, inner_); j += V::width, entry += V::width)
        V::store(entry, V::load(row + j));
    }
    return true;
  });
  const auto [first, cells] = blocks_[block];
  const Index stride = packed_size(outer_);
  double* outer_entry = outer_matrices_.data() + first * stride;
  for (Index j = inner_; j < size_; ++j) {
    for (Index i = j; i < size_; ++i, ++outer_entry) {
      const double* by_cell = matrices.data() + lanes * (packed_size(i) + j);
      for (Index cell = 0; cell < cells; ++cell) outer_entry[cell * stride] = by_cell[cell];
    }
  }
  return definite;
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
      with_widest_vectors([&]<class V>(V) {
        forward_lanes<V>(factor(b), inner_, size_, local.data(), passed_on.col(b * Index{outer_}).data());
      });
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
      with_widest_vectors([&]<class V>(V) { backward_lanes<V>(factor(b), inner_, size_, local.data()); });
      scatter_inner(blocks_[b], local, x);
    }
  });
}

}  // namespace notchkit
