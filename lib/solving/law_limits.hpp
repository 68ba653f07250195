#pragma once

#include <notchkit/problem/analysis.hpp>

namespace notchkit {

/// What is wrong with one of the body's laws from some stress on; empty if they all hold at every stress.
std::string first_flaw(const Traits& traits, const Body& body);

/// The same of a flaw that a stress has passed.
std::string passed_flaw(const Traits& traits, const Material& material, const Tensor& stress);

/// Refuses a law that dilates where the analysis cannot, and one with a flaw in a body with a sharp tip.
void refuse_unfit_laws(const Setting& setting, const Body& body, const std::string& model);

/// Up to its flaw a law is solved as typed, so a solution that stays below that is the right one.
void refuse_stress_past_flaw(const Setting& setting, const Field& field, const Solution& solution);

}  // namespace notchkit
