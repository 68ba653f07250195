#include <notchkit/antiplane/conditions.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace notchkit {
namespace {

/// Halves where the rule has not settled, which finds the jumps and kinks of a typed formula.
double integrate(const auto& function, double from, double to, double tolerance, int& budget) {
  double error = 0;
  double size = 0;
  const double value =
      boost::math::quadrature::gauss_kronrod<double, 15>::integrate(function, from, to, 0, 0, &error, &size);
  if (tolerance == 0) tolerance = 1e-13 * size;
  if (!(error * (to - from) > tolerance) || to - from < 1e-13 || --budget < 0) return value;
  const double middle = (from + to) / 2;
  const double first = integrate(function, from, middle, tolerance, budget);
  return first + integrate(function, middle, to, tolerance, budget);
}

}  // namespace

Conditions::Conditions(const Mesh& mesh, const Problem& problem)
    : mesh_(&mesh), entries_{{"", Expression("0", 0), std::nullopt}}, by_curve_(mesh.curves.size(), none) {
  const auto mesh_has = [&](const std::string& name) {
    return std::ranges::any_of(mesh.boundary_names, [&](const auto& group) { return same_name(group.second, name); });
  };
  if (problem.boundaries == Problem().boundaries && !(mesh_has("top") && mesh_has("bottom"))) {
    throw InputError(
        "the default load needs boundaries named top and bottom; give this mesh's loads with --problem FILE");
  }
  for (const Boundary& boundary : problem.boundaries) {
    entries_.push_back({boundary.name, Expression(boundary.displacement ? "0" : boundary.traction, problem.load),
                        boundary.displacement});
    if (same_name(boundary.name, other_boundaries) && !mesh_has(other_boundaries)) {
      others_ = count(entries_) - 1;
    } else {
      attach(count(entries_) - 1);
    }
  }
}

void Conditions::attach(int entry) {
  const std::string& name = entries_[entry].name;
  if (mesh_->boundary_names.empty()) {
    throw InputError("unknown boundary '{}': the mesh has no physical curves, so load it through '{}'", name,
                     other_boundaries);
  }
  const int group = require_group(mesh_->boundary_names, name, "boundary");
  bool found = false;
  for (Side side{0}; side.index < count(mesh_->opposite); ++side.index) {
    if (mesh_->curve(side) == none || !std::ranges::binary_search(mesh_->groups(side), group)) continue;
    if (mesh_->across(side).exists())
      throw InputError("'{}' runs inside the body; loads and supports act on its boundary", name);
    int& owner = by_curve_[mesh_->curve(side)];
    if (owner != none && owner != entry)
      throw InputError("boundaries '{}' and '{}' overlap; name only one", entries_[owner].name, name);
    owner = entry;
    found = true;
  }
  if (!found) throw InputError("boundary '{}' has no line elements on the edge of the mesh", name);
}

const Conditions::Entry& Conditions::entry(Side side) const {
  const int curve = mesh_->curve(side);
  return entries_[curve == none || by_curve_[curve] == none ? others_ : by_curve_[curve]];
}

bool Conditions::is_free(Side side) const {
  if (displacement(side)) return false;
  return std::ranges::all_of(std::array{0.2, 0.5, 0.9}, [&](double s) { return traction(side, s) == 0; });
}

double Conditions::traction(Side side, double s) const {
  const Edge edge = mesh_->edge(side);
  return entry(side).traction(edge.at(s), unit(turn_right(edge.velocity(s))));
}

double Conditions::force(Side side, double from, double to) const {
  const Edge edge = mesh_->edge(side);
  const Expression& traction = entry(side).traction;
  const auto integrand = [&](double s) {
    const Vec2 velocity = edge.velocity(s);
    const Vec2 point = edge.at(s);
    const double g = traction(point, unit(turn_right(velocity)));
    if (!(std::abs(g) < 1e30))
      throw InputError("the traction on '{}' is {} at ({:g}, {:g})", entry(side).name, g, point.x, point.y);
    return g * norm(velocity);
  };
  if (traction.is_constant() && !edge.is_curved()) return integrand(from) * (to - from);
  int budget = 200;
  return integrate(integrand, from, to, 0, budget);
}

}  // namespace notchkit
