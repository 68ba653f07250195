#pragma once

#include <notchkit/meshing/outline.hpp>

namespace notchkit {

/// A rational B-spline.
struct Spline {
  int degree = 3;
  std::vector<double> knots = {};
  std::vector<Vec2> controls = {};
  std::vector<double> weights = {};
};

/// The cubic that CAD programs lay through fit points: its parameter is the length of the chords, and an end without a
/// tangent, given as zero, has no curvature.
Spline spline_through(std::vector<Vec2> points, Vec2 start_tangent, Vec2 end_tangent, bool is_closed);

/// Polynomial pieces, or lines and arcs where the spline is one. They are exact if the weights are equal and the degree
/// is at most 8, and else within 1e-10 of their length.
std::vector<Piece> spline_pieces(const Spline& spline);

}  // namespace notchkit
