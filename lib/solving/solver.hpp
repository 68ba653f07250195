#pragma once

#include <notchkit/problem/analysis.hpp>

#include <list>

namespace notchkit {

inline constexpr double rough_tolerance = 1e-2;  // for a solution that is only the start of another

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

  /// Lets the solvers of one analysis use one system, and so one factor, wherever their supports agree. They solve
  /// halves only if all have the same symmetry. Call it before they solve.
  static void share(const std::vector<Solver*>& solvers);

 private:
  struct Shared {
    Shared(const Space& space, Constraints constraints, const Terms& terms)
        : system(space, std::move(constraints), terms) {}

    System system;
    std::optional<Body> factorised = std::nullopt;  // the linear body whose factor it holds
  };

  System& system();
  [[nodiscard]] bool is_at_rest() const;
  /// If it `follows_milder`, the last attempt ended at `start` with a lower blend, and its factor may still serve.
  NewtonResult attempt(const Body& body, double blend, const Values& start, bool follows_milder = false);
  NewtonResult solve_linear(const Body& body, const Values& guess);
  NewtonResult approach_barrier(const Body& body, const Values& guess);
  NewtonResult solve_nonlinear(const Body& body, const Values& guess);
  Values cold_start(const Body& body);
  NewtonResult continue_from_linear(const Body& body, NewtonResult failed);
  [[noreturn]] void fail(const Body& body, const NewtonResult& result) const;

  const Setting* setting_;
  NewtonOptions options_;
  const Space* space_;
  std::function<void(Values&)> normalise_;
  std::optional<Fold> fold_;  // if set, the system and all fields here are those of its half
  Constraints constraints_;   // the whole's, until there is a system; then the lift and loads to give it
  std::shared_ptr<std::list<Shared>> systems_ = std::make_shared<std::list<Shared>>();
  Shared* shared_ = nullptr;
  std::vector<double> residuals_;  // of all attempts at the present body
  int factorisations_ = 0;
  std::optional<std::pair<Body, NewtonResult>> linear_;
  Values previous_;  // the last nonlinear solution
};

/// Whether two bodies have the same solution, given that the first is linear.
bool share_solution(const Setting& setting, const Body& linear, const Body& other);

}  // namespace notchkit
