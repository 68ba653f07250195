#pragma once

#include "field.hpp"
#include "newton.hpp"

NOTCHKIT_RELEASED {
  /// Solves one problem on one space for any number of bodies. They share the ordering, the symbolic factorisation and
  /// the linear solution. The space must outlive it.
  class Solver {
   public:
    Solver(const Space& space, const Problem& problem, const NewtonOptions& options = {});

    /// `guess` may be empty. Throws a ComputeError with the step, the residual and a likely cause.
    NewtonResult solve(const Body& body, const Values& guess = {});

   private:
    struct Core;
    std::shared_ptr<Core> core_;
  };

  /// Called after each model is solved.
  using SolveObserver = std::function<void(const Solution&, const NewtonResult&)>;

  /// Solves all the field's models, starting from the values that it holds.
  void solve_field(Field & field, const NewtonOptions& options = {}, const SolveObserver& observer = {});

  /// The solution for body.linearised(): one that the field holds, or else a new one.
  Values linear_solution(const Field& field, const Body& body);

  /// Warns of each model whose stress passes the end of its measured curve.
  void warn_beyond_data(const Field& field);
}
