#pragma once

#include <notchkit/plane/notches.hpp>

namespace notchkit {

struct NotchOptions {
  std::optional<double> nominal = std::nullopt;
  std::optional<double> sed_radius = std::nullopt;
  std::optional<double> critical_distance = std::nullopt;
  std::vector<Segment> sections = {};  // each notch takes the nearest
};

/// The notches of a solution in the order of their numbers, with those that its record holds however low they are.
std::vector<Notch> numbered_notches(const PlanePeaks& peaks, const Record& record);

/// A row for each notch of each solution, as docs/notches.md defines it. It warns of what it cannot give.
ResultTable notch_table(const Setting& setting, const Field& field, const std::vector<int>& chosen,
                        const NotchOptions& options = {});

}  // namespace notchkit
