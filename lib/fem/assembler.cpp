#include <notchkit/fem/assembler.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/parallel.hpp>

namespace notchkit {
namespace {

using Eigen::Index;
constexpr int lanes = Assembler::block_cells;
constexpr Index tile = EIGEN_MAX_STATIC_ALIGN_BYTES >= 64 ? 8 : 2;  // result columns that fit in registers

Eigen::MatrixXd padded_table(Index rows, Index columns) {
  return Eigen::MatrixXd::Zero(rows, (columns + tile - 1) / tile * tile);
}

using Lanes = Eigen::Array<double, lanes, 1>;

/// Calls store(j, Σₖ vectors[k] · scalar(k, j)) for each column j. Eigen's general product packs its operands first,
/// which costs more than these products do.
template <class Scalar, class Store>
void multiply(const double* vectors, Index depth, Index columns, const Scalar& scalar, const Store& store) {
  for (Index j = 0; j < columns; j += tile) {
    [&]<Index... C>(std::integer_sequence<Index, C...>) {
      std::array<Lanes, tile> sums;
      (sums[C].setZero(), ...);
      for (Index k = 0; k < depth; ++k) ((sums[C] += Lanes::MapAligned(vectors + k * lanes) * scalar(k, j + C)), ...);
      (store(j + C, sums[C]), ...);
    }(std::make_integer_sequence<Index, tile>());
  }
}

/// result = input · table, with a cell in each lane.
template <class Columns>
void multiply(const Columns& input, const Eigen::MatrixXd& table, Columns& result) {
  multiply(input.data(), table.rows(), table.cols(), table, [&](Index j, const Lanes& sum) { result.col(j) = sum; });
}

/// Degree 2p − 2 keeps the rate of convergence. The low orders get more, as their rules are cheap.
int quadrature_degree(int order) { return order == 1 || order > 4 ? 2 * order - 1 : 2 * order; }

auto at_point(Eigen::ArrayXd& array, int q) { return array.segment<lanes>(Index{q} * lanes); }
Index packed_size(Index n) { return n * (n + 1) / 2; }

}  // namespace

struct Assembler::Workspace {
  Points points;
  LaneColumns input;
  LaneColumns result;
};

Assembler::Assembler(const Space& space) : space_(&space), rule_(triangle_rule(quadrature_degree(space.order()))) {
  std::vector<Shapes> shapes;
  shapes.reserve(rule_.points.size());
  for (const Vec2 point : rule_.points) shapes.push_back(space.element().shapes(point));
  tabulate(shapes);
  const Mesh& mesh = space.mesh();
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell == 0 || blocks_.back().cells == lanes ||
        mesh.triangles[cell].surface != mesh.triangles[cell - 1].surface) {
      blocks_.push_back({cell, 0, false, 0});
    }
    ++blocks_.back().cells;
    blocks_.back().curved |= space.is_curved(cell);
  }
  std::size_t entries = 0;
  for (Block& block : blocks_) block.geometry = std::exchange(entries, entries + (block.curved ? rule_.size() : 1));
  geometry_.resize(entries);
  parallel_ranges(count(blocks_), 256, [&](int first, int last) {
    for (int b = first; b < last; ++b) measure(blocks_[b], shapes);
  });
}

void Assembler::tabulate(const std::vector<Shapes>& shapes) {
  const Index n = space_->element().size();
  const Index points = rule_.size();
  to_gradients_ = padded_table(n, 2 * points);
  to_vector_ = padded_table(2 * points, n);
  to_matrix_ = LaneColumns::Zero(lanes, (packed_size(n) + lanes - 1) / lanes * 3 * points);
  for (Index j = 0, entry = 0; j < n; ++j) {
    for (Index q = 0; q < points; ++q) {
      to_vector_(2 * q, j) = rule_.weights[q] * (to_gradients_(j, 2 * q) = shapes[q].d_xi[j]);
      to_vector_(2 * q + 1, j) = rule_.weights[q] * (to_gradients_(j, 2 * q + 1) = shapes[q].d_eta[j]);
    }
    for (Index i = j; i < n; ++i, ++entry) {
      for (Index q = 0; q < points; ++q) {
        const Shapes& s = shapes[q];
        const Index first = 3 * (entry / lanes * points + q);
        to_matrix_(entry % lanes, first) = rule_.weights[q] * s.d_xi[i] * s.d_xi[j];
        to_matrix_(entry % lanes, first + 1) = rule_.weights[q] * (s.d_xi[i] * s.d_eta[j] + s.d_eta[i] * s.d_xi[j]);
        to_matrix_(entry % lanes, first + 2) = rule_.weights[q] * s.d_eta[i] * s.d_eta[j];
      }
    }
  }
}

void Assembler::measure(const Block& block, const std::vector<Shapes>& shapes) {
  for (int q = 0; q < (block.curved ? rule_.size() : 1); ++q) {
    Geometry& g = geometry_[block.geometry + q];
    for (int lane = 0; lane < lanes; ++lane) {
      const int cell = block.first + std::min(lane, block.cells - 1);  // spare lanes repeat the last cell
      const Jacobian j = space_->jacobian(cell, shapes[q]);
      const double determinant = g.determinant[lane] = j.determinant();
      if (!(determinant > 0)) {
        const Vec2 place = space_->mesh().centroid(cell);
        throw InputError("the element near ({:g}, {:g}) is tangled at order {}", place.x, place.y, space_->order());
      }
      g.xi_x[lane] = j.d_eta.y / determinant;
      g.xi_y[lane] = -j.d_eta.x / determinant;
      g.eta_x[lane] = -j.d_xi.y / determinant;
      g.eta_y[lane] = j.d_xi.x / determinant;
    }
  }
}

// ∇u = J⁻ᵀ Σ uᵢ ∇̂φᵢ
void Assembler::evaluate_gradient(const Block& block, const Values& field, Workspace& work,
                                  VectorArrays& gradient) const {
  for (int lane = 0; lane < lanes; ++lane) {
    const std::span<const int> nodes = space_->nodes(block.first + std::min(lane, block.cells - 1));
    const double base = field[nodes[0]];
    for (int i = 0; i < count(nodes); ++i) work.input(lane, i) = field[nodes[i]] - base;
  }
  multiply(work.input, to_gradients_, work.result);
  for (int q = 0; q < rule_.size(); ++q) {
    const Geometry& g = geometry(block, q);
    at_point(gradient.x, q) = g.xi_x * work.result.col(2 * q) + g.eta_x * work.result.col(2 * q + 1);
    at_point(gradient.y, q) = g.xi_y * work.result.col(2 * q) + g.eta_y * work.result.col(2 * q + 1);
  }
}

// rᵢ = Σ w det J (J⁻¹ f)·∇̂φᵢ
void Assembler::integrate_flux(const Block& block, Workspace& work) {
  for (int q = 0; q < rule_.size(); ++q) {
    const Geometry& g = geometry(block, q);
    const Lanes x = g.determinant * at_point(work.points.flux.x, q);
    const Lanes y = g.determinant * at_point(work.points.flux.y, q);
    work.input.col(2 * q) = g.xi_x * x + g.xi_y * y;
    work.input.col(2 * q + 1) = g.eta_x * x + g.eta_y * y;
  }
  multiply(work.input, to_vector_, work.result);
  const Index n = space_->element().size();
  double* target = vectors_.data() + block.first * n;
  for (int cell = 0; cell < block.cells; ++cell) {
    for (Index i = 0; i < n; ++i) target[cell * n + i] = work.result(cell, i);
  }
}

// Kᵢⱼ = Σ w det J ∇̂φᵢ·(J⁻¹ C J⁻ᵀ) ∇̂φⱼ
void Assembler::integrate_tangent(const Block& block, Workspace& work) {
  for (int q = 0; q < rule_.size(); ++q) {
    const Geometry& g = geometry(block, q);
    const Lanes xx = g.determinant * at_point(work.points.tangent_xx, q);
    const Lanes xy = g.determinant * at_point(work.points.tangent_xy, q);
    const Lanes yy = g.determinant * at_point(work.points.tangent_yy, q);
    const Lanes along_x = xx * g.xi_x + xy * g.xi_y;
    const Lanes along_y = xy * g.xi_x + yy * g.xi_y;
    work.input.col(3 * q) = along_x * g.xi_x + along_y * g.xi_y;
    work.input.col(3 * q + 1) = along_x * g.eta_x + along_y * g.eta_y;
    work.input.col(3 * q + 2) = (xx * g.eta_x + xy * g.eta_y) * g.eta_x + (xy * g.eta_x + yy * g.eta_y) * g.eta_y;
  }
  // Here the lanes are entries of the matrix, so that each cell's matrix comes out in one piece.
  const Index size = packed_size(space_->element().size());
  const Index depth = Index{3} * rule_.size();
  for (Index entry = 0; entry < size; entry += lanes) {
    const auto store = [&](Index cell, const Lanes& sum) {
      if (cell >= block.cells) return;
      double* target = matrices_.data() + (block.first + cell) * size + entry;
      if (entry + lanes <= size) {
        Lanes::Map(target) = sum;
      } else {
        for (Index i = 0; i < size - entry; ++i) target[i] = sum[i];
      }
    };
    multiply(
        to_matrix_.data() + entry * depth, depth, lanes, [&](Index k, Index cell) { return work.input(cell, k); },
        store);
  }
}

void Assembler::assemble(const std::vector<const Values*>& fields, const Integrand& integrand, bool with_matrices) {
  const Index n = space_->element().size();
  vectors_.reserve(space_->mesh().cell_count() * n);
  if (with_matrices) matrices_.reserve(space_->mesh().cell_count() * packed_size(n));
  parallel_ranges(count(blocks_), std::max(16, 3000 / static_cast<int>(n)), [&](int first, int last) {
    const Eigen::ArrayXd blank(Index{lanes} * rule_.size());
    Workspace work{
        {0, with_matrices, {fields.size(), {blank, blank}}, {blank, blank}, blank, blank, blank, {blank, blank, blank}},
        LaneColumns(lanes, std::max(n, Index{3} * rule_.size())),
        LaneColumns(lanes, std::max(to_gradients_.cols(), to_vector_.cols()))};
    for (const Block& block : std::span(blocks_).subspan(first, last - first)) {
      work.points.surface = space_->mesh().triangles[block.first].surface;
      for (std::size_t f = 0; f < fields.size(); ++f)
        evaluate_gradient(block, *fields[f], work, work.points.gradients[f]);
      integrand(work.points);
      integrate_flux(block, work);
      if (with_matrices) integrate_tangent(block, work);
    }
  });
}

}  // namespace notchkit
