#pragma once

#include <notchkit/meshing/refinement.hpp>
#include "field.hpp"

NOTCHKIT_RELEASED {
  inline constexpr double default_growth = 2.1;

  /// Each cell's residual estimate of the squared energy error:
  /// η² = (h²/p² ‖div f‖² + ½ Σ h/p ‖jump of f·n‖²) / σ, with f = σ∇A.
  std::vector<double> estimate_error(const Space& space, const Problem& problem, const Body& body, const Values& airy);

  /// The indicator of the named model, or else that of the linear problem.
  std::vector<double> estimate_error(const Field& field, const std::optional<std::string>& model);

  /// Bisects the cells with the largest errors until there are `growth` times as many.
  Marking mark(const Space& space, std::vector<double> errors, double growth);

  /// The field on a refinement of its mesh, with its solutions as guesses.
  Field carry_over(const Field& field, Refinement refinement);
}
