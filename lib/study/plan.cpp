#include <notchkit/study/plan.hpp>

#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/config/outline_file.hpp>
#include <notchkit/io/field_file.hpp>

namespace notchkit {
namespace {

void inspect_mesh(Plan& plan, const std::string& path) {
  plan.is_outline = lower(path).ends_with(".yaml") || lower(path).ends_with(".yml");
  if (!plan.is_outline && plan.study.size)
    throw InputError("{}: `size` has no effect on the finished mesh {}", plan.file.string(), path);
  plan.has_tip = plan.study.problem.tip.has_value();
  if (plan.is_outline) {
    plan.has_tip |= parse_outline(Yaml::load(path)).outline.tip.has_value();
  } else if (!plan.has_tip) {
    plan.has_tip = read_field(path).tip.has_value();
  }
}

void list_cases(Plan& plan) {
  for (const CaseKey& key : plan.study.cases) {
    try {
      if (!plan.study.mesh) notch_path(plan.study.plate_of(key));
    } catch (const InputError& error) {
      const CaseKey geometry{key.alpha, key.rc};
      if (plan.skipped.empty() || plan.skipped.back().key != geometry) plan.skipped.push_back({geometry, error.what()});
      continue;
    }
    const auto selects = [&](const CaseKey& selector) { return selector.selects(key); };
    plan.cases.push_back({key, std::ranges::any_of(plan.study.tables, selects),
                          plan.has_tip && std::ranges::any_of(plan.study.profiles, selects)});
  }
}

Case& first_selected(std::vector<Case>& cases, const CaseKey& selector, Case& fallback) {
  const auto found = std::ranges::find_if(cases, [&](const Case& entry) { return selector.selects(entry.key); });
  return found != cases.end() ? *found : fallback;
}

}  // namespace

std::vector<double> Plan::accuracies(const Case& entry) const {
  std::vector<double> ladder;
  const double target = study.accuracy.value_or(0);
  for (int digits = 2; (entry.has_table || entry.shows_meshes) && std::pow(10, -digits) > 2 * target && digits < 9;
       ++digits) {
    ladder.push_back(1 / std::pow(10, digits));
  }
  ladder.push_back(target);
  return ladder;
}

std::string study_name(const std::filesystem::path& file) {
  std::string name = file.stem().string();
  if (name.find_first_not_of('.') == std::string::npos || name.find('\n') != std::string::npos) {
    throw InputError("'{}' cannot name a folder of results; rename the study file", excerpt(file.string()));
  }
  return name;
}

Plan make_plan(const std::filesystem::path& file) {
  Plan plan{file, study_name(file), {}, parse_study(Yaml::load(file.string()))};
  plan.text = read_text(file.string());
  if (plan.study.mesh) inspect_mesh(plan, *plan.study.mesh);
  list_cases(plan);
  if (plan.cases.empty() || !plan.study.figures.wanted) return plan;
  Case& mapped = first_selected(plan.cases, plan.study.figures.map_case, plan.cases.front());
  mapped.has_maps = true;
  mapped.has_profiles = plan.has_tip;
  first_selected(plan.cases, plan.study.figures.mesh_case, mapped).shows_meshes = true;
  return plan;
}

std::string case_id(const CaseKey& key) {
  std::vector<std::string> parts;
  if (key.alpha) parts.push_back(fmt::format("a{}", *key.alpha));
  if (key.rc) parts.push_back(fmt::format("rc{}", *key.rc));
  if (key.load)
    parts.push_back(std::fmod(*key.load, 1e6) == 0 ? fmt::format("F{}MPa", *key.load / 1e6)
                                                   : fmt::format("F{}Pa", *key.load));
  return parts.empty() ? "case" : join(parts, "_");
}

std::string case_label(const Plan& plan, const CaseKey& key) {
  std::vector<std::string> parts;
  if (key.alpha) parts.push_back(fmt::format("α={}°", *key.alpha));
  if (key.rc) parts.push_back(fmt::format("rc={}", *key.rc));
  const bool several_loads = plan.study.cases.front().load != plan.study.cases.back().load;
  if (key.load && (several_loads || parts.empty())) parts.push_back(fmt::format("F={:.12g} MPa", *key.load / 1e6));
  return parts.empty() ? "the one case" : join(parts, " ");
}

std::string shell_quote(const std::string& word) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-./,";
  return !word.empty() && word.find_first_not_of(plain) == std::string::npos
             ? word
             : "'" + replace_all(word, "'", "'\\''") + "'";
}

}  // namespace notchkit
