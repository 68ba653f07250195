#pragma once

#include <cstring>

// A portable build holds each kernel once per kind of x86-64 processor. Any other build knows its processor.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && !defined(__AVX__)
#define NOTCHKIT_CHOOSES_VECTORS
#endif

namespace notchkit {

template <class T, int Width>
struct PackOf {
  using Type [[gnu::vector_size(Width * sizeof(T))]] = T;
};

/// Vector registers of `Width` doubles.
template <int Width>
struct Vectors {
  static constexpr int width = Width;
  static constexpr bool has_32_registers = Width == 8;
  using Pack = PackOf<double, Width>::Type;
  using FloatPack = PackOf<float, Width>::Type;

  static Pack load(const double* address) {
    Pack pack;
    std::memcpy(&pack, address, sizeof pack);
    return pack;
  }
  static Pack load(const float* address) {
    FloatPack pack;
    std::memcpy(&pack, address, sizeof pack);
    return __builtin_convertvector(pack, Pack);
  }
  static void store(double* address, const Pack& pack) { std::memcpy(address, &pack, sizeof pack); }
  static void store(float* address, const Pack& pack) {
    const auto narrow = __builtin_convertvector(pack, FloatPack);
    std::memcpy(address, &narrow, sizeof narrow);
  }
};

#ifdef __AVX512F__
constexpr int compiled_vector_width = 8;
#elifdef __AVX__
constexpr int compiled_vector_width = 4;
#else
constexpr int compiled_vector_width = 2;
#endif

/// The doubles per vector that the kernels use. In a portable build NOTCHKIT_VECTOR_BITS may lower it.
int vector_width();

#ifdef NOTCHKIT_CHOOSES_VECTORS
// `flatten` compiles all that the kernel calls into these functions, and so for their instructions.
template <class Kernel>
[[gnu::target("avx512f,avx512dq,avx512vl,avx2,fma"), gnu::flatten]] auto with_avx512(const Kernel& kernel) {
  return kernel(Vectors<8>());
}
template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] auto with_avx2(const Kernel& kernel) {
  return kernel(Vectors<4>());
}
#endif

/// Returns kernel(Vectors<N>()), compiled for the widest vectors of this processor.
template <class Kernel>
auto with_widest_vectors(const Kernel& kernel) {
#ifdef NOTCHKIT_CHOOSES_VECTORS
  if (const int width = vector_width(); width > compiled_vector_width)
    return width == 8 ? with_avx512(kernel) : with_avx2(kernel);
#endif
  return kernel(Vectors<compiled_vector_width>());
}

}  // namespace notchkit
