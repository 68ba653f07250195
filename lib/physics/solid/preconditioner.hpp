#pragma once

#include <notchkit/linalg/frontal_cholesky.hpp>
#include <notchkit/physics/solid/constraints.hpp>
#include <notchkit/physics/solid/stiffness.hpp>

namespace notchkit::solid {

/// The inverse of the tangent at one order. If that is below the space's, the inverses of the blocks of each vertex,
/// edge, triangle and cell are added to it.
class Preconditioner {
 public:
  /// The space and the constraints must outlive it.
  Preconditioner(const Space& space, const Conditions& conditions, const Constraints& constraints,
                 const Dissection& dissection, int order);
  Preconditioner(const Preconditioner&) = delete;
  Preconditioner& operator=(const Preconditioner&) = delete;
  ~Preconditioner() = default;

  [[nodiscard]] bool is_exact() const { return coarse_.order() == space_->order(); }
  [[nodiscard]] FrontalCholesky::Cost cost() const;
  /// Returns false unless the tangent is positive definite.
  [[nodiscard]] bool factorise(const Stiffness& stiffness);
  [[nodiscard]] Vectors3 operator()(const Vectors3& residual) const;

 private:
  [[nodiscard]] bool invert_blocks(const Stiffness& stiffness);
  [[nodiscard]] Vectors3 solve_coarse(const Vectors3& residual) const;

  const Space* space_;
  const Constraints* constraints_;
  Space coarse_;
  Constraints coarse_constraints_;
  FrontalCholesky cholesky_;
  struct Link {
    int fine;
    int coarse;
    double weight;
  };
  std::vector<Link> links_;  // the interpolation
  std::vector<float> blocks_;
};

}  // namespace notchkit::solid
