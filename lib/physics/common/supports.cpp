#include <notchkit/physics/common/supports.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/physics/common/displacement_analysis.hpp>

namespace notchkit {
namespace {

constexpr double parallel = 2 * rounding_kink;  // two restraints this close in direction are one
constexpr double agreement = 1e-9;              // of the largest displacement

int pivot_of(const Triple& factors) {
  return static_cast<int>(std::ranges::max_element(factors, {}, [](double f) { return std::abs(f); }) -
                          factors.begin());
}

void subtract(Restraint& from, const Restraint& other, int pivot) {
  const double factor = from.factors.at(pivot);
  for (int c = 0; c < 3; ++c) from.factors.at(c) -= factor * other.factors.at(c);
  from.value -= factor * other.value;
}

/// The unknown that a restraint is solved for: the first with the factor 1.
int solved_for(const Restraint& restraint) {
  return static_cast<int>(std::ranges::find(restraint.factors, 1.0) - restraint.factors.begin());
}

/// Gauss–Jordan elimination. Returns by how much the restraint contradicts the others.
double add_restraint(std::vector<Restraint>& known, Restraint restraint) {
  for (const Restraint& other : known) subtract(restraint, other, solved_for(other));
  const int pivot = pivot_of(restraint.factors);
  const double scale = restraint.factors.at(pivot);
  if (std::abs(scale) < parallel) return std::abs(restraint.value);
  for (double& factor : restraint.factors) factor = std::abs(factor / scale) < 1e-13 ? 0 : factor / scale;
  restraint.value /= scale;
  for (Restraint& other : known) subtract(other, restraint, solved_for(restraint));
  known.push_back(restraint);
  return 0;
}

/// The factors of the unknowns in the displacement along a direction.
Triple factors_along(const Kinematics& kinematics, const Triple& way) {
  Triple factors{};
  for (int c = 0; c < count(kinematics.unknowns); ++c) {
    for (int axis = 0; axis < 3; ++axis) factors.at(c) += kinematics.unknowns[c].motion.at(axis) * way.at(axis);
  }
  return factors;
}

std::vector<Restraint> restraints_at(const Rule& rule, const Kinematics& kinematics, const Edge& edge, double s) {
  constexpr double off_axis = 1e-7;  // of the side: where an angle on the axis is read
  std::vector<Restraint> found;
  const Vec2 normal = outward_normal(edge, s);
  if (rule.is_symmetry) found.push_back({factors_along(kinematics, {normal.x, normal.y, 0})});
  for (int c = 0; c < count(kinematics.unknowns) && rule.is_axis; ++c) {
    if (kinematics.unknowns[c].is_zero_on_axis) found.emplace_back().factors.at(c) = 1;
  }
  Vec2 point = edge.at(s);
  if (kinematics.is_angle) point.x = std::max(point.x, off_axis * norm(edge.velocity(s)));
  for (int axis = 0; axis < 3; ++axis) {
    const std::optional<Formula>& formula = rule.displacement.at(axis);
    if (!formula) continue;
    const double value = (*formula)(point, normal);
    if (!std::isfinite(value))
      throw InputError("the displacement of '{}' is {} at {}", rule.name, value, place_of(point));
    if (point != edge.at(s) && std::abs((*formula)({0, point.y}, normal)) > std::abs(value) / 2)
      throw InputError("the displacement of '{}' must be 0 on the axis; a turn by an angle is that angle times x",
                       rule.name);
    Triple way{};
    way.at(axis) = 1;
    found.push_back({factors_along(kinematics, way), value / kinematics.lever(point)});
  }
  return found;
}

void require_straight_symmetry(const Setting& setting) {
  const auto refuse = [](const Rule& rule, Vec2 point) {
    throw InputError("'{}' is curved at {}, so it is no plane of symmetry", rule.name, place_of(point));
  };
  for (const Loop& loop : setting.loops()) {
    for (const Side side : loop.sides) {
      const Edge edge = setting.mesh().edge(side);
      const Rule& rule = setting.conditions().rule(side);
      if (rule.is_symmetry && norm(edge.bulge(0.5)) > rounding_kink * norm(edge.velocity(0)))
        refuse(rule, edge.at(0.5));
    }
  }
  for (const Joint& joint : setting.joints()) {
    if (joint.is_in_polygon && joint.before.rule->is_symmetry && joint.after.rule->is_symmetry)
      refuse(*joint.after.rule, joint.point);
  }
}

void add_force(const Space& space, const Kinematics& kinematics, int cell, const Shapes& shapes, Vec2 point,
               const Triple& force, Values& loads) {
  const Triple on_unknowns = factors_along(kinematics, force);
  const std::span<const int> nodes = space.nodes(cell);
  for (int c = 0; c < count(kinematics.unknowns); ++c) {
    const double amount = kinematics.weight(point) * kinematics.lever(point) * on_unknowns.at(c);
    for (int i = 0; i < count(nodes); ++i)
      loads[std::size_t{1} * c * space.node_count() + nodes[i]] -= amount * shapes.value[i];
  }
}

void add_body_force(const Setting& setting, const Space& space, const Kinematics& kinematics, Values& loads) {
  const BodyForce body_force(setting);
  const Quadrature rule = triangle_rule(2 * space.order() + 1);
  for (int cell = 0; cell < space.mesh().cell_count() && body_force.exists(); ++cell) {
    for (int q = 0; q < rule.size(); ++q) {
      const PointBasis basis = space.at(cell, rule.points[q]);
      Triple force = body_force(cell, basis.position);
      for (double& part : force) part *= rule.weights[q] * basis.jacobian.determinant();
      add_force(space, kinematics, cell, basis.shapes, basis.position, force, loads);
    }
  }
}

/// An end that turns as a whole moves round the axis by its radius, unless the unknown is the angle itself.
std::vector<Grip> find_grips(const Setting& setting, const Space& space, const Kinematics& kinematics) {
  Grip turn{count(kinematics.unknowns) - 1};
  Grip pull{1};
  for (const Loop& loop : setting.loops()) {
    for (const Side side : loop.sides) {
      const Rule& rule = setting.conditions().rule(side);
      for (int i = 0; i <= space.order() && (rule.grip || rule.pull); ++i) {
        const double arm = kinematics.is_angle ? 1 : setting.mesh().edge(side).at(1.0 * i / space.order()).x;
        if (rule.grip && (kinematics.is_angle || arm > axis_rounding * setting.extent()))
          turn.weights[space.side_node(side, i)] = arm;
        if (rule.pull) pull.weights[space.side_node(side, i)] = 1;
        turn.load = rule.grip.value_or(turn.load);
        pull.load = rule.pull.value_or(pull.load);
      }
    }
  }
  std::vector grips{turn, pull};
  std::erase_if(grips, [](const Grip& grip) { return grip.weights.empty(); });
  for (Grip& grip : grips) {
    const double largest = grip.weights.at(grip.leader());
    for (auto& [node, weight] : grip.weights) weight /= largest;
    grip.load /= largest * kinematics.circumference;
  }
  return grips;
}

}  // namespace

int Grip::leader() const {
  return std::ranges::max_element(weights, {}, [](const auto& entry) { return entry.second; })->first;
}

Supports find_supports(const Setting& setting, const Space& space, const Kinematics& kinematics) {
  require_straight_symmetry(setting);
  Supports supports;
  double largest = 0;
  std::pair<double, Vec2> worst_conflict;
  for (const Loop& loop : setting.loops()) {
    for (const Side side : loop.sides) {
      const Rule& rule = setting.conditions().rule(side);
      const Edge edge = setting.mesh().edge(side);
      for (int i = 0; i <= space.order() && rule.holds(); ++i) {
        const double s = 1.0 * i / space.order();
        for (const Restraint& restraint : restraints_at(rule, kinematics, edge, s)) {
          largest = std::max(largest, std::abs(restraint.value));
          worst_conflict = std::max(
              worst_conflict, {add_restraint(supports.restraints[space.side_node(side, i)], restraint), edge.at(s)});
        }
      }
    }
  }
  if (worst_conflict.first > agreement * largest)
    throw InputError("two supports with different displacements meet at {}; the energy is infinite",
                     place_of(worst_conflict.second));
  supports.grips = find_grips(setting, space, kinematics);
  return supports;
}

Values load_terms(const Setting& setting, const Space& space, const Kinematics& kinematics) {
  Values loads(kinematics.unknowns.size() * space.node_count());
  const Conditions& conditions = setting.conditions();
  for (const Side side : conditions.loaded_sides()) {
    const Edge edge = setting.mesh().edge(side);
    conditions.integrate(side, 0, 1, [&](double s, const Triple& force) {
      add_force(space, kinematics, side.cell(), space.element().shapes(on_reference_side(side.k(), s)), edge.at(s),
                force, loads);
    });
  }
  add_body_force(setting, space, kinematics, loads);
  return loads;
}

Constraints constraints_of(const Supports& supports, const std::vector<int>& pins, const Values& loads,
                           int node_count) {
  Constraints result{std::vector<int>(loads.size()), 0, Values(loads.size()), {}, {}, pins};
  const int per_node = count(loads) / node_count;
  for (const int pin : pins) result.unknowns[pin] = none;
  for (const Grip& grip : supports.grips) {
    for (const auto& [node, weight] : grip.weights) result.unknowns[grip.unknown * node_count + node] = none;
  }
  for (const auto& [node, restraints] : supports.restraints) {
    for (const Restraint& restraint : restraints) result.unknowns[solved_for(restraint) * node_count + node] = none;
  }
  // The unknowns of a node follow each other, which keeps a cell's close in memory.
  for (int node = 0; node < node_count; ++node) {
    for (int entry = node; entry < count(loads); entry += node_count) {
      if (result.unknowns[entry] != none) result.unknowns[entry] = result.unknown_count++;
      if (loads[entry] != 0) result.loads.emplace_back(entry, loads[entry]);
    }
  }
  for (const Grip& grip : supports.grips) {
    for (const auto& [node, weight] : grip.weights) {
      result.unknowns[grip.unknown * node_count + node] = result.unknown_count;
      if (weight == 1) continue;
      result.weights.resize(loads.size(), 1);
      result.weights[grip.unknown * node_count + node] = weight;
    }
    ++result.unknown_count;
  }
  for (const auto& [node, restraints] : supports.restraints) {
    for (const Restraint& restraint : restraints) {
      const int entry = solved_for(restraint) * node_count + node;
      result.lift[entry] = restraint.value;
      result.unknowns[entry] = none;
      for (int c = 0; c < per_node; ++c) {
        if (c == solved_for(restraint) || restraint.factors.at(c) == 0) continue;
        result.weights.resize(loads.size(), 1);
        result.weights[entry] = -restraint.factors.at(c);
        result.unknowns[entry] = result.unknowns[c * node_count + node];
      }
    }
  }
  return result;
}

}  // namespace notchkit
