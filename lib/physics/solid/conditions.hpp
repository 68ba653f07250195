#pragma once

#include <notchkit/physics/solid/field.hpp>
#include <notchkit/problem/spatial_formula.hpp>
#include <notchkit/tetrahedra/surface.hpp>

namespace notchkit::solid {

/// One direction in which a face or edge is held.
struct Support {
  Point way;
  std::optional<SpatialFormula> value = std::nullopt;  // else zero
};

/// A vector at a point of the surface with this normal.
using Load = std::function<Point(Point position, Point normal)>;

struct FaceRule {
  std::vector<Support> supports;
  std::vector<Load> loads;

  [[nodiscard]] Point traction(Point position, Point normal) const;
};

/// The problem of a field without cases, with its standard loads and its mirrors, by face and edge of its mesh.
struct Conditions {
  explicit Conditions(const Field& field);

  std::vector<Extent> extents;  // of the faces
  std::vector<FaceRule> faces;
  std::vector<Seam> seams;
  std::map<int, std::vector<Support>> edges;
  std::vector<Load> body_forces;
};

/// The stress that statics gives for the standard loads: at the top, or in the net section of a standard bar, to
/// which F refers. It is the largest principal stress in size; nan under other loads.
double nominal_stress(const Field& field, bool is_net);

/// Refuses what only the plane analyses take.
void refuse_plane_loads(const Problem& problem);

/// Keeps the mirrors that the problem shares, with their parities, and unfolds the others.
Field fit_mirrors(Field field);

}  // namespace notchkit::solid
