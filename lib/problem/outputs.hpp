#pragma once

#include <notchkit/problem/body.hpp>
#include <notchkit/problem/quantity.hpp>

#include <cstdint>
#include <span>

namespace notchkit {

/// A function of the stress whose peak is searched for.
struct Measure {
  /// Many points at once let a law vectorise.
  using Evaluate = void (*)(const Material&, std::span<const Stress>, std::span<double>);
  /// A notch's hot spots are those of the principal stresses, and it has a peak of the equivalent stress too.
  enum class Role : std::uint8_t { other, principal, equivalent };

  Quantity quantity;
  Evaluate evaluate;
  /// --accuracy controls its peak, relative to at least this share of the largest of all peaks; 0 leaves it alone.
  double control_floor = 0;
  double sign = 1;             // of the quantity: a trough is found as the peak of the negative
  double controlled_from = 0;  // the share of the largest of all peaks below which it is left alone
  Role role = Role::other;

  [[nodiscard]] bool is_strain() const { return quantity.unit.empty(); }
  double operator()(const Material& material, const Stress& stress) const {
    double value = 0;
    evaluate(material, {&stress, 1}, {&value, 1});
    return value;
  }
};

/// The Measure::Evaluate of a function that needs no law.
template <double (*function)(const Stress&)>
void pointwise(const Material& /*material*/, std::span<const Stress> stresses, std::span<double> values) {
  for (std::size_t i = 0; i < stresses.size(); ++i) values[i] = function(stresses[i]);
}

/// All that is known at one point.
struct PointState {
  double unknown = not_a_number;  // the first one
  Triple displacement{not_a_number, not_a_number, not_a_number};
  Stress stress;
  Tensor strain;  // in the plane of the mesh
};

struct PointColumn {
  Quantity quantity;
  double (*value)(const PointState&);
};

/// Columns that a viewer shows as one: a scalar, the x, y (and z) of a vector, or xx, yy, zz, xy, yz, xz of a tensor.
struct ViewColumns {
  std::string name;
  std::vector<PointColumn> columns;
  bool is_unknown = false;  // a field file has it already
};

/// What an analysis reports.
struct Outputs {
  std::vector<Measure> peaks;  // the first is the one that notches are ranked by
  std::vector<Quantity> summary;
  std::vector<PointColumn> points;
  std::vector<ViewColumns> views;
  std::vector<PointColumn> reordered_points = {};  // for gnuplot, if it has them in another order

  [[nodiscard]] const std::vector<PointColumn>& grid() const {
    return reordered_points.empty() ? points : reordered_points;
  }
};

}  // namespace notchkit
