#pragma once

#include <notchkit/problem/stress_field.hpp>

namespace notchkit {

/// How the stresses of two solutions differ in one cell. The mean difference comes from elsewhere, and refining the
/// cell does not lessen it; the rest is the cell's own.
struct CellDifference {
  double largest = 0;
  double mean = 0;
  double own = 0;
  double energy = 0;  // of its own part
};

/// From the stresses of both at the cell's nodes.
CellDifference compare_in_cell(const StressField& field, int cell, std::span<const Stress> high,
                               std::span<const Stress> low);

/// A place where the stress must be right, relative to `stress`.
struct Target {
  Point point;
  double stress;
  double compliance;
};

/// Raises each cell's share in an estimate to the harm that it does to the targets. The shares that it is given may
/// explain the estimate already.
void share_out(const StressField& field, const std::vector<CellDifference>& differences,
               const std::vector<Target>& targets, double estimate, std::vector<double>& shares);

/// The larger, or nan if either is.
inline double worse(double a, double b) { return a < b || std::isnan(b) ? b : a; }

}  // namespace notchkit
