#pragma once

#include <notchkit/material/material.hpp>

#include <optional>

namespace notchkit {

/// What the user states about the file of a test.
struct CurveFormat {
  std::string stress_unit = "Pa";
  bool is_engineering = false;  // γ = 2e
  bool is_percent = false;
  /// A heading or a number from 1; by default the column whose heading says stress, or strain.
  std::optional<std::string> stress_column = std::nullopt;
  std::optional<std::string> strain_column = std::nullopt;
  /// Such as "microstrain"; by default the unit in the heading, else plain ratios.
  std::optional<std::string> strain_unit = std::nullopt;
  bool is_tensile = false;      // the curve of a bar, whose strain is kept as it is
  bool is_compression = false;  // which true values depend on
};

/// Appends a point to a curve that starts at the origin, and refuses one that does not rise.
void add_rising_point(std::vector<CurvePoint>& curve, CurvePoint point);

/// Reads text or an .xlsx workbook into SI stress and tensor strain; a bar's true values become engineering ones. A
/// curve that does not rise is refused with its row.
std::vector<CurvePoint> parse_measured_curve(const std::string& bytes, const CurveFormat& format);

}  // namespace notchkit
