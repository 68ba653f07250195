#include <notchkit/fem/norms.hpp>

#include <notchkit/base/eigen.hpp>
#include <notchkit/fem/overlay.hpp>

namespace notchkit {
namespace {

constexpr int fields_per_pack = 4;
using FieldPack = Eigen::Array<double, fields_per_pack, 1>;

struct Sample {
  FieldPack value;
  FieldPack x;
  FieldPack y;
};

/// Evaluates many fields of one space at once, four to a vector.
class FieldBundle {
 public:
  FieldBundle(const Space& space, const std::vector<const Values*>& fields) : space_(&space) {
    std::vector<std::span<const double>> scalars;
    for (const Values* field : fields) {
      for (int c = 0; c < space.unknowns_in(*field); ++c) scalars.push_back(space.component(*field, c));
    }
    packs_ = (count(scalars) + fields_per_pack - 1) / fields_per_pack;
    values_.assign(std::size_t{1} * space.node_count() * packs_, FieldPack::Zero());
    for (std::size_t node = 0; node < scalars[0].size(); ++node) {
      for (int f = 0; f < count(scalars); ++f)
        values_[node * packs_ + f / fields_per_pack][f % fields_per_pack] = scalars[f][node];
    }
  }

  [[nodiscard]] int packs() const { return packs_; }
  /// By pack. The points of one cell mostly follow each other, so its values are kept at hand.
  [[nodiscard]] std::span<const Sample> sample(const PointBasis& basis) {
    const std::size_t size = basis.nodes.size();
    const auto own = [&](std::size_t i, int pack) -> const FieldPack& {
      return values_[std::size_t{1} * basis.nodes[i] * packs_ + pack];
    };
    if (std::exchange(sampled_nodes_, basis.nodes.data()) != basis.nodes.data()) {
      rises_.resize(packs_ * size);
      for (std::size_t i = 0; i < rises_.size(); ++i)
        rises_[i] = own(i % size, static_cast<int>(i / size)) - own(0, static_cast<int>(i / size));
    }
    const Vec2 xi = basis.jacobian.gradient({1, 0});
    const Vec2 eta = basis.jacobian.gradient({0, 1});
    samples_.resize(packs_);
    for (int pack = 0; pack < packs_; ++pack) {
      const auto add = [&, rises = &rises_[pack * size]](std::size_t i, Sample& sum) {
        sum.value += basis.shapes.value[i] * rises[i];
        sum.x += basis.shapes.d_xi[i] * rises[i];
        sum.y += basis.shapes.d_eta[i] * rises[i];
      };
      // Two sums, so that neither waits for its last term. The first node's rise is 0.
      Sample even{FieldPack::Zero(), FieldPack::Zero(), FieldPack::Zero()};
      Sample odd = even;
      for (std::size_t i = size % 2; i < size; i += 2) {
        add(i, even);
        add(i + 1, odd);
      }
      const FieldPack d_xi = even.x + odd.x;
      const FieldPack d_eta = even.y + odd.y;
      samples_[pack] = {own(0, pack) + (even.value + odd.value), xi.x * d_xi + eta.x * d_eta,
                        xi.y * d_xi + eta.y * d_eta};
    }
    return samples_;
  }

  /// The values at the nodes of an element on a part of a cell, pack by pack.
  void restrict_to(int cell, const Subtriangle& part, const Lagrange& element, std::vector<FieldPack>& result) {
    const std::size_t size = element.size();
    result.resize(packs_ * size);
    const std::span<const int> nodes = space_->nodes(cell);
    const auto own = [&](std::size_t i, int pack) -> const FieldPack& {
      return values_[std::size_t{1} * nodes[i] * packs_ + pack];
    };
    if (element.order() == space_->order() && part.corners == Subtriangle().corners) {
      for (int pack = 0; pack < packs_; ++pack) {
        for (std::size_t i = 0; i < size; ++i) result[pack * size + i] = own(i, pack);
      }
      return;
    }
    shapes_.resize(size);
    for (std::size_t node = 0; node < size; ++node)
      new (&shapes_[node])
          Shapes(space_->element().shapes(part.at(element.nodes()[node])));  // in place, as it is large
    with_constant_order(space_->order(), [&](auto order) {
      std::array<FieldPack, triangle_node_count(order())> rises;
      for (int pack = 0; pack < packs_; ++pack) {
        for (std::size_t i = 1; i < rises.size(); ++i) rises[i] = own(i, pack) - own(0, pack);
        for (std::size_t node = 0; node < size; ++node) {
          FieldPack rise = FieldPack::Zero();
          for (std::size_t i = 1; i < rises.size(); ++i) rise += shapes_[node].value[i] * rises[i];
          result[pack * size + node] = own(0, pack) + rise;
        }
      }
    });
  }

 private:
  const Space* space_;
  int packs_;
  std::vector<FieldPack> values_;
  const int* sampled_nodes_ = nullptr;
  std::vector<FieldPack> rises_;  // of those nodes over the first, by pack and node
  std::vector<Sample> samples_;
  std::vector<Shapes> shapes_;  // at the nodes of the last part
};

struct Sums {
  FieldPack value = FieldPack::Zero();
  FieldPack gradient = FieldPack::Zero();

  void add(double weight, const Sample& sample) {
    value += weight * sample.value.square();
    gradient += weight * (sample.x.square() + sample.y.square());
  }
  void add_lane(int i, SquaredNorms& norms) const {
    norms.value += value[i];
    norms.gradient += gradient[i];
  }
};

/// ∫ u² and ∫ |∇u|² over a straight triangle, as quadratic forms of the nodal values.
class SquareForms {
 public:
  explicit SquareForms(const Lagrange& element)
      : order_(element.order()), size_(element.size()), reference_(4, size_ * (size_ + 1) / 2) {
    reference_.setZero();
    const Quadrature rule = triangle_rule(2 * element.order());
    for (int q = 0; q < rule.size(); ++q) {
      const auto [value, d_xi, d_eta] = element.shapes(rule.points[q]);
      for (int i = 0, entry = 0; i < size_; ++i) {
        for (int j = 0; j <= i; ++j, ++entry)
          reference_.col(entry) += (i == j ? 1 : 2) * rule.weights[q] *
                                   Eigen::Array4d(value[i] * value[j], d_xi[i] * d_xi[j],
                                                  d_xi[i] * d_eta[j] + d_eta[i] * d_xi[j], d_eta[i] * d_eta[j]);
      }
    }
  }

  void place(const Jacobian& map) {
    area_ = std::abs(map.determinant());
    stiffness_ = (dot(map.d_eta, map.d_eta) * reference_.row(1) - dot(map.d_xi, map.d_eta) * reference_.row(2) +
                  dot(map.d_xi, map.d_xi) * reference_.row(3)) *
                 (1 / area_);
  }

  void add(const FieldPack* u, Sums& sums) const {
    with_constant_order(order_, [&](auto order) {
      std::array<FieldPack, triangle_node_count(order())> rises;
      Sums own;
#pragma GCC unroll 6
      for (int i = 0, entry = 0; i < count(rises); ++i) {
        rises[i] = u[i] - u[0];
        FieldPack value = FieldPack::Zero();
        FieldPack gradient = FieldPack::Zero();
#pragma GCC unroll 6
        for (int j = 0; j <= i; ++j, ++entry) {
          value += reference_(0, entry) * u[j];
          gradient += stiffness_[entry] * rises[j];
        }
        own.value += value * u[i];
        own.gradient += gradient * rises[i];
      }
      sums.value += area_ * own.value;
      sums.gradient += own.gradient;
    });
  }

 private:
  int order_;
  int size_;
  Eigen::Array<double, 4, Eigen::Dynamic, Eigen::RowMajor>
      reference_;  // the mass, and the three terms of the stiffness, by packed entry
  double area_ = 0;
  Eigen::ArrayXd stiffness_;
};

std::vector<Comparison> integrate(const Space& fine, const std::vector<const Values*>& fine_fields, const Space& coarse,
                                  const std::vector<const Values*>& coarse_fields, bool fine_is_reference) {
  FieldBundle fine_bundle(fine, fine_fields);
  FieldBundle coarse_bundle(coarse, coarse_fields);
  std::vector<Sums> differences(fine_bundle.packs());
  std::vector<Sums> references(fine_bundle.packs());
  const Lagrange& element = (fine.order() >= coarse.order() ? fine : coarse).element();
  SquareForms forms(element);
  std::vector<FieldPack> fine_values;
  std::vector<FieldPack> coarse_values;
  const auto add_part = [&](const OverlayPart& part) {
    const auto [d_xi, d_eta] = fine.mesh().chord_jacobian(part.fine_cell);
    const Vec2 a = part.in_fine.corners[1] - part.in_fine.corners[0];
    const Vec2 b = part.in_fine.corners[2] - part.in_fine.corners[0];
    forms.place({a.x * d_xi + a.y * d_eta, b.x * d_xi + b.y * d_eta});
    fine_bundle.restrict_to(part.fine_cell, part.in_fine, element, fine_values);
    coarse_bundle.restrict_to(part.coarse_cell, part.in_coarse, element, coarse_values);
    for (int pack = 0, first = 0; pack < count(differences); ++pack, first += element.size()) {
      forms.add(&(fine_is_reference ? fine_values : coarse_values)[first], references[pack]);
      for (int i = first; i < first + element.size(); ++i) fine_values[i] -= coarse_values[i];
      forms.add(&fine_values[first], differences[pack]);
    }
  };
  const auto add_point = [&](const OverlayPoint& point) {
    const std::span<const Sample> fine_samples = fine_bundle.sample(*point.fine);
    const std::span<const Sample> coarse_samples = coarse_bundle.sample(*point.coarse);
    for (int pack = 0; pack < count(differences); ++pack) {
      const Sample& a = fine_samples[pack];
      const Sample& b = coarse_samples[pack];
      differences[pack].add(point.weight, {a.value - b.value, a.x - b.x, a.y - b.y});
      references[pack].add(point.weight, fine_is_reference ? a : b);
    }
  };
  integrate_overlay(fine, coarse, add_point, add_part);
  std::vector<Comparison> results(fine_fields.size());
  for (int f = 0, scalar = 0; f < count(results); ++f) {
    for (int c = 0; c < fine.unknowns_in(*fine_fields[f]); ++c, ++scalar) {
      differences[scalar / fields_per_pack].add_lane(scalar % fields_per_pack, results[f].difference);
      references[scalar / fields_per_pack].add_lane(scalar % fields_per_pack, results[f].reference);
    }
  }
  return results;
}

}  // namespace

std::vector<Comparison> compare(const Space& space, const std::vector<const Values*>& fields,
                                const Space& reference_space, const std::vector<const Values*>& references) {
  if (fields.empty()) return {};
  if (reference_space.mesh().cell_count() < space.mesh().cell_count()) {
    return integrate(space, fields, reference_space, references, false);
  }
  std::vector<Comparison> results = integrate(reference_space, references, space, fields, true);
  const bool same_space = space.order() == reference_space.order() &&
                          space.mesh().vertices == reference_space.mesh().vertices &&
                          space.mesh().triangles == reference_space.mesh().triangles;
  for (int f = 0; f < count(fields); ++f) {
    if (same_space && *fields[f] == *references[f])
      results[f].difference = {};  // and not the rounding of point location
  }
  return results;
}

}  // namespace notchkit
