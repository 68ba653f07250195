#include <notchkit/meshing/solid/profile.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/mesh/boundary.hpp>

namespace notchkit::solid {
namespace {

constexpr double widest_arc = radians(135);

const CurveShape& shape_of(const notchkit::Mesh& mesh, Side side) {
  static const CurveShape line = Line{};
  return mesh.curve(side) == none ? line : mesh.curves[mesh.curve(side)].shape;
}

/// Whether a side goes on where another ends, on the same line or curve.
bool continues(const notchkit::Mesh& mesh, Side before, Side side) {
  const double inside = interior_angle(mesh, before, side);
  if (inside > 2 * pi - 1e-6)
    throw InputError(
        "the part has a crack, and cracks in three dimensions are not solved; use a plane analysis for J and K");
  return shape_of(mesh, before) == shape_of(mesh, side) && mesh.groups(before) == mesh.groups(side) &&
         std::abs(inside - pi) < 1e-7;
}

ProfileSide side_between(Vec2 from, Vec2 to, const CurveShape& shape) {
  if (const auto* ellipse = std::get_if<Ellipse>(&shape)) return {{from, to}, *ellipse};
  const auto* polynomial = std::get_if<Polynomial>(&shape);
  if (polynomial == nullptr) return {{from, to}};
  ProfileSide side;
  const int order = count(polynomial->nodes) - 1;
  for (int i = 0; i <= order; ++i) side.nodes.push_back(Edge(from, to, &shape).at(1.0 * i / order));
  return side;
}

/// Joins the sides of the mesh into whole lines and curves. An ellipse is cut into equal arcs.
std::vector<ProfileSide> profile_of(const notchkit::Mesh& mesh, const Loop& loop) {
  std::vector<int> starts;
  for (int i = 0; i < count(loop.sides); ++i) {
    if (!continues(mesh, loop.before(i), loop.sides[i])) starts.push_back(i);
  }
  if (starts.empty()) starts.push_back(0);
  starts.push_back(starts[0] + count(loop.sides));
  const auto vertex = [&](int i) { return mesh.vertices[mesh.start(loop.sides[i % count(loop.sides)])]; };
  std::vector<ProfileSide> sides;
  for (int run = 1; run < count(starts); ++run) {
    const CurveShape& shape = shape_of(mesh, loop.sides[starts[run - 1]]);
    Vec2 from = vertex(starts[run - 1]);
    if (const auto* ellipse = std::get_if<Ellipse>(&shape)) {
      double sweep = 0;
      for (int i = starts[run - 1]; i < starts[run]; ++i)
        sweep += std::remainder(ellipse->parameter(vertex(i + 1)) - ellipse->parameter(vertex(i)), 2 * pi);
      const int arcs = std::abs(sweep) > 2 * pi - 1e-6 ? 4 : static_cast<int>(std::abs(sweep) / widest_arc) + 1;
      const double first = starts.size() == 2 ? 0 : ellipse->parameter(from);
      if (starts.size() == 2) from = ellipse->at(0);
      for (int k = 1; k < arcs; ++k)
        from = sides.emplace_back(side_between(from, ellipse->at(first + sweep * k / arcs), shape)).nodes[1];
    }
    sides.push_back(side_between(from, starts.size() == 2 ? sides.at(0).nodes[0] : vertex(starts[run]), shape));
  }
  return sides;
}

}  // namespace

CadRequest sweep_request(const notchkit::Field& plane, std::optional<double> thickness) {
  const notchkit::Mesh& mesh = plane.mesh();
  const char* option = thickness ? "‹extrude›" : "‹revolve›";
  const Box box = mesh.bounds();
  const std::vector<Loop> loops = boundary_loops(mesh);
  if (loops.back().piece > 0)
    throw InputError("{} takes one piece, and the part has {}", option, loops.back().piece + 1);
  if (mesh.region_names.size() > 1)
    throw InputError("{} takes a part of one region; mesh a solid of several with Gmsh", option);
  if (!thickness && box.low.x < -1e-9 * box.extent())
    throw InputError("‹revolve› turns the part about y, but it reaches to x = {:g}; give a drawing's axis with ‹axis›",
                     box.low.x);
  CadRequest request{thickness ? "extrude" : "revolve",
                     {{"extent", std::max({norm(box.low), norm(box.high), thickness.value_or(0)})}}};
  if (thickness) request.sizes["thickness"] = *thickness;
  for (const Loop& loop : loops) request.profile.push_back(profile_of(mesh, loop));
  const std::string_view shape = plane.plate ? std::string_view(plane.plate->shape) : "";
  if (!thickness || shape == "hole") request.mirrors.push_back({0, thickness ? box.high.x / 2 : 0});
  if (!shape.empty() && shape != "shoulder" && shape != "keyway") request.mirrors.push_back({1, box.high.y / 2});
  request.mirrors.push_back({2, 0});
  return request;
}

std::vector<std::string> boundary_names_at(const notchkit::Mesh& mesh, Vec2 point) {
  constexpr int chords = 8;
  std::pair<double, int> nearest{infinity, none};
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.across(side).exists()) continue;
    const Edge edge = mesh.edge(side);
    for (int i = 0; i < chords; ++i)
      nearest = std::min(
          nearest, {distance_to_segment(point, edge.at(1.0 * i / chords), edge.at((i + 1.0) / chords)), side.index});
  }
  std::vector<std::string> names;
  for (const int group : mesh.groups({nearest.second})) {
    if (!mesh.boundary_names.at(group).empty()) names.push_back(mesh.boundary_names.at(group));
  }
  return names;
}

}  // namespace notchkit::solid
