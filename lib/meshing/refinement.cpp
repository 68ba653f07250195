#include <notchkit/meshing/refinement.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/exact_map.hpp>

#include <numeric>
#include <queue>
#include <tuple>

namespace notchkit {
namespace {

class Bisector {
 public:
  Bisector(Mesh mesh, std::vector<int> parents) : mesh_(std::move(mesh)), parents_(std::move(parents)) {}
  explicit Bisector(const Mesh& mesh) : Bisector(mesh, std::vector<int>(mesh.cell_count())) {
    std::ranges::iota(parents_, 0);
  }

  void follow(const Marking& marking) {
    marking_ = &marking;
    errors_ = marking.errors;
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) queue_.emplace(errors_[cell], cell);
    const double smallest = 1e-12 * std::max(norm(mesh_.bounds().low), norm(mesh_.bounds().high));
    while (mesh_.cell_count() < marking.cell_target && !queue_.empty() && queue_.top().first > marking.error_target) {
      const auto [error, cell] = queue_.top();
      queue_.pop();
      if (error == errors_[cell] && mesh_.diameter(cell) > smallest) bisect(cell);
    }
    marking_ = nullptr;
  }

  void split_at(const Mesh& original, Side side, double fraction) {
    constexpr double least_fraction = 0.25;  // halving the side brings any fraction above this in the end
    if (mesh_.triangles[side.cell()] != original.triangles[side.cell()]) return;
    if (std::min(fraction, 1 - fraction) < least_fraction) {
      bisect(side.cell());
    } else {
      split_edge(side, fraction);
    }
  }

  /// Two bisections of an equilateral triangle leave a pair of 120° triangles, and flipping their edge makes both
  /// equilateral again. A flip only widens the least angle; it saves a tenth of the error at the same size.
  void flip_obtuse_pairs(int first_new_vertex) {
    for (Side side{0}; side.index < count(mesh_.opposite); ++side.index) {
      const Side other = mesh_.across(side);
      if (other.index < side.index || mesh_.curve(side) != none || mesh_.is_curved(side.cell()) ||
          mesh_.is_curved(other.cell()))
        continue;
      const bool is_new = std::max(mesh_.start(side.preceding()), mesh_.start(other.preceding())) >= first_new_vertex;
      const bool one_surface = mesh_.triangles[side.cell()].surface == mesh_.triangles[other.cell()].surface;
      if (is_new && one_surface && facing_cotangent(side) + facing_cotangent(other) < -0.05) flip(side, other);
    }
  }

  Refinement untangled() && {
    for (int round = 0; split_folded_cells(round); ++round) {
    }
    return {std::move(mesh_), std::move(parents_)};
  }

  Refinement finish() && { return in_canonical_order(std::move(*this).untangled()); }

 private:
  /// Ties are broken by vertex numbers, so that the two triangles at an edge agree.
  [[nodiscard]] Side longest_side(int cell) const {
    const auto rank = [&](Side side) {
      const Vec2 chord = mesh_.vertices[mesh_.end(side)] - mesh_.vertices[mesh_.start(side)];
      return std::tuple(dot(chord, chord), std::min(mesh_.start(side), mesh_.end(side)),
                        std::max(mesh_.start(side), mesh_.end(side)));
    };
    return std::ranges::max({Side::of(cell, 0), Side::of(cell, 1), Side::of(cell, 2)}, {}, rank);
  }

  /// Rivara's rule: follow longest sides to an edge that is the longest of both its triangles, split it, and repeat.
  void bisect(int cell) {
    for (bool done = false; !done;) {
      Side side = longest_side(cell);
      for (Side other = mesh_.across(side); other.exists() && longest_side(other.cell()) != other;
           other = mesh_.across(side)) {
        side = longest_side(other.cell());
      }
      done = side.cell() == cell;
      split_edge(side);
    }
  }

  [[nodiscard]] double facing_cotangent(Side side) const {
    const Vec2 apex = mesh_.vertices[mesh_.start(side.preceding())];
    const Vec2 a = mesh_.vertices[mesh_.start(side)] - apex;
    const Vec2 b = mesh_.vertices[mesh_.end(side)] - apex;
    return dot(a, b) / cross(a, b);
  }

  /// (a, b, c) and (b, a, d) become (a, d, c) and (b, c, d).
  void flip(Side side, Side other) {
    const Side beyond_bc = mesh_.across(side.following());
    const Side beyond_ad = mesh_.across(other.following());
    Triangle& first = mesh_.triangles[side.cell()];
    Triangle& second = mesh_.triangles[other.cell()];
    first.vertices[next(side.k())] = second.vertices[previous(other.k())];
    second.vertices[next(other.k())] = first.vertices[previous(side.k())];
    first.curves[side.k()] = std::exchange(second.curves[next(other.k())], none);
    second.curves[other.k()] = std::exchange(first.curves[next(side.k())], none);
    link(side, beyond_ad);
    link(other, beyond_bc);
    link(side.following(), other.following());
  }

  void link(Side a, Side b) {
    mesh_.opposite[a.index] = b;
    if (b.exists()) mesh_.opposite[b.index] = a;
  }

  void split_edge(Side side, double fraction = 0.5) {
    const Side other = mesh_.across(side);
    mesh_.vertices.push_back(mesh_.edge(side).at(fraction));
    const Side second_half = split_cell(side);
    if (!other.exists()) return;
    link(side, split_cell(other));
    link(other, second_half);
  }

  /// (a, b, c) becomes (a, m, c), and (m, b, c) is added, with m the last vertex. Returns the side from m to b.
  Side split_cell(Side side) {
    const int cell = side.cell();
    const int k = side.k();
    const Side added = Side::of(mesh_.cell_count(), k);
    Triangle second = mesh_.triangles[cell];
    mesh_.triangles[cell].vertices[next(k)] = second.vertices[k] = count(mesh_.vertices) - 1;
    mesh_.triangles[cell].curves[next(k)] = second.curves[previous(k)] = none;
    mesh_.triangles.push_back(second);
    mesh_.opposite.resize(mesh_.opposite.size() + 3);
    link(added.following(), mesh_.across(side.following()));
    link(added.preceding(), side.following());
    parents_.push_back(parents_[cell]);
    if (marking_ != nullptr) {
      errors_.push_back(errors_[cell]);
      predict_error(cell);
      predict_error(added.cell());
    }
    return added;
  }

  void predict_error(int half) {
    double decay = marking_->decay;
    for (const int vertex : mesh_.triangles[half].vertices) {
      const auto singular = marking_->singular_decay.find(vertex);
      if (singular != marking_->singular_decay.end()) decay = std::max(decay, singular->second);
    }
    queue_.emplace(errors_[half] *= decay, half);
  }

  /// A straight cut next to a strongly curved side can fold a triangle. Halving that side flattens it.
  bool split_folded_cells(int round) {
    bool changed = false;
    for (int cell = 0, cells = mesh_.cell_count(); cell < cells; ++cell) {
      if (!mesh_.is_curved(cell)) continue;
      const double stretch = ExactMap(mesh_, cell).least_stretch();
      const bool inverted = mesh_.chord_jacobian(cell).determinant() <= 0;
      if (!inverted && stretch > (round < 4 ? 0.2 : 0)) continue;
      if (inverted || round == 8) {
        throw ComputeError(
            "a curved element near ({:g}, {:g}) folds over when it is split; start from a finer mesh there",
            mesh_.centroid(cell).x, mesh_.centroid(cell).y);
      }
      split_edge(std::ranges::max({Side::of(cell, 0), Side::of(cell, 1), Side::of(cell, 2)}, {},
                                  [&](Side side) { return norm(mesh_.edge(side).bulge(0.5)); }));
      changed = true;
    }
    return changed;
  }

  Mesh mesh_;
  std::vector<int> parents_;
  const Marking* marking_ = nullptr;
  std::vector<double> errors_;
  std::priority_queue<std::pair<double, int>> queue_;
};

void check_size(double cells) {
  if (cells > limits::elements) throw InputError("{:.0f} elements would pass the limit of {}", cells, limits::elements);
}

}  // namespace

Refinement in_canonical_order(Refinement refinement) {
  std::vector<int> parents = canonicalise(refinement.mesh);
  for (int& cell : parents) cell = refinement.parents[cell];
  return {std::move(refinement.mesh), std::move(parents)};
}

Refinement refine(const Mesh& mesh, const Marking& marking) {
  return in_canonical_order(refine_keeping_numbers(mesh, marking));
}

Refinement refine_keeping_numbers(const Mesh& mesh, const Marking& marking) {
  check_size(marking.cell_target);
  Bisector bisector(mesh);
  bisector.follow(marking);
  bisector.flip_obtuse_pairs(count(mesh.vertices));
  return std::move(bisector).untangled();
}

Refinement refine_uniformly(const Mesh& mesh) {
  check_size(4.0 * mesh.cell_count());
  Mesh fine = mesh;
  fine.triangles.clear();
  std::vector<int> parents;
  std::vector<int> middles(mesh.opposite.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    std::array<int, 3> m{};
    for (int k = 0; k < 3; ++k) {
      const Side side = Side::of(cell, k);
      const bool known = mesh.across(side).exists() && mesh.across(side).cell() < cell;
      m[k] = middles[side.index] = known ? middles[mesh.across(side).index] : count(fine.vertices);
      if (!known) fine.vertices.push_back(mesh.edge(side).at(0.5));
    }
    const auto& [v, curves, surface] = mesh.triangles[cell];
    for (int k = 0; k < 3; ++k) {
      fine.triangles.push_back({{v[k], m[k], m[previous(k)]}, {curves[k], none, curves[previous(k)]}, surface});
    }
    fine.triangles.push_back({m, {none, none, none}, surface});
    parents.insert(parents.end(), 4, cell);
  }
  connect(fine);
  return Bisector(std::move(fine), std::move(parents)).finish();
}

Refinement split_sides(const Mesh& mesh, const std::vector<std::pair<Side, double>>& fractions) {
  Bisector bisector(mesh);
  for (const auto& [side, fraction] : fractions) bisector.split_at(mesh, side, fraction);
  return std::move(bisector).finish();
}

Refinement untangle(const Mesh& mesh) { return Bisector(mesh).finish(); }

}  // namespace notchkit
