#include <notchkit/problem/conditions.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/problem/chamfers.hpp>

namespace notchkit {
namespace {

constexpr double samples_per_extent = 1 << 17;  // a feature narrower than their spacing can be missed
constexpr int least_samples = 8;
constexpr double coordinate_rounding = 1e-14;
constexpr double negligible_traction = 1e-13;  // of the largest
constexpr double largest_traction = 1e30;
constexpr int panel_points = 12;  // exact for a panel's polynomial times a basis function

bool is_set(const std::optional<Formula>& formula) { return formula.has_value(); }
bool is_load(const std::optional<Formula>& formula) { return formula && !formula->is_zero(); }
bool is_varying(const std::optional<Formula>& formula) { return formula && !formula->is_constant(); }

/// Unequal, irrational weights turn the components into one function that has the features of all.
double mixed(const Triple& g) { return g[0] * std::numbers::egamma + g[1] * std::numbers::ln2 + g[2]; }

}  // namespace

bool Rule::holds() const {
  return is_symmetry || is_axis || is_driven || grip || pull || std::ranges::any_of(displacement, is_set);
}
bool Rule::varies() const { return is_varying(pressure) || std::ranges::any_of(traction, is_varying); }

bool has_boundary(const Mesh& mesh, const std::string& name) {
  return std::ranges::any_of(mesh.boundary_names, [&](const auto& group) { return same_name(group.second, name); });
}

std::vector<Side> sides_of(const Mesh& mesh, const std::string& name) {
  if (mesh.boundary_names.empty()) {
    throw InputError("unknown boundary '{}': the mesh has no physical curves, so load it through '{}'", name,
                     other_boundaries);
  }
  const int group = require_group(mesh.boundary_names, name, "boundary");
  std::vector<Side> sides;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.curve(side) == none || !std::ranges::binary_search(mesh.groups(side), group)) continue;
    if (mesh.across(side).exists())
      throw InputError("'{}' runs inside the body; loads and supports act on its boundary", name);
    sides.push_back(side);
  }
  if (sides.empty()) throw InputError("boundary '{}' has no line elements on the edge of the mesh", name);
  return sides;
}

Conditions::Conditions(const Mesh& mesh, const std::vector<Condition>& conditions, double load, bool has_axis)
    : mesh_(&mesh), extent_(mesh.bounds().extent()), rules_(1), by_curve_(mesh.curves.size(), none) {
  for (const Condition& condition : conditions) add(condition, load);
  for (int rule = 1; rule < count(rules_); ++rule) {
    if (same_name(rules_[rule].name, other_boundaries) && !has_boundary(mesh, other_boundaries)) {
      others_ = rule;
    } else {
      attach(rule);
    }
  }
  if (has_axis) {
    axis_ = count(rules_);
    rules_.push_back({.name = "axis", .is_axis = true});
    for (int r = 1; r < axis_; ++r) {
      const Rule& rule = rules_[r];
      if (r == others_ || (!is_load(rule.pressure) && std::ranges::none_of(rule.traction, is_load))) continue;
      if (std::ranges::all_of(sides_of(mesh, rule.name), [&](Side side) { return rule_index(side) == axis_; }))
        throw InputError("'{}' lies on the axis x = 0, so it has no area to be loaded; draw a bore at its radius",
                         rule.name);
    }
  }
  for (int rule = 1; rule < count(rules_); ++rule) {
    if (rules_[rule].is_driven) attach_chamfers(rule);
  }
  scan();
}

void Conditions::add(const Condition& condition, double load) {
  auto rule = std::ranges::find(rules_.begin() + 1, rules_.end(), condition.boundary, &Rule::name);
  if (rule == rules_.end()) rule = rules_.insert(rules_.end(), {condition.boundary});
  const auto set = [&](std::optional<Formula>& slot) {
    if (slot) throw InputError("the conditions on boundary '{}' overlap: it is given twice", condition.boundary);
    slot.emplace(condition.formula, load, condition.dimension());
    rule->may_hide_features |= !slot->is_constant() && !condition.is_spread;
  };
  const auto axis = static_cast<std::size_t>(condition.axis);
  switch (condition.kind) {
    case Condition::Kind::traction:
      set(rule->traction.at(axis));
      return;
    case Condition::Kind::displacement:
      set(rule->displacement.at(axis));
      return;
    case Condition::Kind::pressure:
      set(rule->pressure);
      return;
    case Condition::Kind::antisymmetry:
      throw InputError("antisymmetry is a support of solids only");
    case Condition::Kind::symmetry:
      rule->is_symmetry = true;
      return;
    case Condition::Kind::drive:
      rule->is_driven = true;
      return;
    case Condition::Kind::grip:
      rule->grip = parse_quantity(condition.formula);
      return;
    case Condition::Kind::pull:
      rule->pull = parse_quantity(condition.formula);
      return;
    default:
      throw InputError("'{}': a {} makes no sense for this analysis", condition.boundary, condition.kind_name());
  }
}

void Conditions::attach(int rule) {
  for (const Side side : sides_of(*mesh_, rules_[rule].name)) {
    int& owner = by_curve_[mesh_->curve(side)];
    if (owner != none && owner != rule)
      throw InputError("boundaries '{}' and '{}' overlap; name only one", rules_[owner].name, rules_[rule].name);
    owner = rule;
  }
}

void Conditions::attach_chamfers(int rule) {
  const auto is_bare = [&](Side side) {
    return !this->rule(side).holds() && std::ranges::none_of(this->rule(side).traction, is_load);
  };
  for (const Side side : chamfers_of(*mesh_, sides_of(*mesh_, rules_[rule].name), is_bare)) by_side_[side.index] = rule;
}

int Conditions::rule_index(Side side) const {
  if (const auto found = by_side_.find(side.index); found != by_side_.end()) return found->second;
  const auto on_axis = [&](Vec2 point) { return point.x <= axis_rounding * extent_; };
  if (axis_ != none && on_axis(mesh_->vertices[mesh_->start(side)]) && on_axis(mesh_->vertices[mesh_->end(side)]) &&
      on_axis(mesh_->edge(side).at(0.5)))
    return axis_;
  const int curve = mesh_->curve(side);
  return curve == none || by_curve_[curve] == none ? others_ : by_curve_[curve];
}

double Conditions::resolution(Side side) const {
  const Vec2 start = mesh_->vertices[mesh_->start(side)];
  return coordinate_rounding * (norm(start) + extent_) / norm(mesh_->vertices[mesh_->end(side)] - start);
}

void Conditions::scan() {
  struct Sampled {
    Side side;
    double largest = 0;
    std::vector<double> samples = {};
  };
  std::vector<Sampled> sides;
  for (Side side{0}; side.index < count(mesh_->opposite); ++side.index) {
    if (mesh_->across(side).exists()) continue;
    const Rule& rule = this->rule(side);
    if (!rule.pressure && std::ranges::none_of(rule.traction, is_set)) continue;
    const Edge edge = mesh_->edge(side);
    const double share = norm(edge.velocity(0.5)) / extent_;
    Sampled& entry = sides.emplace_back(Sampled{side});
    entry.samples = sample_evenly(
        [&](double s) {
          const Triple g = traction(rule, edge, s);
          entry.largest = std::max(entry.largest, std::sqrt(square(g[0]) + square(g[1]) + square(g[2])));
          return mixed(g);
        },
        rule.varies()
            ? std::max(least_samples, static_cast<int>(rule.may_hide_features ? samples_per_extent * share : 0))
            : 1);
    scale_ = std::max(scale_, entry.largest);
  }
  for (const Sampled& entry : sides) {
    if (entry.largest <= negligible_traction * scale_) continue;
    loaded_.push_back(entry.side);
    const Rule& rule = this->rule(entry.side);
    if (!rule.varies()) continue;
    const Edge edge = mesh_->edge(entry.side);
    profiles_[entry.side.index] = at_place("the traction on '" + rule.name + "'", [&] {
      return find_profile([&](double s) { return mixed(traction(rule, edge, s)); }, entry.samples, scale_,
                          resolution(entry.side));
    });
  }
}

bool Conditions::is_loaded(Side side) const {
  return std::ranges::binary_search(loaded_, side.index, {}, &Side::index);
}

const Profile& Conditions::profile(Side side) const {
  static const Profile smooth;
  const auto found = profiles_.find(side.index);
  return found == profiles_.end() ? smooth : found->second;
}

Triple Conditions::traction(const Rule& rule, const Edge& edge, double s) {
  const Vec2 point = edge.at(s);
  const Vec2 normal = outward_normal(edge, s);
  const auto value = [&](const std::optional<Formula>& formula) {
    const double result = formula ? (*formula)(point, normal) : 0;
    if (!(std::abs(result) < largest_traction))
      throw InputError("the traction on '{}' is {} at ({:g}, {:g})", rule.name, result, point.x, point.y);
    return result;
  };
  const double pressure = value(rule.pressure);
  return {value(rule.traction[0]) - pressure * normal.x, value(rule.traction[1]) - pressure * normal.y,
          value(rule.traction[2])};
}

Triple Conditions::traction(Side side, double s) const { return traction(rule(side), mesh_->edge(side), s); }

Triple Conditions::traction_beside(Side side, double s, int way) const {
  constexpr double clear_of_rounding = 16;
  if (!is_loaded(side)) return {};
  return traction(side, std::clamp(s + way * std::min(clear_of_rounding * resolution(side), 0.1), 0.0, 1.0));
}

void Conditions::integrate(Side side, double from, double to,
                           const std::function<void(double, const Triple&)>& visit) const {
  static const std::vector<LinePoint> points = gauss_rule(panel_points);
  if (!is_loaded(side)) return;
  const Edge edge = mesh_->edge(side);
  const Rule& rule = this->rule(side);
  const std::vector<double>& cuts = profile(side).cuts;
  for (auto cut = std::ranges::upper_bound(cuts, from); cut != cuts.end() && cut[-1] < to; ++cut) {
    const double start = std::max(from, cut[-1]);
    const double width = std::min(to, *cut) - start;
    for (const auto& [share, weight] : points) {
      const double s = start + share * width;
      const double length = weight * width * norm(edge.velocity(s));
      const Triple g = traction(rule, edge, s);
      visit(s, {length * g[0], length * g[1], length * g[2]});
    }
  }
}

}  // namespace notchkit
