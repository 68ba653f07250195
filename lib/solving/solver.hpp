#pragma once

#include <notchkit/problem/analysis.hpp>

namespace notchkit {

/// Solves one part of a setting on one space for any number of bodies. They share the ordering, the symbolic
/// factorisation and the linear solution. Of a symmetric problem it solves half. The setting and the space must outlive
/// it.
class Solver {
 public:
  /// Unless `are_laws_odd`, it uses no anti-mirror.
  Solver(const Setting& setting, const Space& space, const NewtonOptions& options = {}, bool are_laws_odd = true)
      : Solver(setting, space, options, setting.analysis().discretise(setting, space), are_laws_odd) {}
  Solver(const Setting& setting, const Space& space, const NewtonOptions& options, Discretisation discretisation,
         bool are_laws_odd = true);

  /// `guess` may be empty. Throws a ComputeError with the step, the residual and a likely cause.
  NewtonResult solve(const Body& body, const Values& guess = {});

 private:
  NewtonResult attempt(const Body& body, double blend, const Values& start);
  NewtonResult solve_linear(const Body& body, const Values& guess);
  NewtonResult approach_barrier(const Body& body, const Values& guess);
  NewtonResult solve_nonlinear(const Body& body, const Values& guess);
  Values cold_start(const Body& body);
  NewtonResult continue_from_linear(const Body& body, NewtonResult failed);
  [[noreturn]] void fail(const Body& body, const NewtonResult& result) const;

  const Setting* setting_;
  NewtonOptions options_;
  std::function<void(Values&)> normalise_;
  std::optional<Fold> fold_;  // if set, the system and all fields here are those of its half
  System system_;
  std::vector<double> residuals_;  // of all attempts at the present body
  int factorisations_ = 0;
  std::optional<std::pair<Body, NewtonResult>> linear_;
  Values previous_;  // the last nonlinear solution
};

/// Called after each model is solved.
using SolveObserver = std::function<void(const Solution&, const NewtonResult&)>;

/// Solves all the field's models, starting from the values that it holds.
void solve_field(const Setting& setting, Field& field, const NewtonOptions& options = {},
                 const SolveObserver& observer = {});

/// The solution for body.linearised(): one that the field holds, or else a new one.
Values linear_solution(const Setting& setting, const Field& field, const Body& body);

/// Whether two bodies have the same solution, given that the first is linear.
bool share_solution(const Setting& setting, const Body& linear, const Body& other);

}  // namespace notchkit
