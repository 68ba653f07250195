#pragma once

#include <notchkit/fem/system.hpp>

#include <cstdint>

namespace notchkit {

struct NewtonOptions {
  double tolerance = 1e-9;  // on the change of stress in any cell, relative to the stress there
  int max_steps = 500;
};

/// A convex energy, known through its derivatives.
struct Energy {
  System::Integrand integrand;
  double load_scale = 0;
  bool is_quadratic = false;
  const Values* second_field = nullptr;
  /// If set, Σ f · value over the loads is held at this, and `load_scale` is only a first guess of its multiplier. The
  /// constraints must have no lift.
  std::optional<double> work = std::nullopt;
  /// The energy turns steeply near a limit, so that even a small step needs its line search.
  bool has_barrier = false;
  /// The system holds its factor; or, unless it is quadratic, that of a softer energy near the start.
  bool is_factorised = false;
};

enum class Stop : std::uint8_t { converged, too_many_steps, no_descent, breakdown };

struct NewtonResult {
  Values field;
  std::vector<double> residuals;  // the relative size of each step's correction
  Stop reason = Stop::converged;
  int factorisations = 0;
};

/// Damped Newton with the exact Jacobian, whose factor is kept for as long as steps shrink fast. `start` must be
/// admissible.
NewtonResult minimise(System& system, const Energy& energy, Values start, const NewtonOptions& options);

}  // namespace notchkit
