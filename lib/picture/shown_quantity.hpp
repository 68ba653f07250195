#pragma once

#include <notchkit/plane/samples.hpp>

namespace notchkit {

/// What a picture can show: a column of the analysis's points, or a measure that has a peak but no column.
struct ShownQuantity {
  std::string name;
  std::string label;
  std::string_view unit;
  const PointColumn* column = nullptr;
  const Measure* measure = nullptr;  // the one whose peak is this quantity's, if there is any

  /// Where the stress varies round a shaft, one with a measure gives its extreme there, so that the peak is in sight.
  [[nodiscard]] double value(const Material& material, const PointState& state) const;
  [[nodiscard]] bool needs_displacement() const;
  /// Whether it is a stress or a strain, and so may be singular.
  [[nodiscard]] bool needs_stress() const;
};

/// By default von Mises' stress, or else the measure that the analysis ranks notches by.
ShownQuantity choose_quantity(const Analysis& analysis, const std::optional<std::string>& name);

}  // namespace notchkit
