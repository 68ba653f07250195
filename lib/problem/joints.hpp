#pragma once

#include <notchkit/mesh/boundary.hpp>
#include <notchkit/problem/conditions.hpp>

namespace notchkit {

/// One of the two sides at a joint, as seen from there.
struct Arm {
  Side side;
  Vec2 normal;  // outward
  Triple traction;
  const Rule* rule = nullptr;
};

/// A point of the boundary at which its shape or its conditions change.
struct Joint {
  int vertex = none;  // none for a break of a formula inside a side
  Vec2 point;
  Arm before;
  Arm after;
  double angle = pi;           // inside the body; exactly π or π/2 if it is within the mesh's precision of that
  double kink = 0;             // how far the meshed angle is from that of the smooth shape that it stands for
  double spacing = 0;          // to the nearer of its neighbours on the loop
  bool is_smooth = false;      // only the pieces of one curve meet, under one rule
  bool is_in_polygon = false;  // a slight kink between straight sides, among others like it
};

/// Smaller kinks are rounding.
inline constexpr double rounding_kink = 1e-5;
/// Smaller kinks on a curve are an imprecise drawing or mesh, and no corner.
inline constexpr double drawing_kink = radians(1);

std::vector<Joint> find_joints(const Mesh& mesh, const std::vector<Loop>& loops, const Conditions& conditions);

/// Whether one slight kink is of a kind with its neighbour's, as on a polygon that stands for a curve.
bool is_like_neighbour(double kink, double neighbour);

}  // namespace notchkit
