#include <notchkit/mesh/mesh.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/parallel.hpp>
#include <notchkit/base/text.hpp>

#include <cstdint>
#include <numeric>

namespace notchkit {
namespace {

/// Puts a zero between the bits of a 32-bit number.
std::uint64_t spread_bits(std::uint64_t bits) {
  bits = (bits | bits << 16U) & 0x0000FFFF0000FFFFU;
  bits = (bits | bits << 8U) & 0x00FF00FF00FF00FFU;
  bits = (bits | bits << 4U) & 0x0F0F0F0F0F0F0F0FU;
  bits = (bits | bits << 2U) & 0x3333333333333333U;
  return (bits | bits << 1U) & 0x5555555555555555U;
}

std::uint64_t morton_key(Vec2 point, const Box& box) {
  const Vec2 scaled = 4294967295.0 * ((point - box.low) / box.extent());
  const auto bits = [](double value) { return spread_bits(value > 0 ? static_cast<std::uint64_t>(value) : 0); };
  return bits(scaled.x) | bits(scaled.y) << 1U;
}

void start_at_least_vertex(const Mesh& mesh, Triangle& triangle) {
  auto& vertices = triangle.vertices;
  const auto least = std::ranges::min_element(vertices, {}, [&](int v) { return mesh.vertices[v]; }) - vertices.begin();
  std::ranges::rotate(vertices, vertices.begin() + least);
  std::ranges::rotate(triangle.curves, triangle.curves.begin() + least);
}

std::vector<int> order_by_position(const Mesh& mesh) {
  struct Key {
    std::uint64_t morton;
    int surface;
    int cell;
  };
  const Box box = mesh.bounds();
  std::vector<Key> keys(mesh.cell_count());
  parallel_ranges(mesh.cell_count(), 16384, [&](int first, int last) {
    for (int t = first; t < last; ++t) keys[t] = {morton_key(mesh.centroid(t), box), mesh.triangles[t].surface, t};
  });
  const auto before = [&](const Key& a, const Key& b) {
    if (a.surface != b.surface) return a.surface < b.surface;
    return a.morton != b.morton ? a.morton < b.morton : mesh.centroid(a.cell) < mesh.centroid(b.cell);
  };
  if (!std::ranges::is_sorted(keys, before)) std::ranges::sort(keys, before);
  std::vector<int> order(keys.size());
  std::ranges::transform(keys, order.begin(), &Key::cell);
  return order;
}

}  // namespace

Edge Mesh::edge(Side side) const {
  return {vertices[start(side)], vertices[end(side)], curve(side) == none ? nullptr : &curves[curve(side)].shape};
}

const Groups& Mesh::groups(Side side) const {
  static const Groups no_groups;
  return curve(side) == none ? no_groups : curves[curve(side)].groups;
}

bool Mesh::is_curved(int cell) const {
  return std::ranges::any_of(triangles[cell].curves,
                             [&](int c) { return c != none && !std::holds_alternative<Line>(curves[c].shape); });
}

double Mesh::diameter(int cell) const {
  const auto [a, b] = chord_jacobian(cell);
  return std::sqrt(std::max({dot(a, a), dot(b, b), dot(a - b, a - b)}));
}

Box Mesh::bounds() const {
  Box box;
  for (const Triangle& triangle : triangles) {
    for (const int vertex : triangle.vertices) box.add(vertices[vertex]);
  }
  return box;
}

void connect(Mesh& mesh) {
  // The sides that leave each vertex, as compressed rows of (end vertex, side).
  const int sides = 3 * mesh.cell_count();
  std::vector<int> first(mesh.vertices.size() + 2);
  for (const Triangle& triangle : mesh.triangles) {
    for (const int vertex : triangle.vertices) ++first[vertex + 2];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<std::pair<int, Side>> leaving(sides);
  for (Side side{0}; side.index < sides; ++side.index) leaving[first[mesh.start(side) + 1]++] = {mesh.end(side), side};

  mesh.opposite.assign(sides, Side{});
  parallel_ranges(count(mesh.vertices), 8192, [&](int first_vertex, int last_vertex) {
    for (int a = first_vertex; a < last_vertex; ++a) {
      for (int i = first[a]; i < first[a + 1]; ++i) {
        const auto [b, side] = leaving[i];
        for (int j = first[b]; j < first[b + 1]; ++j) {
          if (leaving[j].first == a) mesh.opposite[side.index] = leaving[j].second;
        }
        for (int j = first[a]; j < i; ++j) {
          if (leaving[j].first != b) continue;
          throw InputError("the mesh is tangled: triangles overlap near ({:g}, {:g})", mesh.vertices[a].x,
                           mesh.vertices[a].y);
        }
      }
    }
  });
}

std::vector<int> canonicalise(Mesh& mesh) {
  for (Triangle& triangle : mesh.triangles) start_at_least_vertex(mesh, triangle);
  std::vector<int> former = order_by_position(mesh);
  std::vector<Triangle> triangles;
  triangles.reserve(former.size());
  std::vector<Vec2> vertices;
  vertices.reserve(former.size() * 3 / 5);
  std::vector<int> renumbered(mesh.vertices.size(), none);
  for (const int cell : former) {
    for (int& vertex : triangles.emplace_back(mesh.triangles[cell]).vertices) {
      if (renumbered[vertex] == none) {
        renumbered[vertex] = count(vertices);
        vertices.push_back(mesh.vertices[vertex]);
      }
      vertex = renumbered[vertex];
    }
  }
  mesh.triangles = std::move(triangles);
  mesh.vertices = std::move(vertices);
  connect(mesh);
  return former;
}

int require_group(const std::map<int, std::string>& names, const std::string& typed, const std::string& kind) {
  std::vector<std::string> labels;
  std::vector<int> numbers;
  for (const auto& [number, name] : names) {
    labels.push_back(name.empty() ? std::to_string(number) : name);
    numbers.push_back(number);
  }
  if (!find_name(typed, labels)) {
    for (const int number : numbers) {
      if (std::to_string(number) == typed) return number;
    }
  }
  return numbers[require_name(typed, labels, kind)];
}

}  // namespace notchkit
