#pragma once

#include <notchkit/meshing/refinement.hpp>
#include <notchkit/problem/solved.hpp>

namespace notchkit {

/// A little over 2, as in the study of Kulvait, Málek and Rajagopal.
inline constexpr double default_growth = 2.1;

/// The analysis's indicator, for the named model or else by its default.
std::vector<double> indicate_error(const Setting& setting, const Field& field, const std::optional<std::string>& model);

/// Bisects the cells with the largest errors until there are `growth` times as many.
Marking mark(const Space& space, std::vector<double> errors, double growth);

/// Refines the field's mesh. If it and all solutions have a mirror symmetry, so has the result.
Refinement refine_mesh_of(const Field& field, const Marking& marking);

/// The field on a refinement of its mesh, with its solutions as guesses.
Field carry_over(const Field& field, Refinement refinement);

/// The field on a mesh that has a vertex at each step and kink of a load, that follows its bumps, and that is fine
/// enough round singular points to tell whether the peak is there, and at a rough tip for the tolerance.
Field fit_to_problem(const Analysis& analysis, Field field, double tolerance);

}  // namespace notchkit
