#pragma once

#include <notchkit/cli/arguments.hpp>
#include <notchkit/notchkit.hpp>

/// Between the command line and the public library.
namespace notchkit {

/// Makes something's warnings the tool's.
template <class Made>
Made noted(Made made) {
  std::ranges::for_each(made.warnings(), warn);
  return made;
}

inline std::vector<Point> points_of(const Arguments& arguments, const std::string& name, int per_use = 1) {
  return arguments.space_points(name, per_use, name == "--at" || name == "--line");
}

}  // namespace notchkit
