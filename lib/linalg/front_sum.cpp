#include <notchkit/linalg/front_sum.hpp>

#include <notchkit/base/vectors.hpp>

#include <cstdint>
#include <vector>

#if defined(__AVX512F__) || defined(NOTCHKIT_CHOOSES_VECTORS)
#define NOTCHKIT_MAY_EXPAND
#include <immintrin.h>
#endif

namespace notchkit {
namespace {

void scatter_child(const ChildFront& child, double* matrix, std::ptrdiff_t stride) {
  const int* rows = child.parent_rows;
  for (int j = child.front.pivots; j < child.front.size; ++j) {
    const double* source = child.matrix + j * child.front.stride();
    double* target = matrix + rows[j] * stride;
#pragma GCC unroll 4
    for (int i = j; i < child.front.size; ++i) target[rows[i]] += source[i];
  }
}

#ifdef NOTCHKIT_MAY_EXPAND
/// The rows of a child that fall in one vector of its parent's rows.
struct RowRun {
  int first = 0;
  unsigned lanes = 0;  // a bit for each row that the child has
};

/// Writes each vector of the sum once, by an instruction that spreads consecutive numbers over chosen lanes.
// NOLINTBEGIN(portability-simd-intrinsics): scatter_child is the portable way
[[gnu::target("avx512f")]] void expand_children(const Front& front, const std::array<ChildFront, 2>& children,
                                                double* matrix) {
  const std::ptrdiff_t stride = front.stride();
  thread_local std::vector<std::array<RowRun, 2>> runs_by_vector;
  runs_by_vector.assign(stride / Front::lanes, {});
  std::array<RowRun, 2>* runs = runs_by_vector.data();
  for (int c = 0; c < 2; ++c) {
    for (int i = children[c].front.size - 1; i >= children[c].front.pivots; --i) {
      const auto row = static_cast<unsigned>(children[c].parent_rows[i]);
      RowRun& run = runs[row / Front::lanes][c];
      run = {i, run.lanes | 1U << row % Front::lanes};
    }
  }
  std::array next{children[0].front.pivots, children[1].front.pivots};
  for (int j = 0; j < stride; ++j) {
    std::array<const double*, 2> sources{children[0].matrix, children[1].matrix};
    std::array<unsigned, 2> masks{};
    for (int c = 0; c < 2; ++c) {
      if (next[c] == children[c].front.size || children[c].parent_rows[next[c]] != j) continue;
      sources[c] = children[c].matrix + next[c]++ * children[c].front.stride();
      masks[c] = 0xFF;
    }
    // Above the diagonal this copies what nothing reads.
    for (std::ptrdiff_t v = j / Front::lanes; v < stride / Front::lanes; ++v) {
      const auto [left, right] = runs[v];
      _mm512_storeu_pd(matrix + j * stride + v * Front::lanes,
                       _mm512_maskz_expand_pd(left.lanes & masks[0], _mm512_loadu_pd(sources[0] + left.first)) +
                           _mm512_maskz_expand_pd(right.lanes & masks[1], _mm512_loadu_pd(sources[1] + right.first)));
    }
  }
}
// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace

void sum_children(const Front& front, const std::array<ChildFront, 2>& children, double* matrix) {
#ifdef NOTCHKIT_MAY_EXPAND
  if (vector_width() == Front::lanes) {
    expand_children(front, children, matrix);
    return;
  }
#endif
  front.clear(matrix);
  for (const ChildFront& child : children) scatter_child(child, matrix, front.stride());
}

}  // namespace notchkit
