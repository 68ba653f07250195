#pragma once

#include <notchkit/drawing/survey.hpp>

namespace notchkit {

/// Whether the pieces run round all four sides of their box.
bool is_rectangle(const Trace& trace);

/// Whether it is a rectangle of the size of a sheet of paper, or on a layer named for frames. `unit` is in metres.
bool looks_like_frame(const Trace& trace, double unit);

/// The frames and title blocks of a sheet, where they are hardly the part. A point of the body that lies in nothing
/// else shows that they are.
std::vector<Trace> frames_of(const Survey& survey, double unit, std::optional<Vec2> body);

}  // namespace notchkit
