#pragma once

#include <notchkit/formats/dxf/bodies.hpp>

namespace notchkit {

/// The pieces of a sketch by the meaning of their layers: `region NAME` holds inclusions, and `slit…` cracks.
struct LayerParts {
  std::vector<Piece> edges;
  std::vector<Piece> slits;
  std::map<std::string, std::vector<Piece>> regions;

  explicit LayerParts(const std::vector<Piece>& pieces);
};

/// Where a body is, for the inclusions, cracks and tips that belong to it.
struct Whereabouts {
  const DrawnBody* body;
  std::optional<ShaftAxis> axis;
  bool is_alone;  // then all belong to it
  double extent;
  double error;  // of the drawing's coordinates
};

/// In the drawing's coordinates. The tip is not placed yet.
Outline outline_of(const Whereabouts& where, const LayerParts& parts, std::vector<Vec2> tips, Account& account);

}  // namespace notchkit
