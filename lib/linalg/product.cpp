#include <notchkit/linalg/product.hpp>

#include <notchkit/base/vectors.hpp>

// NOLINTBEGIN(modernize-avoid-c-arrays): std::array would drop the vector attributes
namespace notchkit {
namespace {

/// Three vectors of `Height` rows, which stay in registers.
template <class V, int Height>
void multiply_tile(const double* a, const double* b, double* c, std::ptrdiff_t rows, std::ptrdiff_t columns,
                   std::ptrdiff_t depth) {
  typename V::Pack sum[Height][3] = {};
  for (; depth > 0; --depth, a += rows, b += columns) {
    for (int i = 0; i < Height; ++i) {
      for (int j = 0; j < 3; ++j) sum[i][j] += V::load(b + j * V::width) * a[i];
    }
  }
  for (int i = 0; i < Height; ++i) {
    for (int j = 0; j < 3; ++j) V::store(c + i * columns + j * V::width, sum[i][j]);
  }
}

}  // namespace

void multiply(const double* a, const double* b, double* c, std::ptrdiff_t rows, std::ptrdiff_t columns,
              std::ptrdiff_t depth) {
  with_widest_vectors([&]<class V>(V) {
    constexpr int height = V::has_32_registers ? product_rows : product_rows / 2;
    for (std::ptrdiff_t j = 0; j < columns; j += 3 * V::width) {
      for (std::ptrdiff_t i = 0; i < rows; i += height)
        multiply_tile<V, height>(a + i, b + j, c + i * columns + j, rows, columns, depth);
    }
  });
}

}  // namespace notchkit
// NOLINTEND(modernize-avoid-c-arrays)
