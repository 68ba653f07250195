#pragma once

#include <notchkit/physics/common/kinematics.hpp>
#include <notchkit/problem/solved.hpp>

namespace notchkit {

/// An analysis whose unknowns are displacements. The kinematics give its weak form, supports, loads and stresses.
class DisplacementAnalysis : public Analysis {
 public:
  /// The traits' terms, and whether the body is revolved, come from the kinematics.
  DisplacementAnalysis(Traits traits, Outputs outputs, Kinematics kinematics);

  [[nodiscard]] const Kinematics& kinematics() const { return kinematics_; }
  [[nodiscard]] Discretisation discretise(const Setting& setting, const Space& space) const override;
  [[nodiscard]] Energy energy(const Setting& setting, const Body& body, double blend) const override;
  void add_stresses(const Material& material, std::span<const Jet> jets, std::span<Stress> stresses) const override;
  [[nodiscard]] std::vector<Values> displacements(const Setting& setting, const Field& field) const override;
  [[nodiscard]] std::vector<BoundaryLoad> resultants(const Solved& solved,
                                                     const std::vector<Side>& sides) const override;
  [[nodiscard]] StressRange resolvable_stress(const Material& material) const override;

 protected:
  /// J, as the domain integral of Eshelby's tensor.
  [[nodiscard]] double energy_release(const Solved& solved, const Wedge& wedge, double radius) const;

 private:
  Kinematics kinematics_;
};

/// The body force at a point, with that of a spin. The setting must outlive it.
class BodyForce {
 public:
  explicit BodyForce(const Setting& setting);
  [[nodiscard]] bool exists() const { return setting_->problem().has_body_force(); }
  Triple operator()(int cell, Vec2 point) const;

 private:
  const Setting* setting_;
  std::vector<Formula> formulas_;
};

}  // namespace notchkit
