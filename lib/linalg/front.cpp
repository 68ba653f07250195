#include <notchkit/linalg/front.hpp>

#include <notchkit/base/eigen.hpp>

#include <algorithm>
#include <array>
#include <cmath>

// Most fronts have a few dozen rows, where a BLAS call costs more than its arithmetic. They get a register-blocked
// kernel; large fronts go to Eigen.
//
// In the factor, column j holds rows from the start of j's vector on. Entries above the diagonal are zero, and the
// diagonal holds 1/L_jj.

namespace notchkit {
namespace {

using Index = std::ptrdiff_t;
constexpr Index lanes = Front::lanes;
constexpr Index panel = 4;
constexpr int eigen_pivots = 192;

using Pack = double __attribute__((vector_size(lanes * sizeof(double)), may_alias));
using FloatPack = float __attribute__((vector_size(lanes * sizeof(float)), may_alias));

// NOLINTBEGIN(readability-non-const-parameter): the results are written to
Pack& pack(double* address) { return *reinterpret_cast<Pack*>(address); }
const FloatPack& pack(const float* address) { return *reinterpret_cast<const FloatPack*>(address); }
FloatPack& pack(float* address) { return *reinterpret_cast<FloatPack*>(address); }
// NOLINTEND(readability-non-const-parameter)
Index vector_start(Index row) { return row / lanes * lanes; }

/// A(rows, panel) −= L(rows, 0…depth) L(panel, 0…depth)ᵀ, for `Height` vectors of rows.
template <int Height>
void update_tile(double* a, Index stride, Index row, Index column, Index depth) {
  Pack sum[Height][panel];  // NOLINT(modernize-avoid-c-arrays): std::array would drop the vector attributes
  for (Index c = 0; c < panel; ++c) {
    for (Index h = 0; h < Height; ++h) sum[h][c] = pack(a + (column + c) * stride + row + h * lanes);
  }
  for (Index l = 0; l < depth; ++l) {
    double* source = a + l * stride;
    for (Index c = 0; c < panel; ++c) {
      for (Index h = 0; h < Height; ++h) sum[h][c] -= pack(source + row + h * lanes) * source[column + c];
    }
  }
  for (Index c = 0; c < panel; ++c) {
    for (Index h = 0; h < Height; ++h) pack(a + (column + c) * stride + row + h * lanes) = sum[h][c];
  }
}

void update_panel(double* a, Index stride, Index column, Index depth) {
  Index row = vector_start(column);
#ifdef __AVX512F__  // narrower machines have registers for one vector of rows only
  for (; row + 4 * lanes <= stride; row += 4 * lanes) update_tile<4>(a, stride, row, column, depth);
  for (; row + 2 * lanes <= stride; row += 2 * lanes) update_tile<2>(a, stride, row, column, depth);
#endif
  for (; row < stride; row += lanes) update_tile<1>(a, stride, row, column, depth);
}

/// Left-looking Cholesky by panels; the panels past the pivots become the Schur complement.
bool eliminate_small(double* a, Index stride, Index size, Index pivots) {
  for (Index column = 0; column < size; column += panel) {
    if (column > 0) update_panel(a, stride, column, std::min(column, pivots));
    for (Index j = column; j < std::min(column + panel, pivots); ++j) {
      double* pivot_column = a + j * stride;
      if (!(pivot_column[j] > 0)) return false;
      const double scale = 1 / std::sqrt(pivot_column[j]);
      for (Index row = vector_start(j); row < stride; row += lanes) pack(pivot_column + row) *= scale;
      for (Index c = j + 1; c < column + panel; ++c) {
        const double factor = pivot_column[c];
        for (Index row = vector_start(j); row < stride; row += lanes) {
          pack(a + c * stride + row) -= pack(pivot_column + row) * factor;
        }
      }
    }
  }
  return true;
}

bool eliminate_large(double* a, Index stride, Index size, Index pivots) {
  Eigen::Map<Eigen::MatrixXd, 0, Eigen::OuterStride<>> matrix(a, size, size, Eigen::OuterStride<>(stride));
  Eigen::Ref<Eigen::MatrixXd> head = matrix.topLeftCorner(pivots, pivots);
  Eigen::Ref<Eigen::MatrixXd> below = matrix.bottomLeftCorner(size - pivots, pivots);
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> cholesky(head);
  if (cholesky.info() != Eigen::Success) return false;
  if (size == pivots) return true;
  cholesky.matrixU().solveInPlace<Eigen::OnTheRight>(below);
  matrix.bottomRightCorner(size - pivots, size - pivots).selfadjointView<Eigen::Lower>().rankUpdate(below, -1);
  return true;
}

constexpr Pack lane_number{0, 1, 2, 3, 4, 5, 6, 7};

}  // namespace

std::size_t Front::factor_entries() const {
  const Index full = pivots / lanes;
  return pivots * stride() - lanes * (lanes * full * (full - 1) / 2 + (pivots - lanes * full) * full);
}

void Front::clear(double* matrix) const {
  const Index rows = stride();
  for (Index j = 0; j < (size + panel - 1) / panel * panel; ++j) {
    for (Index row = vector_start(j); row < rows; row += lanes) pack(matrix + j * rows + row) = Pack{};
  }
}

bool Front::eliminate(double* matrix, float* factor) const {
  const Index rows = stride();
  if (pivots == 0) return true;
  if (!(pivots >= eigen_pivots ? eliminate_large : eliminate_small)(matrix, rows, size, pivots)) return false;
  for (Index j = 0; j < pivots; ++j) {
    double* column = matrix + j * rows;
    const auto lane = static_cast<double>(j % lanes);
    const Pack diagonal = lane_number == lane ? Pack{} + 1 / column[j] : Pack{};
    pack(column + vector_start(j)) = lane_number > lane ? pack(column + vector_start(j)) : diagonal;
    for (Index row = vector_start(j); row < rows; row += lanes, factor += lanes) {
      pack(factor) = __builtin_convertvector(pack(column + row), FloatPack);
    }
  }
  return true;
}

void Front::forward(const float* factor, double* x) const {
  for (Index start = 0; start < pivots; start += lanes) {
    const Index width = std::min<Index>(lanes, pivots - start);
    const Index length = stride() - start;
    std::array<double, lanes> solved{};
    Pack head = pack(x + start);
    for (Index c = 0; c < width; ++c) {
      solved[c] = head[c] * factor[c * length + c];
      head -= __builtin_convertvector(pack(factor + c * length), Pack) * solved[c];
    }
    pack(x + start) = head;
    for (Index c = 0; c < width; ++c) x[start + c] = solved[c];
    for (Index row = lanes; row < length; row += lanes) {
      Pack sum = pack(x + start + row);
      for (Index c = 0; c < width; ++c)
        sum -= __builtin_convertvector(pack(factor + c * length + row), Pack) * solved[c];
      pack(x + start + row) = sum;
    }
    factor += width * length;
  }
}

void Front::backward(const float* factor, double* x) const {
  factor += factor_entries();
  for (Index start = pivots > 0 ? vector_start(pivots - 1) : -1; start >= 0; start -= lanes) {
    const Index width = std::min<Index>(lanes, pivots - start);
    const Index length = stride() - start;
    factor -= width * length;
    // The blocks are read from last to first, which the processor's own prefetching does not follow.
    const Index ahead = std::max<Index>(lanes * length, 1024);
    const Pack known = lane_number >= static_cast<double>(width) ? pack(x + start) : Pack{};
    std::array<double, lanes> rest{};
    for (Index c = 0; c < width; ++c) {
      const float* column = factor + c * length;
      Pack sum = __builtin_convertvector(pack(column), Pack) * known;
      for (Index row = lanes; row < length; row += lanes) {
        __builtin_prefetch(column + row - ahead);
        sum += __builtin_convertvector(pack(column + row), Pack) * pack(x + start + row);
      }
      rest[c] = x[start + c] - (((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7])));
    }
    for (Index c = width - 1; c >= 0; --c) {
      const double solved = x[start + c] = rest[c] * factor[c * length + c];
      for (Index earlier = 0; earlier < c; ++earlier) rest[earlier] -= factor[earlier * length + c] * solved;
    }
  }
}

}  // namespace notchkit
