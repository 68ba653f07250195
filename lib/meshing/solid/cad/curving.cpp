#include <notchkit/meshing/solid/cad/curving.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/meshing/solid/cad/shapes.hpp>
#include <notchkit/tetrahedra/space.hpp>

#include <gmsh.h>

#include <bit>

namespace notchkit::solid {
namespace {

// The shadow of a chord on a curve is a poor parameter for it. Each order is therefore projected from the one before.
constexpr std::array shape_orders{2, 4, 6};

/// A place on a curve or surface of the model, from which points near it are projected.
struct Chart {
  int dimension;
  int tag;
  std::vector<double> parameters = {};

  [[nodiscard]] Point value(const std::vector<double>& at) const {
    std::vector<double> out;
    gmsh::model::getValue(dimension, tag, at, out);
    return {out[0], out[1], out[2]};
  }

  /// Starts at the mean parameters of some corners. On a seam or pole a corner's are ambiguous, so it takes the set of
  /// corners that leads nearest to their middle.
  void start_between(const std::vector<const std::vector<double>*>& corners, Point middle) {
    double least = infinity;
    for (unsigned set = 1; set < 1U << corners.size(); ++set) {
      std::vector<double> mean(dimension);
      for (unsigned k = 0; k < corners.size() * dimension; ++k) {
        if ((set >> k / dimension & 1U) != 0)
          mean[k % dimension] += corners[k / dimension]->at(k % dimension) / std::popcount(set);
      }
      if (const double gap = norm(value(mean) - middle); gap < least)
        std::tie(least, parameters) = std::pair(gap, mean);
    }
  }

  /// The nearest point and the normal there, by Gauss and Newton. A step that leads away is halved, as near a pole.
  [[nodiscard]] std::pair<Point, Point> project(Point point, double size) const {
    std::vector<double> out;
    std::vector<double> at = parameters;
    Point foot = value(at);
    Point normal;
    for (int step = 0; step < 30; ++step) {
      gmsh::model::getDerivative(dimension, tag, at, out);
      const Point u{out[0], out[1], out[2]};
      const Point v = dimension == 2 ? Point{out[3], out[4], out[5]} : Point{};
      normal = unit(cross(u, v));
      const Point change =
          dimension == 2 ? Matrix{{u, v, normal}}.solve(point - foot) : Point{dot(point - foot, u) / dot(u, u)};
      if (!(norm(change.x * u + change.y * v) > 1e-10 * size)) break;
      const std::vector<double> from = at;
      const double gap = norm(point - foot);
      for (int halvings = 0; halvings < 12; ++halvings) {
        for (int i = 0; i < dimension; ++i) at[i] = from[i] + std::ldexp(change.*axes.at(i), -halvings);
        foot = value(at);
        if (norm(point - foot) <= gap + 1e-9 * size) break;
      }
    }
    return {foot, normal};
  }
};

std::string type_of(int dimension, int tag) {
  std::string type;
  gmsh::model::getType(dimension, tag, type);
  return lower(type);
}

std::string kind_of(const std::string& type) {
  for (const char* kind : {"plane", "cylinder", "cone", "sphere", "torus", "revolution"}) {
    if (type.contains(kind)) return kind;
  }
  return "freeform";
}

class Curver {
 public:
  Mesh run() && {
    mesh_.regions = {{1, "", {"body"}}};
    read_cells();
    read_surface();
    for (const auto& [simplex, patch] : patches_[0])
      mesh_.vertices[simplex[0]] = place(mesh_.vertices[simplex[0]], patch);
    for (const int order : shape_orders) bend_to(order);
    return std::move(mesh_);
  }

 private:
  /// What a vertex, edge or triangle of the surface lies on.
  struct Patch {
    std::optional<Chart> curve;
    std::map<int, Chart> faces;
    double size = 0;
    bool is_flat = true;
  };

  std::vector<Simplex> elements(int type, int corners, int tag) {
    std::vector<std::size_t> numbers;
    std::vector<std::size_t> nodes;
    gmsh::model::mesh::getElementsByType(type, numbers, nodes, tag);
    std::vector<Simplex> all(numbers.size(), {none, none, none, none});
    for (int i = 0; i < count(nodes); ++i) {
      const auto [entry, is_new] = vertex_of_.try_emplace(nodes[i], count(mesh_.vertices));
      if (is_new) mesh_.add_vertex(points_.at(nodes[i]));
      all[i / corners].at(i % corners) = entry->second;
    }
    return all;
  }

  void read_cells() {
    std::vector<std::size_t> nodes;
    std::vector<double> xyz;
    std::vector<double> unused;
    gmsh::model::mesh::getNodes(nodes, xyz, unused, -1, -1, false, false);
    for (std::size_t i = 0; i < nodes.size(); ++i) points_[nodes[i]] = {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]};
    for (const Simplex& vertices : elements(4, 4, -1)) {
      mesh_.cells.push_back({vertices});
      if (mesh_.chords(count(mesh_.cells) - 1).determinant() < 0)
        std::swap(mesh_.cells.back().vertices[0], mesh_.cells.back().vertices[1]);
    }
    if (mesh_.cells.empty()) throw ComputeError("Gmsh made no tetrahedra");
  }

  /// Of each vertex on a curve or surface.
  std::map<int, std::vector<double>> parameters_on(int dimension, int tag) {
    std::vector<std::size_t> nodes;
    std::vector<double> xyz;
    std::vector<double> all;
    gmsh::model::mesh::getNodes(nodes, xyz, all, dimension, tag, true, true);
    if (all.size() != dimension * nodes.size()) throw ComputeError("Gmsh has lost the place of a node on its face");
    std::map<int, std::vector<double>> parameters;
    for (auto first = all.begin(); const std::size_t node : nodes) {
      if (vertex_of_.contains(node)) parameters[vertex_of_[node]].assign(first, first + dimension);
      first += dimension;
    }
    return parameters;
  }

  Chart chart_of(const Simplex& simplex, int tag, const std::map<int, std::vector<double>>& parameters) const {
    const int n = corner_count(simplex);
    std::vector<const std::vector<double>*> corners;
    Point middle;
    for (int k = 0; k < n; ++k) {
      if (parameters.contains(simplex[k])) corners.push_back(&parameters.at(simplex[k]));
      middle += mesh_.vertices[simplex[k]] / n;
    }
    if (corners.empty()) throw ComputeError("Gmsh has lost the place of a node on its face");
    Chart chart{n - 1, tag};
    chart.start_between(corners, middle);
    return chart;
  }

  void read_surface() {
    BySimplex<int> face_of;
    for (const int tag : tags_of(2)) {
      mesh_.faces.push_back({count(mesh_.faces) + 1, kind_of(type_of(2, tag))});
      const auto parameters = parameters_on(2, tag);
      for (const Simplex& triangle : elements(2, 3, tag)) {
        face_of[sorted(triangle)] = count(mesh_.faces) - 1;
        add_triangle(triangle, chart_of(triangle, tag, parameters), mesh_.faces.back().kind == "plane");
      }
    }
    for (const int tag : tags_of(1)) {
      const bool is_line = type_of(1, tag) == "line";
      const auto parameters = parameters_on(1, tag);
      const int known = count(mesh_.vertices);
      for (const Simplex& line : elements(1, 2, tag)) {
        const auto patch = patches_[1].find(sorted(line));
        if (patch == patches_[1].end()) continue;
        patch->second.is_flat = is_line;
        if (!is_line) patch->second.curve = chart_of(line, tag, parameters);
      }
      mesh_.vertices.resize(known);
      mesh_.anchors.resize(known);
    }
    const std::vector<std::array<int, 4>> neighbours = neighbours_of(mesh_);
    for (int i = 0; i < 4 * count(mesh_.cells); ++i) {
      if (neighbours[i / 4].at(i % 4) != none) continue;
      const auto face = face_of.extract(sorted(mesh_.corners({i / 4, i % 4})));
      if (!face) throw ComputeError("Gmsh's tetrahedra leave a gap");
      mesh_.cells[i / 4].faces.at(i % 4) = face.mapped();
    }
    if (!face_of.empty()) throw ComputeError("Gmsh's tetrahedra do not fill the solid");
  }

  void add_triangle(const Simplex& triangle, const Chart& chart, bool is_plane) {
    const auto [a, b, c, unused] = triangle;
    for (const Simplex& part :
         {triangle, Simplex{a, b, none, none}, Simplex{b, c, none, none}, Simplex{c, a, none, none},
          Simplex{a, none, none, none}, Simplex{b, none, none, none}, Simplex{c, none, none, none}}) {
      Patch& patch = patches_.at(corner_count(part) - 1)[sorted(part)];
      patch.faces.try_emplace(chart.tag, chart);
      patch.size = std::max(
          {patch.size, norm(mesh_.vertices[a] - mesh_.vertices[b]), norm(mesh_.vertices[a] - mesh_.vertices[c])});
      patch.is_flat &= is_plane;
    }
  }

  /// A file's edges miss their faces by its tolerance, which would kink the cells along them. So a point of an edge
  /// goes on to where the faces meet, unless they touch there.
  static Point place(Point point, const Patch& patch) {
    constexpr double damping = 1e-3;
    if (patch.curve) point = near(point, patch.curve->project(point, patch.size).first, patch);
    if (patch.faces.size() == 1)
      return patch.curve ? point : near(point, patch.faces.begin()->second.project(point, patch.size).first, patch);
    for (int step = 0; step < 4; ++step) {
      Matrix normals;
      Point pull;
      for (const Point way : unit_vectors) normals.add(damping * way, way);
      for (const auto& [tag, chart] : patch.faces) {
        const auto [foot, normal] = chart.project(point, patch.size);
        if (!(norm(foot - point) < 0.02 * patch.size && norm(normal) > 0)) continue;
        normals.add(normal, normal);
        pull += dot(foot - point, normal) * normal;
      }
      point += normals.solve(pull);
      if (norm(pull) < 1e-10 * patch.size) break;
    }
    return point;
  }

  static Point near(Point point, Point foot, const Patch& patch) {
    return norm(foot - point) < patch.size / 2 ? foot : point;
  }

  void bend_to(int order) {
    const Mesh before = mesh_;
    mesh_.shape_order = order;
    mesh_.bulges.clear();
    for (const bool projects : {false, true}) {
      for (const int corners : {2, 3}) {
        const std::vector<Weights> inner = inner_weights(corners, order);
        for (const auto& [simplex, patch] : patches_.at(corners - 1)) {
          if (patch.is_flat) continue;
          Vectors3 points = (projects ? mesh_ : before).points(simplex, inner);
          for (Point& point : points) point = projects ? place(point, patch) : point;
          mesh_.bend(simplex, points);
        }
      }
    }
  }

  Mesh mesh_;
  std::unordered_map<std::size_t, Point> points_;
  std::unordered_map<std::size_t, int> vertex_of_;
  std::array<std::map<Simplex, Patch>, 3> patches_;  // by dimension
};

}  // namespace

Mesh curved_mesh() { return Curver().run(); }

}  // namespace notchkit::solid
