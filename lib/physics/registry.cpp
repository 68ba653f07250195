#include <notchkit/physics/registry.hpp>

#include <notchkit/base/text.hpp>

#include <analysis_list.hpp>

namespace notchkit {

const std::vector<const Analysis*>& all_analyses() {
  static const std::vector<const Analysis*> analyses = list_analyses();
  return analyses;
}

std::vector<std::string> analysis_names() {
  std::vector<std::string> names;
  for (const Analysis* analysis : all_analyses()) names.push_back(analysis->traits().name);
  return names;
}

const Analysis& find_analysis(std::string_view name) {
  return *all_analyses()[require_name(name, analysis_names(), "analysis")];
}

}  // namespace notchkit
