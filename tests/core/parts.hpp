#pragma once

#include <notchkit/physics/registry.hpp>

/// Materials and loaded parts that the suites share.
namespace notchkit::testing {

/// One of each law, with a linear or a nonlinear bulk law.
std::vector<LawSpec> every_material();

/// A coarse notched part under a load of the analysis, with one model that is not yet solved.
Field loaded_part(const Analysis& analysis, const LawSpec& material, int order);

}  // namespace notchkit::testing
