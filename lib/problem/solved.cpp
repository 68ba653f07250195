#include <notchkit/problem/solved.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/exact_map.hpp>

namespace notchkit {
namespace {

const Terms& terms_of(const Setting* part) { return part->terms(); }

int unknowns_before(const Setting& setting, int part) {
  int sum = 0;
  for (int before = 0; before < part; ++before) sum += terms_of(setting.parts()[before]).unknowns;
  return sum;
}

/// The stress at a corner, if it is the same from all directions.
Stress stress_at_corner(const Solved& solved, const Corner& corner) {
  constexpr double uniform = 1e-7;
  const std::vector<Stress> limits = corner.limits ? corner.limits(solved) : std::vector<Stress>();
  const auto agrees = [&](const Stress& stress) { return norm(stress - limits[0]) <= uniform * norm(limits[0]); };
  if (!limits.empty() && std::ranges::all_of(limits, agrees)) return limits[0];
  warn(&corner == solved.corners().sharp_tip()
           ? "the tip is sharp, so stress and strain do not exist there and are given as nan"
           : "the stress has no one value at the corner " + place_of(corner.point) + ", and is given as nan");
  return no_stress();
}

}  // namespace

Solved::Solved(const Setting& setting, const Space& space, Body body, const Values& values,
               std::optional<Corners> corners)
    : setting_(&setting), space_(&space), body_(std::move(body)), values_(&values), corners_(std::move(corners)) {
  if (values.size() != std::size_t{1} * setting.unknowns() * space.node_count()) {
    throw InputError("the field has {} unknowns per node, but the analysis {} has {}", space.unknowns_in(values),
                     setting.analysis().traits().name, setting.unknowns());
  }
}

Solved::Solved(const Setting& setting, const Field& field, const Solution& solution, const Body& body)
    : Solved(setting.of(solution.mix, body), field.space, body, solution.values) {
  if (body.is_linear() && !setting_->problem().has_mixed_supports) return;
  for (const auto& [name, weight] : solution.terms)
    terms_.emplace_back(weight, Solved(setting, field, *field.find(solution.model.name, name), body));
}

const Corners& Solved::corners() const {
  if (corners_) return *corners_;
  return terms_.empty() ? corners_.emplace(*setting_, body_) : corners_.emplace(corners_of_sum(*this));
}

Solved Solved::strained() const {
  Solved image = *this;
  if (!is_nonlinear_sum()) return image;
  image.body_ = body_.linearised();
  image.is_strain_image_ = true;
  return image;
}

// T = 2μ E^d + K tr E
Stress Solved::share(int term, int cell, const Stress& stress) const {
  const auto& [weight, solved] = terms_[term];
  if (!is_strain_image_) return {weight * stress.steady, weight * stress.wave};
  const Tensor strain = weight * solved.material(cell).strain(stress.steady);
  const Material& linear = material(cell);
  const std::optional<BulkLaw>& bulk = linear.bulk();
  return {2 * linear.shear_modulus() * strain.deviator() +
          Tensor::isotropic(bulk ? bulk->modulus * strain.trace() : 0)};
}

Values Solved::values_of(int part) const {
  const std::span<const double> own =
      space_->component(*values_, unknowns_before(*setting_, part), terms_of(setting_->parts()[part]).unknowns);
  return {own.begin(), own.end()};
}

Jet Solved::jet(int cell, const PointBasis& basis, int part) const {
  const int first = unknowns_before(*setting_, part);
  const Terms& terms = terms_of(setting_->parts()[part]);
  Jet jet{basis.position, terms.uses_position ? mesh().diameter(cell) : 0};
  for (int c = 0; c < terms.unknowns; ++c) {
    // As PointBasis::value_of and gradient_of, in one pass.
    const std::span<const double> values = space_->component(*values_, first + c);
    const double base = values[basis.nodes[0]];
    double rise = 0;
    Vec2 slope;
    for (std::size_t i = 1; i < basis.nodes.size(); ++i) {
      const double step = values[basis.nodes[i]] - base;
      rise += basis.shapes.value[i] * step;
      slope += step * Vec2{basis.shapes.d_xi[i], basis.shapes.d_eta[i]};
    }
    jet.value.at(c) = base + rise;
    jet.gradient.at(c) = basis.jacobian.gradient(slope);
  }
  jet.warming = setting_->parts()[part]->warming(basis.position);
  return jet;
}

Stress Solved::stress(int cell, const PointBasis& basis) const {
  Stress sum;
  for (int term = 0; term < count(terms_); ++term) sum += share(term, cell, terms_[term].second.stress(cell, basis));
  for (int part = 0; part < count(setting_->parts()) && terms_.empty(); ++part) {
    const Jet here = jet(cell, basis, part);
    setting_->parts()[part]->analysis().add_stresses(material(cell), {&here, 1}, {&sum, 1});
  }
  return sum;
}

Stress Solved::stress(const Site& site) const {
  if (!site.is_inside()) return no_stress();
  Stress sum;
  for (const PointBasis& basis : site.bases) sum += stress(site.cell, basis);
  return sum / count(site.bases);
}

Stress Solved::stress_or_limit(const Site& site) const {
  const Corner* corner = site.is_inside() ? corners().near(site.cell) : nullptr;
  const bool is_at_corner =
      corner != nullptr && corner->point == site.point && (corner->limits || corner == corners().sharp_tip());
  return is_at_corner ? stress_at_corner(*this, *corner) : stress(site);
}

int Solved::neighbour(int cell, int face) const {
  const Side other = mesh().across(Side::of(cell, face));
  return other.exists() ? other.cell() : none;
}

CellShape Solved::shape(int cell) const {
  return {Point::of(mesh().centroid(cell)), mesh().diameter(cell), mesh().chord_jacobian(cell).determinant() / 2};
}

void Solved::visit_nodes(const Visitor& visit) const {
  NodalStresses nodal(*space_, space_->element());
  for_each_run(*space_, [&](int first, int last) { visit(first, last, nodal.of(*this, first, last)); });
}

CornerLimits Solved::limits(const Corner& corner) const {
  return {Point::of(on_reference_side(corner.joint->after.side.k(), 0)), corner.limits(*this)};
}

const Corner* Solved::hidden_overload(double stress) const {
  constexpr double margin = 1.05;  // for the mesh's error where the traction itself is the peak
  const Conditions& conditions = setting_->conditions();
  if (conditions.scale() <= margin * stress) return nullptr;
  for (const Side side : conditions.loaded_sides()) {
    const std::vector<double>& cuts = conditions.profile(side).cuts;
    for (int i = 1; i < count(cuts) && corners().spoils(side.cell()); ++i) {
      if (distance(conditions.traction(side, (cuts[i - 1] + cuts[i]) / 2), {}) > margin * stress)
        return corners().near(side.cell());
    }
  }
  return nullptr;
}

void NodalStresses::fill_jets(const Solved& solved, int cell, int first_unknown, const Setting& part,
                              std::span<Jet> jets) {
  const Terms& terms = part.terms();
  gradients_.select(cell);
  const bool own_nodes = points_.order() == space_->order();
  for (int c = 0; c < terms.unknowns; ++c) {
    const std::span<const double> values = space_->component(solved.values(), first_unknown + c);
    const std::span<const Vec2> gradients = gradients_.of_component(values);
    for (int i = 0; i < count(jets); ++i) jets[i].gradient[c] = gradients[i];
    if (!terms.uses_value.at(c)) continue;
    const std::span<const int> nodes = space_->nodes(cell);
    for (int i = 0; i < count(jets); ++i) {
      double value = own_nodes ? values[nodes[i]] : 0;
      for (int j = 0; j < count(nodes) && !own_nodes; ++j) value += gradients_.shapes(i).value[j] * values[nodes[j]];
      jets[i].value[c] = value;
    }
  }
  if (!terms.uses_position) return;
  const double size = space_->mesh().diameter(cell);
  for (int i = 0; i < count(jets); ++i) {
    jets[i].position = space_->position(cell, points_.nodes()[i], gradients_.shapes(i));
    jets[i].cell_size = size;
    jets[i].warming = part.warming(jets[i].position);
  }
}

std::span<const Stress> NodalStresses::of(const Solved& solved, int first, int last) {
  const std::size_t n = points_.size();
  if (!solved.terms().empty()) {
    std::vector<Stress> sum((last - first) * n);
    for (int term = 0; term < count(solved.terms()); ++term) {
      const std::span<const Stress> own = of(solved.terms()[term].second, first, last);
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += solved.share(term, first, own[i]);
    }
    return stresses_ = std::move(sum);
  }
  jets_.resize((last - first) * n);
  stresses_.assign(jets_.size(), {});
  int first_unknown = 0;
  for (const Setting* part : solved.setting().parts()) {
    for (int cell = first; cell < last; ++cell)
      fill_jets(solved, cell, first_unknown, *part, std::span(jets_).subspan((cell - first) * n, n));
    part->analysis().add_stresses(solved.material(first), jets_, stresses_);
    first_unknown += terms_of(part).unknowns;
  }
  return stresses_;
}

void for_each_run(const Space& space, const std::function<void(int, int)>& visit) {
  constexpr int nodes_per_run = 200;
  const Mesh& mesh = space.mesh();
  for (int first = 0, last = 0; first < mesh.cell_count(); first = last) {
    const int limit = std::min(mesh.cell_count(), first + nodes_per_run / space.element().size());
    while (last < limit && mesh.triangles[last].surface == mesh.triangles[first].surface) ++last;
    visit(first, last);
  }
}

}  // namespace notchkit
