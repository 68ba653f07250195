#pragma once

#include <notchkit/base/limits.hpp>
#include <notchkit/mesh/mesh.hpp>

namespace notchkit {

struct Refinement {
  Mesh mesh;
  std::vector<int> parents;  // by new triangle: an old one that it overlaps
};

/// What to refine. The triangle with the largest error is bisected, again and again; each half gets a predicted
/// error, so one call can go several levels deep.
struct Marking {
  std::vector<double> errors;
  double decay = 0.5;  // a half's share of its parent's error
  int cell_target = limits::elements;
  double error_target = -1;
  std::map<int, double> singular_decay = {};  // by vertex: the share of a half that touches it
};

/// Conforming longest-edge bisection, which keeps at least half the least angle of the first mesh, and then edge
/// flips where they improve the new triangles. Every old vertex stays, but the meshes are not nested.
Refinement refine(const Mesh& mesh, const Marking& marking);

/// The two steps of refine(). After the first, the old vertices still have their numbers.
Refinement refine_keeping_numbers(const Mesh& mesh, const Marking& marking);
Refinement in_canonical_order(Refinement refinement);

/// Splits every triangle into four similar ones.
Refinement refine_uniformly(const Mesh& mesh);

/// Puts a vertex at a fraction of each of these boundary sides. Where it would lie too close to an end, or the side's
/// cell has been split already, the cell is only bisected, and a later call can finish.
Refinement split_sides(const Mesh& mesh, const std::vector<std::pair<Side, double>>& fractions);

/// Splits curved sides until no triangle is close to folding over.
Refinement untangle(const Mesh& mesh);

}  // namespace notchkit
