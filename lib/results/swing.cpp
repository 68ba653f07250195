#include <notchkit/results/swing.hpp>

#include <notchkit/base/eigen.hpp>

#include <Eigen/Eigenvalues>

namespace notchkit {
namespace {

Eigen::Matrix3d as_matrix(const Tensor& t) {
  return (Eigen::Matrix3d() << t.xx, t.xy, t.xz, t.xy, t.yy, t.yz, t.xz, t.yz, t.zz).finished();
}

}  // namespace

void add_swing(const std::vector<Swing>& points, Row& row) {
  constexpr double tie = 1e-6;
  std::vector<std::array<double, cycle_columns.size()>> candidates;
  double largest = 0;
  for (const Swing& point : points) {
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> principal(as_matrix(point.amplitude));
    for (const int i : {2, 0}) {
      const Eigen::Vector3d way = principal.eigenvectors().col(i);
      const auto along = [&](const Tensor& tensor) { return way.dot(as_matrix(tensor) * way); };
      candidates.push_back({std::abs(along(point.amplitude)), along(point.mean),
                            std::abs(along(point.strain_amplitude)), along(point.residual), point.amplitude.mises(),
                            point.mean.mises()});
      largest = std::max(largest, candidates.back()[0]);
    }
  }
  const auto best =
      std::ranges::max(candidates, {}, [&](const auto& c) { return std::pair(c[0] >= (1 - tie) * largest, c[1]); });
  for (int c = 0; c < count(cycle_columns); ++c) row[cycle_columns.at(c)] = best.at(c);
}

}  // namespace notchkit
