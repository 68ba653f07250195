#pragma once

#include <notchkit/formats/dxf/figures.hpp>

namespace notchkit {

/// The fractions of two pieces at the points where they cross.
std::vector<std::pair<double, double>> crossings_of(const Piece& a, const Piece& b);

/// The parts of a piece between the given fractions. Those closer than `reach` to each other or to an end count as one.
std::vector<Piece> split_at(const Piece& piece, std::vector<double> fractions, double reach);

/// Pieces that meet at their ends only.
struct Cutting {
  std::vector<Piece> pieces;
  std::vector<int> sources;  // the piece that each was cut from
};

/// Cuts pieces where they meet or cross. Where they run along each other, the last one gives the name.
Cutting cut_apart(const std::vector<Piece>& pieces, double extent);

}  // namespace notchkit
