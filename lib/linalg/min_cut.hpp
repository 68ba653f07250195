#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace notchkit {

/// A strip of cells along a cut. Those from `inner` on are its two rims, which keep their halves.
struct Strip {
  std::vector<std::array<int, 3>> neighbours;  // within the strip, or −1
  std::vector<std::uint8_t> half;              // 0 or 1
  int inner = 0;
};

/// Gives the inner cells the halves for which the fewest sides lie between the two.
void shorten_cut(Strip& strip);

}  // namespace notchkit
