#pragma once

#include <notchkit/formats/yaml/study_file.hpp>

namespace notchkit {

/// The keys that a study file and each of its `sweeps` may have.
std::vector<std::string> sweep_keys();

/// Fills in the study's sweeps, cases, fixed values and plate. Its mesh and problem must be set.
void parse_cases(const Yaml& root, Study& study);

}  // namespace notchkit
