#pragma once

#include <notchkit/problem/formula.hpp>
#include <notchkit/problem/load_profile.hpp>
#include <notchkit/problem/problem.hpp>
#include <notchkit/problem/tensor.hpp>

namespace notchkit {

/// All that is prescribed on one boundary. A component without a displacement is free to move.
struct Rule {
  std::string name;
  std::array<std::optional<Formula>, 3> traction = {};
  std::array<std::optional<Formula>, 3> displacement = {};
  std::optional<Formula> pressure = std::nullopt;
  std::optional<double> grip = std::nullopt;  // its torque
  std::optional<double> pull = std::nullopt;  // the force on an end that stays flat
  bool may_hide_features = false;             // a user typed a formula
  bool is_symmetry = false;
  bool is_axis = false;
  bool is_driven = false;  // the analysis loads it. It counts as held, as its traction is not known beforehand.

  [[nodiscard]] bool holds() const;
  [[nodiscard]] bool varies() const;
};

/// Conditions attached to the sides of a mesh, which must outlive this. Formulas are scanned for steps, kinks and
/// bumps.
class Conditions {
 public:
  /// The conditions must have their axes. With `has_axis`, the sides on x = 0 are a shaft's axis, whatever their name.
  Conditions(const Mesh& mesh, const std::vector<Condition>& conditions, double load, bool has_axis);

  [[nodiscard]] const Rule& rule(Side side) const { return rules_[rule_index(side)]; }
  [[nodiscard]] bool is_loaded(Side side) const;
  [[nodiscard]] bool is_free(Side side) const { return !rule(side).holds() && !is_loaded(side); }
  /// The traction, with the pressure, at fraction s of a side.
  [[nodiscard]] Triple traction(Side side, double s) const;
  /// The limit of the traction as s is approached from above (way 1) or below (way −1).
  [[nodiscard]] Triple traction_beside(Side side, double s, int way) const;
  /// The largest traction anywhere.
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] const Profile& profile(Side side) const;
  /// The loaded sides, in the mesh's order.
  [[nodiscard]] const std::vector<Side>& loaded_sides() const { return loaded_; }

  /// Calls visit(s, g ds) at the points of a rule for ∫ g ds times a polynomial, over a part of a side.
  void integrate(Side side, double from, double to, const std::function<void(double, const Triple&)>& visit) const;

 private:
  [[nodiscard]] int rule_index(Side side) const;
  [[nodiscard]] double resolution(Side side) const;
  [[nodiscard]] static Triple traction(const Rule& rule, const Edge& edge, double s);
  void add(const Condition& condition, double load);
  void attach(int rule);
  void attach_chamfers(int rule);
  void scan();

  const Mesh* mesh_;
  double extent_;
  std::vector<Rule> rules_;
  std::vector<int> by_curve_;   // a rule, or none
  std::map<int, int> by_side_;  // for the chamfers of driven ends
  int others_ = 0;              // the rule of all other sides
  int axis_ = none;
  double scale_ = 0;
  std::vector<Side> loaded_;
  std::map<int, Profile> profiles_;  // by side, where a formula varies
};

/// Whether the mesh has a boundary of this name.
bool has_boundary(const Mesh& mesh, const std::string& name);

/// The sides on the edge of the body that belong to a named boundary.
std::vector<Side> sides_of(const Mesh& mesh, const std::string& name);

/// Coordinates below this share of the body's extent are on the axis.
inline constexpr double axis_rounding = 1e-12;

inline Vec2 outward_normal(const Edge& edge, double s) { return unit(turn_right(edge.velocity(s))); }

}  // namespace notchkit
