#include <notchkit/fem/system.hpp>

#include <notchkit/base/parallel.hpp>
#include <notchkit/fem/assembler.hpp>
#include <notchkit/linalg/condensation.hpp>

#include <atomic>
#include <stdexcept>

namespace notchkit {
namespace {

Dissection dissect_cells(const Space& space, int per_node) {
  const Mesh& mesh = space.mesh();
  std::vector<Vec2> centres(mesh.cell_count());
  std::vector<std::array<int, 3>> neighbours(mesh.cell_count());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    centres[cell] = mesh.centroid(cell);
    for (int k = 0; k < 3; ++k) {
      const Side other = mesh.across(Side::of(cell, k));
      neighbours[cell][k] = other.exists() ? other.cell() : none;
    }
  }
  return dissect(centres, neighbours, best_leaf_size(space.order(), per_node));
}

/// K ← W K W for the cells of a block, whose matrices have their `inner` rows first.
void apply_weights(const CellBlock& block, std::span<const double> weights, int size, int inner,
                   LaneColumns& matrices) {
  for (int lane = 0; lane < CellBlock::lanes; ++lane) {
    for (int row = inner; row < size; ++row) {
      const double weight = weights[std::size_t{1} * block.cell(lane) * size + row - inner];
      if (weight == 1) continue;
      for (int j = 0; j <= row; ++j) matrices(lane, packed_size(row) + j) *= weight;
      for (int i = row; i < size; ++i) matrices(lane, packed_size(i) + row) *= weight;
    }
  }
}

}  // namespace

Values Constraints::admit(const Values& field) const {
  std::vector<double> values(unknown_count);
  for (int entry = 0; entry < count(field); ++entry) {
    if (unknowns[entry] != none && weight(entry) == 1) values[unknowns[entry]] = field[entry] - lift[entry];
  }
  Values result = lift;
  for (int entry = 0; entry < count(field); ++entry) {
    if (unknowns[entry] != none) result[entry] += weight(entry) * values[unknowns[entry]];
  }
  for (const int entry : pins) result[entry] = field[entry];
  return result;
}

System::System(const Space& space, Constraints constraints, const Terms& terms)
    : space_(&space),
      constraints_(std::move(constraints)),
      per_node_(terms.unknowns),
      assembler_(std::make_unique<Assembler>(space, terms)) {
  const Mesh& mesh = space.mesh();
  const int size = per_node_ * space.element().size();
  cell_unknowns_.reserve(std::size_t{1} * mesh.cell_count() * size);
  diameters_.reserve(mesh.cell_count());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int node : space.nodes(cell)) {
      for (int entry = node; entry < per_node_ * space.node_count(); entry += space.node_count()) {
        cell_unknowns_.push_back(constraints_.unknowns[entry]);
        if (!constraints_.weights.empty()) cell_weights_.push_back(constraints_.weights[entry]);
      }
    }
    diameters_.push_back(mesh.diameter(cell));
  }
  check_inner_unknowns();
  const int outer = per_node_ * space.element().outer_size();
  condensation_ = std::make_unique<Condensation>(assembler_->blocks(), cell_unknowns_, size, outer);
  cholesky_ = std::make_unique<FrontalCholesky>(dissect_cells(space, per_node_), condensation_->outer_unknowns(), outer,
                                                constraints_.unknown_count);
}

System::~System() = default;

void System::check_inner_unknowns() const {
  const int size = per_node_ * space_->element().size();
  std::vector<bool> taken(constraints_.unknown_count);
  for (auto cell = cell_unknowns_.begin(); cell != cell_unknowns_.end(); cell += size) {
    for (int i = per_node_ * space_->element().outer_size(); i < size; ++i) {
      if (cell[i] == none || taken[cell[i]]) throw std::logic_error("each inner node needs an unknown of its own");
      taken[cell[i]] = true;
    }
  }
}

void System::add_loads(double scale, std::vector<double>& residual) const {
  for (const auto& [entry, load] : constraints_.loads) {
    if (constraints_.unknowns[entry] != none)
      residual[constraints_.unknowns[entry]] += scale * load * constraints_.weight(entry);
  }
}

std::vector<double> System::loads() const {
  std::vector<double> result(constraints_.unknown_count);
  add_loads(1, result);
  return result;
}

std::vector<double> System::gather_residual(double load_scale) const {
  std::vector<double> residual(constraints_.unknown_count);
  const double* entries = assembler_->cell_vectors();
  for (std::size_t i = 0; i < cell_unknowns_.size(); ++i) {
    if (cell_unknowns_[i] != none)
      residual[cell_unknowns_[i]] += cell_weights_.empty() ? entries[i] : cell_weights_[i] * entries[i];
  }
  add_loads(load_scale, residual);
  return residual;
}

std::vector<double> System::residual(const Fields& fields, const Integrand& integrand, double load_scale) {
  assembler_->assemble(fields, integrand);
  return gather_residual(load_scale);
}

std::optional<std::vector<double>> System::linearise(const Fields& fields, const Integrand& integrand,
                                                     double load_scale) {
  const int size = per_node_ * space_->element().size();
  const int inner = size - per_node_ * space_->element().outer_size();
  std::atomic<bool> definite = true;
  has_factor_ = false;
  assembler_->assemble(fields, integrand, [&](int block, LaneColumns& matrices) {
    if (!cell_weights_.empty()) apply_weights(assembler_->block(block), cell_weights_, size, inner, matrices);
    if (!condensation_->eliminate(block, matrices)) definite = false;
  });
  has_factor_ = definite && cholesky_->factorise(condensation_->outer_matrices());
  return has_factor_ ? std::optional(gather_residual(load_scale)) : std::nullopt;
}

std::vector<double> System::direction(std::vector<double> residual) const {
  if (!has_factor_) throw std::logic_error("System::direction needs a successful linearise first");
  for (double& entry : residual) entry = -entry;
  condensation_->forward(residual);
  cholesky_->solve(residual);
  condensation_->backward(residual);
  return residual;
}

Values System::advanced(const Values& field, double t, const std::vector<double>& direction) const {
  Values result = field;
  parallel_ranges(count(field), 1 << 16, [&](int first, int last) {
    for (int entry = first; entry < last; ++entry) {
      const int unknown = constraints_.unknowns[entry];
      if (unknown != none) result[entry] += t * constraints_.weight(entry) * direction[unknown];
    }
  });
  return result;
}

double System::relative_size(const std::vector<double>& direction, const Values& field, double floor) const {
  constexpr int grain = 8192;
  constexpr double value_share = 1e-4;  // keeps the rounding of a large value in a tiny cell from counting as a change
  const std::size_t size = std::size_t{1} * per_node_ * space_->element().size();
  std::vector<double> largest(diameters_.size() / grain + 1);
  parallel_ranges(count(diameters_), grain, [&](int first, int last) {
    double ratio = 0;
    for (int cell = first; cell < last; ++cell) {
      const std::span<const int> nodes = space_->nodes(cell);
      const auto step = [&](std::size_t i) {
        const int unknown = cell_unknowns_[cell * size + i];
        if (unknown == none) return 0.0;
        return cell_weights_.empty() ? direction[unknown] : cell_weights_[cell * size + i] * direction[unknown];
      };
      double change = 0;
      double spread = 0;
      double base = 0;
      for (int c = 0; c < per_node_; ++c) {
        const double at_first = step(c);
        for (std::size_t i = c + per_node_; i < size; i += per_node_)
          change = std::max(change, std::abs(step(i) - at_first));
        const std::span<const double> u = space_->component(field, c);
        spread = std::max({spread, std::abs(u[nodes[1]] - u[nodes[0]]), std::abs(u[nodes[2]] - u[nodes[0]])});
        base = std::max(base, std::abs(u[nodes[0]]));
      }
      ratio = std::max(ratio, change / (spread + floor * diameters_[cell] + value_share * base));
    }
    largest[first / grain] = ratio;
  });
  return std::ranges::max(largest);
}

}  // namespace notchkit
