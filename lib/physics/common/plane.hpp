#pragma once

#include <notchkit/physics/common/solid.hpp>

namespace notchkit {

/// A thin plate, or a cut through a long body. The standard load pulls `top` and `bottom`.
class PlaneAnalysis : public SolidAnalysis {
 public:
  PlaneAnalysis(const std::string& name, bool is_plane_stress);

  [[nodiscard]] std::vector<Condition> conditions(const Mesh& mesh, const Origin& origin,
                                                  const Problem& problem) const override;
  void summarise(Summary& summary) const override;
  [[nodiscard]] Nominal nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                                const std::optional<Segment>& section) const override;
};

}  // namespace notchkit
