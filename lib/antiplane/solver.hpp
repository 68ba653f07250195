#pragma once

#include <notchkit/antiplane/field.hpp>
#include <notchkit/antiplane/newton.hpp>

namespace notchkit {

/// Solves one problem on one space for any number of bodies. They share the ordering, the symbolic factorisation and
/// the linear solution. The space must outlive it.
class Solver {
 public:
  Solver(const Space& space, const Problem& problem, const NewtonOptions& options = {});

  /// `guess` may be empty. Throws a ComputeError with the step, the residual and a likely cause.
  NewtonResult solve(const Body& body, const Values& guess = {});

 private:
  NewtonResult attempt(const Body& body, double blend, const Values& start, int max_steps);
  NewtonResult solve_linear(const Body& body, const Values& guess);
  Values cold_start(const Body& body);
  NewtonResult continue_from_linear(const Body& body, NewtonResult failed);
  [[noreturn]] void fail(const Body& body, const NewtonResult& result) const;

  Problem problem_;
  NewtonOptions options_;
  System system_;
  std::vector<double> residuals_;  // of all attempts at the present body
  int factorisations_ = 0;
  std::optional<std::pair<Body, NewtonResult>> linear_;
  Values previous_;  // the last nonlinear solution
};

/// Called after each model is solved.
using SolveObserver = std::function<void(const Solution&, const NewtonResult&)>;

/// Solves all the field's models, starting from the values that it holds.
void solve_field(Field& field, const NewtonOptions& options = {}, const SolveObserver& observer = {});

/// The solution for body.linearised(): one that the field holds, or else a new one.
Values linear_solution(const Field& field, const Body& body);

/// Warns of each model whose stress passes the end of its measured curve.
void warn_beyond_data(const Field& field);

}  // namespace notchkit
