#pragma once

// Include Eigen through this header alone. Our copy has a namespace of its own, as a program that links the library
// may compile Eigen for other vector instructions, and so for another alignment.
#define Eigen NotchkitEigen

// GCC 12 warns falsely inside its own AVX-512 intrinsics (GCC bug 105593).
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <Eigen/Cholesky>
#include <Eigen/Core>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

#include <span>

namespace notchkit {

inline Eigen::Map<Eigen::ArrayXd> as_array(std::span<double> values) { return {values.data(), std::ssize(values)}; }
inline Eigen::Map<const Eigen::ArrayXd> as_const_array(std::span<const double> values) {
  return {values.data(), std::ssize(values)};
}

}  // namespace notchkit
