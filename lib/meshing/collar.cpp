#include <notchkit/meshing/collar.hpp>

#include <algorithm>

namespace notchkit {
namespace {

// In lengths of an edge. The mesher splits an edge that has a point within half its length of its middle.
constexpr double apex_height = 0.58;
constexpr double apex_room = 0.6;

bool crowds(const std::vector<Vec2>& line, Vec2 apex, double edge) {
  for (int i = 1; i < count(line); ++i) {
    if (norm(apex - (line[i - 1] + line[i]) / 2) < apex_room * std::max(edge, norm(line[i] - line[i - 1]))) return true;
  }
  return false;
}

}  // namespace

std::vector<Vec2> collar_points(const Polylines& lines, const std::vector<int>& chosen,
                                const std::function<bool(Vec2)>& is_inside) {
  std::vector<Vec2> points;
  for (const int index : chosen) {
    const std::vector<Vec2>& own = lines[index];
    for (int i = 1; i < count(own); ++i) {
      const Vec2 along = own[i] - own[i - 1];
      const Vec2 middle = (own[i - 1] + own[i]) / 2;
      const Vec2 left = middle + apex_height * turn_left(along);
      const Vec2 apex = is_inside(left) ? left : 2 * middle - left;
      const auto is_too_near = [&](Vec2 point) { return norm(point - apex) < apex_room * norm(along); };
      const auto is_crowded = [&](const auto& line) { return &line != &own && crowds(line, apex, norm(along)); };
      if (is_inside(apex) && std::ranges::none_of(points, is_too_near) && std::ranges::none_of(lines, is_crowded))
        points.push_back(apex);
    }
  }
  return points;
}

}  // namespace notchkit
