#pragma once

#include <notchkit/physics/common/cut.hpp>
#include <notchkit/plane/summary.hpp>

/// The nominal stresses of plates and prisms.
namespace notchkit {

/// A section of a flat part, and what passes through it per thickness.
struct LoadedCut {
  Cut cut;
  double normal = 0;       // the force that pulls; in anti-plane shear, the size of the force out of the plane
  double shear = 0;        // the size of the force along the section
  double moment = 0;       // ∫ T (r − centroid) dr
  std::string doubt = {};  // why it is not the evident one

  [[nodiscard]] double centroid() const { return cut.moment(1) / cut.moment(0); }
  [[nodiscard]] double mean() const { return normal / cut.moment(0); }
  /// P/A + M c/I at the edge of the material that is nearest to a point.
  [[nodiscard]] double stress_near(Vec2 point) const;
};

/// The handbook's section at a rounded notch. If there is none, it has a doubt and perhaps no crossings.
LoadedCut net_section(const Solved& solved, const Sampler& sampler, const Notch& notch);

Nominal flat_nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                     const std::optional<Segment>& section);

/// The section that stands in for the tip's ligament in `nominal_net`, as that runs at a slant; or nothing.
std::optional<LoadedCut> section_beside_ligament(const Summary& summary);

}  // namespace notchkit
