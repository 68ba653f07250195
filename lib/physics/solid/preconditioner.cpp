#include <notchkit/physics/solid/preconditioner.hpp>

#include <notchkit/base/parallel.hpp>

#include <utility>

namespace notchkit::solid {

// The runs of all edges share a few tables of weights, which differ by the way that a cell sees them; and so on.
Preconditioner::Preconditioner(const Space& space, const Constraints& constraints, const Factor& factor)
    : space_(&space), constraints_(&constraints), factor_(&factor), blocks_(space), links_(space.runs().size() - 1) {
  if (is_exact()) return;
  const Space& coarse = factor.space();
  const std::vector<Basis> bases = bases_at(coarse.order(), node_weights(space.order()));
  const std::vector<Steps>& steps = lattice(4, space.order());
  const std::vector<int>& runs = space.runs();
  std::map<std::vector<int>, std::size_t> tables;  // by the places of a run's nodes in the cell
  std::vector<int> run_of(space.node_count(), none);
  for (int r = 0; r < count(links_); ++r) run_of[runs[r]] = r;
  for (int cell = 0; cell < space.cell_count(); ++cell) {
    const std::span<const int> nodes = space.nodes(cell);
    for (int i = 0; i < count(nodes); ++i) {
      const int r = std::exchange(run_of[nodes[i]], none);
      if (r == none) continue;
      std::vector<int> own;
      for (int j = 0; j < coarse.cell_size(); ++j) {
        if (std::ranges::equal(lattice(4, coarse.order())[j], steps[i], [](int a, int b) { return a == 0 || b > 0; }))
          own.push_back(j);
      }
      std::vector<int> places(runs[r + 1] - runs[r]);
      for (int k = std::max(0, i - count(places)); k < std::min(count(nodes), i + count(places)); ++k) {
        if (nodes[k] >= runs[r] && nodes[k] < runs[r + 1]) places[nodes[k] - runs[r]] = k;
      }
      const auto [table, is_new] = tables.try_emplace(places, weights_.size());
      for (int k = 0; is_new && k < count(places) * count(own); ++k)
        weights_.push_back(bases[places[k / count(own)]].values[own[k % count(own)]]);
      links_[r] = {table->second, count(coarse_nodes_), count(own)};
      for (const int j : own) coarse_nodes_.push_back(coarse.nodes(cell)[j]);
    }
  }
}

void Preconditioner::operator()(const Vectors3& forces, Vectors3& moves) const {
  constexpr int links_per_task = 2048;
  if (is_exact()) {
    factor_->solve(moves = forces);
    return;
  }
  const std::vector<int>& runs = space_->runs();
  Vectors3 shares(coarse_nodes_.size());
  parallel_ranges(count(links_), links_per_task, [&](int from, int to) {
    for (int r = from; r < to; ++r) {
      const auto [weights, first, size] = links_[r];
      for (int k = 0; k < size; ++k) {
        Point sum;
        for (int i = 0; i < runs[r + 1] - runs[r]; ++i) sum += weights_[weights + (i * size + k)] * forces[runs[r] + i];
        shares[first + k] = sum;
      }
    }
  });
  Vectors3 coarse(factor_->space().node_count());
  for (std::size_t i = 0; i < shares.size(); ++i) coarse[coarse_nodes_[i]] += shares[i];
  factor_->solve(coarse);
  moves.resize(forces.size());
  parallel_ranges(count(links_), links_per_task, [&](int from, int to) {
    for (int r = from; r < to; ++r) {
      blocks_.solve(r, forces, moves);
      const double* weight = &weights_[links_[r].weights];
      for (int node = runs[r]; node < runs[r + 1]; ++node) {
        Point sum = moves[node];
        for (const int other : std::span(coarse_nodes_).subspan(links_[r].coarse, links_[r].size))
          sum += *weight++ * coarse[other];
        moves[node] = sum;
      }
    }
  });
  constraints_->project(moves);
}

}  // namespace notchkit::solid
