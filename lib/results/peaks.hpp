#pragma once

#include <notchkit/problem/outputs.hpp>
#include <notchkit/problem/stress_field.hpp>

namespace notchkit {

struct Peak {
  double value = -infinity;
  int cell = none;
  Point xi = {};
  Point point = {};
  Stress stress = {};
  const Corner* singularity = nullptr;  // set if the value tells of the mesh and not of the body
  const Corner* limit = nullptr;        // set if the value is that corner's limit

  [[nodiscard]] bool exists() const { return singularity == nullptr; }
};

/// The maxima of measures of a solution: those of the piecewise polynomial field itself, by a search in the cells with
/// the highest nodal values, or the limit at a corner if that is higher.
class Peaks {
 public:
  /// The solution must outlive it. A stress that is not finite is a ComputeError.
  Peaks(const StressField& field, std::vector<Measure> measures, const StressField::Visitor& visit = {});

  [[nodiscard]] const StressField& field() const { return *field_; }
  [[nodiscard]] const std::vector<Measure>& measures() const { return measures_; }
  [[nodiscard]] const Peak& highest(int measure) const { return highest_[measure]; }
  /// Of the measures that --accuracy controls, the one with the highest peak.
  [[nodiscard]] int largest_controlled() const;
  /// The highest value at a cell's nodes, and one that no point between them passes; −∞ for a hidden cell.
  [[nodiscard]] double top(int measure, int cell) const { return tops_[measure][cell].value; }
  [[nodiscard]] double ceiling(int measure, int cell) const { return tops_[measure][cell].ceiling; }
  /// Where in the cell its top is.
  [[nodiscard]] Point top_node(int measure, int cell) const { return field_->node(tops_[measure][cell].node); }
  /// The values at the nodes of a cell that has a face on the surface.
  [[nodiscard]] std::span<const double> at_surface(int measure, int cell) const;
  /// The highest point of one cell. The search gives up once it cannot reach `to_beat`.
  [[nodiscard]] Peak climb(int measure, int cell, double to_beat = -infinity) const;
  /// The limits at corners that are high enough to matter.
  [[nodiscard]] std::vector<Peak> corner_peaks(int measure) const;

 private:
  struct Top {
    double value = -infinity;
    double ceiling = -infinity;
    int node = 0;
  };

  void rank_nodes(int first, int last, std::span<const Stress> stresses, std::vector<double>& values);
  [[nodiscard]] Peak search(int measure) const;

  const StressField* field_;
  std::vector<Measure> measures_;
  std::vector<std::vector<Top>> tops_;
  std::vector<int> rim_;                         // the cells at the surface
  std::vector<std::vector<double>> rim_values_;  // by measure, cell and node
  double largest_square_ = 0;                    // of the stress
  std::vector<std::pair<const Corner*, CornerLimits>> limits_;
  const Corner* overloaded_ = nullptr;
  std::vector<Peak> highest_;
};

/// The cells that can be reached from the given ones across faces, through those that pass a test.
std::vector<int> cells_around(const StressField& field, std::vector<int> seeds, const std::function<bool(int)>& passes);

/// The highest value of a measure over a corner's limits.
Peak limit_peak(const StressField& field, const Measure& measure, const Corner& corner, const CornerLimits& limits);

/// The index of the measure with a role; none if there is no such.
int measure_with(const std::vector<Measure>& measures, Measure::Role role);

/// The principal measure with the highest peak. Tension wins a tie.
int ruling_principal(const Peaks& peaks);

}  // namespace notchkit
