#include <notchkit/meshing/generate.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/meshing/delaunay.hpp>
#include <notchkit/meshing/refinement.hpp>
#include <notchkit/meshing/sizing.hpp>
#include <notchkit/meshing/smoothing.hpp>

namespace notchkit {
namespace {

/// By contour: the pieces, and the fractions at which each is cut.
struct CutPiece {
  const Piece* piece;
  std::vector<double> fractions;
};
using Cuts = std::vector<std::vector<CutPiece>>;

Cuts cut_outline(const Outline& outline, const std::function<std::vector<double>(const Piece&)>& divide) {
  Cuts cuts;
  for (const Contour& contour : outline.contours) {
    auto& pieces = cuts.emplace_back();
    for (const Piece& piece : contour.pieces) pieces.push_back({&piece, divide(piece)});
  }
  return cuts;
}

std::vector<Polygon> polygons_of(const Outline& outline, const Cuts& cuts) {
  std::vector<Polygon> polygons;
  for (int c = 0; c < count(cuts); ++c) {
    Polygon& polygon = polygons.emplace_back(Polygon{{}, outline.contours[c].role == Contour::Role::hole});
    for (const auto& [piece, fractions] : cuts[c]) {
      for (int i = 0; i + 1 < count(fractions); ++i) polygon.points.push_back(piece->at(fractions[i]));
    }
  }
  return polygons;
}

/// Halves the edges on arcs for which `wanted(contour, side of its polygon)` holds. Returns whether there was one.
bool halve_arcs(Cuts& cuts, const std::function<bool(int, int)>& wanted) {
  bool changed = false;
  for (int c = 0; c < count(cuts); ++c) {
    int side = 0;
    for (auto& [piece, fractions] : cuts[c]) {
      for (int i = 0, edges = count(fractions) - 1; i < edges; ++i, ++side) {
        if (!piece->ellipse || !wanted(c, side)) continue;
        fractions.push_back((fractions[i] + fractions[i + 1]) / 2);
        changed = true;
      }
      std::ranges::sort(fractions);
    }
  }
  return changed;
}

[[noreturn]] void refuse_crossing(Vec2 point) {
  throw InputError("the outline crosses or touches itself near ({:g}, {:g})", point.x, point.y);
}

/// Checks a close polygon of the outline, and returns the area within its outer contour.
double check_outline(const Outline& outline) {
  const std::vector<Polygon> polygons =
      polygons_of(outline, cut_outline(outline, [](const Piece& piece) {
                    std::vector<double> fractions(2 + static_cast<std::size_t>(std::abs(degrees(piece.sweep))));
                    for (int i = 0; i < count(fractions); ++i) fractions[i] = 1.0 * i / (count(fractions) - 1);
                    return fractions;
                  }));
  if (const std::optional<Vec2> crossing = find_crossing(polygons)) refuse_crossing(*crossing);
  for (const Contour& contour : outline.contours) {
    const Piece* before = &contour.pieces.back();
    for (const Piece& piece : contour.pieces) {
      const double angle = std::abs(angle_between(-1 * before->velocity(1), piece.velocity(0)));
      if (angle < 1e-4 && (piece.ellipse || before->ellipse))
        throw InputError("the outline has a cusp at ({:g}, {:g}), which no element can fill", piece.from.x,
                         piece.from.y);
      before = &piece;
    }
  }
  const std::vector<Vec2>& points = polygons[0].points;
  double area = 0;
  for (int i = 2; i < count(points); ++i) area += cross(points[i - 1] - points[0], points[i] - points[0]) / 2;
  return std::abs(area);
}

/// Moves the vertices that the mesher put on chords onto their arcs. It fails if that would distort a triangle.
bool snap_to_arcs(const Cuts& cuts, Triangulation& triangulation) {
  std::vector<Vec2> moved = triangulation.vertices;
  for (int c = 0; c < count(cuts); ++c) {
    auto chain = triangulation.chains[c].begin();
    for (const auto& [piece, fractions] : cuts[c]) {
      const std::optional<Ellipse> ellipse = piece->ellipse;
      for (int edge = 1; edge < count(fractions); ++edge, ++chain) {
        for (int i = 1; ellipse && i + 1 < count(*chain); ++i)
          moved[(*chain)[i]] = ellipse->at(ellipse->parameter(moved[(*chain)[i]]));
      }
    }
  }
  const auto keeps_its_area = [&](const Triangulation::Face& face) {
    const auto area = [&](const std::vector<Vec2>& x) {
      return cross(x[face.vertices[1]] - x[face.vertices[0]], x[face.vertices[2]] - x[face.vertices[0]]);
    };
    return std::abs(area(moved) / area(triangulation.vertices) - 1) < 0.15;
  };
  if (!std::ranges::all_of(triangulation.faces, keeps_its_area)) return false;
  triangulation.vertices = std::move(moved);
  return true;
}

/// Where the mesher splits the chord of an arc, the arc gets more points and the mesher runs again. In an acute corner
/// it always splits, so after a few rounds its points are moved onto the arc instead.
Triangulation triangulate_on_curves(const Outline& outline, Cuts& cuts, const Sizing& sizing, int max_vertices) {
  for (int round = 0, crossings = 0; round < 24; ++round) {
    const std::vector<Polygon> polygons = polygons_of(outline, cuts);
    if (const std::optional<Vec2> crossing = find_crossing(polygons)) {
      if (++crossings > 6 || !halve_arcs(cuts, [](int, int) { return true; })) refuse_crossing(*crossing);
      continue;
    }
    Triangulation result = triangulate(polygons, std::cref(sizing), max_vertices);
    if (round >= 3 && snap_to_arcs(cuts, result)) return result;
    if (!halve_arcs(cuts, [&](int c, int side) { return result.chains[c][side].size() > 2; })) return result;
  }
  throw InputError("the outline has a gap too thin to mesh");
}

int group_number(std::map<int, std::string>& names, const std::string& name) {
  for (const auto& [number, known] : names) {
    if (known == name) return number;
  }
  return names.emplace(count(names) + 1, name).first->first;
}

Mesh assemble(const Outline& outline, const Cuts& cuts, Triangulation triangulation) {
  Mesh mesh;
  mesh.vertices = std::move(triangulation.vertices);
  std::map<std::pair<int, int>, int> curve_between;
  std::vector<int> surface_of(cuts.size());
  for (int c = 0; c < count(cuts); ++c) {
    auto chain = triangulation.chains[c].begin();
    for (const auto& [piece, fractions] : cuts[c]) {
      for (int edge = 1; edge < count(fractions); ++edge, ++chain) {
        for (int i = 1; i < count(*chain); ++i)
          curve_between[std::minmax((*chain)[i - 1], (*chain)[i])] = count(mesh.curves);
      }
      mesh.curves.push_back(
          {piece->ellipse ? CurveShape(*piece->ellipse) : Line{}, {group_number(mesh.boundary_names, piece->name)}});
    }
    if (outline.contours[c].role == Contour::Role::hole) continue;
    surface_of[c] = group_number(mesh.region_names, outline.contours[c].region) - 1;
    if (surface_of[c] == count(mesh.surfaces)) mesh.surfaces.push_back({surface_of[c] + 1});
  }
  for (const auto& [vertices, polygon] : triangulation.faces) {
    Triangle& triangle = mesh.triangles.emplace_back(Triangle{vertices, {none, none, none}, surface_of[polygon]});
    for (int k = 0; k < 3; ++k) {
      const auto found = curve_between.find(std::minmax(vertices[k], vertices[next(k)]));
      if (found != curve_between.end()) triangle.curves[k] = found->second;
    }
  }
  return mesh;
}

bool tip_is_on_arc(const Outline& outline, double extent) {
  return std::ranges::any_of(outline.contours, [&](const Contour& contour) {
    return std::ranges::any_of(contour.pieces, [&](const Piece& piece) {
      return outline.tip && piece.ellipse && distance_from(*piece.ellipse, *outline.tip) < 1e-6 * extent;
    });
  });
}

}  // namespace

Mesh mesh_outline(const Outline& outline, const MeshOptions& options) {
  const double area = check_outline(outline);
  const double extent = options.whole_extent.value_or(outline.bounds().extent());
  const double size = options.size.value_or(default_relative_size * extent);
  Sizing sizing(outline, size, extent, options.sharp_tip.value_or(!tip_is_on_arc(outline, extent)));
  for (const auto& [point, wanted] : options.fine_spots) sizing.add_source(point, wanted);
  const double cells = sizing.estimate_cells(options.whole_extent ? 2 * area : area);
  if (cells > limits::elements) {
    throw InputError("size {:g} gives about {:.1e} elements; the limit is {}", size, cells, limits::elements);
  }
  Cuts cuts = cut_outline(outline, [&](const Piece& piece) { return sizing.divide(piece); });
  Triangulation triangulation = triangulate_on_curves(
      outline, cuts, sizing, static_cast<int>(std::min(100'000 + 4 * cells, limits::elements / 2.0)));
  Mesh mesh = assemble(outline, cuts, std::move(triangulation));
  canonicalise(mesh);
  smooth(mesh, std::cref(sizing));
  return untangle(mesh).mesh;
}

}  // namespace notchkit
