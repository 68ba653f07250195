#include <notchkit/fem/system.hpp>

#include <notchkit/base/parallel.hpp>
#include <notchkit/fem/assembler.hpp>
#include <notchkit/linalg/condensation.hpp>

#include <atomic>

namespace notchkit {
namespace {

Dissection dissect_cells(const Space& space) {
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
  constexpr std::array<int, highest_order> leaf_cells{36, 12, 10, 8, 6, 6, 4, 4, 4};  // fronts of about 50 rows
  return dissect(centres, neighbours, leaf_cells.at(space.order() - 1));
}

}  // namespace

Values Constraints::admit(const Values& field) const {
  std::vector<double> values(unknown_count);
  for (int node = 0; node < count(field); ++node) {
    if (unknowns[node] != none) values[unknowns[node]] = field[node] - lift[node];
  }
  Values result = lift;
  for (int node = 0; node < count(field); ++node) {
    if (unknowns[node] != none) result[node] += values[unknowns[node]];
  }
  return result;
}

System::System(const Space& space, Constraints constraints)
    : space_(&space), constraints_(std::move(constraints)), assembler_(std::make_unique<Assembler>(space)) {
  const Mesh& mesh = space.mesh();
  cell_unknowns_.reserve(std::size_t{1} * mesh.cell_count() * space.element().size());
  diameters_.reserve(mesh.cell_count());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int node : space.nodes(cell)) cell_unknowns_.push_back(constraints_.unknowns[node]);
    diameters_.push_back(mesh.diameter(cell));
  }
  const int outer = space.element().outer_size();
  condensation_ = std::make_unique<Condensation>(assembler_->blocks(), cell_unknowns_, space.element().size(), outer);
  cholesky_ = std::make_unique<FrontalCholesky>(dissect_cells(space), condensation_->outer_unknowns(), outer,
                                                constraints_.unknown_count);
}

System::~System() = default;

std::vector<double> System::gather_residual(double load_scale) const {
  std::vector<double> residual(constraints_.unknown_count);
  const double* entry = assembler_->cell_vectors();
  for (const int unknown : cell_unknowns_) {
    if (unknown != none) residual[unknown] += *entry;
    ++entry;
  }
  for (const auto& [node, load] : constraints_.loads) {
    if (constraints_.unknowns[node] != none) residual[constraints_.unknowns[node]] += load_scale * load;
  }
  return residual;
}

std::vector<double> System::residual(const Fields& fields, const Integrand& integrand, double load_scale) {
  assembler_->assemble(fields, integrand);
  return gather_residual(load_scale);
}

std::optional<std::vector<double>> System::linearise(const Fields& fields, const Integrand& integrand,
                                                     double load_scale) {
  std::atomic<bool> definite = true;
  assembler_->assemble(fields, integrand, [&](int block, LaneColumns& matrices) {
    if (!condensation_->eliminate(block, matrices)) definite = false;
  });
  if (!definite || !cholesky_->factorise(condensation_->outer_matrices())) return std::nullopt;
  return gather_residual(load_scale);
}

std::vector<double> System::direction(std::vector<double> residual) const {
  for (double& entry : residual) entry = -entry;
  condensation_->forward(residual);
  cholesky_->solve(residual);
  condensation_->backward(residual);
  return residual;
}

Values System::advanced(const Values& field, double t, const std::vector<double>& direction) const {
  Values result = field;
  parallel_ranges(count(field), 1 << 16, [&](int first, int last) {
    for (int node = first; node < last; ++node) {
      if (constraints_.unknowns[node] != none) result[node] += t * direction[constraints_.unknowns[node]];
    }
  });
  return result;
}

double System::relative_size(const std::vector<double>& direction, const Values& field, double floor) const {
  constexpr int grain = 8192;
  const std::size_t n = space_->element().size();
  std::vector<double> largest(diameters_.size() / grain + 1);
  parallel_ranges(count(diameters_), grain, [&](int first, int last) {
    double size = 0;
    for (int cell = first; cell < last; ++cell) {
      const std::span<const int> nodes = space_->nodes(cell);
      const int* unknowns = &cell_unknowns_[cell * n];
      const auto step = [&](std::size_t i) { return unknowns[i] == none ? 0 : direction[unknowns[i]]; };
      double change = 0;
      for (std::size_t i = 1; i < n; ++i) change = std::max(change, std::abs(step(i) - step(0)));
      const double base = field[nodes[0]];
      const double spread = std::max(std::abs(field[nodes[1]] - base), std::abs(field[nodes[2]] - base));
      // The last term keeps the rounding of a large value in a tiny cell from counting as a change.
      size = std::max(size, change / (spread + floor * diameters_[cell] + 1e-4 * std::abs(base)));
    }
    largest[first / grain] = size;
  });
  return std::ranges::max(largest);
}

}  // namespace notchkit
