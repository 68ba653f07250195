#pragma once

#include <notchkit/fem/space.hpp>

namespace notchkit {

/// Values at the nodes, for viewers: a scalar, a vector's two or three parts, or a tensor's xx, yy, zz, xy, yz and xz.
struct View {
  std::string name;
  std::vector<Values> components;
};

}  // namespace notchkit
