#pragma once

#include <cstddef>
#include <memory>
#include <new>

namespace notchkit {

/// An array aligned for vector loads, which is not initialised and does not keep its contents when it grows.
template <class T>
class Buffer {
 public:
  T* reserve(std::size_t size) {
    if (size > capacity_) {
      data_.reset();
      data_.reset(static_cast<T*>(::operator new(size * sizeof(T), alignment)));
      capacity_ = size;
    }
    return data();
  }
  [[nodiscard]] T* data() const { return data_.get(); }

 private:
  static constexpr std::align_val_t alignment{64};
  struct Release {
    void operator()(T* pointer) const { ::operator delete(pointer, alignment); }
  };
  std::unique_ptr<T, Release> data_;
  std::size_t capacity_ = 0;
};

/// The dense kernels of one front: a symmetric matrix of `size` rows whose first `pivots` unknowns are eliminated.
/// It is stored as a lower triangle by columns, padded to whole vectors so that no loop has a remainder.
struct Front {
  static constexpr int lanes = 8;

  int size = 0;
  int pivots = 0;

  [[nodiscard]] std::ptrdiff_t stride() const { return (size + lanes - 1) / lanes * lanes; }
  [[nodiscard]] std::size_t matrix_entries() const { return stride() * stride(); }
  [[nodiscard]] std::size_t factor_entries() const;

  void clear(double* matrix) const;
  /// Writes the pivots' columns of L to `factor`, and leaves the Schur complement in the matrix. Returns false if
  /// the matrix is not positive definite.
  bool eliminate(double* matrix, float* factor) const;
  /// x ← L⁻¹ x, on a vector of stride() entries
  void forward(const float* factor, double* x) const;
  /// x ← L⁻ᵀ x for the pivots, given the other entries
  void backward(const float* factor, double* x) const;
};

}  // namespace notchkit
