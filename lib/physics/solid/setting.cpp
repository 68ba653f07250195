#include <notchkit/physics/solid/setting.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/boundary.hpp>

#include <cstdint>
#include <set>

namespace notchkit::solid {
namespace {

constexpr double tangent_kink = radians(0.5);  // CAD files join tangent faces this badly

enum class Grip : std::uint8_t { free, plane, clamp, other };

/// A plane of symmetry or antisymmetry stands for the body's image beyond it.
Grip grip_of(const FaceRule& rule, Point normal) {
  Matrix free{unit_vectors};
  int held = 0;
  for (const Support& support : rule.supports) {
    const Point way = free * support.way;
    if (norm(way) < 1e-3) continue;
    free.add(-1 * unit(way), unit(way));
    ++held;
  }
  if (held == 0 || held == 3) return held == 0 ? Grip::free : Grip::clamp;
  return std::abs(norm(free * normal) - (held - 1)) < 1e-3 ? Grip::plane : Grip::other;
}

bool hold_alike(const FaceRule& a, const FaceRule& b) {
  return std::ranges::equal(a.supports, b.supports,
                            [](const Support& s, const Support& t) { return norm(cross(s.way, t.way)) < 1e-3; });
}

}  // namespace

Setting::Setting(const Field& field, const Solution& solution)
    : mesh_(&field.mesh()),
      conditions_(field, solution),
      neighbours_(neighbours_of(*mesh_)),
      cells_at_(mesh_->vertices.size()) {
  for (int cell = 0; cell < count(mesh_->cells); ++cell) {
    for (const int vertex : mesh_->cells[cell].vertices) cells_at_[vertex].push_back(cell);
  }
  for (const Seam& seam : conditions_.seams) {
    const Wedge& middle = wedges_.emplace_back(wedge_at(seam, 0.5));
    int mirrors = 0;
    for (int side = 0; side < 2; ++side) {
      const int face = mesh_->face(seam.facets.at(side));
      mirrors += static_cast<int>(mesh_->faces[face].is_mirror());
      largest_traction_ =
          std::max(largest_traction_, norm(conditions_.faces[face].traction(middle.point, middle.normals.at(side))));
    }
    const auto kink_of = [&](const Wedge& wedge) { return std::abs((1 + mirrors) * wedge.angle - pi); };
    const std::array roots{mesh_->root(mesh_->corners(seam.facets[0])), mesh_->root(mesh_->corners(seam.facets[1]))};
    if (roots[0] == roots[1] || mirrors == 2) continue;
    const double kink = std::max({kink_of(middle), kink_of(wedge_at(seam, 0.1)), kink_of(wedge_at(seam, 0.9))});
    if (seam.edge != none && kink > least_kink(seam)) continue;
    for (int side = 0; side < 2 && kink_of(middle) < corner_kink; ++side) {
      if (!mesh_->faces[mesh_->face(seam.facets.at(side))].is_mirror())
        kinks_[roots.at(side)] = std::max(kinks_[roots.at(side)], kink);
    }
  }
}

std::vector<int> Setting::cells_at(int cell) const {
  std::set<int> cells;
  for (const int vertex : mesh_->cells[cell].vertices) cells.insert(cells_at_[vertex].begin(), cells_at_[vertex].end());
  return {cells.begin(), cells.end()};
}

// From the mesh's own shape, by differences, so that it does not depend on the order.
Setting::Wedge Setting::wedge_at(const Seam& seam, double s) const {
  constexpr double step = 1e-4;
  Wedge wedge{};
  Point along;
  for (int side = 0; side < 2; ++side) {
    const Simplex corners = mesh_->corners(seam.facets.at(side));
    const int third = corners[0] + corners[1] + corners[2] - seam.ends[0] - seam.ends[1];
    const std::array<Weights, 4> at{
        {{1 - s - step, s + step}, {1 - s + step, s - step}, {1 - s - step, s, step}, {1 - s + step, s, -step}}};
    const Vectors3 p = mesh_->points({seam.ends[0], seam.ends[1], third, none}, at);
    along = p[0] - p[1];
    wedge.point = 0.5 * (p[0] + p[1]);
    wedge.normals.at(side) = (side == 0 ? 1 : -1) * unit(cross(along, p[2] - p[3]));
  }
  const auto [a, b] = wedge.normals;
  wedge.angle = pi - std::copysign(angle(a, b), dot(cross(a, b), along));
  return wedge;
}

double Setting::least_kink(const Seam& seam) const {
  return seam.edge == none || mesh_->faces[mesh_->face(seam.facets[0])].kind == "mesh" ? corner_kink : tangent_kink;
}

// Across a straight edge the stress is that of a plane wedge and of one in anti-plane shear.
std::optional<Corner> Setting::classify(const Seam& seam, const Wedge& wedge) const {
  if (conditions_.edges.contains(seam.edge)) return Corner{Corner::Kind::singular};
  const FaceRule& a = conditions_.faces[mesh_->face(seam.facets[0])];
  const FaceRule& b = conditions_.faces[mesh_->face(seam.facets[1])];
  const auto [m, n] = wedge.normals;
  const auto [least, most] = std::minmax({grip_of(a, m), grip_of(b, n)});
  const double kink = least_kink(seam);
  const bool is_smooth = std::abs(wedge.angle - pi) < kink;
  const bool is_alike = least == most && (least == Grip::clamp || hold_alike(a, b));
  const bool has_image = (least == Grip::plane || most == Grip::plane) && !(is_alike && is_smooth);
  const double whole = has_image ? 2 * wedge.angle : wedge.angle;
  if (whole > pi + kink) return Corner{Corner::Kind::singular, 1, least == Grip::free && most <= Grip::plane};
  if (!is_alike && !has_image && wedge.angle > pi / 4) return Corner{Corner::Kind::singular};
  if (seam.edge == none) return std::nullopt;
  // One tensor cannot give both tractions, so the stress depends on the way to the edge.
  const Point s = a.traction(wedge.point, m);
  const Point t = b.traction(wedge.point, n);
  const double misfit = is_smooth ? norm(s - t) - kink * largest_traction_ : std::abs(dot(s, n) - dot(t, m));
  if (most == Grip::free && misfit > std::max(a.roughness, b.roughness) * largest_traction_)
    return Corner{Corner::Kind::singular};
  const bool is_obtuse = whole > radians(100) && whole < pi - kink;
  return is_obtuse ? std::optional(Corner{Corner::Kind::rough}) : std::nullopt;
}

/// Two materials make the stress singular where their interface meets a free surface, or has a kink.
void Setting::add_interfaces(const Body& body, std::vector<Corner>& corners, std::vector<int>& at_vertex) const {
  BySimplex<Point> normals;  // by edge
  std::vector<Simplex> singular;
  for (int i = 0; i < 4 * count(neighbours_); ++i) {
    const int other = neighbours_[i / 4].at(i % 4);
    if (other < i / 4 || body.material(mesh_->cells[other].region) == body.material(mesh_->cells[i / 4].region))
      continue;
    const Simplex triangle = mesh_->corners({i / 4, i % 4});
    for (int k = 0; k < 3; ++k) {
      const Vectors3 p = mesh_->points({triangle[k], triangle[next(k)], triangle[previous(k)], none},
                                       std::array<Weights, 3>{{{0.5, 0.5}, {0.499, 0.501}, {0.499, 0.5, 0.001}}});
      const Point normal = unit(cross(p[1] - p[0], p[2] - p[0]));
      const auto [entry, is_new] = normals.try_emplace(sorted({triangle[k], triangle[next(k)], none, none}), normal);
      if (!is_new && norm(cross(normal, entry->second)) > std::sin(corner_kink)) singular.push_back(entry->first);
    }
  }
  for (int i = 0; i < count(wedges_); ++i) {
    const Seam& seam = conditions_.seams[i];
    const auto found = normals.find(sorted({seam.ends[0], seam.ends[1], none, none}));
    const Point normal = wedges_[i].normals[0];
    if (found != normals.end() && (grip_of(conditions_.faces[mesh_->face(seam.facets[0])], normal) != Grip::plane ||
                                   std::abs(dot(normal, found->second)) > std::sin(corner_kink / 2)))
      singular.push_back(found->first);
  }
  if (singular.empty()) return;
  Corner& corner = corners.emplace_back(Corner{Corner::Kind::singular});
  corner.point = mesh_->vertices[singular[0][0]];
  corner.cell = cells_at_[singular[0][0]][0];
  for (const Simplex& edge : singular) at_vertex[edge[0]] = at_vertex[edge[1]] = count(corners) - 1;
}

Corners Setting::corners(const Body& body) const {
  std::vector<Corner> corners;
  std::map<std::tuple<int, int, Corner::Kind>, int> index;  // by edge, or by face for a fold within one
  std::vector<int> at_vertex(mesh_->vertices.size(), none);
  const auto worse = [&](int a, int b) {
    return a == none || (b != none && corners[b].kind > corners[a].kind) ? b : a;
  };
  for (int i = 0; i < count(wedges_); ++i) {
    const Seam& seam = conditions_.seams[i];
    std::optional<Corner> corner = classify(seam, wedges_[i]);
    if (!corner) continue;
    corner->point = wedges_[i].point;
    corner->vertex = i;
    corner->cell = seam.facets[0].cell;
    const auto [entry, is_new] = index.try_emplace(
        {seam.edge, seam.edge == none ? mesh_->face(seam.facets[0]) : none, corner->kind}, count(corners));
    if (is_new) corners.push_back(*corner);
    for (const int end : seam.ends) at_vertex[end] = worse(at_vertex[end], entry->second);
  }
  if (!body.is_homogeneous()) add_interfaces(body, corners, at_vertex);
  std::vector<int> near(mesh_->cells.size(), none);
  for (int cell = 0; cell < count(near); ++cell) {
    for (const int vertex : mesh_->cells[cell].vertices) near[cell] = worse(near[cell], at_vertex[vertex]);
  }
  return {std::move(corners), std::move(near), std::vector<bool>(mesh_->cells.size())};
}

std::string Setting::describe(const Corner& corner) const {
  if (corner.vertex == none) return "the rim or an edge of an interface, as at " + place_of(corner.point);
  const Seam& seam = conditions_.seams[corner.vertex];
  const Entity& a = mesh_->faces[mesh_->face(seam.facets[0])];
  const Entity& b = mesh_->faces[mesh_->face(seam.facets[1])];
  if (seam.edge == none || a.is_mirror() || b.is_mirror())
    return fmt::format("an edge of face {}, through {}", (a.is_mirror() ? b : a).label(), place_of(corner.point));
  // The edges of a mirrored part have other numbers than those of the whole.
  return fmt::format("{} between the faces {} and {}, through {}",
                     mesh_->mirrors.empty() ? fmt::format("edge {}", seam.edge + 1) : "the edge", a.label(), b.label(),
                     place_of(corner.point));
}

// A wave of the slope s changes the stress along a surface by 2s, and a kink is the sum of two slopes.
double Setting::shape_error(int cell) const {
  double largest = 0;
  for (const int other : cells_at(cell)) {
    for (int k = 0; k < 4; ++k) {
      if (mesh_->face({other, k}) == none) continue;
      if (const auto found = kinks_.find(mesh_->root(mesh_->corners({other, k}))); found != kinks_.end())
        largest = std::max(largest, found->second);
    }
  }
  return 1.5 * largest;
}

}  // namespace notchkit::solid
