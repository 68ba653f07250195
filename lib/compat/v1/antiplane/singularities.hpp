#pragma once

#include "field.hpp"

NOTCHKIT_RELEASED {
  /// A vertex at which the stress is unbounded, unless the load happens not to excite it.
  struct Singularity {
    int vertex = none;
    double exponent = 1;    // λ in A ~ r^λ for the linear law; 1 for a logarithm, or if it is not known
    bool is_facet = false;  // a slight kink among others, as in a polygon that stands for a curve
  };

  /// Re-entrant corners, ends of supports, jumps of the traction, and corners of material interfaces.
  std::vector<Singularity> find_singularities(const Field& field, const Body& body);

  /// The singularity at the field's tip, if it is sharp.
  std::optional<Singularity> sharp_tip(const Field& field, const std::vector<Singularity>& singularities);

  /// The one at a vertex of the cell, if any.
  std::optional<Singularity> singularity_at(const Mesh& mesh, int cell, const std::vector<Singularity>& singularities);
}
