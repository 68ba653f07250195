#include <notchkit/fem/norms.hpp>

#include <notchkit/base/eigen.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/fem/subtriangle.hpp>

namespace notchkit {
namespace {

constexpr int lanes = 8;
using Lanes = Eigen::Array<double, lanes, 1>;

struct Sample {
  Lanes value;
  Lanes x;
  Lanes y;
};

/// Evaluates many fields of one space at once, eight to a vector.
class FieldBundle {
 public:
  FieldBundle(const Space& space, const std::vector<const Values*>& fields)
      : packs_((count(fields) + lanes - 1) / lanes),
        values_(std::size_t{1} * space.node_count() * packs_, Lanes::Zero()) {
    for (std::size_t node = 0; node < fields[0]->size(); ++node) {
      for (int f = 0; f < count(fields); ++f) values_[node * packs_ + f / lanes][f % lanes] = (*fields[f])[node];
    }
  }

  [[nodiscard]] int packs() const { return packs_; }
  [[nodiscard]] Sample sample(const PointBasis& basis, int pack) const {
    const Lanes& base = values_[std::size_t{1} * basis.nodes[0] * packs_ + pack];
    Sample sum{base, Lanes::Zero(), Lanes::Zero()};
    for (std::size_t i = 1; i < basis.nodes.size(); ++i) {
      const Lanes value = values_[std::size_t{1} * basis.nodes[i] * packs_ + pack] - base;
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
  std::vector<Lanes> values_;
};

struct Sums {
  Lanes value = Lanes::Zero();
  Lanes gradient = Lanes::Zero();

  void add(double weight, const Sample& sample) {
    value += weight * sample.value.square();
    gradient += weight * (sample.x.square() + sample.y.square());
  }
  [[nodiscard]] SquaredNorms lane(int i) const { return {value[i], gradient[i]}; }
};

class Integrator {
 public:
  Integrator(const Space& fine, const std::vector<const Values*>& fine_fields, const Space& coarse,
             const std::vector<const Values*>& coarse_fields)
      : fine_(&fine),
        coarse_(&coarse),
        fine_fields_(fine, fine_fields),
        coarse_fields_(coarse, coarse_fields),
        locator_(coarse.mesh()),
        rule_(triangle_rule(2 * std::max(fine.order(), coarse.order()))),
        sums_(fine_fields_.packs()) {}

  std::vector<Comparison> run(int fields, bool fine_is_reference) {
    for (int cell = 0; cell < fine_->mesh().cell_count(); ++cell) {
      if (!intersect(cell)) {
        subdivide(cell, {}, 0);
        continue;
      }
      for (const auto& [host, part] : overlaps_) integrate(cell, part, host);
    }
    std::vector<Comparison> results(fields);
    for (int f = 0; f < fields; ++f) {
      const auto& [difference, fine, coarse] = sums_[f / lanes];
      results[f] = {difference.lane(f % lanes), (fine_is_reference ? fine : coarse).lane(f % lanes)};
    }
    return results;
  }

 private:
  Location find(Vec2 point) {
    const Location location = locator_.nearest(point, hint_);
    if (location.cell == none || location.gap > 0.3 * coarse_->mesh().diameter(location.cell)) {
      throw InputError("the meshes are of different bodies: only one has the point ({:g}, {:g})", point.x, point.y);
    }
    hint_ = location.cell;
    return location;
  }

  /// Cuts a cell exactly into its overlaps with the coarse cells. It fails where a cell of either mesh is curved.
  bool intersect(int cell) {
    const Mesh& fine = fine_->mesh();
    const Mesh& coarse = coarse_->mesh();
    if (fine.is_curved(cell)) return false;
    const Jacobian map = fine.chord_jacobian(cell);
    hosts_ = {find(fine.centroid(cell)).cell};
    overlaps_.clear();
    double covered = 0;
    for (int i = 0; i < count(hosts_) && covered < 1 - 1e-8; ++i) {
      const int host = hosts_[i];
      if (coarse.is_curved(host)) return false;
      ConvexPart overlap({});
      for (int k = 0; k < 3; ++k) {
        const Vec2 from = map.solve(coarse.corner(host, k) - fine.corner(cell, 0));
        const Vec2 along = map.solve(coarse.corner(host, next(k)) - coarse.corner(host, k));
        overlap.cut([&](Vec2 xi) { return cross(along, xi - from); });
      }
      const double before = covered;
      for (int t = 0; t < overlap.triangle_count(); ++t) {
        if (overlap.triangle(t).share() > 1e-10)
          covered += overlaps_.emplace_back(host, overlap.triangle(t)).second.share();
      }
      for (int k = 0; k < 3 && covered > before; ++k) {
        const Side other = coarse.across(Side::of(host, k));
        if (other.exists() && std::ranges::find(hosts_, other.cell()) == hosts_.end()) hosts_.push_back(other.cell());
      }
    }
    return covered > 1 - 1e-6;
  }

  /// Quarters a part, three times at most, while an edge of the coarse mesh crosses it.
  void subdivide(int cell, const Subtriangle& part, int depth) {
    const int host = find(fine_->at(cell, part.at({1 / 3., 1 / 3.})).position).cell;
    const bool in_one_cell =
        std::ranges::all_of(std::array<Vec2, 3>{{{0.01, 0.01}, {0.98, 0.01}, {0.01, 0.98}}},
                            [&](Vec2 xi) { return find(fine_->at(cell, part.at(xi)).position).cell == host; });
    if (in_one_cell || depth == 3) {
      integrate(cell, part, none);
    } else {
      for (const Subtriangle& quarter : part.quarters()) subdivide(cell, quarter, depth + 1);
    }
  }

  /// `host` is the coarse cell that holds the part, if that is known.
  void integrate(int cell, const Subtriangle& part, int host) {
    for (int q = 0; q < rule_.size(); ++q) {
      const PointBasis fine = fine_->at(cell, part.at(rule_.points[q]));
      const PointBasis coarse =
          coarse_->at(host == none ? find(fine.position) : locator_.relative_to(host, fine.position), fine.position);
      const double weight = rule_.weights[q] * part.share() * fine.jacobian.determinant();
      for (int pack = 0; pack < count(sums_); ++pack) {
        const Sample a = fine_fields_.sample(fine, pack);
        const Sample b = coarse_fields_.sample(coarse, pack);
        sums_[pack][0].add(weight, {a.value - b.value, a.x - b.x, a.y - b.y});
        sums_[pack][1].add(weight, a);
        sums_[pack][2].add(weight, b);
      }
    }
  }

  const Space* fine_;
  const Space* coarse_;
  FieldBundle fine_fields_;
  FieldBundle coarse_fields_;
  Locator locator_;
  Quadrature rule_;
  std::vector<std::array<Sums, 3>> sums_;  // difference, fine, coarse
  int hint_ = none;
  std::vector<int> hosts_;
  std::vector<std::pair<int, Subtriangle>> overlaps_;
};

}  // namespace

std::vector<Comparison> compare(const Space& space, const std::vector<const Values*>& fields,
                                const Space& reference_space, const std::vector<const Values*>& references) {
  if (fields.empty()) return {};
  if (reference_space.mesh().cell_count() < space.mesh().cell_count()) {
    return Integrator(space, fields, reference_space, references).run(count(fields), false);
  }
  std::vector<Comparison> results = Integrator(reference_space, references, space, fields).run(count(fields), true);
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
