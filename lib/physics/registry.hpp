#pragma once

#include <notchkit/problem/analysis.hpp>

namespace notchkit {

/// Each folder NAME beside this file defines `const Analysis& NAME_analysis()`, and the build lists them.
const std::vector<const Analysis*>& all_analyses();
std::vector<std::string> analysis_names();

/// The analysis of this name; an empty one means the default.
const Analysis& find_analysis(const std::string& name);
inline const Analysis& analysis_of(const Field& field) { return find_analysis(field.problem.analysis); }

/// How Problem::analysis spells a typed name: empty for the default.
std::string analysis_key(const std::string& name);

}  // namespace notchkit
