#pragma once

#include <notchkit/meshing/outline.hpp>

namespace notchkit {

/// The edges at a singular tip, as a share of the longest: ten halvings, at a few rings of cells each.
inline constexpr double sharp_tip_share = 1e-3;

/// The wanted edge length: h(x) = min(size, h_k + slope · |x − x_k|) over sources k at arcs, corners and the tip.
/// Halving `size` halves it everywhere, except where a coarse mesh is held at a usable quality.
class Sizing {
 public:
  /// `extent` is the size of the whole body.
  Sizing(const Outline& outline, double size, double extent, bool sharp_tip,
         std::optional<double> steepest_slope = std::nullopt);

  /// Adds a place that wants edges of a given length.
  void add_source(Vec2 point, double size);

  double operator()(Vec2 point) const;
  /// The fractions from 0 to 1 that cut a piece into edges of the wanted length.
  [[nodiscard]] std::vector<double> divide(const Piece& piece) const;
  /// About how many triangles a body of this area gets.
  [[nodiscard]] double estimate_cells(double area) const;
  /// How many the grading adds at most, if each of so many edges of the outline were far from all others.
  [[nodiscard]] double cells_beside(double edges) const;

 private:
  struct Source {
    Vec2 point;
    double size;
  };
  /// A run of consecutive sources. Those of one arc lie together, so most runs are out of a point's reach.
  struct Run {
    Box box;
    double least_size = infinity;
  };
  void add_arc(const Piece& piece);
  /// Lowers `size` to what the sources of one run want at a point.
  void lower_by_run(int level, int run, Vec2 point, double& size) const;

  double size_;
  double slope_;
  double turn_;  // the angle that an edge on an arc may span
  std::vector<Source> sources_;
  std::array<std::vector<Run>, 4> runs_;  // by level; each run joins eight of the level below
};

}  // namespace notchkit
