#pragma once

#include "../antiplane/sampler.hpp"
#include "../antiplane/summary.hpp"

NOTCHKIT_RELEASED {
  /// CSV with a row for each solution and station. Stations outside the body get nan, and one warning.
  std::string station_table(const Field& field, const Sampler& sampler, const std::vector<Station>& stations,
                            bool with_displacement);

  std::vector<std::string> summary_columns();
  /// CSV with a row for each of the chosen solutions.
  std::string summary_table(const Field& field, const std::vector<int>& chosen, const SummaryOptions& options);
}
