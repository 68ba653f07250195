#pragma once

#include <notchkit/physics/common/shaft.hpp>
#include <notchkit/plane/summary.hpp>

/// The nominal stresses of shafts.
namespace notchkit {

inline constexpr Quantity theta_max{"theta_max", "°", "angle round the shaft of T1_max"};

/// What a shaft reports whose stress may vary round it.
Outputs bent_shaft_outputs();

/// In the narrowest section of a notch that is square to the axis, or in the given one.
Nominal shaft_nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                      const std::optional<Segment>& section);

/// Kt_gross, Kt_net and the hot zone. Returns the loads through the minor section.
SectionLoads summarise_shaft(Summary& summary);

}  // namespace notchkit
