#pragma once

#include <notchkit/mesh/listing.hpp>
#include <notchkit/meshing/outline.hpp>

#include <string_view>

namespace notchkit {

/// Lengths are in metres.
struct DrawingOptions {
  std::optional<double> unit = std::nullopt;  // in place of the drawing's own
  std::vector<std::string> layers = {};       // the only ones to read
  std::optional<int> body = std::nullopt;     // from 1
  std::optional<Vec2> body_point = std::nullopt;
  /// Two points on the axis of a shaft, or none for its centre line.
  std::optional<std::vector<Vec2>> axis = std::nullopt;
  /// Whether several bodies, of which none is chosen, are listed and not refused.
  bool may_list = false;
};

struct Drawing {
  std::optional<Outline> outline;   // in metres; nothing if the bodies are listed
  std::vector<ListedGroup> bodies;  // to choose from
  std::string account;              // what was used, and what was left out and why
  std::vector<std::string> warnings;
};

/// Reads a DXF file. Places in its messages are in the drawing's units.
Drawing parse_drawing(std::string_view bytes, const DrawingOptions& options = {});

}  // namespace notchkit
