#pragma once

#include <notchkit/problem/solved.hpp>

namespace notchkit {

struct Peak {
  double value = -infinity;
  int cell = none;
  Vec2 xi = {};
  Vec2 point = {};
  Stress stress = {};
  const Corner* singularity = nullptr;  // set if the value tells of the mesh and not of the body
  const Corner* limit = nullptr;        // set if the value is that corner's limit

  [[nodiscard]] bool exists() const { return singularity == nullptr; }
};

/// The maxima of measures of a solution: those of the piecewise polynomial field itself, by a search in the cells with
/// the highest nodal values, or the limit at a corner if that is higher.
class Peaks {
 public:
  /// Takes the nodal stresses of a run of cells, from the first to the last.
  using Visitor = std::function<void(int, int, std::span<const Stress>)>;

  /// The solution must outlive it. A stress that is not finite is a ComputeError.
  Peaks(const Solved& solved, std::vector<Measure> measures, const Visitor& visit = {});

  [[nodiscard]] const Solved& solved() const { return *solved_; }
  [[nodiscard]] const std::vector<Measure>& measures() const { return measures_; }
  [[nodiscard]] const Peak& highest(int measure) const { return highest_[measure]; }
  /// Of the measures that --accuracy controls, the one with the highest peak.
  [[nodiscard]] int largest_controlled() const;
  /// Whether that one is singular, in a body without a tip. --accuracy then leaves all the body's peaks alone.
  [[nodiscard]] bool is_left_alone() const {
    return !highest(largest_controlled()).exists() && !solved_->setting().tip();
  }
  /// The highest value at a cell's nodes, and one that no point between them passes; −∞ for a hidden cell.
  [[nodiscard]] double top(int measure, int cell) const { return tops_[measure][cell].value; }
  [[nodiscard]] double ceiling(int measure, int cell) const;
  /// Where in the cell its top is.
  [[nodiscard]] Vec2 top_node(int measure, int cell) const {
    return solved_->space().element().nodes()[tops_[measure][cell].node];
  }
  /// The values at the order + 1 nodes of a side of the boundary.
  [[nodiscard]] std::span<const double> along(int measure, Side side) const;
  /// The highest point of one cell. The search gives up once it cannot reach `to_beat`.
  [[nodiscard]] Peak climb(int measure, int cell, double to_beat = -infinity) const;
  /// The limits at corners that are high enough to matter.
  [[nodiscard]] std::vector<Peak> corner_peaks(int measure) const;

 private:
  struct Top {
    double value = -infinity;
    double range = 0;
    int node = 0;
  };

  void rank_nodes(int first, std::span<const Stress> stresses, std::vector<double>& values);
  [[nodiscard]] Peak search(int measure) const;

  const Solved* solved_;
  std::vector<Measure> measures_;
  std::vector<std::vector<Top>> tops_;
  std::vector<Side> rim_;                        // the boundary, in the mesh's order
  std::vector<std::vector<double>> rim_values_;  // by measure, side and node
  double largest_square_ = 0;                    // of the stress
  std::vector<std::pair<const Corner*, std::vector<Stress>>> limits_;
  const Corner* overloaded_ = nullptr;
  std::vector<Peak> highest_;
};

/// The cells that can be reached from the given ones across sides, through those that pass a test.
std::vector<int> cells_around(const Mesh& mesh, std::vector<int> seeds, const std::function<bool(int)>& passes);

/// The highest value of a measure over a corner's limits.
Peak limit_peak(const Solved& solved, const Measure& measure, const Corner& corner, const std::vector<Stress>& limits);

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
