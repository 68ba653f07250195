#include <notchkit/meshing/delaunay.hpp>

#include <notchkit/base/error.hpp>

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Constrained_triangulation_plus_2.h>
#include <CGAL/Delaunay_mesh_face_base_2.h>
#include <CGAL/Delaunay_mesher_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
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
/// Delaunay refinement is proved to end for 20.7°, and in practice does up to about 30°.
constexpr double least_angle = radians(25);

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
      return quality < square(std::sin(least_angle)) ? CGAL::Mesh_2::BAD : CGAL::Mesh_2::NOT_BAD;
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

/// Inserts the lines, and stops at the first point where they cross or touch.
std::optional<Vec2> insert(Cdt& cdt, const Polylines& lines, Constraints& constraints) {
  std::vector<std::vector<Cdt::Vertex_handle>> handles;
  std::map<Vec2, Cdt::Vertex_handle> ends;
  for (const std::vector<Vec2>& line : lines) {
    auto& list = handles.emplace_back();
    for (const Vec2& point : line) {
      const bool is_end = &point == &line.front() || &point == &line.back();
      if (is_end && ends.contains(point)) {
        list.push_back(ends[point]);
        continue;
      }
      const std::size_t before = cdt.number_of_vertices();
      list.push_back(cdt.insert(to_cgal(point), list.empty() ? Cdt::Face_handle() : list.back()->face()));
      if (cdt.number_of_vertices() == before) return point;
      if (is_end) ends[point] = list.back();
    }
  }
  if (cdt.dimension() < 2) return lines[0][0];
  for (const auto& list : handles) {
    auto& sides = constraints.emplace_back();
    for (std::size_t i = 0; i + 1 < list.size(); ++i) {
      if (list[i] == list[i + 1] || cdt.is_subconstraint(list[i], list[i + 1])) return from_cgal(list[i]->point());
      try {
        sides.push_back(cdt.insert_constraint(list[i], list[i + 1]));
      } catch (const Cdt::Intersection_of_constraints_exception&) {
        return from_cgal(list[i]->point());
      }
      const auto second = *std::next(cdt.vertices_in_constraint_begin(sides.back()));
      if (second != list[i + 1]) return from_cgal(second->point());
    }
  }
  return std::nullopt;
}

/// The unvisited faces that can be reached from one without crossing a line.
std::vector<Cdt::Face_handle> flood(Cdt::Face_handle first) {
  std::vector faces{first};
  first->info() = outside;
  for (std::size_t done = 0; done < faces.size(); ++done) {
    for (int i = 0; i < 3; ++i) {
      const Cdt::Face_handle neighbour = faces[done]->neighbor(i);
      if (faces[done]->is_constrained(i) || neighbour->info() != unvisited) continue;
      neighbour->info() = outside;
      faces.push_back(neighbour);
    }
  }
  return faces;
}

/// Sets each face's info to the label of its part, which is asked for well inside it.
void label_faces(Cdt& cdt, const std::function<int(Vec2)>& label_at) {
  for (const auto face : cdt.all_face_handles()) face->info() = unvisited;
  flood(cdt.infinite_face());
  for (const auto first : cdt.finite_face_handles()) {
    if (first->info() != unvisited) continue;
    const std::vector<Cdt::Face_handle> faces = flood(first);
    const auto largest = std::ranges::max(faces, {}, [&](Cdt::Face_handle face) { return cdt.triangle(face).area(); });
    const int label = std::max(outside, label_at(from_cgal(CGAL::centroid(cdt.triangle(largest)))));
    for (const auto face : faces) face->info() = label;
  }
}

Triangulation extract(Cdt& cdt, const Constraints& constraints) {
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

std::optional<Vec2> find_line_crossing(const Polylines& lines) {
  Cdt cdt;
  Constraints constraints;
  return insert(cdt, lines, constraints);
}

Triangulation triangulate_lines(const Polylines& lines, const std::function<int(Vec2)>& label_at,
                                const std::function<double(Vec2)>& size, int max_vertices) {
  Cdt cdt;
  Constraints constraints;
  if (insert(cdt, lines, constraints)) throw ComputeError("the polygons to triangulate cross");
  label_faces(cdt, label_at);
  for (const auto face : cdt.all_face_handles()) face->set_in_domain(face->info() != outside);
  CGAL::Delaunay_mesher_2<Cdt, Criteria> mesher(cdt, Criteria{&size});
  mesher.init(true);
  while (mesher.step_by_step_refine_mesh()) {
    if (std::cmp_greater(cdt.number_of_vertices(), max_vertices)) {
      const Vec2 last = from_cgal(std::prev(cdt.finite_vertices_end())->point());
      throw InputError(
          "a part or gap near ({:g}, {:g}) is too thin: it passes the limit of {} vertices for this size; widen it, or "
          "change ‹size›",
          last.x, last.y, max_vertices);
    }
  }
  label_faces(cdt, label_at);
  return extract(cdt, constraints);
}

}  // namespace notchkit
