#pragma once

#include <notchkit/problem/corners.hpp>

namespace notchkit {

struct CellShape {
  Point centre;
  double diameter = 0;
  double volume = 0;  // or area
};

/// The stress at a corner in the limit r → 0, as in Corner::Limits.
struct CornerLimits {
  Point xi;  // where the corner is in its cell
  std::vector<Stress> stresses;
};

/// One solution as a stress that is a polynomial on each cell of a mesh of simplices. A point of a cell has the
/// coordinates xi, which are at least 0 and sum to at most 1.
class StressField {
 public:
  /// Takes the stresses at the nodes of a run of cells of one material, from the first up to the last.
  using Visitor = std::function<void(int, int, std::span<const Stress>)>;

  virtual ~StressField() = default;

  [[nodiscard]] virtual int dimension() const = 0;
  [[nodiscard]] virtual int order() const = 0;
  [[nodiscard]] virtual int cell_count() const = 0;
  [[nodiscard]] virtual int vertex_count() const = 0;
  [[nodiscard]] virtual std::span<const int> vertices(int cell) const = 0;
  /// Across one of a cell's dimension + 1 faces; none on the surface.
  [[nodiscard]] virtual int neighbour(int cell, int face) const = 0;
  [[nodiscard]] virtual CellShape shape(int cell) const = 0;
  [[nodiscard]] virtual const Material& material(int cell) const = 0;
  /// The xi of a cell's node.
  [[nodiscard]] virtual Point node(int index) const = 0;
  [[nodiscard]] virtual Point position(int cell, Point xi) const = 0;
  [[nodiscard]] virtual std::string place(Point point) const = 0;

  [[nodiscard]] virtual Stress stress_at(int cell, Point xi) const = 0;
  /// Visits all cells in their order.
  virtual void visit_nodes(const Visitor& visit) const = 0;

  [[nodiscard]] virtual const Corners& corners() const = 0;
  /// Of a corner that has limits.
  [[nodiscard]] virtual CornerLimits limits(const Corner& /*corner*/) const { return {}; }
  /// A singular point that hides a traction above this stress, and so a larger stress too; or null.
  [[nodiscard]] virtual const Corner* hidden_overload(double /*stress*/) const { return nullptr; }

 protected:
  StressField() = default;
  StressField(const StressField&) = default;
  StressField& operator=(const StressField&) = default;
};

}  // namespace notchkit
