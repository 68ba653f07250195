#include <notchkit/physics/solid/stiffness.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/parallel.hpp>
#include <notchkit/base/vectors.hpp>
#include <notchkit/linalg/product.hpp>
#include <notchkit/physics/common/inverse_law.hpp>

namespace notchkit::solid {
namespace {

constexpr std::ptrdiff_t lanes = product_columns / 3;
constexpr std::ptrdiff_t geometry_size = 10;
constexpr int linear_size = 2;
constexpr int nonlinear_size = 10;

int points_along(int order) { return std::max(order, 2); }

/// Of one lane, by columns.
Matrix matrix_at(const double* entries) {
  Matrix matrix;
  for (int i = 0; i < 9; ++i) matrix.columns[i / 3].*axes[i % 3] = entries[i * lanes];
  return matrix;
}

void store_at(double* entries, const Matrix& matrix) {
  for (int i = 0; i < 9; ++i) entries[i * lanes] = matrix.columns[i / 3].*axes[i % 3];
}

// NOLINTBEGIN(modernize-avoid-c-arrays): std::array would drop the vector attributes
/// At one point: H = ∇u, dT = C sym H with the C of Elastic, and the flux dT J⁻ᵀ.
template <class V>
void apply_tangent(const double* geometry, const double* tangent, bool is_linear, double* derivatives) {
  constexpr int symmetric[3][3] = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};
  const auto entry = [](const double* data, std::ptrdiff_t i) { return V::load(data + i * lanes); };
  typename V::Pack gradient[3][3] = {};
  typename V::Pack stress[3][3];
  for (int d = 0; d < 3; ++d) {
    for (int i = 0; i < 9; ++i) gradient[i / 3][i % 3] += entry(derivatives, 3 * d + i / 3) * entry(geometry, 3 * d + i % 3);
  }
  for (int i = 0; i < 9; ++i) stress[i / 3][i % 3] = entry(tangent, 0) / 2 * (gradient[i / 3][i % 3] + gradient[i % 3][i / 3]);
  for (int i = 0; i < 3; ++i) stress[i][i] += entry(tangent, 1) * (gradient[0][0] + gradient[1][1] + gradient[2][2]);
  if (!is_linear) {
    typename V::Pack along{};
    for (int i = 0; i < 9; ++i) along += entry(tangent, 3 + symmetric[i / 3][i % 3]) * gradient[i / 3][i % 3];
    for (int i = 0; i < 3; ++i) stress[i][i] += entry(tangent, 9) * along;
    along = entry(tangent, 2) * along - entry(tangent, 9) * (gradient[0][0] + gradient[1][1] + gradient[2][2]);
    for (int i = 0; i < 9; ++i) stress[i / 3][i % 3] -= along * entry(tangent, 3 + symmetric[i / 3][i % 3]);
  }
  for (int i = 0; i < 9; ++i) {
    typename V::Pack flux{};
    for (int j = 0; j < 3; ++j) flux += stress[i % 3][j] * entry(geometry, i / 3 * 3 + j);
    V::store(derivatives + i * lanes, flux);
  }
}
// NOLINTEND(modernize-avoid-c-arrays)

/// Σ weight · left ⊗ row over the points.
class Gram {
 public:
  const double* of(const double* left, const double* rows, std::ptrdiff_t width, std::ptrdiff_t points, const double* weights,
                   std::ptrdiff_t stride) {
    double* scaled = scaled_.reserve(points * width);
    for (std::ptrdiff_t q = 0; q < points; ++q) {
      const double weight = weights[q * stride];
      for (std::ptrdiff_t i = q * width; i < (q + 1) * width; ++i) scaled[i] = weight * rows[i];
    }
    multiply(left, scaled, sum_.reserve(width * width), width, width, points);
    return sum_.data();
  }

 private:
  Buffer<double> scaled_;
  Buffer<double> sum_;
};

}  // namespace

Matrix inverse_of(const Matrix& jacobian) {
  Matrix inverse = jacobian.cofactors();
  const double scale = 1 / dot(jacobian.columns[0], inverse.columns[0]);
  for (Point& column : inverse.columns) column = scale * column;
  return inverse;
}

Tensor strain_of(const Matrix& derivative, const Matrix& inverse) {
  Matrix gradient;
  for (int d = 0; d < 3; ++d) gradient.add(derivative.columns[d], inverse.columns[d]);
  const auto [x, y, z] = gradient.columns;
  return {x.x, y.y, z.z, (x.y + y.x) / 2, (x.z + z.x) / 2, (y.z + z.y) / 2};
}

Stiffness::Stiffness(const Space& space)
    : space_(&space),
      rule_(cell_rule(points_along(space.order()))),
      points_(count(rule_.points)),
      blocks_(rounded_up(space.cell_count(), lanes) / static_cast<int>(lanes)) {
  const std::size_t rows = rounded_up(3 * points_, product_rows);
  const std::size_t nodes = rounded_up(space.cell_size(), product_rows);
  to_points_.resize(rows * nodes);
  to_nodes_.resize(rows * nodes);
  for (std::size_t row = 0; const Basis& basis : bases(space.order())) {
    for (const auto axis : axes) {
      for (int i = 0; i < space.cell_size(); ++i) to_points_[i * rows + row] = to_nodes_[row * nodes + i] = basis.slopes[i].*axis;
      ++row;
    }
  }
  geometry_.reserve(geometry_size * lanes * points_ * blocks_);
  parallel_for(blocks_, [&](int block) {
    thread_local Buffer<double> buffer;
    differentiate(block, space.positions(), buffer.reserve(rows * product_columns));
    for (std::ptrdiff_t i = 0; i < points_ * lanes; ++i) {
      const Matrix jacobian = matrix_at(buffer.data() + i / lanes * 9 * lanes + i % lanes);
      double* own = geometry(block) + i / lanes * geometry_size * lanes + i % lanes;
      store_at(own, inverse_of(jacobian));
      if (!((own[9 * lanes] = rule_.weights[i / lanes] * jacobian.determinant()) > 0)) {
        throw ComputeError("the cell at {} is inside out at order {}; use a higher ‹order›, or a finer mesh",
                           place_of(space.shape(cell_in(block, static_cast<int>(i % lanes)))[0]), space.order());
      }
    }
  });
}

int Stiffness::cell_in(int block, int lane) const {
  return std::min(block * static_cast<int>(lanes) + lane, space_->cell_count() - 1);
}
double* Stiffness::geometry(int block) const { return geometry_.data() + geometry_size * lanes * points_ * block; }
double* Stiffness::tangent(int block) const { return tangent_.data() + tangent_size_ * lanes * points_ * block; }

double Stiffness::operations() const { return 36.0 * points_ * space_->cell_size() * space_->cell_count(); }

double Stiffness::bytes(double cells, int order) {
  return cells * std::pow(points_along(order), 3) * (geometry_size + nonlinear_size) * sizeof(double);
}

// Each cell's first value is taken from its others, which keeps the digits of a small cell.
void Stiffness::differentiate(int block, const Vectors3& values, double* derivatives) const {
  thread_local Buffer<double> buffer;
  double* local = buffer.reserve(3 * lanes * space_->cell_size());
  for (int lane = 0; lane < lanes; ++lane) {
    const std::span<const int> nodes = space_->nodes(cell_in(block, lane));
    const Point first = values[nodes[0]];
    for (double* entry = local + lane; const int node : nodes) {
      for (int c = 0; c < 3; ++c, entry += lanes) *entry = values[node].*axes[c] - first.*axes[c];
    }
  }
  multiply(to_points_.data(), local, derivatives, rounded_up(3 * points_, product_rows), product_columns, space_->cell_size());
}

// Threads fill a batch of blocks, which one then adds up in their order, so that the sums do not depend on them.
Vectors3 Stiffness::sweep(const Vectors3& values, const Step& step) const {
  const int rows = rounded_up(space_->cell_size(), product_rows);
  const std::ptrdiff_t size = std::ptrdiff_t{rows} * product_columns;
  const int batch = thread_count() == 1 ? 1 : 256 * thread_count();
  thread_local Buffer<double> batch_buffer;
  double* forces = batch_buffer.reserve(batch * size);
  Vectors3 sums(values.size());
  for (int start = 0; start < blocks_; start += batch) {
    const int blocks = std::min(batch, blocks_ - start);
    parallel_for(blocks, [&](int i) {
      thread_local Buffer<double> buffer;
      double* derivatives = buffer.reserve(3 * lanes * rounded_up(3 * points_, product_rows));
      differentiate(start + i, values, derivatives);
      step(start + i, derivatives);
      multiply(to_nodes_.data(), derivatives, forces + i * size, rows, product_columns, std::ptrdiff_t{3} * points_);
    });
    const int first = cell_in(start, 0);
    for (int i = 0; i < blocks * lanes && first + i < space_->cell_count(); ++i) {
      for (const double* entry = forces + i / lanes * size + i % lanes; const int node : space_->nodes(first + i)) {
        sums[node] += {entry[0], entry[lanes], entry[2 * lanes]};
        entry += 3 * lanes;
      }
    }
  }
  return sums;
}

Vectors3 Stiffness::linearise(const Body& body, double blend, const Vectors3& displacement) {
  std::vector<InverseLaw> laws;
  for (const Material& material : body.materials()) laws.emplace_back(material, false, blend);
  tangent_size_ = body.is_linear() ? linear_size : nonlinear_size;
  is_coupled_ = std::ranges::any_of(body.materials(), [](const Material& m) { return m.coupled() != nullptr; });
  tangent_.reserve(tangent_size_ * lanes * points_ * blocks_);
  return sweep(displacement, [&](int block, double* derivatives) {
    std::vector<Tensor> strains(points_);
    std::vector<Elastic> states(points_);
    for (int lane = 0; lane < lanes; ++lane) {
      const auto own = [&](double* data, std::ptrdiff_t size, int q) { return data + q * size * lanes + lane; };
      for (int q = 0; q < points_; ++q)
        strains[q] = strain_of(matrix_at(own(derivatives, 9, q)), matrix_at(own(geometry(block), geometry_size, q)));
      laws[space_->mesh().cells[cell_in(block, lane)].region](strains, states);
      for (int q = 0; q < points_; ++q) {
        const double volume = own(geometry(block), geometry_size, q)[9 * lanes];
        const auto& [stress, shear, lame, drop, coupling] = states[q];
        Matrix flux = matrix_at(own(geometry(block), geometry_size, q));
        for (Point& column : flux.columns) column = volume * (stress * column);
        store_at(own(derivatives, 9, q), flux);
        const Tensor d = stress.deviator();
        const std::array kept{volume * shear, volume * lame, volume * drop, d.xx, d.yy, d.zz, d.xy, d.xz, d.yz, volume * coupling};
        for (int i = 0; i < tangent_size_; ++i) own(tangent(block), tangent_size_, q)[i * lanes] = kept[i];
      }
    }
  });
}

Vectors3 Stiffness::times(const Vectors3& change) const {
  return sweep(change, [&](int block, double* derivatives) {
    with_widest_vectors([&]<class V>(V) {
      for (std::ptrdiff_t q = 0; q < points_; ++q) {
        for (int lane = 0; lane < lanes; lane += V::width) {
          apply_tangent<V>(geometry(block) + q * geometry_size * lanes + lane, tangent(block) + q * tangent_size_ * lanes + lane,
                           tangent_size_ == linear_size, derivatives + q * 9 * lanes + lane);
        }
      }
    });
  });
}

// K_ai,bj = ∫ shear (δ_ij ∇a·∇b + ∂_j a ∂_i b) / 2 + lame ∂_i a ∂_j b − drop (T^d ∇a)_i (T^d ∇b)_j
//           + cross (∂_i a (T^d ∇b)_j + (T^d ∇a)_i ∂_j b)
void Stiffness::cell_matrix(int cell, const std::vector<Basis>& bases, std::vector<double>& matrix) const {
  const std::ptrdiff_t size = std::ptrdiff_t{3} * count(bases[0].slopes);
  const std::ptrdiff_t width = rounded_up(static_cast<int>(size), product_columns);
  const bool is_linear = tangent_size_ == linear_size;
  const std::ptrdiff_t stride = tangent_size_ * lanes;
  const double* moduli = tangent(cell / static_cast<int>(lanes)) + cell % lanes;
  thread_local std::array<std::vector<double>, 2> rows;
  thread_local std::array<Gram, 4> grams;
  for (std::vector<double>& part : rows) part.resize(points_ * width);
  for (std::ptrdiff_t q = 0; q < points_; ++q) {
    const Matrix inverse = matrix_at(geometry(cell / static_cast<int>(lanes)) + q * geometry_size * lanes + cell % lanes);
    const auto fill = [&](double* row, const Matrix& map) {
      for (const Point slope : bases[q].slopes) {
        const Point mapped = map * slope;
        for (const auto axis : axes) *row++ = mapped.*axis;
      }
    };
    fill(&rows[0][q * width], inverse);
    if (is_linear) continue;
    const double* d = moduli + q * stride + 3 * lanes;
    const Tensor deviator{d[0], d[lanes], d[2 * lanes], d[3 * lanes], d[4 * lanes], d[5 * lanes]};
    fill(&rows[1][q * width], {{deviator * inverse.columns[0], deviator * inverse.columns[1], deviator * inverse.columns[2]}});
  }
  const double* shear = grams[0].of(rows[0].data(), rows[0].data(), width, points_, moduli, stride);
  const double* lame = is_linear ? shear : grams[1].of(rows[0].data(), rows[0].data(), width, points_, moduli + lanes, stride);
  const double* drop = is_linear ? nullptr : grams[2].of(rows[1].data(), rows[1].data(), width, points_, moduli + 2 * lanes, stride);
  const double* coupling = is_coupled_ ? grams[3].of(rows[0].data(), rows[1].data(), width, points_, moduli + 9 * lanes, stride) : nullptr;
  const double lame_factor = is_linear ? moduli[lanes] / moduli[0] : 1;
  matrix.resize(size * size);
  for (std::ptrdiff_t a = 0; a < size; a += 3) {
    for (std::ptrdiff_t b = 0; b < size; b += 3) {
      const auto at = [&](std::ptrdiff_t i, std::ptrdiff_t j) { return (a + i) * width + b + j; };
      const double trace = shear[at(0, 0)] + shear[at(1, 1)] + shear[at(2, 2)];
      for (int k = 0; k < 9; ++k) {
        const int i = k / 3;
        const int j = k % 3;
        matrix[(a + i) * size + b + j] = (shear[at(j, i)] + (i == j ? trace : 0)) / 2 + lame_factor * lame[at(i, j)] -
                                         (is_linear ? 0 : drop[at(i, j)]);
        if (is_coupled_) matrix[(a + i) * size + b + j] += coupling[at(i, j)] + coupling[(b + j) * width + a + i];
      }
    }
  }
}

}  // namespace notchkit::solid
