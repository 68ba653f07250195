#pragma once

#include <notchkit/meshing/outline.hpp>

namespace notchkit {

/// A piece that meets others at its ends only.
struct Strand {
  Piece piece;
  std::vector<int> contours;  // those that run along it
  bool is_slit = false;
};

/// The outline's pieces, cut where inclusions and slits meet anything else. What several share appears once, and is
/// named after a slit, else the boundary or a hole, else the first inclusion. Those also give way last where typed
/// coordinates do not quite agree.
std::vector<Strand> network_of(const Outline& outline);

}  // namespace notchkit
