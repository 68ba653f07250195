#pragma once

#include "field.hpp"

NOTCHKIT_RELEASED {
  /// The displacement of each solution, by a weighted projection of ∇u = 2e onto the field's space. It takes the
  /// supports' values; a piece without a support has u = 0 at the tip, or else at its lowest-left vertex.
  std::vector<Values> recover_displacements(const Field& field);

  struct Certificate {
    double energy = 0;  // ∫ W*(T_h)
    double gap = 0;     // ∫ W(∇u_h) + W*(T_h) − T_h·∇u_h

    [[nodiscard]] double relative_bound() const { return gap == 0 ? 0 : std::sqrt(gap / energy); }
  };

  /// The Prager–Synge gap, which bounds the energy error of the stress. It is infinite where u passes a strain limit.
  Certificate certify(const Space& space, const Body& body, const Values& airy, const Values& displacement);

  /// The gap of each solution with its recovered displacement. Where that displacement's own error would swamp it, it
  /// is twice the gap with one of the next order; that gap alone is so sharp that the boundary's approximation shows.
  std::vector<Certificate> certify(const Field& field);
}
