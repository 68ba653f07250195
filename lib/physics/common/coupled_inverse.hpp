#pragma once

#include <notchkit/base/eigen.hpp>
#include <notchkit/material/coupled_law.hpp>
#include <notchkit/physics/common/inverse_law.hpp>

namespace notchkit {

/// The stress of a strain under a coupled law. It has two unknowns: tr T, and the size q of the stress that is
/// parallel to the distortion, with t² = q² + k p², where k is 1/12 in plane stress and else 0.
class CoupledInverse {
 public:
  /// A limiting law gains a linear part from where its tangent is `flattest` of the initial one. Any other is blended.
  CoupledInverse(const Material& material, bool is_plane_stress, double blend, double flattest);

  /// Sets the traces of the stress, and gives the law there.
  std::vector<CoupledResponse> operator()(const Eigen::ArrayXd& distortion, const Eigen::ArrayXd& dilatation,
                                          Eigen::ArrayXd& trace) const;

 private:
  [[nodiscard]] std::vector<CoupledResponse> respond(const std::vector<Vec2>& stresses) const;

  const CoupledLaw* law_;
  double k_;
  CoupledLaw::Flattening steep_;
  double blend_;
  Vec2 initial_;  // σ and σ1 at zero stress
};

/// Completes a state whose stress and `shear` are set.
void set_coupled_tangent(const CoupledResponse& at, Elastic& state);

}  // namespace notchkit
