#pragma once

#include <notchkit/plane/ligament.hpp>
#include <notchkit/plane/notches.hpp>

/// What the theories of notch strength take from the stress below a hot spot.
namespace notchkit {

struct CriticalStresses {
  double point = not_a_number;  // at half the critical distance
  double line = not_a_number;   // the mean over twice that distance
};

/// Of a principal stress with its sign, along a line from the surface. The line must be long enough.
CriticalStresses critical_stresses(const Solved& solved, const Measure& principal, const Ligament& line,
                                   double distance);

/// The same from a sharp notch, for the principal stress that is larger in size ahead of it; nan if its cells are too
/// large for that distance.
CriticalStresses critical_stresses_of_sharp(const Solved& solved, const Ligament& line, double distance);

/// The mean strain energy density over Lazzarin and Berto's control volume at a point of a notch: a crescent that is
/// `depth` deep there, or at a sharp notch a sector.
double crescent_energy(const Solved& solved, const Notch& notch, Vec2 root, Vec2 inward, double depth);

}  // namespace notchkit
