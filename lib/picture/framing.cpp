#include <notchkit/picture/framing.hpp>

#include <notchkit/mesh/boundary.hpp>

namespace notchkit {
namespace {

// The ratios of length to width from which the whole shows too little. A page has more room across than upwards.
constexpr double slender_upright = 3.5;
constexpr double slender_lying = 7;

double width_of(const Box& box) { return std::min(box.high.x - box.low.x, box.high.y - box.low.y); }

bool is_lying(const Box& box) { return box.high.x - box.low.x == box.extent(); }

double turn(Vec2 a, Vec2 b) { return std::abs(angle_between(a, b)); }

/// The square across a slender body, as near to the focus as the ends allow.
Box section_window(const Box& bounds, Vec2 focus) {
  const double reach = 0.8 * width_of(bounds);
  Vec2 middle = (bounds.low + bounds.high) / 2;
  const auto along = is_lying(bounds) ? &Vec2::x : &Vec2::y;
  middle.*along = std::clamp(focus.*along, bounds.low.*along + 0.8 * reach, bounds.high.*along - 0.8 * reach);
  return Box{middle, middle}.widened(reach);
}

}  // namespace

bool is_on_outline(const Mesh& mesh, Side side) {
  const Side other = mesh.across(side);
  return !other.exists() || mesh.triangles[side.cell()].surface < mesh.triangles[other.cell()].surface;
}

Framing::Framing(const Mesh& mesh) : bounds_(mesh.bounds()) {
  constexpr double step = 1e-3;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (!is_on_outline(mesh, side)) continue;
    const Edge edge = mesh.edge(side);
    if (!edge.is_curved()) continue;
    for (const double s : {0.0, 0.25, 0.5, 0.75, 1 - step}) {
      bounds_.add(edge.at(s));
      bends_.push_back({edge.at(s), step * norm(edge.velocity(s)) / turn(edge.velocity(s), edge.velocity(s + step))});
    }
  }
  // A slight kink is of a polygon that stands for a curve.
  for (const Loop& loop : boundary_loops(mesh)) {
    for (int i = 0; i < count(loop.sides); ++i) {
      const Edge edge = mesh.edge(loop.sides[i]);
      const double kink = std::abs(interior_angle(mesh, loop.before(i), loop.sides[i]) - pi);
      bends_.push_back({edge.from(), kink < corner_kink ? norm(edge.to() - edge.from()) / kink : 0});
    }
  }
}

double Framing::reach(Vec2 point) const {
  constexpr double radii = 2;
  constexpr double room = 1.5;  // times the distance, so that a bend is in sight
  const double width = width_of(bounds_);
  double to_curve = infinity;
  double to_corner = infinity;
  bool is_sharp = false;
  for (const auto& [place, radius] : bends_) {
    const double gap = norm(place - point);
    if (radius > 0) {
      to_curve = std::min(to_curve, std::max(radii * radius, room * gap));
    } else if (gap > 1e-9 * width) {
      to_corner = std::min(to_corner, room * gap);
    } else {
      is_sharp = true;
    }
  }
  return is_sharp ? std::min({to_curve, to_corner, width / 10}) : std::min(to_curve, width / 4);
}

std::vector<Box> Framing::windows(std::optional<Vec2> focus) const {
  std::vector windows{bounds_.widened(body_margin * bounds_.extent())};
  if (!focus) return windows;
  const double slender = is_lying(bounds_) ? slender_lying : slender_upright;
  if (bounds_.extent() > slender * width_of(bounds_)) windows.push_back(section_window(bounds_, *focus));
  windows.push_back(Box{*focus, *focus}.widened(reach(*focus)));
  return windows;
}

}  // namespace notchkit
