#pragma once

#include <notchkit/problem/solved.hpp>
#include <notchkit/results/peaks.hpp>

namespace notchkit {

/// The peaks of a solution on a plane mesh.
class PlanePeaks : public Peaks {
 public:
  PlanePeaks(const Solved& solved, std::vector<Measure> measures, const StressField::Visitor& visit = {})
      : Peaks(solved, std::move(measures), visit), solved_(&solved) {}

  [[nodiscard]] const Solved& solved() const { return *solved_; }
  /// Whether the largest controlled peak is singular, in a body without a tip. An accuracy then leaves all the body's
  /// peaks alone.
  [[nodiscard]] bool is_left_alone() const {
    return !highest(largest_controlled()).exists() && !solved_->setting().tip();
  }

 private:
  const Solved* solved_;
};

/// Of a peak: a larger jump between cells, or error of the shape, gets a warning.
inline constexpr double coarse_jump = 0.02;

/// The largest jump of the stress across the sides of a peak's cell, relative to the peak: a sign of a coarse mesh.
double relative_jump(const Solved& solved, const Peak& peak);

/// How far a meshed curve or a polygon near a peak may be from the smooth shape that it stands for.
struct ShapeError {
  double relative = 0;  // in the peak
  const Joint* joint = nullptr;

  /// Beside the peak's estimated error, which may be nan.
  [[nodiscard]] bool matters(double error) const;
  [[nodiscard]] std::string advice() const;
};
ShapeError shape_error(const Solved& solved, const Peak& peak);

}  // namespace notchkit
