#include <notchkit/meshing/plate.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/meshing/generate.hpp>

namespace notchkit {
namespace {

enum PlateBoundary : std::uint8_t { bottom = 1, right, top, left, notch };

Outline upper_half(const Plate& plate, const NotchPath& path) {
  const Vec2 tip = path.back().to;
  const Vec2 far{plate.width, tip.y};
  const Vec2 top_right{plate.width, plate.height};
  const Vec2 top_left{0, plate.height};
  Contour contour{{{"ligament", tip, far}, {"right", far, top_right}, {"top", top_right, top_left}}};
  if (path.front().from != top_left) contour.pieces.push_back({"left", top_left, path.front().from});
  contour.pieces.insert(contour.pieces.end(), path.begin(), path.end());
  return {{contour}, tip};
}

/// Joins a half, whose curve 0 is the ligament, to its mirror image.
Mesh mirrored(const Mesh& half, Vec2 tip) {
  Mesh mesh;
  mesh.surfaces = half.surfaces;
  mesh.region_names = {{1, "plate"}};
  const std::map<int, std::string> names{
      {bottom, "bottom"}, {right, "right"}, {top, "top"}, {left, "left"}, {notch, "notch"}};
  for (std::size_t c = 1; c < half.curves.size(); ++c) {
    const int group = require_group(names, half.boundary_names.at(half.curves[c].groups[0]), "boundary");
    mesh.curves.push_back({half.curves[c].shape, {group}});
    mesh.curves.push_back({half.curves[c].shape, {group == top ? bottom : group}});
  }
  for (const Curve& curve : mesh.curves) mesh.boundary_names.insert(*names.find(curve.groups[0]));
  mesh.vertices = half.vertices;
  for (const Vec2 vertex : half.vertices) mesh.vertices.push_back({vertex.x, 2 * tip.y - vertex.y});
  const auto image = [&](int v) {
    return half.vertices[v].y == tip.y && half.vertices[v].x >= tip.x ? v : v + count(half.vertices);
  };
  const auto upper = [](int curve) { return curve <= 0 ? none : 2 * curve - 2; };
  const auto lower = [](int curve) { return curve <= 0 ? none : 2 * curve - 1; };
  for (const auto& [v, c, surface] : half.triangles) {
    mesh.triangles.push_back({v, {upper(c[0]), upper(c[1]), upper(c[2])}, surface});
    mesh.triangles.push_back(
        {{image(v[0]), image(v[2]), image(v[1])}, {lower(c[2]), lower(c[1]), lower(c[0])}, surface});
  }
  canonicalise(mesh);
  return mesh;
}

}  // namespace

void check_parameters(const Plate& plate) {
  const NotchShape& shape = find_notch_shape(plate.shape);
  const double extent = std::max(plate.width, plate.height);
  if (!(std::min(plate.width, plate.height) >= std::max(1e-4 * extent, 1e-12) && extent <= 1e9)) {
    throw InputError("--width and --height must be from 1e-12 to 1e9, and within a factor of 10000 of each other");
  }
  if (plate.depth && !(*plate.depth >= 1e-6 * extent && *plate.depth <= plate.width - 1e-6 * extent)) {
    throw InputError("--depth {} must be between 0 and the width, {}", *plate.depth, plate.width);
  }
  const double alpha = plate.alpha.value_or(0);
  const double rc = plate.rc.value_or(0);
  if (!shape.takes_alpha && alpha != 0) throw InputError("shape {} takes no --alpha", shape.name);
  if (!shape.takes_rc && rc != 0) throw InputError("shape {} takes no --rc", shape.name);
  if (shape.takes_alpha && !plate.alpha) throw InputError("shape {} needs --alpha, the full opening angle", shape.name);
  if (alpha < 0 || alpha > 180 || (shape.name == "vc" && alpha == 0)) {
    throw InputError("--alpha {} is out of range; use an angle above 0° and up to 180°", alpha);
  }
  if (!shape.takes_rc || (shape.name == "vc" && alpha == 180 && !plate.rc)) return;
  if (!plate.rc) throw InputError("shape {} needs --rc, the radius at the tip", shape.name);
  if (rc < 1e-9 * extent) {
    throw InputError("--rc {} is too small; use a radius of {:g} or more, or --shape v for a sharp notch", rc,
                     1e-9 * extent);
  }
}

NotchPath notch_path(const Plate& plate) {
  check_parameters(plate);
  return find_notch_shape(plate.shape).path(plate);
}

Mesh mesh_plate(const Plate& plate, std::optional<double> size, std::optional<double> ligament_slope) {
  const NotchPath path = notch_path(plate);
  const Vec2 tip = path.back().to;
  const bool sharp_tip = !path.back().ellipse && tip.x > 0;
  MeshOptions options{size, std::max(plate.width, plate.height), sharp_tip};
  if (ligament_slope && path.back().ellipse) {
    const double radius = std::min(path.back().curvature_radius(1), norm(path.back().velocity(1)));
    for (double r = 0; tip.x + r < plate.width; r += options.fine_spots.back().second / 3) {
      options.fine_spots.emplace_back(tip + Vec2{r, 0}, *ligament_slope * (r + radius / 2));
    }
  }
  return mirrored(mesh_outline(upper_half(plate, path), options), tip);
}

}  // namespace notchkit
