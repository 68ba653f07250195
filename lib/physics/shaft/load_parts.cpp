#include "load_parts.hpp"

#include <notchkit/base/error.hpp>
#include <notchkit/physics/common/totals.hpp>
#include <notchkit/problem/load_cases.hpp>

namespace notchkit {
namespace {

using Kind = Condition::Kind;

ShaftMode mode_of(const Condition& load) {
  if (load.kind == Kind::pin) refuse_total(load, "shaft");
  if (load.kind == Kind::force && load.axis == Axis::z && load.formula != "0")
    throw InputError(
        "'{}': a shaft is bent in the plane of its mesh, so a force has no z; for loads in two planes, use ‹analysis› "
        "solid",
        load.boundary);
  if (load.kind == Kind::moment || load.kind == Kind::bearing || (load.kind == Kind::force && load.axis == Axis::x))
    return ShaftMode::bending;
  return load.kind == Kind::torque || (load.axis == Axis::z && load.kind != Kind::force) ? ShaftMode::twisting
                                                                                         : ShaftMode::stretching;
}

/// What holds a shaft all round holds its first harmonic still. The shear of a torque crosses a plane of symmetry.
std::optional<Condition> in_mode(Condition condition, ShaftMode mode) {
  if (condition.kind == Kind::drive || (condition.kind == Kind::displacement && condition.axis == Axis::whole))
    return condition;
  if (condition.kind == Kind::symmetry)
    return mode == ShaftMode::twisting ? Condition{condition.boundary, Kind::displacement, "0"} : condition;
  if (condition.kind == Kind::displacement && mode == ShaftMode::bending)
    return Condition{condition.boundary, Kind::displacement, "0", condition.axis};
  if (mode_of(condition) != mode) return std::nullopt;
  if (condition.kind == Kind::traction && mode == ShaftMode::twisting) condition.axis = Axis::whole;
  return condition;
}

}  // namespace

Problem in_mode(const Problem& problem, ShaftMode mode) {
  constexpr std::array names{"axisymmetric", "shaft-torsion", "shaft-bending"};
  constexpr std::array resultants{Resultant::force, Resultant::torque, Resultant::moment};
  const auto index = static_cast<int>(mode);
  Problem own{.analysis = names.at(index), .load = problem.load, .regions = problem.regions};
  for (const Condition& condition : problem.conditions) {
    if (const std::optional<Condition> kept = in_mode(condition, mode)) own.conditions.push_back(*kept);
  }
  if (const std::optional<double> value = problem.find(resultants.at(index)))
    own.resultants[resultants.at(index)] = *value;
  if (mode == ShaftMode::stretching) {
    own.body_force = problem.body_force;
    own.spin_squared = problem.spin_squared;
    own.densities = problem.densities;
    own.temperature = problem.temperature;
    for (const LoadCase& other : problem.cases)
      own.cases.push_back({other.name, {.temperature = other.own.temperature}});
  }
  if (own.is_standard()) own.conditions = {{other_boundaries, Kind::traction, "0"}};
  return own;
}

bool has_mode(const Problem& problem, ShaftMode mode) {
  return problem.any([&](const Problem& state) { return has_common_loads(in_mode(state, mode)); });
}

}  // namespace notchkit
