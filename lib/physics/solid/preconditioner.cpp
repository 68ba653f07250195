#include <notchkit/physics/solid/preconditioner.hpp>

#include <notchkit/base/eigen.hpp>
#include <notchkit/base/parallel.hpp>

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

/// K ← P K P + k (I − P) at each held node, with a k of the size of K.
void constrain(const Constraints& constraints, std::span<const int> nodes, std::vector<double>& matrix) {
  const std::size_t size = 3 * nodes.size();
  for (std::size_t a = 0; a < size; a += 3) {
    const Constraints::Hold* hold = constraints.hold(nodes[a / 3]);
    if (hold == nullptr) continue;
    const double scale = matrix[a * (size + 1)];
    const auto project = [&](std::size_t first, std::size_t step) {
      const Point kept = hold->free * Point{matrix[first], matrix[first + step], matrix[first + 2 * step]};
      for (int c = 0; c < 3; ++c) matrix[first + c * step] = kept.*axes[c];
    };
    for (std::size_t i = 0; i < size; ++i) project(a * size + i, size);
    for (std::size_t i = 0; i < size; ++i) project(i * size + a, 1);
    for (int i = 0; i < 9; ++i)
      matrix[(a + i / 3) * size + a + i % 3] += scale * (unit_vectors[i / 3] - hold->free.columns[i / 3]).*axes[i % 3];
  }
}

}  // namespace

Preconditioner::Preconditioner(const Space& space, const Conditions& conditions, const Constraints& constraints,
                               const Dissection& dissection, int order)
    : space_(&space),
      constraints_(&constraints),
      coarse_(order == space.order() ? space : Space(space.shared_mesh(), order)),
      coarse_constraints_(coarse_, conditions, constraints),
      cholesky_(dissection, unknowns_of(coarse_, coarse_constraints_), 3 * coarse_.cell_size(), 3 * coarse_.node_count()) {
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

bool Preconditioner::factorise(const Stiffness& stiffness) {
  const std::vector<Basis> bases = stiffness.bases(coarse_.order());
  const std::ptrdiff_t size = std::ptrdiff_t{3} * coarse_.cell_size();
  const auto packed_matrix = [&](int cell) {
    thread_local std::vector<double> matrix;
    stiffness.cell_matrix(cell, bases, matrix);
    constrain(coarse_constraints_, coarse_.nodes(cell), matrix);
    auto end = matrix.begin() + size;
    for (std::ptrdiff_t j = 1; j < size; ++j) end = std::copy_n(matrix.begin() + j * (size + 1), size - j, end);
    return static_cast<const double*>(matrix.data());
  };
  return cholesky_.factorise(packed_matrix) && (is_exact() || invert_blocks(stiffness));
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
  const std::vector<Basis> bases = stiffness.bases(space_->order());
  const std::size_t size = std::size_t{3} * space_->cell_size();
  std::vector<std::vector<double>> matrices(thread_count() == 1 ? 1 : 16 * thread_count());
  for (int cell = 0; cell < space_->cell_count(); ++cell) {
    if (cell % count(matrices) == 0) {
      parallel_for(std::min(count(matrices), space_->cell_count() - cell), [&](int i) {
        stiffness.cell_matrix(cell + i, bases, matrices[i]);
        constrain(*constraints_, space_->nodes(cell + i), matrices[i]);
      });
    }
    const std::span<const int> nodes = space_->nodes(cell);
    for (std::size_t k = 0; k < nodes.size() * nodes.size(); ++k) {
      const std::size_t a = k / nodes.size();
      const std::size_t b = k % nodes.size();
      const int r = run_of[nodes[a]];
      if (run_of[nodes[b]] != r) continue;
      const std::size_t rows = std::size_t{3} * (runs[r + 1] - runs[r]);
      double* target = &sums[starts[r] + 3 * ((nodes[a] - runs[r]) * rows + nodes[b] - runs[r])];
      for (int i = 0; i < 9; ++i) target[i / 3 * rows + i % 3] += matrices[cell % count(matrices)][(3 * a + i / 3) * size + 3 * b + i % 3];
    }
  }
  blocks_.resize(sums.size());
  for (int r = 0; r + 1 < count(runs); ++r) {
    const Eigen::Index rows = Eigen::Index{3} * (runs[r + 1] - runs[r]);
    const Eigen::LLT<Eigen::MatrixXd> factor(Eigen::Map<Eigen::MatrixXd>(&sums[starts[r]], rows, rows));
    if (factor.info() != Eigen::Success) return false;
    const Eigen::MatrixXd inverse = factor.solve(Eigen::MatrixXd::Identity(rows, rows));
    Eigen::Map<Eigen::MatrixXf>(&blocks_[starts[r]], rows, rows) = ((inverse + inverse.transpose()) / 2).cast<float>();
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
