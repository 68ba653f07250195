#pragma once

#include <notchkit/linalg/dissection.hpp>

namespace notchkit {

/// Nested dissection of tetrahedra by METIS. `neighbours` holds up to four cells each, and −1 elsewhere.
Dissection dissect_graph(const std::vector<std::array<int, 4>>& neighbours, int leaf_size);

}  // namespace notchkit
