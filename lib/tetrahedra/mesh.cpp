#include <notchkit/tetrahedra/mesh.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>

#include <bit>
#include <cstdint>

namespace notchkit::solid {
namespace {

int index_in(const Simplex& simplex, int vertex) {
  return static_cast<int>(std::ranges::find(simplex, vertex) - simplex.begin());
}

// Lagrange's function of an inner node is Π w_k times a polynomial. That polynomial is taken at the point's shadow on
// the simplex, which carries the bulge into the cells round it without raising its degree.
Point offset_at(const Bulge& bulge, int order, const Weights& w) {
  const int n = corner_count(bulge.vertices);
  const double rest = (1 - w[0] - w[1] - w[2] - w[3]) / n;
  std::array<std::array<double, limits::order>, 4> f{};
  for (int k = 0; k < 4; ++k) {
    if (k < n && w[k] == 0) return {};
    f[k][0] = 1;
    f[k][1] = order * w[k];
    for (int j = 1; j <= order - n; ++j) f[k][j + 1] = f[k][j] * (order * (w[k] + rest) - j) / (j + 1);
  }
  Point sum;
  auto offset = bulge.offsets.begin();
  for (const auto& [a, b, c, d] : inner_lattice(n, order)) sum += f[0][a] * f[1][b] * f[2][c] * f[3][d] * *offset++;
  return sum;
}

}  // namespace

int Mesh::add_vertex(Point point) {
  anchors.push_back({{count(vertices), none, none, none}});
  vertices.push_back(point);
  return count(vertices) - 1;
}

void Mesh::halve(int cell, int a, int b, int middle) {
  cells.push_back(cells[cell]);
  cells[cell].vertices.at(b) = cells.back().vertices.at(a) = middle;
  cells[cell].faces.at(a) = cells.back().faces.at(b) = none;
}

Simplex Mesh::corners(Facet facet) const {
  const Simplex& all = cells[facet.cell].vertices;
  const auto [a, b, c] = cell_faces.at(facet.k);
  return {all.at(a), all.at(b), all.at(c), none};
}

std::vector<Facet> Mesh::surface() const {
  std::vector<Facet> facets;
  for (int cell = 0; cell < count(cells); ++cell) {
    for (int k = 0; k < 4; ++k) {
      if (face({cell, k}) != none) facets.push_back({cell, k});
    }
  }
  return facets;
}

Simplex Mesh::root(const Simplex& simplex) const {
  Simplex result{none, none, none, none};
  for (const int vertex : std::span(simplex).first(corner_count(simplex))) {
    for (const int own : anchors[vertex].vertices) {
      if (own == none || index_in(result, own) < 4) continue;
      if (result[3] != none) throw InputError("a cell lies in no cell of the first mesh");
      result.at(corner_count(result)) = own;
    }
  }
  return sorted(result);
}

std::vector<Point> Mesh::points(const Simplex& simplex, std::span<const Weights> at) const {
  const int n = corner_count(simplex);
  std::vector<Point> result(at.size());
  for (int i = 0; i < count(at); ++i) {
    for (int k = 0; k < n; ++k) result[i] += at[i][k] * vertices[simplex[k]];
  }
  const Simplex whole = root(simplex);
  for (unsigned subset = 3; subset < 1U << corner_count(whole); ++subset) {
    Simplex part = whole;
    for (unsigned k = 0; k < 4; ++k) part[k] = (subset >> k & 1U) != 0 ? part[k] : none;
    const auto found = std::has_single_bit(subset) ? bulges.end() : bulges.find(sorted(part));
    if (found == bulges.end()) continue;
    const Bulge& bulge = found->second;
    std::array<Weights, 4> shares{};  // of the bulge's vertices in the simplex's
    for (int k = 0; k < n; ++k) {
      const Anchor& anchor = anchors[simplex[k]];
      for (int j = 0; j < corner_count(anchor.vertices); ++j) {
        if (const int i = index_in(bulge.vertices, anchor.vertices[j]); i < 4) shares[i][k] = anchor.weights[j];
      }
    }
    for (int i = 0; i < count(at); ++i) {
      Weights w{};
      for (int j = 0; j < 4; ++j) {
        for (int k = 0; k < n; ++k) w[j] += shares[j][k] * at[i][k];
      }
      result[i] += offset_at(bulge, shape_order, w);
    }
  }
  return result;
}

void Mesh::bend(const Simplex& simplex, std::span<const Point> inner) {
  constexpr double rounding = 1e-11;  // of its size
  bulges.erase(sorted(simplex));
  Bulge bulge{simplex, points(simplex, inner_weights(corner_count(simplex), shape_order))};
  double largest = 0;
  for (int i = 0; i < count(inner); ++i)
    largest = std::max(largest, norm(bulge.offsets[i] = inner[i] - bulge.offsets[i]));
  if (largest > rounding * norm(vertices[simplex[1]] - vertices[simplex[0]])) bulges[sorted(simplex)] = bulge;
}

Matrix Mesh::chords(int cell) const {
  const auto [a, b, c, d] = cells[cell].vertices;
  return {{vertices[b] - vertices[a], vertices[c] - vertices[a], vertices[d] - vertices[a]}};
}

double Mesh::diameter(int cell) const {
  const Simplex& own = cells[cell].vertices;
  double longest = 0;
  for (const auto& [a, b] : cell_edges) longest = std::max(longest, norm(vertices[own.at(a)] - vertices[own.at(b)]));
  return longest;
}

Mesh with_near_cells_together(Mesh mesh) {
  constexpr unsigned bits = 20;
  Bounds box;
  for (const Point vertex : mesh.vertices) box.add(vertex);
  std::vector<std::tuple<int, std::uint64_t, int>> keys;
  for (const Tetrahedron& cell : mesh.cells) {
    Point centre;
    for (const int vertex : cell.vertices) centre += (mesh.vertices[vertex] - box.low) / (4 * box.extent());
    std::uint64_t code = 0;
    for (unsigned bit = 0; bit < 3 * bits; ++bit)
      code |= (static_cast<std::uint64_t>(centre.*axes[bit % 3] * (1U << bits)) >> bit / 3 & 1U) << bit;
    keys.emplace_back(cell.region, code, count(keys));
  }
  std::ranges::sort(keys);
  const std::vector<Tetrahedron> cells = mesh.cells;
  for (int i = 0; i < count(cells); ++i) mesh.cells[i] = cells[std::get<2>(keys[i])];
  return mesh;
}

std::vector<Weights> inner_weights(int corners, int order) {
  std::vector<Weights> points;
  const double p = order;
  for (const auto& [a, b, c, d] : inner_lattice(corners, order)) points.push_back({a / p, b / p, c / p, d / p});
  return points;
}

std::vector<std::array<int, 4>> neighbours_of(const Mesh& mesh) {
  std::vector<std::array<int, 4>> across(mesh.cells.size(), {none, none, none, none});
  BySimplex<Facet> first(4 * mesh.cells.size());
  for (int cell = 0; cell < count(across); ++cell) {
    for (int k = 0; k < 4; ++k) {
      const auto [entry, is_new] = first.try_emplace(sorted(mesh.corners({cell, k})), Facet{cell, k});
      if (is_new) continue;
      int& back = across[entry->second.cell].at(entry->second.k);
      if (back != none) throw InputError("cells overlap at {}", place_of(mesh.vertices[entry->first[0]]));
      back = cell;
      across[cell].at(k) = entry->second.cell;
    }
  }
  return across;
}

std::vector<int> pieces_of(const std::vector<std::array<int, 4>>& neighbours) {
  std::vector<int> piece(neighbours.size(), none);
  for (int seed = 0, pieces = 0; seed < count(piece); ++seed) {
    if (piece[seed] != none) continue;
    piece[seed] = pieces++;
    for (std::vector open{seed}; !open.empty();) {
      const int cell = open.back();
      open.pop_back();
      for (const int other : neighbours[cell]) {
        if (other != none && piece[other] == none) piece[open.emplace_back(other)] = piece[seed];
      }
    }
  }
  return piece;
}

std::vector<int> require_entities(const std::vector<Entity>& entities, const std::string& typed,
                                  const std::string& kind) {
  std::vector<int> found;
  std::vector<std::string> names;
  for (int i = 0; i < count(entities); ++i) {
    if (entities[i].is_mirror()) continue;
    if (find_name(typed, entities[i].names) || typed == std::to_string(entities[i].number)) found.push_back(i);
    for (const std::string& name : entities[i].names) {
      if (!find_name(name, names)) names.push_back(name);
    }
  }
  if (found.empty()) {
    throw InputError("there is no {} '{}'; give a number of meshgen ‹list›{}", kind, excerpt(typed),
                     names.empty() ? "" : ", or one of " + join(names, ", "));
  }
  return found;
}

std::string place_of(Point point) {
  const auto shown = [&](double value) { return std::abs(value) < 1e-9 * norm(point) ? 0.0 : value; };
  return fmt::format("({:.5g}, {:.5g}, {:.5g})", shown(point.x), shown(point.y), shown(point.z));
}

}  // namespace notchkit::solid
