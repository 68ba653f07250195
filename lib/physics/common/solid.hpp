#pragma once

#include <notchkit/physics/common/displacement_analysis.hpp>

#include <cstdint>

namespace notchkit {

/// An analysis whose body moves in the plane of the mesh, and so has Williams' corners.
class SolidAnalysis : public DisplacementAnalysis {
 public:
  SolidAnalysis(Traits traits, Outputs outputs, const Kinematics& kinematics);

  [[nodiscard]] std::optional<Corner> classify(const Setting& setting, const Material& material,
                                               const Joint& joint) const override;
  [[nodiscard]] bool is_regular_at_interface(const Setting& setting, Side side) const override;
  [[nodiscard]] Fracture fracture(const Solved& solved, const Wedge& wedge, double radius) const override;

 protected:
  /// The problem's conditions by component. Those that this body cannot follow are refused.
  [[nodiscard]] std::vector<Condition> own_conditions(const Problem& problem) const;
  /// A crack in a shaft has J = (K1² + K2²)(1 − ν)/2μ + K3²/2μ.
  static Fracture with_linear_j(Fracture result, const Material& material);
  /// Fills the columns that need no nominal stress.
  static void summarise_solid(Summary& summary);
};

/// How a side holds the body in the plane.
enum class Hold : std::uint8_t { not_at_all, normally, tangentially, obliquely, fully };
Hold hold_of(const Rule& rule, Vec2 normal);

}  // namespace notchkit
