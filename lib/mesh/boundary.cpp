#include <notchkit/mesh/boundary.hpp>

#include <notchkit/base/error.hpp>

#include <boost/math/quadrature/gauss.hpp>

namespace notchkit {
namespace {

Side next_on_boundary(const Mesh& mesh, Side side) {
  side = side.following();
  while (mesh.across(side).exists()) side = mesh.across(side).following();
  return side;
}

std::vector<Side> boundary_sides(const Mesh& mesh) {
  std::vector<Side> sides;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (!mesh.across(side).exists()) sides.push_back(side);
  }
  return sides;
}

// ½ ∮ x × dx
double enclosed_area(const Mesh& mesh, const std::vector<Side>& sides) {
  double area = 0;
  for (const Side side : sides) {
    const Edge edge = mesh.edge(side);
    const Vec2 origin = mesh.vertices[mesh.start(sides[0])];
    area += boost::math::quadrature::gauss<double, 10>::integrate(
        [&](double s) { return cross(edge.at(s) - origin, edge.velocity(s)) / 2; }, 0.0, 1.0);
  }
  return area;
}

double sign_change(const auto& function, double low, double high) {
  const bool rises = function(low) < 0;
  for (int halving = 0; halving < 52; ++halving) {
    const double middle = (low + high) / 2;
    ((function(middle) < 0) == rises ? low : high) = middle;
  }
  return low;
}

}  // namespace

std::vector<int> label_pieces(const Mesh& mesh) {
  std::vector<int> piece(mesh.cell_count(), none);
  std::vector<int> pending;
  for (int seed = 0, pieces = 0; seed < mesh.cell_count(); ++seed) {
    if (piece[seed] != none) continue;
    piece[seed] = pieces++;
    pending.push_back(seed);
    while (!pending.empty()) {
      const int cell = pending.back();
      pending.pop_back();
      for (int k = 0; k < 3; ++k) {
        const Side other = mesh.across(Side::of(cell, k));
        if (!other.exists() || piece[other.cell()] != none) continue;
        piece[other.cell()] = piece[seed];
        pending.push_back(other.cell());
      }
    }
  }
  return piece;
}

std::vector<Loop> boundary_loops(const Mesh& mesh) {
  const std::vector<int> piece = label_pieces(mesh);
  std::vector<bool> visited(mesh.opposite.size());
  std::vector<std::pair<double, Loop>> by_area;
  for (const Side first : boundary_sides(mesh)) {
    if (visited[first.index]) continue;
    Loop loop{{}, piece[first.cell()]};
    for (Side side = first; !visited[side.index]; side = next_on_boundary(mesh, side)) {
      visited[side.index] = true;
      loop.sides.push_back(side);
    }
    const double area = enclosed_area(mesh, loop.sides);
    by_area.emplace_back(area, std::move(loop));
  }
  std::ranges::stable_sort(by_area, {}, [](const auto& entry) { return std::pair(entry.second.piece, -entry.first); });
  std::vector<Loop> loops;
  for (auto& [area, loop] : by_area) {
    loop.is_hole = !loops.empty() && loops.back().piece == loop.piece;
    loops.push_back(std::move(loop));
  }
  return loops;
}

double interior_angle(const Mesh& mesh, Side incoming, Side outgoing) {
  // Summing the triangles' angles tells a crack (2π) from a cusp (0).
  double angle = 0;
  for (Side side = incoming;; side = mesh.across(side.following())) {
    angle += angle_between(mesh.edge(side.following()).velocity(0), -1 * mesh.edge(side).velocity(1));
    if (side.following() == outgoing) return angle;
  }
}

void separate_pinches(Mesh& mesh) {
  std::vector<bool> seen(mesh.vertices.size());
  for (const Side first : boundary_sides(mesh)) {
    const int vertex = mesh.start(first);
    if (seen[vertex]) {
      for (Side side = first; side.exists(); side = mesh.across(side.preceding())) {
        mesh.triangles[side.cell()].vertices[side.k()] = count(mesh.vertices);
      }
      mesh.vertices.push_back(mesh.vertices[vertex]);
    }
    seen[vertex] = true;
  }
}

double exact_area(const Mesh& mesh) { return enclosed_area(mesh, boundary_sides(mesh)); }

std::vector<double> boundary_crossings(const Mesh& mesh, Vec2 origin, Vec2 way) {
  const double rounding = 1e-14 * (norm(origin) + mesh.bounds().extent());
  std::vector<double> distances;
  for (const Side side : boundary_sides(mesh)) {
    const Edge edge = mesh.edge(side);
    const auto offset = [&](double s) { return cross(way, edge.at(s) - origin); };
    const auto add = [&](double s) { distances.push_back(dot(way, edge.at(s) - origin)); };
    const int parts = edge.is_curved() ? 8 : 1;
    for (int i = 0; i < parts; ++i) {
      const double low = 1.0 * i / parts;
      const double high = (i + 1.0) / parts;
      if (std::abs(offset(low)) <= rounding) {
        add(low);
      } else if (std::abs(offset(high)) > rounding && offset(low) * offset(high) < 0) {
        add(sign_change(offset, low, high));
      }
    }
  }
  std::erase_if(distances, [&](double r) { return r <= 100 * rounding; });
  std::ranges::sort(distances);
  return distances;
}

}  // namespace notchkit
