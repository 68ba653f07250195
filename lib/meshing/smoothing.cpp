#include <notchkit/meshing/smoothing.hpp>

namespace notchkit {
namespace {

/// The neighbours of a vertex, counter-clockwise; none if the vertex is on a curve or the boundary.
std::vector<Vec2> free_ring(const Mesh& mesh, Side leaving) {
  std::vector<Vec2> ring;
  for (Side side = leaving; ring.empty() || side != leaving; side = mesh.across(side.preceding())) {
    if (!side.exists() || mesh.curve(side) != none) return {};
    ring.push_back(mesh.vertices[mesh.end(side)]);
  }
  return ring;
}

double least_sine(Vec2 centre, const std::vector<Vec2>& ring) {
  double least = 1;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vec2 a = ring[i] - centre;
    const Vec2 b = ring[(i + 1) % ring.size()] - centre;
    const std::array squares{dot(a, a), dot(b, b), dot(a - b, a - b)};
    least =
        std::min(least, cross(a, b) * std::sqrt(std::ranges::min(squares) / (squares[0] * squares[1] * squares[2])));
  }
  return least;
}

}  // namespace

void smooth(Mesh& mesh, const std::function<double(Vec2)>& size) {
  std::vector<Side> leaving(mesh.vertices.size());
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) leaving[mesh.start(side)] = side;
  for (int sweep = 0; sweep < 3; ++sweep) {
    for (int v = 0; v < count(mesh.vertices); ++v) {
      const std::vector<Vec2> ring = free_ring(mesh, leaving[v]);
      if (ring.empty()) continue;
      Vec2 middle;
      for (const Vec2 neighbour : ring) middle += neighbour / count(ring);
      if (least_sine(middle, ring) <= least_sine(mesh.vertices[v], ring)) continue;
      const double longest = size(middle);
      if (std::ranges::all_of(ring, [&](Vec2 neighbour) { return norm(neighbour - middle) <= longest; }))
        mesh.vertices[v] = middle;
    }
  }
}

}  // namespace notchkit
