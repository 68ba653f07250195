#pragma once

#include <notchkit/problem/solved.hpp>
#include <notchkit/problem/view.hpp>

namespace notchkit {

/// A field's solutions at any point. The setting and the field must outlive it.
class PointReader {
 public:
  /// Leaving out the displacements may save a linear solve per model.
  PointReader(const Setting& setting, const Field& field, bool with_displacement);

  [[nodiscard]] const Solved& solved(int solution) const { return solved_[solution]; }
  /// At a corner the stress is its limit, or nan if it has none.
  [[nodiscard]] PointState at(int solution, const Site& site) const;
  /// By node. A node takes the mean stress of its cells; on an interface, of those of the first region.
  [[nodiscard]] std::vector<PointState> at_nodes(int solution) const;

 private:
  std::vector<Solved> solved_;
  std::vector<Solved> strained_;
  std::vector<Values> displacements_;
};

/// The displacement of one solution, which may be a sum of others.
Values displacement_in_case(const Setting& setting, const Field& field, const Solution& solution);

/// A row for each solution and station. Those without a value get nan, and each cause of doubt one warning.
/// The slope is for stations along a straight line.
ResultTable station_table(const Setting& setting, const Field& field, const std::vector<int>& chosen,
                          const Sampler& sampler, const std::vector<Station>& stations, bool with_displacement,
                          bool with_slope = false);

/// The analysis's views of each solution, named MODEL_VIEW.
std::vector<View> derived_views(const Setting& setting, const Field& field, bool with_unknowns);

/// The middles of the pixels of a window.
struct Grid {
  Box window;
  int columns = 0;
  int rows = 0;

  /// With so many pixels along the longer side.
  Grid(const Box& window, int pixels);
  [[nodiscard]] Vec2 point(int column, int row) const;
};

/// The square that reaches `radius` from the tip. By default that is three times the radius of curvature there, but
/// at most a quarter of the body, and a twentieth of it at a sharp tip.
Box tip_window(const Field& field, std::optional<double> radius);

}  // namespace notchkit
