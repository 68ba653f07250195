#pragma once

#include <notchkit/fitting/elastic_line.hpp>

namespace notchkit {

/// The strain as a function of the stress.
class RisingCurve {
 public:
  RisingCurve(const LoadingCurve& curve, const std::vector<Sample>& samples);

  [[nodiscard]] double bottom() const { return samples_.front().stress; }
  [[nodiscard]] double top() const { return samples_.back().stress; }

  /// The regression of the polygon through the samples, so that each stress counts alike however many rows it has.
  [[nodiscard]] ElasticLine line(double low, double high) const;
  /// The line again, ending at its last row, since the way on to a distant one may not be elastic. If it has
  /// too few rows, it takes in those below it.
  [[nodiscard]] ElasticLine up_to_last_row(const ElasticLine& wide) const;
  /// Whether rows bear a line out: two that are well apart within it, or three in line around it, of which
  /// an upper yield point may be one.
  [[nodiscard]] bool bears_out(const ElasticLine& line, const std::vector<Sample>& rows) const;

 private:
  [[nodiscard]] std::span<const Sample> rows_within(const ElasticLine& line) const;

  std::vector<Sample> samples_;
  double stress_noise_;
  double strain_noise_;
};

}  // namespace notchkit
