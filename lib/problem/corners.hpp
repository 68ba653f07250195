#pragma once

#include <notchkit/base/point.hpp>
#include <notchkit/problem/setting.hpp>

#include <cstdint>

namespace notchkit {

/// In radians. Two sides that turn less say too little about the stress along them.
constexpr double least_corner_turn = 1e-3;

class Solved;

/// Of the body's extent. In smaller cells at a rough corner, rounding costs more than the mesh gains.
inline constexpr double finest_rough_cell = 1e-6;

/// Of the distance to the next joint. Within it, the stress at a finite corner is between its limit and the values
/// outside.
inline constexpr double limit_share = 1e-3;

/// A point at which the stress is not smooth.
struct Corner {
  /// From the mildest to the worst.
  enum class Kind : std::uint8_t {
    rough,     // continuous, but polynomials approach it slowly
    facet,     // a slight kink, where the mesh stands for a smooth curve
    limited,   // finite, and approached as a power of r that may be too small for any mesh
    singular,  // unbounded or without a value, unless the load happens not to excite it
  };
  /// The stress in the limit r → 0, at equal steps of the direction; empty if it is not found.
  using Limits = std::function<std::vector<Stress>(const Solved&)>;

  Kind kind = Kind::rough;
  double exponent = 1;       // λ in stress ~ r^(λ−1) for the linear law; 1 for a logarithm, or if it is not known
  bool is_of_shape = false;  // singular by the shape or the materials, and not by an idealised support or load
  Limits limits = {};
  double bound = infinity;  // the limits are about this large at most

  // The core sets the rest.
  Point point = {};
  int vertex = none;
  int cell = none;    // one that touches it
  double radius = 0;  // peaks are not searched for within it
  const Joint* joint = nullptr;
};

/// The corners of one body in one setting, and the cells round them.
class Corners {
 public:
  Corners(const Setting& setting, const Body& body);
  /// Just these.
  Corners(const Mesh& mesh, std::vector<Corner> corners, std::optional<Vec2> tip);
  /// These, with the index of the worst one near each cell, or none, and whether it hides the cell.
  Corners(std::vector<Corner> corners, std::vector<int> near, std::vector<bool> hidden)
      : corners_(std::move(corners)), near_(std::move(near)), hidden_(std::move(hidden)) {}

  [[nodiscard]] const std::vector<Corner>& all() const { return corners_; }
  [[nodiscard]] const Corner* first_singular() const;
  /// The singular corner at the tip, if that is sharp.
  [[nodiscard]] const Corner* sharp_tip() const { return sharp_tip_ == none ? nullptr : &corners_[sharp_tip_]; }
  /// The worst corner that a cell touches or is close to.
  [[nodiscard]] const Corner* near(int cell) const { return near_[cell] == none ? nullptr : &corners_[near_[cell]]; }
  /// Whether that one is singular.
  [[nodiscard]] bool spoils(int cell) const {
    return near_[cell] != none && corners_[near_[cell]].kind == Corner::Kind::singular;
  }
  /// Whether a cell is wholly within the radius of a corner.
  [[nodiscard]] bool hides(int cell) const { return hidden_[cell]; }

 private:
  void mark_cells(const Mesh& mesh, std::optional<Vec2> tip);

  std::vector<Corner> corners_;
  int sharp_tip_ = none;
  std::vector<int> near_;
  std::vector<bool> hidden_;
};

/// Of a solution with terms: at each point the worst of theirs, whose limits add up.
Corners corners_of_sum(const Solved& sum);

/// Whether the traction differs between the arms of a joint, by more than the turn of its normal explains.
bool traction_jumps(const Setting& setting, const Joint& joint);

}  // namespace notchkit
