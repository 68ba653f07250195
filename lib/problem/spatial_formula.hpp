#pragma once

#include <notchkit/base/point.hpp>
#include <notchkit/problem/formula.hpp>

#include <array>

namespace notchkit {

/// A Formula that may use z and nz too. They take the places of plane variables that it does not use, so it has at
/// most four of the six.
class SpatialFormula {
 public:
  SpatialFormula(const std::string& text, double load, Dimension dimension);

  double operator()(Point point, Point normal) const;
  [[nodiscard]] bool is_zero() const { return formula_.is_zero(); }
  [[nodiscard]] bool uses_load() const { return formula_.uses_load(); }

 private:
  std::array<int, 4> sources_{0, 1, 2, 3};  // of x, y, nx and ny, among those and z and nz
  Formula formula_;
};

/// As normalise_formula.
std::string normalise_spatial_formula(const std::string& text, Dimension dimension);

}  // namespace notchkit
