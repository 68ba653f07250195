#include <notchkit/meshing/delaunay.hpp>

#include <notchkit/base/error.hpp>

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Constrained_triangulation_plus_2.h>
#include <CGAL/Delaunay_mesh_face_base_2.h>
#include <CGAL/Delaunay_mesher_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_2_algorithms.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

namespace notchkit {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_2;
using Structure = CGAL::Triangulation_data_structure_2<
    CGAL::Triangulation_vertex_base_with_info_2<int, Kernel>,
    CGAL::Triangulation_face_base_with_info_2<int, Kernel, CGAL::Delaunay_mesh_face_base_2<Kernel>>>;
using Cdt = CGAL::Constrained_triangulation_plus_2<CGAL::Constrained_Delaunay_triangulation_2<
    Kernel, Structure, CGAL::No_constraint_intersection_requiring_constructions_tag>>;
using Constraints = std::vector<std::vector<Cdt::Constraint_id>>;

constexpr int outside = -1;
constexpr int unvisited = -2;

Point to_cgal(Vec2 point) { return {point.x, point.y}; }
Vec2 from_cgal(const Point& point) { return {point.x(), point.y()}; }

/// CGAL's concept MeshingCriteria_2, with a size that varies.
struct Criteria {
  using Face_handle = Cdt::Face_handle;  // NOLINT(readability-identifier-naming)
  using Quality = double;                // the least is refined first

  struct Is_bad {  // NOLINT(readability-identifier-naming)
    const std::function<double(Vec2)>* size;

    CGAL::Mesh_2::Face_badness operator()(Quality quality) const {
      if (quality < -1) return CGAL::Mesh_2::IMPERATIVELY_BAD;
      return quality < square(std::sin(radians(25))) ? CGAL::Mesh_2::BAD : CGAL::Mesh_2::NOT_BAD;
    }
    // The quality is −(longest edge / size)² if that is below −1, and else sin² of the least angle.
    CGAL::Mesh_2::Face_badness operator()(const Face_handle& face, Quality& quality) const {
      const Vec2 a = from_cgal(face->vertex(0)->point());
      const Vec2 b = from_cgal(face->vertex(1)->point());
      const Vec2 c = from_cgal(face->vertex(2)->point());
      std::array squares{dot(b - a, b - a), dot(c - b, c - b), dot(a - c, a - c)};
      std::ranges::sort(squares);
      const double excess = squares[2] / square((*size)((a + b + c) / 3));
      quality = excess > 1 ? -excess : square(cross(b - a, c - a)) / (squares[1] * squares[2]);
      return (*this)(quality);
    }
  };

  [[nodiscard]] Is_bad is_bad_object() const { return {size}; }

  const std::function<double(Vec2)>* size = nullptr;
};

/// Inserts the polygons, and stops at the first point where they cross or touch.
std::optional<Vec2> insert(Cdt& cdt, const std::vector<Polygon>& polygons, Constraints& constraints) {
  std::vector<std::vector<Cdt::Vertex_handle>> handles;
  for (const Polygon& polygon : polygons) {
    auto& list = handles.emplace_back();
    for (const Vec2 point : polygon.points) {
      const std::size_t before = cdt.number_of_vertices();
      list.push_back(cdt.insert(to_cgal(point), list.empty() ? Cdt::Face_handle() : list.back()->face()));
      if (cdt.number_of_vertices() == before) return point;
    }
  }
  if (cdt.dimension() < 2) return polygons[0].points[0];
  for (const auto& list : handles) {
    auto& sides = constraints.emplace_back();
    for (std::size_t i = 0; i < list.size(); ++i) {
      try {
        sides.push_back(cdt.insert_constraint(list[i], list[(i + 1) % list.size()]));
      } catch (const Cdt::Intersection_of_constraints_exception&) {
        return from_cgal(list[i]->point());
      }
      const auto second = *std::next(cdt.vertices_in_constraint_begin(sides.back()));
      if (second != list[(i + 1) % list.size()]) return from_cgal(second->point());
    }
  }
  return std::nullopt;
}

bool encloses(const Polygon& polygon, Vec2 point) {
  std::vector<Point> points(polygon.points.size());
  std::ranges::transform(polygon.points, points.begin(), to_cgal);
  return CGAL::bounded_side_2(points.begin(), points.end(), to_cgal(point), Kernel()) == CGAL::ON_BOUNDED_SIDE;
}

/// Sets each face's info to the innermost polygon around it. The flood starts outside, and goes one polygon deeper
/// at a time.
void label_faces(Cdt& cdt, const Constraints& constraints) {
  for (int p = 0; p < count(constraints); ++p) {
    for (const Cdt::Constraint_id& id : constraints[p]) {
      for (const auto vertex : cdt.vertices_in_constraint(id)) vertex->info() = p;
    }
  }
  for (const auto face : cdt.all_face_handles()) face->info() = unvisited;
  std::deque<std::pair<Cdt::Face_handle, int>> pending{{cdt.infinite_face(), outside}};
  while (!pending.empty()) {
    const auto [face, label] = pending.front();
    pending.pop_front();
    if (face->info() != unvisited) continue;
    face->info() = label;
    for (int i = 0; i < 3; ++i) {
      if (face->is_constrained(i)) {
        pending.emplace_back(face->neighbor(i), face->vertex(Cdt::cw(i))->info());
      } else {
        pending.emplace_front(face->neighbor(i), label);
      }
    }
  }
}

Triangulation extract(Cdt& cdt, const Constraints& constraints) {
  label_faces(cdt, constraints);
  Triangulation result;
  for (const auto vertex : cdt.finite_vertex_handles()) {
    vertex->info() = count(result.vertices);
    result.vertices.push_back(from_cgal(vertex->point()));
  }
  for (const auto face : cdt.finite_face_handles()) {
    if (!face->is_in_domain()) continue;
    result.faces.push_back({{face->vertex(0)->info(), face->vertex(1)->info(), face->vertex(2)->info()}, face->info()});
  }
  for (const auto& sides : constraints) {
    auto& chains = result.chains.emplace_back();
    for (const Cdt::Constraint_id& id : sides) {
      auto& chain = chains.emplace_back();
      for (const auto vertex : cdt.vertices_in_constraint(id)) chain.push_back(vertex->info());
    }
  }
  return result;
}

}  // namespace

std::optional<Vec2> find_crossing(const std::vector<Polygon>& polygons) {
  Cdt cdt;
  Constraints constraints;
  return insert(cdt, polygons, constraints);
}

Triangulation triangulate(const std::vector<Polygon>& polygons, const std::function<double(Vec2)>& size,
                          int max_vertices) {
  for (std::size_t p = 1; p < polygons.size(); ++p) {
    const Vec2 point = polygons[p].points[0];
    const auto swallows = [&](const Polygon& other) { return other.is_hole && encloses(other, point); };
    if (!encloses(polygons[0], point) || std::ranges::any_of(polygons, swallows)) {
      throw InputError("the hole or inclusion through ({:g}, {:g}) is not inside the body", point.x, point.y);
    }
  }
  Cdt cdt;
  Constraints constraints;
  if (insert(cdt, polygons, constraints)) throw ComputeError("the polygons to triangulate cross");
  label_faces(cdt, constraints);
  for (const auto face : cdt.all_face_handles())
    face->set_in_domain(face->info() >= 0 && !polygons[face->info()].is_hole);
  CGAL::Delaunay_mesher_2<Cdt, Criteria> mesher(cdt, Criteria{&size});
  mesher.init(true);
  while (mesher.step_by_step_refine_mesh()) {
    if (std::cmp_greater(cdt.number_of_vertices(), max_vertices)) {
      const Vec2 last = from_cgal(std::prev(cdt.finite_vertices_end())->point());
      throw InputError("a part or gap near ({:g}, {:g}) is too thin: it passes the limit of {} vertices for this size",
                       last.x, last.y, max_vertices);
    }
  }
  return extract(cdt, constraints);
}

}  // namespace notchkit
