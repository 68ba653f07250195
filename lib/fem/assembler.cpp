#include <notchkit/fem/assembler.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/parallel.hpp>
#include <notchkit/base/vectors.hpp>

namespace notchkit {
namespace {

using Eigen::Index;
constexpr int lanes = CellBlock::lanes;
constexpr Index widest_tile = 8;  // the result columns that fit in the largest registers

Eigen::MatrixXd padded_table(Index rows, Index columns) {
  return Eigen::MatrixXd::Zero(rows, (columns + widest_tile - 1) / widest_tile * widest_tile);
}

/// Two vectors of lanes times `Columns` columns of a table.
template <class V, Index Columns>
void multiply_tile(const double* input, const double* table, Index stride, Index rows, double* result) {
  typename V::Pack sum[Columns][2]{};  // NOLINT(modernize-avoid-c-arrays): std::array drops the vector attributes
  for (Index k = 0; k < rows; ++k) {
    for (Index c = 0; c < Columns; ++c) {
      for (Index h = 0; h < 2; ++h) sum[c][h] += V::load(input + k * lanes + h * V::width) * table[c * stride + k];
    }
  }
  for (Index c = 0; c < Columns; ++c) {
    for (Index h = 0; h < 2; ++h) V::store(result + c * lanes + h * V::width, sum[c][h]);
  }
}

/// result = input · the first rows of the table, with a cell in each lane. Eigen's general product packs its operands
/// first, which costs more than these products do.
void multiply(const LaneColumns& input, const Eigen::MatrixXd& table, Index rows, LaneColumns& result) {
  with_widest_vectors([&]<class V>(V) {
    constexpr Index tile = V::has_32_registers ? widest_tile : widest_tile / 2;
    for (Index j = 0; j < table.cols(); j += tile) {
      for (Index lane = 0; lane < lanes; lane += 2 * V::width)
        multiply_tile<V, tile>(&input(lane, 0), &table(0, j), table.rows(), rows, &result(lane, j));
    }
  });
}

/// Whether the first columns repeat those of the first point, as a linear law makes them in straight cells.
bool is_uniform(const LaneColumns& input, Index per_point, Index points) {
  return std::equal(input.data() + lanes * per_point, input.data() + lanes * per_point * points, input.data());
}

/// The sum of a table's rows over the points.
Eigen::MatrixXd summed(const Eigen::MatrixXd& table, Index per_point, Index points) {
  Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(per_point, table.cols());
  for (Index j = 0; j < table.cols(); ++j) {
    for (Index q = 0; q < points; ++q) {
      for (Index k = 0; k < per_point; ++k) sum(k, j) += table(per_point * q + k, j);
    }
  }
  return sum;
}

auto at_point(Eigen::ArrayXd& array, int q) { return array.segment<lanes>(Index{q} * lanes); }

}  // namespace

struct Assembler::Workspace {
  Points points;
  LaneColumns input;
  LaneColumns result;
  LaneColumns skew;
  LaneColumns matrices;  // of all unknowns together
};

Assembler::Assembler(const Space& space, const Terms& terms)
    : space_(&space), terms_(terms), rule_(triangle_rule(quadrature_degree(space.order()))) {
  std::vector<Shapes> shapes;
  shapes.reserve(rule_.points.size());
  for (const Vec2 point : rule_.points) shapes.push_back(space.element().shapes(point));
  tabulate(shapes);
  tabulate_matrices(shapes);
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
  if (terms.uses_position) positions_.resize(blocks_.size());
  parallel_ranges(count(blocks_), 256, [&](int first, int last) {
    for (int b = first; b < last; ++b) {
      measure(blocks_[b], shapes);
      if (terms.uses_position) locate(b, shapes);
    }
  });
}

void Assembler::tabulate(const std::vector<Shapes>& shapes) {
  const Index n = space_->element().size();
  const Index points = rule_.size();
  const Index parts = terms_.uses_any_value() ? 3 : 2;
  to_points_ = padded_table(n, parts * points);
  to_vector_ = padded_table(parts * points, n);
  for (Index j = 0; j < n; ++j) {
    for (Index q = 0; q < points; ++q) {
      const auto set = [&](Index k, double shape) { to_vector_(k, j) = rule_.weights[q] * (to_points_(j, k) = shape); };
      set(2 * q, shapes[q].d_xi[j]);
      set(2 * q + 1, shapes[q].d_eta[j]);
      if (terms_.uses_any_value()) set(2 * points + q, shapes[q].value[j]);
    }
  }
}

void Assembler::tabulate_matrices(const std::vector<Shapes>& shapes) {
  const Index n = space_->element().size();
  const Index points = rule_.size();
  const bool with_values = terms_.uses_any_value();
  const bool coupled = terms_.unknowns > 1;
  to_symmetric_ = padded_table((with_values ? 6 : 3) * points, packed_size(n));
  if (coupled) to_skew_ = padded_table((with_values ? 3 : 1) * points, packed_size(n));
  const Index first_inner = space_->element().outer_size();
  for (Index row = 0, entry = 0; row < n; ++row) {
    for (Index column = 0; column <= row; ++column, ++entry) {
      const Index i = (first_inner + row) % n;
      const Index j = (first_inner + column) % n;
      for (Index q = 0; q < points; ++q) {
        const auto& [value, d_xi, d_eta] = shapes[q];
        const double w = rule_.weights[q];
        to_symmetric_(3 * q, entry) = w * d_xi[i] * d_xi[j];
        to_symmetric_(3 * q + 1, entry) = w * (d_xi[i] * d_eta[j] + d_eta[i] * d_xi[j]);
        to_symmetric_(3 * q + 2, entry) = w * d_eta[i] * d_eta[j];
        if (coupled) to_skew_(q, entry) = w * (d_xi[i] * d_eta[j] - d_eta[i] * d_xi[j]);
        if (!with_values) continue;
        to_symmetric_(3 * (points + q), entry) = w * (d_xi[i] * value[j] + value[i] * d_xi[j]);
        to_symmetric_(3 * (points + q) + 1, entry) = w * (d_eta[i] * value[j] + value[i] * d_eta[j]);
        to_symmetric_(3 * (points + q) + 2, entry) = w * value[i] * value[j];
        if (!coupled) continue;
        to_skew_(points + 2 * q, entry) = w * (d_xi[i] * value[j] - value[i] * d_xi[j]);
        to_skew_(points + 2 * q + 1, entry) = w * (d_eta[i] * value[j] - value[i] * d_eta[j]);
      }
    }
  }
  uniform_symmetric_ = summed(to_symmetric_, 3, points);
  uniform_skew_ = summed(to_skew_, 1, points);
}

void Assembler::locate(int block, const std::vector<Shapes>& shapes) {
  auto& [x, y] = positions_[block];
  x.resize(Index{lanes} * rule_.size());
  y.resize(x.size());
  for (int lane = 0; lane < lanes; ++lane) {
    for (int q = 0; q < rule_.size(); ++q) {
      const Vec2 position = space_->position(blocks_[block].cell(lane), rule_.points[q], shapes[q]);
      x[q * lanes + lane] = position.x;
      y[q * lanes + lane] = position.y;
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
void Assembler::evaluate(const Block& block, std::span<const double> values, Workspace& work, PartArrays& parts) const {
  Lanes base;
  for (int lane = 0; lane < lanes; ++lane) {
    const std::span<const int> nodes = space_->nodes(block.cell(lane));
    const double first = base[lane] = values[nodes[0]];
    for (int i = 0; i < count(nodes); ++i) work.input(lane, i) = values[nodes[i]] - first;
  }
  multiply(work.input, to_points_, to_points_.rows(), work.result);
  for (int q = 0; q < rule_.size(); ++q) {
    const Geometry& g = geometry(block, q);
    at_point(parts.x, q) = g.xi_x * work.result.col(2 * q) + g.eta_x * work.result.col(2 * q + 1);
    at_point(parts.y, q) = g.xi_y * work.result.col(2 * q) + g.eta_y * work.result.col(2 * q + 1);
    if (terms_.uses_any_value()) at_point(parts.value, q) = base + work.result.col(2 * rule_.size() + q);
  }
}

// rᵢ = Σ w det J ((J⁻¹ f)·∇̂φᵢ + f.value φᵢ)
void Assembler::integrate_flux(const Block& block, int unknown, Workspace& work) {
  PartArrays& flux = work.points.flux[unknown];
  const bool with_value = terms_.uses_value.at(unknown);
  for (int q = 0; q < rule_.size(); ++q) {
    const Geometry& g = geometry(block, q);
    const Lanes x = g.determinant * at_point(flux.x, q);
    const Lanes y = g.determinant * at_point(flux.y, q);
    work.input.col(2 * q) = g.xi_x * x + g.xi_y * y;
    work.input.col(2 * q + 1) = g.eta_x * x + g.eta_y * y;
    if (with_value) work.input.col(2 * rule_.size() + q) = g.determinant * at_point(flux.value, q);
  }
  multiply(work.input, to_vector_, (with_value ? 3 : 2) * rule_.size(), work.result);
  const Index n = space_->element().size();
  const Index m = terms_.unknowns;
  double* target = vectors_.data() + block.first * n * m + unknown;
  for (int cell = 0; cell < block.cells; ++cell) {
    for (Index i = 0; i < n; ++i) target[(cell * n + i) * m] = work.result(cell, i);
  }
}

// Kᵢⱼ = Σ w det J ∇̂φᵢ·(J⁻¹ C J⁻ᵀ) ∇̂φⱼ + …, for the symmetric part of the tangent C between the unknowns a and b.
void Assembler::integrate_symmetric(const Block& block, int a, int b, Workspace& work) const {
  const bool with_values = terms_.uses_value.at(a) || terms_.uses_value.at(b);
  for (int q = 0; q < rule_.size(); ++q) {
    const Geometry& g = geometry(block, q);
    const auto part = [&](int i, int j) -> Lanes {
      const auto entry = at_point(work.points.tangent(3 * a + i, 3 * b + j), q);
      if (a == b || i == j) return g.determinant * entry;
      return 0.5 * g.determinant * (entry + at_point(work.points.tangent(3 * a + j, 3 * b + i), q));
    };
    const Lanes xx = part(0, 0);
    const Lanes xy = part(0, 1);
    const Lanes yy = part(1, 1);
    const Lanes along_x = xx * g.xi_x + xy * g.xi_y;
    const Lanes along_y = xy * g.xi_x + yy * g.xi_y;
    work.input.col(3 * q) = along_x * g.xi_x + along_y * g.xi_y;
    work.input.col(3 * q + 1) = along_x * g.eta_x + along_y * g.eta_y;
    work.input.col(3 * q + 2) = (xx * g.eta_x + xy * g.eta_y) * g.eta_x + (xy * g.eta_x + yy * g.eta_y) * g.eta_y;
    if (!with_values) continue;
    const Lanes x = part(0, 2);
    const Lanes y = part(1, 2);
    work.input.col(3 * (rule_.size() + q)) = x * g.xi_x + y * g.xi_y;
    work.input.col(3 * (rule_.size() + q) + 1) = x * g.eta_x + y * g.eta_y;
    work.input.col(3 * (rule_.size() + q) + 2) = part(2, 2);
  }
  if (!with_values && is_uniform(work.input, 3, rule_.size())) {
    multiply(work.input, uniform_symmetric_, 3, work.result);
  } else {
    multiply(work.input, to_symmetric_, (with_values ? 6 : 3) * rule_.size(), work.result);
  }
}

// The same for the skew part. Among the gradients that is a turn, which the map leaves as it is.
void Assembler::integrate_skew(const Block& block, int a, int b, Workspace& work) const {
  const bool with_values = terms_.uses_value.at(a) || terms_.uses_value.at(b);
  for (int q = 0; q < rule_.size(); ++q) {
    const auto part = [&](int i, int j) -> Lanes {
      return 0.5 * (at_point(work.points.tangent(3 * a + i, 3 * b + j), q) -
                    at_point(work.points.tangent(3 * a + j, 3 * b + i), q));
    };
    work.input.col(q) = part(0, 1);
    if (!with_values) continue;
    const Geometry& g = geometry(block, q);
    const Lanes x = g.determinant * part(0, 2);
    const Lanes y = g.determinant * part(1, 2);
    work.input.col(rule_.size() + 2 * q) = x * g.xi_x + y * g.xi_y;
    work.input.col(rule_.size() + 2 * q + 1) = x * g.eta_x + y * g.eta_y;
  }
  if (!with_values && is_uniform(work.input, 1, rule_.size())) {
    multiply(work.input, uniform_skew_, 1, work.skew);
  } else {
    multiply(work.input, to_skew_, (with_values ? 3 : 1) * rule_.size(), work.skew);
  }
}

LaneColumns& Assembler::integrate_tangent(const Block& block, Workspace& work) const {
  const int m = terms_.unknowns;
  for (int a = 0; a < m; ++a) {
    for (int b = 0; b <= a; ++b) {
      integrate_symmetric(block, a, b, work);
      if (m == 1) return work.result;
      if (a != b) integrate_skew(block, a, b, work);
      for (Index i = 0, entry = 0; i < space_->element().size(); ++i) {
        for (Index j = 0; j <= i; ++j, ++entry) {
          auto ab = work.matrices.col(packed_size(i * m + a) + j * m + b);
          ab = work.result.col(entry);
          if (a == b || i == j) continue;
          work.matrices.col(packed_size(i * m + b) + j * m + a) = ab - work.skew.col(entry);
          ab += work.skew.col(entry);
        }
      }
    }
  }
  return work.matrices;
}

Assembler::Workspace Assembler::make_workspace(int fields, bool with_matrices) const {
  const Index n = space_->element().size();
  const int m = terms_.unknowns;
  const Eigen::ArrayXd zeros = Eigen::ArrayXd::Zero(Index{lanes} * rule_.size());
  const PartArrays parts{zeros, zeros, terms_.uses_any_value() ? zeros : Eigen::ArrayXd()};
  Workspace work;
  work.points.wants_tangent = with_matrices;
  work.points.fields.assign(fields, parts);
  work.points.flux.assign(m, parts);
  work.input.resize(lanes, std::max(n, to_symmetric_.rows()));
  work.result.resize(lanes, std::max({to_points_.cols(), to_vector_.cols(), with_matrices ? to_symmetric_.cols() : 0}));
  if (!with_matrices) return work;
  work.points.tangents.assign(packed_size(terms_.uses_any_value() ? 3 * m : 3 * m - 1), zeros);
  if (m == 1) return work;
  work.skew.resize(lanes, to_skew_.cols());
  work.matrices.resize(lanes, packed_size(n * m));
  return work;
}

void Assembler::assemble(const System::Fields& fields, const System::Integrand& integrand, const MatrixSink& sink) {
  constexpr int least_work = 10000;  // of a task, in blocks times the square of their nodes; it pays for a workspace
  const int n = space_->element().size();
  std::vector<std::span<const double>> scalars;
  for (const Values* field : fields) {
    for (int c = 0; c < space_->unknowns_in(*field); ++c) scalars.push_back(space_->component(*field, c));
  }
  vectors_.reserve(std::size_t{1} * space_->mesh().cell_count() * n * terms_.unknowns);
  const int tasks = thread_count() == 1 ? 1 : 4 * thread_count();
  parallel_ranges(count(blocks_), std::max(least_work / (n * n), (count(blocks_) + tasks - 1) / tasks),
                  [&](int first, int last) {
                    Workspace work = make_workspace(count(scalars), sink != nullptr);
                    for (int b = first; b < last; ++b) {
                      const Block& block = blocks_[b];
                      work.points.surface = space_->mesh().triangles[block.first].surface;
                      work.points.block = b;
                      if (terms_.uses_position) {
                        work.points.x = positions_[b][0];
                        work.points.y = positions_[b][1];
                      }
                      for (int f = 0; f < count(scalars); ++f) evaluate(block, scalars[f], work, work.points.fields[f]);
                      integrand(work.points);
                      for (int unknown = 0; unknown < terms_.unknowns; ++unknown) integrate_flux(block, unknown, work);
                      if (sink) sink(b, integrate_tangent(block, work));
                    }
                  });
}

}  // namespace notchkit
