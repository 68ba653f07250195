#pragma once

#include <cstddef>

namespace notchkit {

/// The rows and columns of a product come in multiples of these.
inline constexpr int product_rows = 8;
inline constexpr int product_columns = 24;

constexpr int rounded_up(int size, int multiple) { return (size + multiple - 1) / multiple * multiple; }

/// C = Aᵀ B for small matrices that are stored by rows. A is depth × rows, and B is depth × columns.
void multiply(const double* a, const double* b, double* c, std::ptrdiff_t rows, std::ptrdiff_t columns,
              std::ptrdiff_t depth);

}  // namespace notchkit
