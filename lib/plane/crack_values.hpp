#pragma once

#include <notchkit/plane/ligament.hpp>
#include <notchkit/problem/solved.hpp>

namespace notchkit {

/// The gap between the faces of the crack at the tip: at its mouth, or in the middle of an inner crack. In shear it is
/// how far they slide. It is nan if the tip is no crack's.
double crack_opening(const Solved& solved, const Field& field, const Solution& solution);

/// The whole length of the ligament on which the strain differs by over 10 % from that of the law's tangent at zero
/// stress. At a sharp tip it is nan if the first cell holds it.
double nonlinear_zone(const Solved& solved, const Ligament& ligament);

}  // namespace notchkit
