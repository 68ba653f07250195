#include <notchkit/fem/assembler.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/parallel.hpp>

namespace notchkit {
namespace {

using Eigen::Index;
constexpr int lanes = CellBlock::lanes;
constexpr Index tile = EIGEN_MAX_STATIC_ALIGN_BYTES >= 64 ? 8 : 2;  // result columns that fit in registers

Eigen::MatrixXd padded_table(Index rows, Index columns) {
  return Eigen::MatrixXd::Zero(rows, (columns + tile - 1) / tile * tile);
}

/// result = input · table, with a cell in each lane. Eigen's general product packs its operands first, which costs more
/// than these products do.
void multiply(const LaneColumns& input, const Eigen::MatrixXd& table, LaneColumns& result) {
  for (Index j = 0; j < table.cols(); j += tile) {
    [&]<Index... C>(std::integer_sequence<Index, C...>) {
      std::array<Lanes, tile> sums;
      (sums[C].setZero(), ...);
      for (Index k = 0; k < table.rows(); ++k) ((sums[C] += input.col(k) * table(k, j + C)), ...);
      ((result.col(j + C) = sums[C]), ...);
    }(std::make_integer_sequence<Index, tile>());
  }
}

/// Degree 2p − 2 keeps the rate of convergence. The low orders get more, as their rules are cheap.
int quadrature_degree(int order) { return order == 1 || order > 4 ? 2 * order - 1 : 2 * order; }

auto at_point(Eigen::ArrayXd& array, int q) { return array.segment<lanes>(Index{q} * lanes); }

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
      blocks_.push_back({{cell, 0}, false, 0});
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
  to_matrix_ = padded_table(3 * points, packed_size(n));
  for (Index j = 0; j < n; ++j) {
    for (Index q = 0; q < points; ++q) {
      to_vector_(2 * q, j) = rule_.weights[q] * (to_gradients_(j, 2 * q) = shapes[q].d_xi[j]);
      to_vector_(2 * q + 1, j) = rule_.weights[q] * (to_gradients_(j, 2 * q + 1) = shapes[q].d_eta[j]);
    }
  }
  const Index first_inner = space_->element().outer_size();
  for (Index row = 0, entry = 0; row < n; ++row) {
    for (Index column = 0; column <= row; ++column, ++entry) {
      const Index i = (first_inner + row) % n;
      const Index j = (first_inner + column) % n;
      for (Index q = 0; q < points; ++q) {
        const Shapes& s = shapes[q];
        to_matrix_(3 * q, entry) = rule_.weights[q] * s.d_xi[i] * s.d_xi[j];
        to_matrix_(3 * q + 1, entry) = rule_.weights[q] * (s.d_xi[i] * s.d_eta[j] + s.d_eta[i] * s.d_xi[j]);
        to_matrix_(3 * q + 2, entry) = rule_.weights[q] * s.d_eta[i] * s.d_eta[j];
      }
    }
  }
}

void Assembler::measure(const Block& block, const std::vector<Shapes>& shapes) {
  for (int q = 0; q < (block.curved ? rule_.size() : 1); ++q) {
    Geometry& g = geometry_[block.geometry + q];
    for (int lane = 0; lane < lanes; ++lane) {
      const int cell = block.cell(lane);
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
    const std::span<const int> nodes = space_->nodes(block.cell(lane));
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
void Assembler::integrate_tangent(const Block& block, Workspace& work) const {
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
  multiply(work.input, to_matrix_, work.result);
}

void Assembler::assemble(const std::vector<const Values*>& fields, const Integrand& integrand, const MatrixSink& sink) {
  const Index n = space_->element().size();
  vectors_.reserve(space_->mesh().cell_count() * n);
  parallel_ranges(count(blocks_), std::max(16, 3000 / static_cast<int>(n)), [&](int first, int last) {
    const Eigen::ArrayXd blank(Index{lanes} * rule_.size());
    Workspace work{{0,
                    sink != nullptr,
                    {fields.size(), {blank, blank}},
                    {blank, blank},
                    blank,
                    blank,
                    blank,
                    {blank, blank, blank}},
                   LaneColumns(lanes, std::max(n, Index{3} * rule_.size())),
                   LaneColumns(lanes, std::max({to_gradients_.cols(), to_vector_.cols(), to_matrix_.cols()}))};
    for (int b = first; b < last; ++b) {
      const Block& block = blocks_[b];
      work.points.surface = space_->mesh().triangles[block.first].surface;
      for (std::size_t f = 0; f < fields.size(); ++f)
        evaluate_gradient(block, *fields[f], work, work.points.gradients[f]);
      integrand(work.points);
      integrate_flux(block, work);
      if (!sink) continue;
      integrate_tangent(block, work);
      sink(b, work.result);
    }
  });
}

}  // namespace notchkit
