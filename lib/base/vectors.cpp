#include <notchkit/base/vectors.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>

#include <cstdlib>

namespace notchkit {

#ifdef NOTCHKIT_CHOOSES_VECTORS
namespace {

int widest_vectors() {
  if (__builtin_cpu_supports("avx2") == 0 || __builtin_cpu_supports("fma") == 0) return 2;
  return __builtin_cpu_supports("avx512dq") != 0 && __builtin_cpu_supports("avx512vl") != 0 ? 8 : 4;
}

int widest_allowed_vectors() {
  const char* setting = std::getenv("NOTCHKIT_VECTOR_BITS");
  const std::string_view bits = setting == nullptr ? "" : setting;
  if (bits.empty() || bits == "512") return 8;
  if (bits == "256") return 4;
  if (bits == "128") return 2;
  throw InputError("NOTCHKIT_VECTOR_BITS is '{}'; use 128, 256 or 512", excerpt(bits));
}

}  // namespace

int vector_width() {
  static const int width = std::min(widest_vectors(), widest_allowed_vectors());
  return width;
}
#else
int vector_width() { return compiled_vector_width; }
#endif

}  // namespace notchkit
