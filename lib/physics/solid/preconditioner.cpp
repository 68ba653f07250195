#include <notchkit/physics/solid/preconditioner.hpp>

#include <utility>

namespace notchkit::solid {
namespace {

std::vector<int> unknowns_of(const Space& space, const Constraints& constraints) {
  std::vector<int> unknowns;
  unknowns.reserve(std::size_t{3} * space.cell_count() * space.cell_size());
  for (int cell = 0; cell < space.cell_count(); ++cell) {
    for (const int node : space.nodes(cell)) {
      const bool is_fixed = constraints.hold(node) != nullptr && constraints.hold(node)->directions == 3;
      for (int c = 0; c < 3; ++c) unknowns.push_back(is_fixed ? none : 3 * node + c);
    }
  }
  return unknowns;
}

/// K ← P K P + k (I − P), with P onto what is free and a k of the size of K.
Matrix constrained(const Constraints& constraints, int a, int b, const Matrix& coupling) {
  Matrix result = coupling;
  if (const Constraints::Hold* hold = constraints.hold(a)) {
    for (int i = 0; i < 3; ++i) result.columns[i] = coupling * hold->free.columns[i];
  }
  if (const Constraints::Hold* hold = constraints.hold(b)) {
    for (int i = 0; i < 3; ++i) {
      result.columns[i] = hold->free * result.columns[i];
      if (a == b) result.columns[i] += coupling.columns[0].x * (unit_vectors[i] - hold->free.columns[i]);
    }
  }
  return result;
}

/// By Gauss and Jordan, in place. Returns false unless the matrix is positive definite.
bool invert(double* matrix, std::ptrdiff_t size) {
  for (std::ptrdiff_t k = 0; k < size; ++k) {
    double* pivot = matrix + k * size;
    const double scale = 1 / std::exchange(pivot[k], 1);
    if (!(scale > 0 && scale < infinity)) return false;
    for (std::ptrdiff_t j = 0; j < size; ++j) pivot[j] *= scale;
    for (double* row = matrix; row < matrix + size * size; row += size) {
      if (row == pivot) continue;
      const double factor = std::exchange(row[k], 0);
      for (std::ptrdiff_t j = 0; j < size; ++j) row[j] -= factor * pivot[j];
    }
  }
  return true;
}

/// Where the nodes of each vertex, edge and triangle of a cell start, then its inner ones, and the end.
std::vector<int> cell_runs(int order) {
  std::vector<int> runs{0};
  for (const auto& [corners, parts] : {std::pair(1, 4), std::pair(2, 6), std::pair(3, 4), std::pair(4, 1)}) {
    for (int i = 0; i < parts; ++i)
      runs.push_back(runs.back() + (corners == 1 ? 1 : count(inner_lattice(corners, order))));
  }
  return runs;
}

}  // namespace

Preconditioner::Preconditioner(const Space& space, const Conditions& conditions, const Constraints& constraints,
                               const Dissection& dissection, int order)
    : space_(&space),
      constraints_(&constraints),
      coarse_(order == space.order() ? space : Space(space.shared_mesh(), order)),
      coarse_constraints_(coarse_, conditions, constraints),
      cholesky_(dissection, unknowns_of(coarse_, coarse_constraints_), 3 * coarse_.cell_size(),
                3 * coarse_.node_count()) {
  if (is_exact()) return;
  const std::vector<Basis> bases = bases_at(order, node_weights(space.order()));
  std::vector<bool> done(space.node_count());
  for (int cell = 0; cell < space.cell_count(); ++cell) {
    for (int i = 0; i < space.cell_size(); ++i) {
      const int node = space.nodes(cell)[i];
      for (int j = 0; j < coarse_.cell_size() && !done[node]; ++j) {
        if (std::abs(bases[i].values[j]) > 1e-12) links_.push_back({node, coarse_.nodes(cell)[j], bases[i].values[j]});
      }
      done[node] = true;
    }
  }
}

FrontalCholesky::Cost Preconditioner::cost() const {
  const auto [operations, bytes] = cholesky_.cost();
  return {operations, bytes + square(3.0 * coarse_.cell_size()) / 2 * sizeof(double) * coarse_.cell_count()};
}

bool Preconditioner::factorise(const Stiffness& stiffness) {
  const std::size_t size = std::size_t{3} * coarse_.cell_size();
  const std::size_t entries = size * (size + 1) / 2;
  Buffer<double> matrices;  // lower triangles, by columns
  matrices.reserve(entries * coarse_.cell_count());
  stiffness.visit_couplings(
      coarse_.order(), {0, coarse_.cell_size()}, [&](int cell, std::span<const Matrix> couplings) {
        const std::span<const int> nodes = coarse_.nodes(cell);
        auto coupling = couplings.begin();
        for (std::size_t a = 0; a < nodes.size(); ++a) {
          for (std::size_t b = 0; b <= a; ++b) {
            const Matrix block = constrained(coarse_constraints_, nodes[a], nodes[b], *coupling++);
            for (int k = 0; k < 9; ++k) {
              const std::size_t row = 3 * a + k / 3;
              const std::size_t column = 3 * b + k % 3;
              if (row >= column)
                matrices.data()[cell * entries + column * (2 * size - column - 1) / 2 + row] =
                    block.columns[k / 3].*axes[k % 3];
            }
          }
        }
      });
  return cholesky_.factorise(matrices.data()) && (is_exact() || invert_blocks(stiffness));
}

bool Preconditioner::invert_blocks(const Stiffness& stiffness) {
  const std::vector<int>& runs = space_->runs();
  std::vector<std::size_t> starts{0};
  std::vector<int> run_of(space_->node_count());
  for (int r = 0; r + 1 < count(runs); ++r) {
    std::fill(run_of.begin() + runs[r], run_of.begin() + runs[r + 1], r);
    starts.push_back(starts.back() + std::size_t{9} * (runs[r + 1] - runs[r]) * (runs[r + 1] - runs[r]));
  }
  std::vector<double> sums(starts.back());
  const std::vector<int> own_runs = cell_runs(space_->order());
  stiffness.visit_couplings(space_->order(), own_runs, [&](int cell, std::span<const Matrix> couplings) {
    const std::span<const int> nodes = space_->nodes(cell);
    auto coupling = couplings.begin();
    for (int a = 0; a < count(nodes); ++a) {
      const int r = run_of[nodes[a]];
      const int rows = 3 * (runs[r + 1] - runs[r]);
      for (int b = *(std::ranges::upper_bound(own_runs, a) - 1); b <= a; ++b) {
        const Matrix block = constrained(*constraints_, nodes[a], nodes[b], *coupling++);
        for (int k = 0; k < 9; ++k) {
          const int i = 3 * (nodes[a] - runs[r]) + k / 3;
          const int j = 3 * (nodes[b] - runs[r]) + k % 3;
          sums[starts[r] + (i * rows + j)] += block.columns[k / 3].*axes[k % 3];
          if (a != b) sums[starts[r] + (j * rows + i)] += block.columns[k / 3].*axes[k % 3];
        }
      }
    }
  });
  blocks_.resize(sums.size());
  for (int r = 0; r + 1 < count(runs); ++r) {
    const int rows = 3 * (runs[r + 1] - runs[r]);
    if (!invert(&sums[starts[r]], rows)) return false;
    for (int k = 0; k < rows * rows; ++k)
      blocks_[starts[r] + k] =
          static_cast<float>(sums[starts[r] + (std::max(k / rows, k % rows) * rows + std::min(k / rows, k % rows))]);
  }
  return true;
}

Vectors3 Preconditioner::solve_coarse(const Vectors3& residual) const {
  std::vector<double> x;
  x.reserve(3 * residual.size());
  for (const Point force : residual) x.insert(x.end(), {force.x, force.y, force.z});
  cholesky_.solve(x);
  Vectors3 result(residual.size());
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = {x[3 * i], x[3 * i + 1], x[3 * i + 2]};
  coarse_constraints_.project(result);
  return result;
}

Vectors3 Preconditioner::operator()(const Vectors3& residual) const {
  if (is_exact()) return solve_coarse(residual);
  Vectors3 coarse(coarse_.node_count());
  for (const Link& link : links_) coarse[link.coarse] += link.weight * residual[link.fine];
  coarse_constraints_.project(coarse);
  coarse = solve_coarse(coarse);
  Vectors3 result(residual.size());
  const std::vector<int>& runs = space_->runs();
  const float* entry = blocks_.data();
  for (int r = 0; r + 1 < count(runs); ++r) {
    for (int a = runs[r]; a < runs[r + 1]; ++a) {
      for (const auto axis : axes) {
        Point sum;
        for (int b = runs[r]; b < runs[r + 1]; ++b, entry += 3)
          sum += {entry[0] * residual[b].x, entry[1] * residual[b].y, entry[2] * residual[b].z};
        result[a].*axis = sum.x + sum.y + sum.z;
      }
    }
  }
  for (const Link& link : links_) result[link.fine] += link.weight * coarse[link.coarse];
  constraints_->project(result);
  return result;
}

}  // namespace notchkit::solid
