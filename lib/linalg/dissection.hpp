#pragma once

#include <notchkit/base/vec2.hpp>

#include <array>
#include <vector>

namespace notchkit {

/// A binary tree of ever smaller sets of cells, with short cuts between siblings.
struct Dissection {
  struct Part {
    int first = 0;  // its cells are cells[first … last)
    int last = 0;
    int left = -1;  // both −1 in a leaf
    int right = -1;

    [[nodiscard]] bool is_leaf() const { return left < 0; }
  };

  std::vector<int> cells;
  std::vector<Part> parts;  // children come before their parent, so the root is last
};

/// Nested dissection by straight cuts: of four directions and many positions it takes the cut through the fewest
/// sides, which in a large part it then shortens. `neighbours` holds up to three cells each, and −1 elsewhere.
Dissection dissect(const std::vector<Vec2>& centres, const std::vector<std::array<int, 3>>& neighbours, int leaf_size);

/// The triangles of an order that make a front of about 50 rows.
int best_leaf_size(int order, int unknowns_per_node);

}  // namespace notchkit
