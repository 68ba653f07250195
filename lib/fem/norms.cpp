#include <notchkit/fem/norms.hpp>

#include <notchkit/base/eigen.hpp>
#include <notchkit/fem/overlay.hpp>

namespace notchkit {
namespace {

constexpr int fields_per_pack = 8;
using FieldPack = Eigen::Array<double, fields_per_pack, 1>;

struct Sample {
  FieldPack value;
  FieldPack x;
  FieldPack y;
};

/// Evaluates many fields of one space at once, eight to a vector.
class FieldBundle {
 public:
  FieldBundle(const Space& space, const std::vector<const Values*>& fields) {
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
  [[nodiscard]] Sample sample(const PointBasis& basis, int pack) const {
    const FieldPack& base = values_[std::size_t{1} * basis.nodes[0] * packs_ + pack];
    Sample sum{base, FieldPack::Zero(), FieldPack::Zero()};
    for (std::size_t i = 1; i < basis.nodes.size(); ++i) {
      const FieldPack value = values_[std::size_t{1} * basis.nodes[i] * packs_ + pack] - base;
      sum.value += basis.shapes.value[i] * value;
      sum.x += basis.shapes.d_xi[i] * value;
      sum.y += basis.shapes.d_eta[i] * value;
    }
    const Vec2 xi = basis.jacobian.gradient({1, 0});
    const Vec2 eta = basis.jacobian.gradient({0, 1});
    return {sum.value, xi.x * sum.x + eta.x * sum.y, xi.y * sum.x + eta.y * sum.y};
  }

 private:
  int packs_;
  std::vector<FieldPack> values_;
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

std::vector<Comparison> integrate(const Space& fine, const std::vector<const Values*>& fine_fields, const Space& coarse,
                                  const std::vector<const Values*>& coarse_fields, bool fine_is_reference) {
  const FieldBundle fine_bundle(fine, fine_fields);
  const FieldBundle coarse_bundle(coarse, coarse_fields);
  std::vector<Sums> differences(fine_bundle.packs());
  std::vector<Sums> references(fine_bundle.packs());
  integrate_overlay(fine, coarse, [&](const OverlayPoint& point) {
    for (int pack = 0; pack < count(differences); ++pack) {
      const Sample a = fine_bundle.sample(*point.fine, pack);
      const Sample b = coarse_bundle.sample(*point.coarse, pack);
      differences[pack].add(point.weight, {a.value - b.value, a.x - b.x, a.y - b.y});
      references[pack].add(point.weight, fine_is_reference ? a : b);
    }
  });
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
