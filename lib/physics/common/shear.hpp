#pragma once

#include <notchkit/plane/summary.hpp>

/// What the analyses share in which the only stresses are T13 and T23.
namespace notchkit {

/// The problem's conditions, along z. Those that act in the plane are refused.
std::vector<Condition> shear_conditions(const Problem& problem, const std::string& analysis);

std::optional<Corner> classify_in_shear(const Setting& setting, const Joint& joint);

/// T_point and T_line, from the force across the ligament up to a distance. However the part lies, that force counts as
/// positive under a positive load.
void set_shear_across_ligament(Summary& summary, const std::function<double(double)>& force_up_to);

/// The columns of a twisted body that need no nominal stress.
void summarise_torsion(Summary& summary);

}  // namespace notchkit
