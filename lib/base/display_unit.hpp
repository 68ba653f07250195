#pragma once

#include <string>

namespace notchkit {

/// A unit for the eye, and its value in SI.
struct DisplayUnit {
  std::string name = {};
  double scale = 1;

  /// " (MPa)", or nothing for a plain number.
  [[nodiscard]] std::string suffix() const { return name.empty() ? "" : " (" + name + ")"; }
};

}  // namespace notchkit
