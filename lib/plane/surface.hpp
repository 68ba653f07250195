#pragma once

#include <notchkit/problem/setting.hpp>

namespace notchkit {

/// A point of the boundary or of an interface.
struct SurfacePoint {
  Side side;
  double s = 0;
};

/// Where a point of a cell is on the boundary, or on an interface as its own material sees it: on two sides at a
/// vertex, and on none inside the body.
std::vector<SurfacePoint> surface_at(const Mesh& mesh, int cell, Vec2 xi);

/// Whether the whole body goes on beyond a side, as its mirror image: an axis, a plane of symmetry, or in shear a
/// straight support.
bool is_mirror(const Setting& setting, Side side);

/// The point of these sides that is nearest to a point.
SurfacePoint nearest_on(const Mesh& mesh, const std::vector<Side>& sides, Vec2 point);

/// The name, or else the number, of the last of these groups.
std::string group_name(const std::map<int, std::string>& names, const Groups& groups);

/// A concave stretch of boundary, or a hole without corners.
struct Hollow {
  std::vector<Side> sides;  // in the order of their loop
  const Loop* loop = nullptr;
  double turn = 0;  // of the normal along it, and along its mirror image
  double length = 0;
};

/// A run of boundary from one corner to the next, or a whole loop.
struct Wall {
  std::vector<Side> sides;
  bool is_closed = false;
  std::array<bool, 2> meets_mirror{};  // squarely, at its start and its end
  std::vector<Hollow> hollows = {};
};

/// The walls that have a hollow. A polygon that stands for a curve counts as that curve.
std::vector<Wall> hollow_walls(const Setting& setting);

/// The radius of curvature at a point of a hollow.
double radius_at(const Setting& setting, SurfacePoint point);

}  // namespace notchkit
