#pragma once

#include "singularities.hpp"

NOTCHKIT_RELEASED {
  struct Peak {
    double value = -infinity;
    int cell = none;
    Vec2 point;
    /// Set if the peak is at a singularity, so that its value tells of the mesh and not of the body.
    std::optional<Singularity> singularity = std::nullopt;

    [[nodiscard]] bool exists() const { return !singularity || singularity->is_facet; }
  };

  struct Peaks {
    Peak t23;
    Peak e23;
    Peak magnitude;  // of the stress
  };

  /// The maxima of the piecewise polynomial field itself, by a search in the cells with the highest nodal values.
  Peaks find_peaks(const Space& space, const Body& body, const Values& airy,
                   const std::vector<Singularity>& singularities);

  /// The largest jump of the stress across the sides of a peak's cell, relative to the peak: a sign of a coarse mesh.
  double relative_jump(const Space& space, const Values& airy, const Peak& peak);
}
