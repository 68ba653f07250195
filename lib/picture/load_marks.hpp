#pragma once

#include <notchkit/picture/page.hpp>
#include <notchkit/problem/setting.hpp>

namespace notchkit {

/// Draws a setting's loads in the plane as arrows, those across it as a ring with a dot (towards the viewer) or a
/// cross, its supports as hatching, and its planes of symmetry as a second line.
void add_load_marks(Panel& panel, const Setting& setting);

}  // namespace notchkit
