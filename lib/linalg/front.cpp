#include <notchkit/linalg/front.hpp>

#include <notchkit/base/parallel.hpp>
#include <notchkit/base/vectors.hpp>

#include <algorithm>
#include <array>
#include <cmath>

// Most fronts have a few dozen rows, where a BLAS call costs more than its arithmetic. They are eliminated in place;
// large fronts go by slabs of columns, which are packed to stay in the cache.
//
// In the factor, column j holds rows from the start of j's vector on. Entries above the diagonal are zero, and the
// diagonal holds 1/L_jj.

// NOLINTBEGIN(modernize-avoid-c-arrays): std::array would drop the vector attributes
namespace notchkit {
namespace {

using Index = std::ptrdiff_t;
constexpr Index lanes = Front::lanes;
constexpr Index panel = 4;
constexpr Index slab = 128;
constexpr Index cached_rows = 384;  // of a packed slab, which then fit the second cache
constexpr Index large_size = 128;

Index vector_start(Index row) { return row / lanes * lanes; }

/// A(rows, panel) −= L(rows, 0…depth) L(panel, 0…depth)ᵀ, for `Height` vectors of rows.
template <class V, int Height>
void update_tile(double* a, Index stride, Index row, Index column, Index depth) {
  typename V::Pack sum[Height][panel];
  for (Index c = 0; c < panel; ++c) {
    for (Index h = 0; h < Height; ++h) sum[h][c] = V::load(a + (column + c) * stride + row + h * V::width);
  }
  for (Index l = 0; l < depth; ++l) {
    const double* source = a + l * stride;
    for (Index c = 0; c < panel; ++c) {
      for (Index h = 0; h < Height; ++h) sum[h][c] -= V::load(source + row + h * V::width) * source[column + c];
    }
  }
  for (Index c = 0; c < panel; ++c) {
    for (Index h = 0; h < Height; ++h) V::store(a + (column + c) * stride + row + h * V::width, sum[h][c]);
  }
}

template <class V>
void update_panel(double* a, Index stride, Index rows, Index column, Index depth) {
  Index row = vector_start(column);
  if constexpr (V::has_32_registers) {
    for (; row + 4 * V::width <= rows; row += 4 * V::width) update_tile<V, 4>(a, stride, row, column, depth);
  }
  for (; row + 2 * V::width <= rows; row += 2 * V::width) update_tile<V, 2>(a, stride, row, column, depth);
  if (row < rows) update_tile<V, 1>(a, stride, row, column, depth);
}

/// The Cholesky steps within a panel, on the `width` columns from `column` that are pivots.
template <class V>
bool eliminate_panel(double* a, Index stride, Index rows, Index column, Index width) {
  for (Index j = column; j < column + width; ++j) {
    double* pivot_column = a + j * stride;
    if (!(pivot_column[j] > 0)) return false;
    const double scale = 1 / std::sqrt(pivot_column[j]);
    for (Index row = vector_start(j); row < rows; row += V::width)
      V::store(pivot_column + row, V::load(pivot_column + row) * scale);
    for (Index c = j + 1; c < column + panel; ++c) {
      const double factor = pivot_column[c];
      double* target = a + c * stride;
      for (Index row = vector_start(j); row < rows; row += V::width)
        V::store(target + row, V::load(target + row) - V::load(pivot_column + row) * factor);
    }
  }
  return true;
}

/// Left-looking Cholesky by panels; the columns past the pivots become the Schur complement.
bool eliminate_in_place(double* a, Index stride, Index rows, Index columns, Index pivots) {
  return with_widest_vectors([&]<class V>(V) {
    for (Index column = 0; column < columns; column += panel) {
      if (column > 0) update_panel<V>(a, stride, rows, column, std::min(column, pivots));
      if (!eliminate_panel<V>(a, stride, rows, column, std::min(panel, pivots - column))) return false;
    }
    return true;
  });
}

/// Columns of L, with each group of `lanes` rows in one run of memory.
struct PackedSlab {
  double* entries;
  Index depth;

  [[nodiscard]] double* row(Index i) const { return entries + vector_start(i) * depth + i % lanes; }
};

template <class V, int Height, int Columns>
void update_packed_tile(double* a, Index stride, const PackedSlab& packed, Index row, Index column) {
  typename V::Pack sum[Height][Columns];
  for (Index c = 0; c < Columns; ++c) {
    for (Index h = 0; h < Height; ++h) sum[h][c] = V::load(a + (column + c) * stride + row + h * V::width);
  }
  const double* left[Height];
  for (Index h = 0; h < Height; ++h) left[h] = packed.row(row + h * V::width);
  const double* right = packed.row(column);
  for (Index l = 0; l < lanes * packed.depth; l += lanes) {
    for (Index c = 0; c < Columns; ++c) {
      for (Index h = 0; h < Height; ++h) sum[h][c] -= V::load(left[h] + l) * right[l + c];
    }
  }
  for (Index c = 0; c < Columns; ++c) {
    for (Index h = 0; h < Height; ++h) V::store(a + (column + c) * stride + row + h * V::width, sum[h][c]);
  }
}

/// A −= L Lᵀ in the columns from `first` to `last`.
void update_columns(double* a, Index stride, Index rows, const PackedSlab& packed, Index first, Index last) {
  with_widest_vectors([&]<class V>(V) {
    constexpr int columns = V::has_32_registers ? lanes : panel;
    for (Index top = vector_start(first); top < rows; top += cached_rows) {
      const Index bottom = std::min(rows, top + cached_rows);
      for (Index column = first; column < last; column += columns) {
        Index row = std::max(top, vector_start(column));
        for (; row + 3 * V::width <= bottom; row += 3 * V::width)
          update_packed_tile<V, 3, columns>(a, stride, packed, row, column);
        for (; row < bottom; row += V::width) update_packed_tile<V, 1, columns>(a, stride, packed, row, column);
      }
    }
  });
}

/// Right-looking Cholesky by slabs.
bool eliminate_by_slabs(double* matrix, Index stride, Index pivots) {
  constexpr Index columns_per_task = 64;
  constexpr Index rows_worth_threads = 600;
  thread_local Buffer<double> buffer;
  for (Index start = 0; start < pivots; start += slab) {
    double* a = matrix + start * (stride + 1);
    const Index rows = stride - start;
    const PackedSlab packed{buffer.reserve(rows * slab), std::min(slab, pivots - start)};
    const Index done = vector_start(packed.depth + lanes - 1);
    if (!eliminate_in_place(a, stride, rows, done, packed.depth)) return false;
    for (Index row = done; row < rows; row += lanes) {
      for (Index l = 0; l < packed.depth; ++l) std::copy_n(a + l * stride + row, lanes, packed.row(row) + l * lanes);
    }
    parallel_ranges(static_cast<int>(rows - done),
                    static_cast<int>(rows < rows_worth_threads ? rows : columns_per_task),
                    [&](int first, int last) { update_columns(a, stride, rows, packed, done + first, done + last); });
  }
  return true;
}

template <class V>
double sum_of_lanes(const typename V::Pack& pack) {
  if constexpr (V::width == 2) {
    return pack[0] + pack[1];
  } else if constexpr (V::width == 4) {
    return (pack[0] + pack[2]) + (pack[1] + pack[3]);
  } else {
    return ((pack[0] + pack[4]) + (pack[2] + pack[6])) + ((pack[1] + pack[5]) + (pack[3] + pack[7]));
  }
}

/// x ← L⁻¹ x for `width` columns of `length` rows, which start on the diagonal.
template <class V>
void forward_block(const float* factor, Index width, Index length, double* x) {
  std::array<double, lanes> head{};
  std::copy_n(x, lanes, head.begin());
#pragma GCC unroll 8
  for (Index c = 0; c < lanes; ++c) {
    if (c == width) break;
    head[c] *= factor[c * length + c];
    for (Index row = c + 1; row < lanes; ++row) head[row] -= factor[c * length + row] * head[c];
  }
  std::ranges::copy(head, x);
  for (Index row = lanes; row < length; row += V::width) {
    auto sum = V::load(x + row);
    for (Index c = 0; c < width; ++c) sum -= V::load(factor + c * length + row) * head[c];
    V::store(x + row, sum);
  }
}

/// x ← L⁻ᵀ x for the same.
template <class V>
void backward_block(const float* factor, Index width, Index length, double* x) {
  // The blocks are read from last to first, which the processor's own prefetching does not follow.
  const Index ahead = std::max<Index>(lanes * length, 1024);
  std::array<double, lanes> rest{};
  std::copy_n(x, width, rest.begin());
  std::fill_n(x, width, 0.0);
  for (Index c = 0; c < width; ++c) {
    const float* column = factor + c * length;
    typename V::Pack sum{};
    for (Index row = length - V::width; row >= (width == lanes ? lanes : 0); row -= V::width) {
      __builtin_prefetch(column + row - ahead);
      sum += V::load(column + row) * V::load(x + row);
    }
    rest[c] -= sum_of_lanes<V>(sum);
  }
#pragma GCC unroll 8
  for (Index c = lanes - 1; c >= 0; --c) {
    if (c >= width) continue;
    const double solved = x[c] = rest[c] * factor[c * length + c];
    for (Index earlier = 0; earlier < c; ++earlier) rest[earlier] -= factor[earlier * length + c] * solved;
  }
}

}  // namespace

std::size_t Front::factor_entries() const {
  const Index full = pivots / lanes;
  return pivots * stride() - lanes * (lanes * full * (full - 1) / 2 + (pivots - lanes * full) * full);
}

void Front::clear(double* matrix) const {
  const Index rows = stride();
  if (rows < large_size) {
    std::fill_n(matrix, rows * rows, 0.0);
    return;
  }
  for (Index j = 0; j < rows; ++j) std::fill(matrix + j * rows + vector_start(j), matrix + (j + 1) * rows, 0.0);
}

bool Front::eliminate(double* matrix, float* factor) const {
  const Index rows = stride();
  if (pivots == 0) return true;
  if (!(size >= large_size ? eliminate_by_slabs(matrix, rows, pivots)
                           : eliminate_in_place(matrix, rows, rows, size, pivots)))
    return false;
  with_widest_vectors([&]<class V>(V) {
    for (Index j = 0; j < pivots; ++j) {
      const double* column = matrix + j * rows;
      const Index start = vector_start(j);
      for (Index row = start; row < rows; row += V::width) V::store(factor + row - start, V::load(column + row));
#pragma GCC unroll 8
      for (Index lane = 0; lane < lanes; ++lane) factor[lane] = start + lane > j ? factor[lane] : 0;
      factor[j - start] = static_cast<float>(1 / column[j]);
      factor += rows - start;
    }
  });
  return true;
}

void Front::forward(const float* factor, double* x) const {
  with_widest_vectors([&]<class V>(V) {
    for (Index start = 0; start < pivots; start += lanes) {
      const Index width = std::min<Index>(lanes, pivots - start);
      forward_block<V>(factor, width, stride() - start, x + start);
      factor += width * (stride() - start);
    }
  });
}

void Front::backward(const float* factor, double* x) const {
  factor += factor_entries();
  with_widest_vectors([&]<class V>(V) {
    for (Index start = pivots > 0 ? vector_start(pivots - 1) : -1; start >= 0; start -= lanes) {
      const Index width = std::min<Index>(lanes, pivots - start);
      factor -= width * (stride() - start);
      backward_block<V>(factor, width, stride() - start, x + start);
    }
  });
}

}  // namespace notchkit
// NOLINTEND(modernize-avoid-c-arrays)
