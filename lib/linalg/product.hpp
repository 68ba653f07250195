#pragma once

#include <notchkit/base/vectors.hpp>

#include <cstddef>
#include <type_traits>

namespace notchkit {

/// The rows and columns of a product come in multiples of these.
inline constexpr int product_rows = 8;
inline constexpr int product_columns = 48;

constexpr int rounded_up(int size, int multiple) { return (size + multiple - 1) / multiple * multiple; }

/// Vector registers of `Width` floats.
template <int Width>
struct Floats {
  static constexpr int width = Width;
  using Pack = PackOf<float, Width>::Type;

  static Pack load(const float* address) {
    Pack pack;
    std::memcpy(&pack, address, sizeof pack);
    return pack;
  }
  static void store(float* address, const Pack& pack) { std::memcpy(address, &pack, sizeof pack); }
};

/// The registers of the Vectors V, filled with T.
template <class V, class T>
using VectorsOf = std::conditional_t<std::is_same_v<T, float>, Floats<2 * V::width>, V>;

/// C = Aᵀ B for small matrices of doubles or floats that are stored by rows. A is depth × rows, and B is depth ×
/// product_columns.
template <class T>
void multiply(const T* a, const T* b, T* c, std::ptrdiff_t rows, std::ptrdiff_t depth);

}  // namespace notchkit
