#pragma once

#include <notchkit/cli/arguments.hpp>
#include <notchkit/physics/registry.hpp>

namespace notchkit {

inline Option model_filter_option() {
  return {"--model", "A,B,...", "Only these models (default: all in the file)", Option::Use::repeatable};
}

inline Option case_filter_option() {
  return {"--case", "A,B,...", "Only these load cases; a cycle stands for its three (default: all in the file)",
          Option::Use::repeatable};
}

/// Refuses a mesh or a guess, and warns of a result that missed its accuracy.
void check_solved(const Field& field, const std::string& path);
Field read_solved_field(const std::string& path);

/// Drops the solutions that --model or --case does not name.
void keep_chosen_solutions(Field& field, const Arguments& arguments);

}  // namespace notchkit
