#include <notchkit/problem/chamfers.hpp>

#include <notchkit/problem/joints.hpp>

namespace notchkit {
namespace {

constexpr double deepest_chamfer = 0.5;  // of the radius; a deeper one is a cone, and a part of the shaft

/// The boundary from one edge of a face on.
struct EdgeWalk {
  const Loop* loop;
  int start;  // the face's last side
  int step;   // 1 along the loop, or −1

  [[nodiscard]] Side side(int walked) const {
    const int n = count(loop->sides);
    return loop->sides[(start + n + step * walked) % n];
  }
  /// The parameter at which a side is entered.
  [[nodiscard]] double entry() const { return step > 0 ? 0 : 1; }
  /// The angle by which the surface at fraction s of a side has turned away from the face.
  [[nodiscard]] double turn(const Mesh& mesh, int walked, double s) const {
    return step * angle_between(mesh.edge(side(0)).velocity(0.5), mesh.edge(side(walked)).velocity(s));
  }
  /// Whether a side still looks the way of the face, without being in its plane.
  [[nodiscard]] bool slopes(const Mesh& mesh, int walked) const {
    const double square_within = mesh.edge(side(walked)).is_curved() ? drawing_kink : rounding_kink;
    return turn(mesh, walked, 1 - entry()) > rounding_kink && turn(mesh, walked, entry()) > -drawing_kink &&
           turn(mesh, walked, entry()) < pi / 2 - square_within;
  }
};

std::vector<EdgeWalk> walks_from(const std::vector<Loop>& loops, const std::vector<Side>& face) {
  const auto is_face = [&](Side side) { return std::ranges::binary_search(face, side.index, {}, &Side::index); };
  std::vector<EdgeWalk> walks;
  for (const Loop& loop : loops) {
    for (int i = 0; i < count(loop.sides); ++i) {
      for (const int step : {1, -1}) {
        if (const EdgeWalk walk{&loop, i, step}; is_face(walk.side(0)) && !is_face(walk.side(1))) walks.push_back(walk);
      }
    }
  }
  return walks;
}

}  // namespace

bool is_bevelled(const Mesh& mesh, const std::vector<Side>& face) {
  const std::vector<Loop> loops = boundary_loops(mesh);
  return std::ranges::any_of(walks_from(loops, face), [&](const EdgeWalk& walk) { return walk.slopes(mesh, 1); });
}

std::vector<Side> chamfers_of(const Mesh& mesh, const std::vector<Side>& face,
                              const std::function<bool(Side)>& available) {
  const std::vector<Loop> loops = boundary_loops(mesh);
  const double level = mesh.edge(face[0]).from().y;
  double radius = 0;
  for (const Side side : face) radius = std::max({radius, mesh.edge(side).from().x, mesh.edge(side).to().x});
  std::vector<Side> sides;
  for (const EdgeWalk& walk : walks_from(loops, face)) {
    const double exit = 1 - walk.entry();
    int taken = 0;
    for (int i = 1; available(walk.side(i)) && walk.slopes(mesh, i); ++i) {
      const Vec2 end = mesh.edge(walk.side(i)).at(exit);
      const bool is_concave = walk.turn(mesh, i, exit) < walk.turn(mesh, i - 1, exit) - rounding_kink;
      if (is_concave || std::abs(end.y - level) > deepest_chamfer * std::max(radius, end.x)) break;
      const double kink = std::abs(walk.turn(mesh, i + 1, walk.entry()) - walk.turn(mesh, i, exit));
      if (mesh.curve(walk.side(i)) == mesh.curve(walk.side(i + 1)) && kink < rounding_kink) continue;
      while (taken < i) sides.push_back(walk.side(++taken));
    }
  }
  return sides;
}

}  // namespace notchkit
