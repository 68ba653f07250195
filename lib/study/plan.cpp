#include <notchkit/study/plan.hpp>

#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/cli/flags.hpp>
#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/msh/header.hpp>
#include <notchkit/formats/msh/msh_file.hpp>
#include <notchkit/formats/msh/side_sections.hpp>
#include <notchkit/physics/registry.hpp>

#include <set>

namespace notchkit {
namespace {

std::vector<Traits> offered_analyses() {
  std::vector<Traits> offered{find_analysis(first_analysis).traits()};
  for (const Analysis* analysis : all_analyses()) {
    if (analysis != &find_analysis(first_analysis)) offered.push_back(analysis->traits());
  }
  return offered;
}

void inspect_body(Plan& plan, bool has_own_tip) {
  const Study& study = plan.study;
  plan.copies_mesh = study.mesh && !needs_meshing(*study.mesh);
  if (plan.copies_mesh && study.size)
    throw InputError("{}: `size` has no effect on the finished mesh {}", plan.file.string(), study.mesh.value_or(""));
  const bool has_outline_tip =
      study.outline && (study.outline->find("tip") != nullptr || study.outline->find("slits") != nullptr);
  plan.has_tip = !study.is_solid && (study.has_plates() || study.problem.tip || has_own_tip || has_outline_tip);
  plan.lists_notches = !study.has_plates() || std::ranges::any_of(study.sweeps, [&](const Sweep& sweep) {
    return plan.charts_notches(sweep);
  });
}

void list_cases(Plan& plan) {
  std::map<CaseKey, std::optional<std::string>> misfits;
  for (const CaseKey& key : plan.study.cases) {
    const auto [known, is_new] = misfits.try_emplace(key.geometry());
    std::optional<std::string>& reason = known->second;
    if (is_new) reason = plan.study.misfit(key);
    if (is_new && reason) plan.skipped.push_back({key.geometry(), with_flags(*reason)});
    if (reason) continue;
    const auto selects = [&](const CaseKey& selector) { return selector.selects(key); };
    plan.cases.push_back({key, std::ranges::any_of(plan.study.tables, selects),
                          plan.has_tip && std::ranges::any_of(plan.study.profiles, selects)});
    plan.cases.back().presentation = &presentation_of(key.merged(plan.study.fixed).analysis.value_or(first_analysis));
  }
}

/// A misspelt quantity is refused before the cases are computed.
void check_charts(const Plan& plan) {
  std::set<std::string> columns;
  for (const Shown& shown : notch_numbers()) columns.insert(shown.column);
  for (const Case& entry : plan.cases) {
    for (const Shown& shown : entry.presentation->numbers) columns.insert(shown.column);
  }
  for (const Sweep& sweep : plan.study.sweeps) {
    if (const std::optional<std::string>& quantity = sweep.chart.quantity)
      at_place(plan.file.string() + ": chart",
               [&] { return require_name(*quantity, {columns.begin(), columns.end()}, "quantity"); });
  }
}

Case& first_selected(std::vector<Case>& cases, const CaseKey& selector, Case& fallback) {
  const auto found = std::ranges::find_if(cases, [&](const Case& entry) { return selector.selects(entry.key); });
  return found != cases.end() ? *found : fallback;
}

}  // namespace

bool Plan::shows(FigureKind kind) const {
  const std::vector<FigureKind>& kinds = study.figures.kinds;
  return study.figures.wanted && (kinds.empty() ? kind != FigureKind::crack : std::ranges::count(kinds, kind) > 0);
}

bool Plan::charts_notches(const Sweep& sweep) const {
  const bool is_usual = !study.parameters.empty() || study.problem.problem.has_cases() || study.is_solid;
  if (!sweep.chart.quantity) return is_usual && !(has_tip && study.outline && study.outline->find("slits") != nullptr);
  const auto is_wanted = [&](const Shown& shown) { return same_name(shown.column, *sweep.chart.quantity); };
  const Presentation& first = presentation_of(sweep.cases[0].merged(study.fixed).analysis.value_or(first_analysis));
  return std::ranges::any_of(notch_numbers(), is_wanted) &&
         (is_usual || std::ranges::none_of(first.numbers, is_wanted));
}

std::vector<double> Plan::profile_angles(const Case& entry) const {
  if (entry.shows_profiles && shows(FigureKind::crack)) return {0, 90, 180, -180};
  if (!study.has_plates() || find_notch_shape(study.plate_of(entry.key).shape).part == nullptr) return {0, 90};
  // A standard part has one, along the normal of its notch. From a sharp one it runs towards the axis, x = 0.
  const Piece last = notch_path(study.plate_of(entry.key)).back();
  const Vec2 way = last.ellipse ? last.to - last.ellipse->centre : Vec2{-1, 0};
  const double angle = degrees(std::atan2(way.y, way.x));
  return {std::fmod(std::round(100 * (angle + 360)), 36000) / 100};
}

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

std::vector<std::string> Plan::field_names(const Case& entry) const {
  std::vector<std::string> names(levels(entry));
  for (int level = 0; level < count(names); ++level) names[level] = fmt::format("field{}.msh", level);
  if (study.accuracy) names.back() = "final.msh";
  return names;
}

std::string study_name(const std::filesystem::path& file) {
  std::string name = file.stem().string();
  if (name.find_first_not_of('.') == std::string::npos || name.contains('\n')) {
    throw InputError("'{}' cannot name a folder of results; rename the study file", excerpt(file.string()));
  }
  return name;
}

Plan make_plan(const std::filesystem::path& file) {
  bool has_own_tip = false;
  const auto inspect = [&](const std::string& path) {
    return at_place(path, [&, bytes = read_msh_bytes(path)] {
      std::string decoded;
      MshFile mesh = parse_saved_msh(bytes, decoded);
      MeshFacts facts{mesh.is_solid(), parse_parameters(mesh.parameters)};
      has_own_tip = !facts.is_solid && plane_field(std::move(mesh)).tip;
      return facts;
    });
  };
  Plan plan{file, study_name(file), {}, parse_study(Yaml::load(file.string()), offered_analyses(), inspect)};
  plan.text = read_text(file.string());
  inspect_body(plan, has_own_tip);
  plan.common = common_values(plan.study.cases);
  list_cases(plan);
  check_charts(plan);
  if (plan.cases.empty()) return plan;
  Case& mapped = first_selected(plan.cases, plan.study.figures.map_case, plan.cases.front());
  mapped.has_maps = plan.shows(FigureKind::maps);
  mapped.shows_profiles = plan.has_tip && (plan.shows(FigureKind::profiles) || plan.shows(FigureKind::crack));
  if (plan.shows(FigureKind::crack) && (!plan.study.has_plates() || plan.study.plate_of(mapped.key).shape != "crack"))
    throw InputError("the figure crack needs a case with `shape: crack`");
  mapped.has_profiles |= mapped.shows_profiles;
  Case& meshed = first_selected(plan.cases, plan.study.figures.mesh_case, mapped);
  meshed.shows_meshes = plan.shows(FigureKind::meshes);
  meshed.has_table |= plan.study.has_one_table;
  return plan;
}

std::string case_label(const Plan& plan, const CaseKey& key, Notation notation) {
  const CaseKey telling = key.geometry().merged(key.without(plan.common));
  if (key == CaseKey()) return "the one case";
  return key_label(telling == CaseKey() ? key : telling, notation);
}

std::string shell_quote(const std::string& word) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-./,";
  return !word.empty() && word.find_first_not_of(plain) == std::string::npos
             ? word
             : "'" + replace_all(word, "'", "'\\''") + "'";
}

}  // namespace notchkit
