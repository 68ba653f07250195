#pragma once

#include <notchkit/problem/analysis.hpp>

namespace notchkit {

/// Each folder NAME beside this file defines `const Analysis& NAME_analysis()`, and the build lists them.
const std::vector<const Analysis*>& all_analyses();
std::vector<std::string> analysis_names();

const Analysis& find_analysis(std::string_view name);
inline const Analysis& analysis_of(const Field& field) {
  return find_analysis(field.problem.analysis).suited_to(field.problem);
}

}  // namespace notchkit
