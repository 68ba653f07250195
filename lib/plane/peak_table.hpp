#pragma once

#include <notchkit/problem/analysis.hpp>

namespace notchkit {

/// A row for each local peak of each solution, from the highest down to a tenth of the highest.
ResultTable peak_table(const Setting& setting, const Field& field, const std::vector<int>& chosen);

}  // namespace notchkit
