#pragma once

#include <notchkit/base/vec2.hpp>

#include <variant>
#include <vector>

namespace notchkit {

struct Line {
  bool operator==(const Line&) const = default;
};

/// centre + cos θ · axis + sin θ · ratio · (axis turned left). A circle has ratio 1.
struct Ellipse {
  Vec2 centre;
  Vec2 axis;
  double ratio = 1;

  bool operator==(const Ellipse&) const = default;
  [[nodiscard]] Jacobian frame() const { return {axis, ratio * turn_left(axis)}; }
  [[nodiscard]] Vec2 at(double theta) const;
  [[nodiscard]] double parameter(Vec2 point) const;
  [[nodiscard]] double curvature_radius(double theta) const;
};

inline Ellipse circle(Vec2 centre, double radius) { return {centre, {radius, 0}, 1}; }

/// The edge of an imported element: the polynomial through nodes at equal steps of t from 0 to 1.
struct Polynomial {
  std::vector<Vec2> nodes;

  bool operator==(const Polynomial&) const = default;
  [[nodiscard]] Vec2 at(double t) const;
  [[nodiscard]] double parameter(Vec2 point) const;
};

using CurveShape = std::variant<Line, Ellipse, Polynomial>;

/// How far a point is from a curve; zero for a Line, which any two points define.
double distance_from(const CurveShape& shape, Vec2 point);

/// The part of a curve between two of its points, for s from 0 to 1. On an ellipse it is the shorter way round.
/// It refers to the shape, which must outlive it.
class Edge {
 public:
  Edge(Vec2 from, Vec2 to, const CurveShape* shape = nullptr);

  [[nodiscard]] bool is_curved() const { return shape_ != nullptr; }
  [[nodiscard]] Vec2 from() const { return from_; }
  [[nodiscard]] Vec2 to() const { return to_; }
  /// The offset from the chord. It keeps its digits on edges far smaller than their coordinates.
  [[nodiscard]] Vec2 bulge(double s) const;
  [[nodiscard]] Vec2 at(double s) const { return s == 1 ? to_ : lerp(from_, to_, s) + bulge(s); }
  [[nodiscard]] Vec2 velocity(double s) const;

 private:
  Vec2 from_;
  Vec2 to_;
  const CurveShape* shape_ = nullptr;
  double start_ = 0;  // polynomial: the parameter at `from`
  double span_ = 0;   // polynomial: its change along the edge; ellipse: half the change of θ
  Vec2 along_;        // ellipse: the conjugate semi-axes along and across the chord
  Vec2 across_;
};

}  // namespace notchkit
