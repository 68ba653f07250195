#include <notchkit/physics/solid/stiffness.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/parallel.hpp>
#include <notchkit/linalg/product.hpp>
#include <notchkit/physics/common/inverse_law.hpp>
#include <notchkit/tetrahedra/tabulation.hpp>

#include <cstdint>
#include <numeric>

namespace notchkit::solid {
namespace {

constexpr std::ptrdiff_t lanes = cells_per_block;
static_assert(3 * lanes == product_columns);

/// The entries of the tangent at a point.
enum Entry : std::uint8_t { shear_entry = 9, lame_entry = 10, drop_entry = 11, deviator_entry = 12, cross_entry = 18 };
constexpr int linear_size = drop_entry;
constexpr int nonlinear_size = cross_entry + 1;

Rule rule_for(int order) { return cell_rule(2 * order - 2); }

/// Of one lane, by columns.
Matrix matrix_at(const double* entries) { return Couplings<double>{entries}[0]; }

template <class T>
void store_at(T* entries, double factor, const Matrix& matrix) {
  for (int i = 0; i < 9; ++i) entries[i * lanes] = static_cast<T>(factor * matrix.columns[i / 3].*axes[i % 3]);
}

// NOLINTBEGIN(modernize-avoid-c-arrays): std::array would drop the vector attributes
constexpr int symmetric[3][3] = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};

/// At one point: H = ∇u, dT = C sym H with the C of Elastic, and the flux dT J⁻ᵀ.
template <class V, bool is_linear>
void apply_tangent(const float* tangent, float* derivatives) {
  const auto entry = [&](std::ptrdiff_t i) { return V::load(tangent + i * lanes); };
  typename V::Pack gradient[3][3] = {};
  typename V::Pack stress[3][3];
#pragma GCC unroll 27
  for (int i = 0; i < 27; ++i)
    gradient[i / 3 % 3][i % 3] += V::load(derivatives + i / 3 * lanes) * entry(i / 9 * 3 + i % 3);
  const auto trace = gradient[0][0] + gradient[1][1] + gradient[2][2];
#pragma GCC unroll 9
  for (int i = 0; i < 9; ++i)
    stress[i / 3][i % 3] = entry(shear_entry) / 2 * (gradient[i / 3][i % 3] + gradient[i % 3][i / 3]);
  for (int i = 0; i < 3; ++i) stress[i][i] += entry(lame_entry) * trace;
  if constexpr (!is_linear) {
    const auto deviator = [&](int i) { return entry(deviator_entry + symmetric[i / 3][i % 3]); };
    typename V::Pack along{};
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i) along += deviator(i) * gradient[i / 3][i % 3];
    for (int i = 0; i < 3; ++i) stress[i][i] += entry(cross_entry) * along;
    along = entry(drop_entry) * along - entry(cross_entry) * trace;
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i) stress[i / 3][i % 3] -= along * deviator(i);
  }
#pragma GCC unroll 9
  for (int i = 0; i < 9; ++i) {
    typename V::Pack flux{};
    for (int j = 0; j < 3; ++j) flux += stress[i % 3][j] * entry(i / 3 * 3 + j);
    V::store(derivatives + i * lanes, flux);
  }
}

/// A node's gradient g and s = T^d g at each point, for the lanes of one vector.
template <class V, class T>
void map_slopes(const float* tangent, int tangent_size, const std::vector<Basis>& bases, int node, T* out) {
  const auto entry = [&](std::ptrdiff_t i) { return V::load(tangent + i * lanes); };
  for (const Basis& basis : bases) {
    const auto [x, y, z] = basis.slopes[node];
    typename V::Pack g[3];
    for (int i = 0; i < 3; ++i) {
      g[i] = static_cast<T>(x) * entry(i) + static_cast<T>(y) * entry(3 + i) + static_cast<T>(z) * entry(6 + i);
      V::store(out + i * V::width, g[i]);
    }
    for (int i = 0; i < 3 && tangent_size > linear_size; ++i) {
      typename V::Pack s{};
      for (int j = 0; j < 3; ++j) s += entry(deviator_entry + symmetric[i][j]) * g[j];
      V::store(out + (3 + i) * V::width, s);
    }
    tangent += tangent_size * lanes;
    out += 6 * V::width;
  }
}

/// K_ij = ∫ shear (δ_ij g_a·g_b + g_aj g_bi) / 2 + (lame g_a + cross s_a)_i g_bj + (cross g_a − drop s_a)_i s_bj
template <class V, bool is_linear, class T>
void couple_nodes(const T* a, const T* b, const float* tangent, int points, T* block) {
  const auto entry = [&](std::ptrdiff_t point, std::ptrdiff_t i) {
    return V::load(tangent + (point * (is_linear ? linear_size : nonlinear_size) + i) * lanes);
  };
  const auto part = [](const T* data, std::ptrdiff_t point, int i) {
    return V::load(data + (6 * point + i) * V::width);
  };
  typename V::Pack sheared[9] = {};
  typename V::Pack rest[9] = {};
  for (int q = 0; q < points; ++q) {
#pragma GCC unroll 9
    for (int k = 0; k < 9; ++k) sheared[k] += entry(q, shear_entry) * part(a, q, k / 3) * part(b, q, k % 3);
  }
  for (int q = 0; q < points && !is_linear; ++q) {
#pragma GCC unroll 9
    for (int k = 0; k < 9; ++k) {
      const auto g = part(a, q, k / 3);
      const auto s = part(a, q, 3 + k / 3);
      rest[k] += (entry(q, lame_entry) * g + entry(q, cross_entry) * s) * part(b, q, k % 3);
      rest[k] += (entry(q, cross_entry) * g - entry(q, drop_entry) * s) * part(b, q, 3 + k % 3);
    }
  }
  const auto ratio = entry(0, lame_entry) / entry(0, shear_entry);
#pragma GCC unroll 9
  for (int k = 0; k < 9; ++k) {
    auto sum = sheared[k % 3 * 3 + k / 3] / 2 + (is_linear ? ratio * sheared[k] : rest[k]);
    if (k % 4 == 0) sum += (sheared[0] + sheared[4] + sheared[8]) / 2;
    V::store(block + k * lanes, sum);
  }
}
// NOLINTEND(modernize-avoid-c-arrays)

/// T^d is kept with the size 1, so that its products stay within the range of a float.
void store_moduli(float* tangent, int tangent_size, const Elastic& state) {
  tangent[shear_entry * lanes] = static_cast<float>(state.shear);
  tangent[lame_entry * lanes] = static_cast<float>(state.lame);
  if (tangent_size == linear_size) return;
  const double size = std::sqrt(state.stress.shear_squared());
  const Tensor d = (size > 0 ? 1 / size : 0) * state.stress.deviator();
  const std::array rest{state.drop * square(size), d.xx, d.yy, d.zz, d.xy, d.xz, d.yz, state.cross * size};
  for (int i = 0; i < count(rest); ++i) tangent[(drop_entry + i) * lanes] = static_cast<float>(rest[i]);
}

}  // namespace

Stiffness::Stiffness(const Space& space)
    : space_(&space),
      rule_(rule_for(space.order())),
      points_(count(rule_.points)),
      blocks_(rounded_up(space.cell_count(), lanes) / static_cast<int>(lanes)),
      starts_(space.node_count() + 2),
      places_(std::size_t{1} * space.cell_count() * space.cell_size()) {
  const std::size_t rows = rounded_up(3 * points_, product_rows);
  const std::size_t nodes = rounded_up(space.cell_size(), product_rows);
  exact_.to_points.resize(rows * nodes);
  exact_.to_nodes.resize(rows * nodes);
  for (std::size_t row = 0; const Basis& basis : bases_at(space.order(), rule_.points)) {
    for (const auto axis : axes) {
      for (int i = 0; i < space.cell_size(); ++i)
        exact_.to_points[i * rows + row] = exact_.to_nodes[row * nodes + i] = basis.slopes[i].*axis;
      ++row;
    }
  }
  rough_.to_points.assign(exact_.to_points.begin(), exact_.to_points.end());
  rough_.to_nodes.assign(exact_.to_nodes.begin(), exact_.to_nodes.end());
  for (int cell = 0; cell < space.cell_count(); ++cell) {
    for (const int node : space.nodes(cell)) ++starts_[node + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (int cell = 0; cell < space.cell_count(); ++cell) {
    for (std::size_t i = cell / lanes * nodes; const int node : space.nodes(cell))
      places_[starts_[node + 1]++] = i++ * product_columns + cell % lanes;
  }
}

void Stiffness::heat(const std::function<double(int, Point)>& free_strain) {
  const Tabulation points(space_->order(), rule_.points);
  for (int cell = 0; cell < space_->cell_count(); ++cell) {
    for (const Point position : points.values(space_->shape(cell)))
      free_strains_.push_back(free_strain(space_->mesh().cells[cell].region, position));
  }
}

int Stiffness::cell_in(int block, int lane) const {
  return std::min(block * static_cast<int>(lanes) + lane, space_->cell_count() - 1);
}
float* Stiffness::tangent(int block) const { return tangent_.data() + tangent_size_ * lanes * points_ * block; }

double Stiffness::operations() const { return 36.0 * points_ * space_->cell_size() * space_->cell_count(); }

double Stiffness::bytes(double cells, int order) {
  return cells * sizeof(float) * (nonlinear_size * count(rule_for(order).points) + 10 * count(lattice(4, order)));
}

// Each cell's first value is taken from its others, which keeps the digits of a small cell.
template <class T>
T* Stiffness::differentiate(const Passage<T>& passage, int block, const Vectors3& values,
                            Buffer<T>& derivatives) const {
  thread_local Buffer<T> buffer;
  T* local = buffer.reserve(3 * lanes * space_->cell_size());
  for (int lane = 0; lane < lanes; ++lane) {
    const std::span<const int> nodes = space_->nodes(cell_in(block, lane));
    const Point first = values[nodes[0]];
    for (T* entry = local + lane; const int node : nodes) {
      for (int c = 0; c < 3; ++c, entry += lanes) *entry = static_cast<T>(values[node].*axes[c] - first.*axes[c]);
    }
  }
  const int rows = rounded_up(3 * points_, product_rows);
  multiply(passage.to_points.data(), local, derivatives.reserve(3 * lanes * rows), rows, space_->cell_size());
  return derivatives.data();
}

// Each node adds up its cells in their order, so that the sums do not depend on the threads.
template <class T, class Step>
void Stiffness::sweep(Passage<T>& passage, const Vectors3& values, Vectors3& sums, const Step& step) const {
  const std::ptrdiff_t rows = rounded_up(space_->cell_size(), product_rows);
  T* forces = passage.forces.reserve(blocks_ * rows * product_columns);
  parallel_for(blocks_, [&](int block) {
    thread_local Buffer<T> buffer;
    T* derivatives = differentiate(passage, block, values, buffer);
    step(block, derivatives);
    multiply(passage.to_nodes.data(), derivatives, forces + block * rows * product_columns, rows,
             std::ptrdiff_t{3} * points_);
  });
  sums.resize(values.size());
  parallel_ranges(count(sums), nodes_per_task, [&](int first, int last) {
    for (int node = first; node < last; ++node) {
      Point sum;
      for (int i = starts_[node]; i < starts_[node + 1]; ++i) {
        const T* entry = forces + places_[i];
        sum += {entry[0], entry[lanes], entry[2 * lanes]};
      }
      sums[node] = sum;
    }
  });
}

Stiffness::Forces Stiffness::linearise(const Body& body, double blend, const Vectors3& displacement) {
  std::vector<InverseLaw> laws;
  for (const Material& material : body.materials()) laws.emplace_back(material, false, blend);
  tangent_size_ = body.is_linear() ? linear_size : nonlinear_size;
  tangent_.reserve(tangent_size_ * lanes * points_ * blocks_);
  std::vector<double> works(blocks_ * lanes);
  Forces forces;
  sweep(exact_, displacement, forces.by_node, [&](int block, double* derivatives) {
    thread_local Buffer<double> buffer;
    const double* jacobians = differentiate(exact_, block, space_->positions(), buffer);
    std::vector<Matrix> inverses(points_);
    std::vector<double> volumes(points_);
    std::vector<Tensor> strains(points_);
    std::vector<Elastic> states(points_);
    for (int lane = 0; lane < lanes; ++lane) {
      const int cell = cell_in(block, lane);
      const auto free = [&](int q) {
        return free_strains_.empty() ? 0 : free_strains_[std::size_t{1} * cell * points_ + q];
      };
      for (int q = 0; q < points_; ++q) {
        const Matrix jacobian = matrix_at(jacobians + 9 * lanes * q + lane);
        volumes[q] = rule_.weights[q] * jacobian.determinant();
        strains[q] = strain_of(matrix_at(derivatives + 9 * lanes * q + lane), inverses[q] = inverse_of(jacobian)) -
                     Tensor::isotropic(free(q));
      }
      if (!std::ranges::all_of(volumes, [](double volume) { return volume > 0; })) {
        throw ComputeError("the cell at {} is inside out at order {}; use a higher ‹order›, or a finer mesh",
                           place_of(space_->shape(cell)[0]), space_->order());
      }
      laws[space_->mesh().cells[cell].region](strains, states);
      for (int q = 0; q < points_; ++q) {
        float* own = tangent(block) + tangent_size_ * lanes * q + lane;
        store_at(own, std::sqrt(volumes[q]), inverses[q]);
        store_moduli(own, tangent_size_, states[q]);
        for (Point& column : inverses[q].columns) column = states[q].stress * column;
        store_at(derivatives + 9 * lanes * q + lane, volumes[q], inverses[q]);
        works[block * lanes + lane] += volumes[q] * (contract(states[q].stress, strains[q]) +
                                                     states[q].shear * square(least_share_of_heat * free(q)));
      }
    }
  });
  forces.work = std::accumulate(works.begin(), works.begin() + space_->cell_count(), 0.0);
  return forces;
}

void Stiffness::times(const Vectors3& change, Vectors3& forces) {
  sweep(rough_, change, forces, [&](int block, float* derivatives) {
    with_widest_vectors([&]<class V>(V) {
      using W = VectorsOf<V, float>;
      for (std::ptrdiff_t q = 0; q < points_; ++q) {
        for (int lane = 0; lane < lanes; lane += W::width) {
          const float* own = tangent(block) + q * tangent_size_ * lanes + lane;
          tangent_size_ == linear_size ? apply_tangent<W, true>(own, derivatives + q * 9 * lanes + lane)
                                       : apply_tangent<W, false>(own, derivatives + q * 9 * lanes + lane);
        }
      }
    });
  });
}

template <class T>
void Stiffness::couple(int block, const std::vector<Basis>& bases, const std::vector<int>& runs, T* couplings) const {
  thread_local Buffer<T> buffer;
  T* slopes = buffer.reserve(6 * lanes * points_ * count(bases[0].slopes));
  with_widest_vectors([&]<class V>(V) {
    using W = VectorsOf<V, T>;
    const std::ptrdiff_t size = 6 * W::width * points_;
    for (int lane = 0; lane < lanes; lane += W::width) {
      const float* own = tangent(block) + lane;
      T* out = couplings + lane;
      for (int r = 1; r < count(runs); ++r) {
        for (int a = 0; a < runs[r] - runs[r - 1]; ++a) {
          map_slopes<W>(own, tangent_size_, bases, runs[r - 1] + a, slopes + a * size);
          for (int b = 0; b <= a; ++b, out += 9 * lanes) {
            tangent_size_ == linear_size
                ? couple_nodes<W, true>(slopes + a * size, slopes + b * size, own, points_, out)
                : couple_nodes<W, false>(slopes + a * size, slopes + b * size, own, points_, out);
          }
        }
      }
    }
  });
}

template <class T>
void Stiffness::visit_couplings(int order, const std::vector<int>& runs,
                                const std::function<void(int, Couplings<T>)>& visit) const {
  const std::vector<Basis> bases = bases_at(order, rule_.points);
  std::ptrdiff_t size = 0;
  for (int r = 1; r < count(runs); ++r) size += 9 * lanes * (runs[r] - runs[r - 1]) * (runs[r] - runs[r - 1] + 1) / 2;
  const int batch = thread_count() == 1 ? 1 : 4 * thread_count();
  Buffer<T> buffer;
  T* couplings = buffer.reserve(batch * size);
  for (int cell = 0; cell < space_->cell_count(); ++cell) {
    const int block = cell / static_cast<int>(lanes);
    if (cell % (batch * lanes) == 0)
      parallel_for(std::min(batch, blocks_ - block),
                   [&](int i) { couple(block + i, bases, runs, couplings + i * size); });
    visit(cell, {couplings + block % batch * size + cell % lanes});
  }
}

template void Stiffness::visit_couplings(int, const std::vector<int>&,
                                         const std::function<void(int, Couplings<double>)>&) const;
template void Stiffness::visit_couplings(int, const std::vector<int>&,
                                         const std::function<void(int, Couplings<float>)>&) const;

}  // namespace notchkit::solid
