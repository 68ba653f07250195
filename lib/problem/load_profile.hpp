#pragma once

#include <functional>
#include <vector>

namespace notchkit {

/// A place inside a side at which a typed formula is not smooth.
struct Break {
  double s = 0;
  bool is_step = false;
};

/// The structure of a function on [0, 1].
struct Profile {
  std::vector<double> cuts{0, 1};  // the ends of panels, on each of which it is a polynomial to ten digits
  std::vector<Break> breaks = {};
};

/// The function at the middles of equal steps.
std::vector<double> sample_evenly(const std::function<double(double)>& function, int samples);

/// Halves [0, 1] until a polynomial matches the function on each panel, at the samples too, to ten digits of `scale`.
/// `resolution` is the step of s that the coordinates' rounding hides. It refuses a function that needs too many
/// panels.
Profile find_profile(const std::function<double(double)>& function, const std::vector<double>& samples, double scale,
                     double resolution);

}  // namespace notchkit
