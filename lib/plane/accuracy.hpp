#pragma once

#include <notchkit/solving/solve_field.hpp>

namespace notchkit {

struct AccuracyOptions {
  double tolerance = 1e-6;
  int max_dofs = 500'000;  // nodes
  std::optional<int> order = std::nullopt;
  int max_steps = NewtonOptions().max_steps;
  std::vector<std::string> notches = {};  // boundaries whose notches are controlled however low they are
};

struct AccuracyResult {
  Field field;  // the most accurate of all passes, with the estimates in its records
  /// Why the tolerance was missed, and the accuracy reached; empty if it was met.
  std::string shortfall;
};

/// The largest estimate in a field's records.
double largest_error(const Field& field);

/// Gives the last solution, a sum of others, its own estimate, from a solve of the next lower order.
void estimate_last(const Analysis& analysis, Field& field, double tolerance);

/// Called after each pass with its field.
using PassObserver = std::function<void(const Field&)>;

/// Chooses the order, and refines until estimate_error is within the tolerance for every model. A standard part starts
/// again from a coarse mesh, which suits a high order; any other mesh is the start itself.
AccuracyResult solve_to_accuracy(const Analysis& analysis, const Field& input, const AccuracyOptions& options,
                                 const PassObserver& observer = {});

}  // namespace notchkit
