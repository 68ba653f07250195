#include <notchkit/meshing/generate.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/meshing/collar.hpp>
#include <notchkit/meshing/delaunay.hpp>
#include <notchkit/meshing/mirror.hpp>
#include <notchkit/meshing/nesting.hpp>
#include <notchkit/meshing/outline_check.hpp>
#include <notchkit/meshing/refinement.hpp>
#include <notchkit/meshing/sizing.hpp>
#include <notchkit/meshing/slits.hpp>
#include <notchkit/meshing/smoothing.hpp>

namespace notchkit {
namespace {

/// Rounds of meshing: how often arcs may get more points, how many of these may be for chords that cross, and after how
/// many the mesher's own points are moved onto the arcs.
constexpr int most_rounds = 24;
constexpr int most_crossing_rounds = 6;
constexpr int rounds_before_snapping = 3;
/// The share by which that may change a triangle's area.
constexpr double snapping_distortion = 0.15;
/// Thin walls need vertices that the estimate does not see. Past this many more, the wall is taken for a mistake.
constexpr double spare_vertices = 100'000;
/// The edges at a slit's end are at most this share of its length, however coarse the mesh.
constexpr double slit_tip_share = 0.02;

/// A strand, and the fractions at which it is cut into edges.
struct Cut {
  const Strand* strand;
  std::vector<double> fractions;
};
using Cuts = std::vector<Cut>;

Polylines lines_of(const Cuts& cuts) {
  Polylines lines;
  for (const auto& [strand, fractions] : cuts) {
    auto& line = lines.emplace_back();
    for (const double s : fractions) line.push_back(strand->piece.at(s));
  }
  return lines;
}

Nesting nesting_of(const Outline& outline, const std::vector<double>& areas, const Cuts& cuts, const Polylines& lines) {
  std::vector<Ring> rings(areas.size());
  for (int c = 0; c < count(rings); ++c) rings[c] = {areas[c], outline.contours[c].role == Contour::Role::hole};
  for (int i = 0; i < count(cuts); ++i) {
    for (const int c : cuts[i].strand->contours) rings[c].add(lines[i]);
  }
  return Nesting(std::move(rings));
}

/// Halves the edges on curves for which `wanted(strand, edge)` holds. Returns whether there was one.
bool halve_arcs(Cuts& cuts, const std::function<bool(int, int)>& wanted) {
  bool changed = false;
  for (int c = 0; c < count(cuts); ++c) {
    auto& [strand, fractions] = cuts[c];
    for (int i = 0, edges = count(fractions) - 1; i < edges; ++i) {
      if (!strand->piece.is_curved() || !wanted(c, i)) continue;
      fractions.push_back((fractions[i] + fractions[i + 1]) / 2);
      changed = true;
    }
    std::ranges::sort(fractions);
  }
  return changed;
}

/// Moves the vertices that the mesher put on chords onto their arcs. It fails if that would distort a triangle.
bool snap_to_arcs(const Cuts& cuts, Triangulation& triangulation) {
  std::vector<Vec2> moved = triangulation.vertices;
  for (int c = 0; c < count(cuts); ++c) {
    const Piece& piece = cuts[c].strand->piece;
    for (const std::vector<int>& chain : triangulation.chains[c]) {
      for (int i = 1; piece.is_curved() && i + 1 < count(chain); ++i) {
        Vec2& point = moved[chain[i]];
        point = piece.ellipse ? piece.ellipse->at(piece.ellipse->parameter(point)) : piece.at(piece.fraction_of(point));
      }
    }
  }
  const auto keeps_its_area = [&](const Triangulation::Face& face) {
    const auto area = [&](const std::vector<Vec2>& x) {
      return cross(x[face.vertices[1]] - x[face.vertices[0]], x[face.vertices[2]] - x[face.vertices[0]]);
    };
    return std::abs(area(moved) / area(triangulation.vertices) - 1) < snapping_distortion;
  };
  if (!std::ranges::all_of(triangulation.faces, keeps_its_area)) return false;
  triangulation.vertices = std::move(moved);
  return true;
}

/// Each of its points is a line of its own.
void add_collar(const Cuts& cuts, Nesting& nesting, Polylines& lines) {
  std::vector<int> chosen;
  for (int c = 0; c < count(cuts); ++c) {
    if (cuts[c].strand->piece.is_curved() || cuts[c].strand->piece.name == seam) chosen.push_back(c);
  }
  for (const Vec2 point : collar_points(lines, chosen, [&](Vec2 at) { return nesting.material_at(at) != none; }))
    lines.push_back({point});
}

/// Where the mesher splits the chord of an arc, the arc gets more points and the mesher runs again. In an acute corner
/// it always splits, so after a few rounds its points are moved onto the arc instead.
Triangulation triangulate_on_curves(const Outline& outline, const std::vector<double>& areas, Cuts& cuts,
                                    const Sizing& sizing, int max_vertices, bool has_collar) {
  for (int round = 0, crossings = 0; round < most_rounds; ++round) {
    Polylines lines = lines_of(cuts);
    if (const std::optional<Vec2> crossing = find_line_crossing(lines)) {
      if (++crossings > most_crossing_rounds || !halve_arcs(cuts, [](int, int) { return true; }))
        refuse_crossing(*crossing);
      continue;
    }
    Nesting nesting = nesting_of(outline, areas, cuts, lines);
    if (has_collar) add_collar(cuts, nesting, lines);
    Triangulation result = triangulate_lines(
        lines, [&](Vec2 point) { return nesting.material_at(point); }, std::cref(sizing), max_vertices);
    if (round >= rounds_before_snapping && snap_to_arcs(cuts, result)) return result;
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

/// Gives the mesh a surface for each region, and returns the surface of each contour. Inclusions may fill the body.
std::vector<int> add_surfaces(Mesh& mesh, const Outline& outline, const Triangulation& triangulation) {
  std::vector<int> surface_of(outline.contours.size(), none);
  for (const Triangulation::Face& face : triangulation.faces) surface_of[face.polygon] = 0;
  for (int c = 0; c < count(surface_of); ++c) {
    if (surface_of[c] == none) {
      const Vec2 point = outline.contours[c].pieces[0].from;
      if (outline.is_inclusion(c))
        throw InputError("the inclusion through ({:g}, {:g}) is not inside the body, or others cover it", point.x,
                         point.y);
      continue;
    }
    surface_of[c] = group_number(mesh.region_names, outline.contours[c].region) - 1;
    if (surface_of[c] == count(mesh.surfaces)) mesh.surfaces.push_back({surface_of[c] + 1});
  }
  return surface_of;
}

/// Turns the strands that the triangles refer to into curves, and returns those that are slits.
std::map<int, Piece> add_curves(Mesh& mesh, const std::vector<Strand>& strands) {
  std::map<int, int> curve_of{{none, none}};
  for (const Triangle& triangle : mesh.triangles) {
    for (const int strand : triangle.curves) curve_of.emplace(strand, none);
  }
  std::map<int, Piece> slits;
  for (auto& [strand, curve] : curve_of) {
    if (strand == none) continue;
    const Piece& piece = strands[strand].piece;
    curve = count(mesh.curves);
    mesh.curves.push_back({piece.shape(), {group_number(mesh.boundary_names, piece.name)}});
    if (strands[strand].is_slit) slits.emplace(curve, piece);
  }
  for (Triangle& triangle : mesh.triangles) {
    for (int& curve : triangle.curves) curve = curve_of[curve];
  }
  return slits;
}

void require_slits_inside(const Outline& outline, const std::map<int, Piece>& meshed) {
  const double tolerance = 2 * typed_precision * outline.bounds().extent();
  for (const std::vector<Piece>& slit : outline.slits) {
    const auto is_meshed = [&](const Piece& piece) {
      return std::ranges::any_of(meshed,
                                 [&](const auto& part) { return piece.distance_to(part.second.at(0.5)) <= tolerance; });
    };
    if (std::ranges::none_of(slit, is_meshed))
      throw InputError("the slit from ({:g}, {:g}) is not inside the body", slit[0].from.x, slit[0].from.y);
  }
}

Mesh assemble(const Outline& outline, const std::vector<Strand>& strands, Triangulation triangulation) {
  Mesh mesh;
  mesh.vertices = std::move(triangulation.vertices);
  std::map<std::pair<int, int>, int> strand_between;
  for (int strand = 0; strand < count(strands); ++strand) {
    for (const std::vector<int>& chain : triangulation.chains[strand]) {
      for (int i = 1; i < count(chain); ++i) strand_between[std::minmax(chain[i - 1], chain[i])] = strand;
    }
  }
  const std::vector<int> surface_of = add_surfaces(mesh, outline, triangulation);
  for (const auto& [vertices, polygon] : triangulation.faces) {
    Triangle& triangle = mesh.triangles.emplace_back(Triangle{vertices, {none, none, none}, surface_of[polygon]});
    for (int k = 0; k < 3; ++k) {
      const auto found = strand_between.find(std::minmax(vertices[k], vertices[next(k)]));
      if (found != strand_between.end()) triangle.curves[k] = found->second;
    }
  }
  const std::map<int, Piece> slits = add_curves(mesh, strands);
  require_slits_inside(outline, slits);
  canonicalise(mesh);
  if (!slits.empty()) open_slits(mesh, slits);
  return mesh;
}

/// The edges that are far shorter than the largest size, as round small holes and at the ends of slits.
double count_fine_edges(const Cuts& cuts, double size) {
  double edges = 0;
  for (const auto& [strand, fractions] : cuts) {
    for (int i = 1; i < count(fractions); ++i)
      edges += (fractions[i] - fractions[i - 1]) * strand->piece.length() < size / 4 ? 1 : 0;
  }
  return edges;
}

bool tip_is_on_arc(const Outline& outline, double extent) {
  return std::ranges::any_of(outline.contours, [&](const Contour& contour) {
    return std::ranges::any_of(contour.pieces, [&](const Piece& piece) {
      return outline.tip && piece.is_curved() && distance_from(piece.shape(), *outline.tip) < typed_precision * extent;
    });
  });
}

}  // namespace

void check_node_estimate(double cells, int order) {
  const double nodes = cells * order * order / 2;  // each node inside is shared
  if (nodes > limits::nodes) {
    throw InputError(
        "about {:.1e} elements of order {} have {:.1e} nodes; the limit is {}, so use fewer or a lower order", cells,
        order, nodes, limits::nodes);
  }
}

Mesh mesh_outline(const Outline& outline, const MeshOptions& options) {
  const std::vector<double> areas = check_contours(outline);
  const std::vector<Strand> strands = network_of(outline);
  check_cusps(strands);
  const double extent = options.whole_extent.value_or(outline.bounds().extent());
  const double size = options.size.value_or(default_relative_size * extent);
  Sizing sizing(outline, size, extent, options.sharp_tip.value_or(!tip_is_on_arc(outline, extent)),
                options.steepest_slope);
  for (const auto& [point, wanted] : options.fine_spots) sizing.add_source(point, wanted);
  for (const auto& [point, length] : slit_tips(strands))
    sizing.add_source(point, std::min(sharp_tip_share * size, slit_tip_share * length));
  const double cells = sizing.estimate_cells(options.whole_extent ? 2 * areas[0] : areas[0]);
  if (cells > limits::elements) {
    throw InputError("size {:g} gives about {:.1e} elements; the limit is {}", size, cells, limits::elements);
  }
  check_node_estimate(cells, options.order);
  Cuts cuts;
  for (const Strand& strand : strands) cuts.push_back({&strand, sizing.divide(strand.piece)});
  const double graded = sizing.cells_beside(count_fine_edges(cuts, size));
  const auto max_vertices = static_cast<int>(std::min(spare_vertices + 4 * cells + graded, limits::elements / 2.0));
  Mesh mesh =
      assemble(outline, strands, triangulate_on_curves(outline, areas, cuts, sizing, max_vertices, options.has_collar));
  if (!options.has_collar) smooth(mesh, std::cref(sizing));
  return untangle(mesh).mesh;
}

}  // namespace notchkit
