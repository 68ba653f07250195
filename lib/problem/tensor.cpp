#include <notchkit/problem/tensor.hpp>

namespace notchkit {

double Tensor::largest_principal() const {
  if (xz == 0 && yz == 0) {
    const double planar = (xx + yy) / 2 + norm(Vec2{(xx - yy) / 2, xy});
    return planar < zz ? zz : planar;
  }
  if (xx == 0 && yy == 0 && zz == 0 && xy == 0) return norm(shear());
  // By Lode's angle: cos 3φ = (3√3/2) det T^d / t³
  const double t = std::sqrt(shear_squared());
  const Tensor d = deviator() / t;
  const double determinant =
      d.xx * (d.yy * d.zz - d.yz * d.yz) - d.xy * (d.xy * d.zz - d.yz * d.xz) + d.xz * (d.xy * d.yz - d.yy * d.xz);
  const double angle = std::acos(std::clamp(1.5 * std::numbers::sqrt3 * determinant, -1.0, 1.0)) / 3;
  return trace() / 3 + 2 * t / std::numbers::sqrt3 * std::cos(angle);
}

Tensor Tensor::turned(Vec2 axis) const {
  const Vec2 x{axis.x, -axis.y};  // the plane's axes, as the tensor's own see them
  const Vec2 y = turn_left(x);
  return {normal(x), normal(y), zz, dot(in_plane(traction(x)), y), dot(shear(), x), dot(shear(), y)};
}

}  // namespace notchkit
