#pragma once

#include <notchkit/problem/setting.hpp>

namespace notchkit {

/// The least and the largest of across·x over the body, without its attachments: what stands out beyond the loaded ends
/// by more than half its own length, such as a rib or a flange, carries no load.
std::pair<double, double> bearing_span(const Setting& setting, Vec2 across);

}  // namespace notchkit
