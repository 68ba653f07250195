#pragma once

#include <notchkit/base/vec2.hpp>
#include <notchkit/formats/test_data/test_record.hpp>

namespace notchkit {

/// The mean of some successive rows.
struct Sample {
  double stress = 0;
  double strain = 0;
  double lateral = 0;
  int rows = 1;
};

/// The plane in which curves are compared; their ends lie at (1, 1). The strain axis is linear below the knee and
/// logarithmic above, so that a short elastic part counts as much as a long plastic one.
struct Axes {
  double stress = 1;
  double strain = 1;
  double knee = 1;

  [[nodiscard]] double x(double at) const { return std::asinh(at / knee) / std::asinh(strain / knee); }
  [[nodiscard]] double x_slope(double at) const { return 1 / (std::hypot(at, knee) * std::asinh(strain / knee)); }
  [[nodiscard]] double strain_at(double x) const { return knee * std::sinh(x * std::asinh(strain / knee)); }
  /// x + y, which rises along a curve whether it is steep or flat.
  [[nodiscard]] double progress(const Sample& sample) const { return x(sample.strain) + sample.stress / stress; }
};

/// The nearest sequence that never falls, in the sense of least squares (pooling of adjacent violators).
std::vector<double> never_falling(std::vector<double> values);

/// never_falling of the stresses, which levels an upper yield point with its plateau.
std::vector<double> rising_stresses(const std::vector<Sample>& samples);

/// Merges successive samples that have the same key.
std::vector<Sample> merged(const std::vector<Sample>& samples, const std::vector<double>& keys);

/// One mean for each step of progress, however many rows the machine wrote there.
std::vector<Sample> averaged(const std::vector<Sample>& rows, const Axes& axes, double step);

/// The share of the curve that each sample stands for; the shares add up to 1.
std::vector<double> shares_of_curve(const std::vector<Sample>& samples, const Axes& axes);

/// The height at `x` of points that are sorted by x: by a regression line through those within `reach`, or between
/// the two neighbours if these are few.
double local_height(const std::vector<Vec2>& points, double x, double reach);

/// The standard deviation of noise on a smooth sequence, from its second differences; 0 for a short one.
double noise_of(const std::vector<Sample>& rows, double Sample::* quantity);

/// A change of so many standard deviations is no noise, even among millions of rows.
inline constexpr double beyond_noise = 8;

/// A curve with fewer rows is a table that somebody chose: it shows neither noise nor a toe.
inline constexpr int fewest_recorded_rows = 20;

}  // namespace notchkit
