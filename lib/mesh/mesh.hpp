#pragma once

#include <notchkit/mesh/curve.hpp>

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace notchkit {

inline constexpr int none = -1;

/// The sorted numbers of the physical groups that something belongs to.
using Groups = std::vector<int>;

struct Curve {
  CurveShape shape;
  Groups groups;

  bool operator==(const Curve&) const = default;
};

/// Counter-clockwise. Side k runs from vertex k to vertex k + 1.
struct Triangle {
  std::array<int, 3> vertices{};
  std::array<int, 3> curves{none, none, none};
  int surface = 0;

  bool operator==(const Triangle&) const = default;
};

constexpr int next(int k) { return k == 2 ? 0 : k + 1; }
constexpr int previous(int k) { return k == 0 ? 2 : k - 1; }

/// One side of one triangle.
struct Side {
  int index = none;  // 3 · cell + k

  static Side of(int cell, int k) { return {3 * cell + k}; }
  [[nodiscard]] int cell() const { return index / 3; }
  [[nodiscard]] int k() const { return index % 3; }
  [[nodiscard]] bool exists() const { return index != none; }
  [[nodiscard]] Side following() const { return of(cell(), next(k())); }
  [[nodiscard]] Side preceding() const { return of(cell(), previous(k())); }
  bool operator==(const Side&) const = default;
};

/// A triangulation with exact curved sides. It has no order: a Space puts nodes on it.
struct Mesh {
  std::vector<Vec2> vertices;
  std::vector<Triangle> triangles;
  std::vector<Curve> curves;
  std::vector<Groups> surfaces;
  std::map<int, std::string> boundary_names;  // by physical number; the name may be empty
  std::map<int, std::string> region_names;
  std::vector<Side> opposite;  // by Side::index; set by connect()

  [[nodiscard]] int cell_count() const { return count(triangles); }
  [[nodiscard]] Vec2 corner(int cell, int k) const { return vertices[triangles[cell].vertices[k]]; }
  [[nodiscard]] int start(Side side) const { return triangles[side.cell()].vertices[side.k()]; }
  [[nodiscard]] int end(Side side) const { return start(side.following()); }
  [[nodiscard]] int curve(Side side) const { return triangles[side.cell()].curves[side.k()]; }
  [[nodiscard]] Side across(Side side) const { return opposite[side.index]; }
  [[nodiscard]] Vec2 centroid(int cell) const { return (corner(cell, 0) + corner(cell, 1) + corner(cell, 2)) / 3; }
  /// The derivative of the straight triangle's map.
  [[nodiscard]] Jacobian chord_jacobian(int cell) const {
    return {corner(cell, 1) - corner(cell, 0), corner(cell, 2) - corner(cell, 0)};
  }
  [[nodiscard]] Edge edge(Side side) const;
  [[nodiscard]] const Groups& groups(Side side) const;
  [[nodiscard]] bool is_curved(int cell) const;
  /// The longest chord.
  [[nodiscard]] double diameter(int cell) const;
  [[nodiscard]] Box bounds() const;
};

/// Fills mesh.opposite, and refuses triangles that overlap along a side.
void connect(Mesh& mesh);

/// Drops unused vertices, numbers all else by position alone, and connects. Results then do not depend on how the
/// input was numbered, and neighbours are close in memory. Returns each triangle's former index.
std::vector<int> canonicalise(Mesh& mesh);

/// The physical group that a user means by a name or a number. `kind` is a noun for the error message.
int require_group(const std::map<int, std::string>& names, const std::string& typed, const std::string& kind);

}  // namespace notchkit
