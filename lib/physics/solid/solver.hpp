#pragma once

#include <notchkit/linalg/dissection.hpp>
#include <notchkit/physics/solid/field.hpp>

#include <functional>

namespace notchkit::solid {

struct SolveOptions {
  double tolerance = 1e-10;  // of the displacement's error, in the energy norm
  int max_steps = 500;
  /// Takes the share of a solution that is done, and a line about it.
  std::function<void(double, const std::string&)> progress = {};
};

/// The order of elimination, which serves all orders on a mesh.
Dissection dissect(const Mesh& mesh);

/// A ComputeError if the vectors of a solve alone would not fit in memory.
void require_memory(double cells, double nodes, int order);

/// Solves for each of the field's models, from its values if it has some. The mirrors must fit the problem.
void solve(Field& field, const Dissection& dissection, const SolveOptions& options);

/// The sum of the forces that the problem's supports exert, if it has any.
std::optional<Point> reaction(const Field& field, const Solution& solution);

}  // namespace notchkit::solid
