#pragma once

#include <notchkit/problem/outputs.hpp>

namespace notchkit {

/// The highest value round the circumference, for a function of the tensor that is convex, as these are.
double largest_principal(const Stress& stress);
double largest_compression(const Stress& stress);
double largest_mises(const Stress& stress);

/// The angle θ, from −π to π, at which the largest principal stress of sign · stress is highest.
double worst_angle(const Stress& stress, double sign);

/// |(T13, T23)|
double shear_magnitude(const Stress& stress);

/// T1_max, T3_min, mises_max and e1_max.
std::vector<Measure> solid_peaks();
/// The same for pure shear, where the first fixes the rest: T1_max, mises_max and e1_max.
std::vector<Measure> shear_peaks();

namespace column {

inline constexpr PointColumn ux{{"ux", "m", "displacement along x"},
                                [](const PointState& p) { return p.displacement[0]; }};
inline constexpr PointColumn uy{{"uy", "m", "displacement along y"},
                                [](const PointState& p) { return p.displacement[1]; }};
inline constexpr PointColumn u{{"u", "m", "displacement out of the plane"},
                               [](const PointState& p) { return p.displacement[2]; }};
inline constexpr PointColumn t11{{"T11", "Pa", "normal stress along x"},
                                 [](const PointState& p) { return p.stress.at().xx; }};
inline constexpr PointColumn t22{{"T22", "Pa", "normal stress along y"},
                                 [](const PointState& p) { return p.stress.at().yy; }};
inline constexpr PointColumn t33{{"T33", "Pa", "normal stress out of the plane"},
                                 [](const PointState& p) { return p.stress.at().zz; }};
inline constexpr PointColumn t12{{"T12", "Pa", "shear stress in the plane"},
                                 [](const PointState& p) { return p.stress.at().xy; }};
inline constexpr PointColumn t13{{"T13", "Pa", "shear stress along x"},
                                 [](const PointState& p) { return p.stress.steady.xz; }};
inline constexpr PointColumn t23{{"T23", "Pa", "shear stress along y"},
                                 [](const PointState& p) { return p.stress.steady.yz; }};
inline constexpr PointColumn e11{{"e11", "", "strain along x"}, [](const PointState& p) { return p.strain.xx; }};
inline constexpr PointColumn e22{{"e22", "", "strain along y"}, [](const PointState& p) { return p.strain.yy; }};
inline constexpr PointColumn e33{{"e33", "", "strain out of the plane"},
                                 [](const PointState& p) { return p.strain.zz; }};
inline constexpr PointColumn e12{{"e12", "", "shear strain in the plane"},
                                 [](const PointState& p) { return p.strain.xy; }};
inline constexpr PointColumn e13{{"e13", "", "shear strain along x"}, [](const PointState& p) { return p.strain.xz; }};
inline constexpr PointColumn e23{{"e23", "", "shear strain along y"}, [](const PointState& p) { return p.strain.yz; }};
inline constexpr PointColumn t1{{"T1", "Pa", "largest principal stress"},
                                [](const PointState& p) { return p.stress.at().largest_principal(); }};
inline constexpr PointColumn mises{{"mises", "Pa", "von Mises stress"},
                                   [](const PointState& p) { return p.stress.at().mises(); }};

inline constexpr PointColumn t13_side{{"T13_side", "Pa", "T13 of bending at θ = 90°"},
                                      [](const PointState& p) { return p.stress.wave.xz; }};
inline constexpr PointColumn t23_side{{"T23_side", "Pa", "T23 of bending at θ = 90°"},
                                      [](const PointState& p) { return p.stress.wave.yz; }};

}  // namespace column

/// What the analyses that pull and bend report, with further columns of the summary and of points.
Outputs solid_outputs(const std::vector<Quantity>& summary, const std::vector<PointColumn>& points = {});
/// What those that twist report; `unknown` is the column of their one unknown.
Outputs torsion_outputs(const PointColumn& unknown, const std::vector<Quantity>& summary);

}  // namespace notchkit
