#pragma once

#include <notchkit/problem/quantity.hpp>
#include <notchkit/problem/tensor.hpp>

namespace notchkit {

inline constexpr std::array<Quantity, 6> cycle_columns{{{"T_amplitude", "Pa", "amplitude of the principal stress"},
                                                        {"T_mean", "Pa", "mean stress in its direction"},
                                                        {"e_amplitude", "", "strain amplitude in its direction", 5},
                                                        {"T_residual", "Pa", "stress in its direction after unloading"},
                                                        {"mises_amplitude", "Pa", "von Mises stress of the amplitude"},
                                                        {"mises_mean", "Pa", "von Mises stress of the mean"}}};

/// A cycle at one point.
struct Swing {
  Tensor amplitude;
  Tensor mean;
  Tensor strain_amplitude;
  Tensor residual;
};

/// Fills the cycle's columns, along the principal direction with the largest amplitude among these points. Where two
/// swing equally, as in pure shear or on opposite fibres, it takes the one with the higher mean.
void add_swing(const std::vector<Swing>& points, Row& row);

}  // namespace notchkit
