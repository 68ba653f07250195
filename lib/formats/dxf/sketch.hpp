#pragma once

#include <notchkit/formats/dxf/dxf_document.hpp>

namespace notchkit {

/// The curves of a drawing, in its own units.
struct Sketch {
  std::vector<Piece> pieces;        // those that may bound the body, named after their layers
  std::vector<Piece> left_out;      // the others, named by where they are and why that leaves them out
  std::vector<Piece> hidden_edges;  // the dashed ones among these
  std::vector<Piece> centre_lines;
  std::vector<Vec2> tips;  // the points on the layer `tip`
};

/// Expands the blocks. It keeps the given layers, or without any, all but hidden layers, annotation, markings and
/// broken lines.
Sketch sketch_of(const DxfDocument& document, const std::vector<std::string>& layers, Account& account);

}  // namespace notchkit
