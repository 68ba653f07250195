#pragma once

#include <notchkit/formats/dxf/survey.hpp>

namespace notchkit {

/// Whether the pieces run round all four sides of their box.
bool is_rectangle(const Trace& trace);

/// Whether it is a rectangle of the size of a sheet of paper, or on a layer named for frames. `unit` is in metres.
bool looks_like_frame(const Trace& trace, double unit);

struct FrameClues {
  double unit;                    // in metres
  std::optional<Vec2> body;       // a point of it: if that lies in nothing else, the rectangle is no frame
  std::optional<ShaftAxis> axis;  // a shaft is centred on it
};

/// The frames and title blocks of a sheet, where they are hardly the part.
std::vector<Trace> frames_of(const Survey& survey, const FrameClues& clues);

}  // namespace notchkit
