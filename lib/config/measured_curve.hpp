#pragma once

#include <notchkit/material/material.hpp>

#include <optional>

namespace notchkit {

/// What the user states about a CSV file of a shear test.
struct CurveFormat {
  std::string stress_unit = "Pa";
  bool is_engineering = false;  // γ = 2e
  bool is_percent = false;
  /// A heading or a number from 1; by default the column whose heading says stress, or strain.
  std::optional<std::string> stress_column = std::nullopt;
  std::optional<std::string> strain_column = std::nullopt;
};

/// Reads decoded text into SI stress and tensor strain. A curve that does not rise is refused with its row.
std::vector<CurvePoint> parse_measured_curve(const std::string& text, const CurveFormat& format);

}  // namespace notchkit
