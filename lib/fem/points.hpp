#pragma once

#include <notchkit/base/eigen.hpp>

#include <array>
#include <vector>

namespace notchkit {

/// The parts of one unknown that a weak form may use, or the factors of those parts of its test function.
struct PartArrays {
  Eigen::ArrayXd x;  // ∂/∂x
  Eigen::ArrayXd y;
  Eigen::ArrayXd value;

  Eigen::ArrayXd& operator[](int part) { return *std::array{&x, &y, &value}[part]; }
};

/// The three parts of all unknowns, numbered in a row.
constexpr int d_x(int unknown) { return 3 * unknown; }
constexpr int d_y(int unknown) { return 3 * unknown + 1; }
constexpr int value_of(int unknown) { return 3 * unknown + 2; }

/// The quadrature points of a block of cells of one surface. An integrand reads the fields, and sets the flux f of the
/// form ∫ Σ f.x ∂v/∂x + f.y ∂v/∂y + f.value v and, if asked, the flux's derivative. Values and positions are there
/// only if the form's Terms ask for them.
struct Points {
  int surface = 0;
  bool wants_tangent = false;
  Eigen::ArrayXd x;
  Eigen::ArrayXd y;
  std::vector<PartArrays> fields;  // the unknowns, and then those of any further field
  std::vector<PartArrays> flux;    // by unknown
  std::vector<Eigen::ArrayXd> tangents;
  int block = 0;

  /// What an integrand leaves for itself at a block, within one run of Newton's method.
  struct Memory {
    /// With it the tangent may depart from the derivative, as long as it tends to that.
    std::vector<float> of_last_tangent;
    std::vector<float> starts;  // for the integrand's own iterations
  };
  Memory* memory = nullptr;  // null outside such a run

  /// ∂ flux part i / ∂ field part j, which is symmetric. Entries that an integrand never sets are zero.
  Eigen::ArrayXd& tangent(int i, int j) { return tangents[i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i]; }
};

}  // namespace notchkit
