#pragma once

#include <notchkit/physics/common/stress_function.hpp>

namespace notchkit {

/// A prism that is sheared along its axis, through Airy's function. The standard load is F on `top` and −F on `bottom`.
class AntiPlane : public StressFunctionAnalysis {
 public:
  AntiPlane();

  /// Airy's function holds neither a body force nor a support that varies, so those take the displacement as unknown.
  [[nodiscard]] const Analysis& suited_to(const Problem& problem) const override;
  [[nodiscard]] std::vector<Condition> conditions(const Mesh& mesh, const Origin& origin,
                                                  const Problem& problem) const override;
  /// Turns tractions into values of Airy's function by dA/ds = g. Each stretch between supports, and each hole, has
  /// an unknown constant, except for one per piece, which starts at A = 0.
  [[nodiscard]] Discretisation discretise(const Setting& setting, const Space& space) const override;
  void summarise(Summary& summary) const override;
  [[nodiscard]] Nominal nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                                const std::optional<Segment>& section) const override;
  /// The gap of each solution with its recovered displacement. Where that displacement's own error would swamp it, it
  /// is twice the gap with one of the next order; that gap alone is so sharp that the boundary's approximation shows.
  [[nodiscard]] std::vector<Certificate> certify(const Setting& setting, const Field& field) const override;
};

const Analysis& anti_plane_analysis();

const Analysis& anti_plane_by_displacement();

/// The columns that both forms share. `force_up_to` gives the force across the ligament.
void summarise_anti_plane(Summary& summary, double gross, const std::function<double(double)>& force_up_to);

/// The Prager–Synge gap, which bounds the energy error of the stress. It is infinite where u passes a strain limit.
Certificate prager_synge_gap(const Space& space, const Body& body, const Values& airy,
                             std::span<const double> displacement);

}  // namespace notchkit
