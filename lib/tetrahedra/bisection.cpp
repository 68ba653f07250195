#include <notchkit/tetrahedra/bisection.hpp>

#include <numeric>

namespace notchkit::solid {
namespace {

class Bisector {
 public:
  Bisector(const Mesh& mesh, std::vector<int> times)
      : mesh_(mesh), times_(std::move(times)), at_(mesh.vertices.size()) {
    for (int cell = 0; cell < count(mesh.cells); ++cell) {
      descents_.push_back({cell});
      for (const int vertex : mesh.cells[cell].vertices) at_[vertex].push_back(cell);
    }
  }

  /// Children follow each other, so that neighbours stay close in memory.
  Refinement run() && {
    for (int cell = 0; cell < count(times_); ++cell) {
      while (times_[cell] > 0) split(longest(cell));
    }
    std::vector<int> order(times_.size());
    std::ranges::iota(order, 0);
    std::ranges::stable_sort(order, {}, [&](int cell) { return descents_[cell].parent; });
    Refinement result{mesh_, descents_};
    for (int i = 0; i < count(order); ++i) {
      result.mesh.cells[i] = mesh_.cells[order[i]];
      result.descents[i] = descents_[order[i]];
    }
    return result;
  }

 private:
  using Ends = std::pair<int, int>;

  [[nodiscard]] Ends longest(int cell) const {
    std::pair<double, Ends> best{};
    for (const auto& [i, j] : cell_edges) {
      const Ends ends = std::minmax(mesh_.cells[cell].vertices[i], mesh_.cells[cell].vertices[j]);
      best = std::max(best, {norm(mesh_.vertices[ends.first] - mesh_.vertices[ends.second]), ends});
    }
    return best.second;
  }

  [[nodiscard]] std::vector<int> round(Ends edge) const {
    std::vector<int> cells = at_[edge.first];
    std::erase_if(cells, [&](int cell) { return std::ranges::count(mesh_.cells[cell].vertices, edge.second) == 0; });
    return cells;
  }

  int add_middle(Ends edge) {
    Anchor anchor{mesh_.root({edge.first, edge.second, none, none}), {}};
    for (const Anchor& end : {mesh_.anchors[edge.first], mesh_.anchors[edge.second]}) {
      for (int k = 0; k < corner_count(end.vertices); ++k)
        anchor.weights.at(std::ranges::find(anchor.vertices, end.vertices[k]) - anchor.vertices.begin()) +=
            end.weights[k] / 2;
    }
    const int middle = mesh_.add_vertex(0.5 * (mesh_.vertices[edge.first] + mesh_.vertices[edge.second]));
    mesh_.anchors.back() = anchor;
    at_.emplace_back();
    return middle;
  }

  /// Rivara's rule: an edge is split once it is the longest of all its cells, which keeps their angles.
  void split(Ends edge) {
    for (bool is_ready = false; !is_ready;) {
      const std::vector<int> cells = round(edge);
      const auto other = std::ranges::find_if(cells, [&](int cell) { return longest(cell) != edge; });
      is_ready = other == cells.end();
      if (!is_ready) split(longest(*other));
    }
    const int middle = add_middle(edge);
    for (const int cell : round(edge)) {
      const Simplex old = mesh_.cells[cell].vertices;
      const auto a = std::ranges::find(old, edge.first) - old.begin();
      const auto b = std::ranges::find(old, edge.second) - old.begin();
      const int twin = count(times_);
      mesh_.halve(cell, static_cast<int>(a), static_cast<int>(b), middle);
      descents_.push_back(descents_[cell]);
      times_.push_back(--times_[cell]);
      const Weights between = weights_of(0.5 * (xi_of(descents_[cell].corners[a]) + xi_of(descents_[cell].corners[b])));
      descents_[cell].corners[b] = descents_[twin].corners[a] = between;
      std::erase(at_[edge.second], cell);
      at_[middle].push_back(cell);
      for (const int vertex : mesh_.cells[twin].vertices) at_[vertex].push_back(twin);
    }
  }

  Mesh mesh_;
  std::vector<int> times_;
  std::vector<Descent> descents_;
  std::vector<std::vector<int>> at_;  // by vertex: its cells
};

}  // namespace

Refinement bisect(const Mesh& mesh, std::vector<int> times) { return Bisector(mesh, std::move(times)).run(); }

}  // namespace notchkit::solid
