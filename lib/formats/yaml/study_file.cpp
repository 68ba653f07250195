#include <notchkit/formats/yaml/study_file.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/formats/yaml/materials_file.hpp>
#include <notchkit/formats/yaml/study_cases.hpp>

namespace notchkit {
namespace {

void refuse_together(const Yaml& root, const std::string& key, const std::vector<std::string>& others) {
  for (const std::string& other : others) {
    if (root.find(key) != nullptr && root.find(other) != nullptr)
      root[other].fail(fmt::format("it cannot be used together with '{}'", key));
  }
}

void parse_body(const Yaml& root, Study& study) {
  if (const Yaml* mesh = root.find("mesh")) study.mesh = mesh->path();
  study.size = root.find_positive("size", Dimension::length);
}

std::vector<int> parse_model_list(const Yaml& list, const std::vector<std::string>& names) {
  std::vector<std::string> typed;
  for (const Yaml& item : list.items()) typed.push_back(item.text());
  return list.within([&] { return choose_models(typed, names); });
}

void parse_mechanics(const Yaml& root, Study& study) {
  if (const Yaml* materials = root.find("materials")) study.materials = materials->path();
  const std::vector<Model> catalogue = load_catalogue(study.materials);
  if (const Yaml* problem = root.find("problem"))
    study.problem = parse_problem(Yaml::load(study.problem_path.emplace(problem->path())), catalogue);
  if (const Problem& problem = study.problem.problem; problem.has_cases() || !problem.resultants.empty())
    root["problem"].fail(
        "a study has one load case; give its force, torque, moment or twist in the study file, and no `cases` or "
        "`ratio`");
  if (root.find("models") == nullptr && !study.problem.problem.regions.empty()) return;
  for (const int index : parse_model_list(root["models"], names_of(catalogue)))
    study.models.push_back(catalogue[index]);
}

void parse_method(const Yaml& root, Study& study) {
  refuse_together(root, "accuracy", {"levels", "growth", "refine_by"});
  study.accuracy = root.find_positive("accuracy");
  if (study.accuracy && (*study.accuracy < 1e-8 || *study.accuracy > 0.1))
    root["accuracy"].fail("it must be from 1e-8 to 0.1");
  if (!study.accuracy && root.find("levels") == nullptr) root.fail("give either `levels` or `accuracy`");
  if (!study.accuracy) study.levels = root["levels"].integer(1, 30);
  if (const Yaml* order = root.find("order")) study.order = order->integer(study.accuracy ? 2 : 1, limits::order);
  study.growth = root.find_positive("growth");
  if (study.growth && *study.growth <= 1) root["growth"].fail("it must be above 1");
  if (const Yaml* by = root.find("refine_by")) study.refine_by = study.models[by->choice(names_of(study.models))].name;
  if (const Yaml* dofs = root.find("max_dofs")) {
    if (!study.accuracy) dofs->fail("it goes with `accuracy`");
    study.max_dofs = dofs->integer(1, limits::nodes);
  }
  if (const Yaml* steps = root.find("max_steps")) study.max_steps = steps->integer(1, 100000);
}

CaseKey parse_selector(const Yaml& node, const Study& study) {
  node.allow(names_of(case_parameters()));
  CaseKey selector;
  for (const CaseParameter& parameter : case_parameters()) {
    if (const Yaml* value = node.find(parameter.name))
      value->within([&, &typed = value->text()] { parameter.parse(typed, names_of(study.analyses), selector); });
  }
  selector = selector.without(study.fixed);
  if (std::ranges::none_of(study.cases, [&](const CaseKey& key) { return selector.selects(key); }))
    node.fail("no case of the study has these values");
  return selector;
}

std::vector<CaseKey> parse_selectors(const Yaml& node, const Study& study) {
  if (node.kind() == Yaml::Kind::scalar) return std::vector<CaseKey>(node.choice({"none", "all"}));
  std::vector<CaseKey> selectors;
  for (const Yaml& item : node.items()) selectors.push_back(parse_selector(item, study));
  return selectors;
}

/// The named models; by default the paper's choice if the study has all of it, and else the study's first few.
std::vector<std::string> figure_models(const Yaml* list, const Study& study, const std::vector<std::string>& papers) {
  std::vector<std::string> names = names_of(study.models);
  if (list == nullptr) {
    if (std::ranges::all_of(papers, [&](const std::string& name) { return std::ranges::count(names, name) > 0; }))
      return papers;
    names.resize(std::min(names.size(), papers.size()));
    return names;
  }
  std::vector<std::string> chosen;
  for (const int index : parse_model_list(*list, names)) chosen.push_back(names[index]);
  return chosen;
}

void parse_figures(const Yaml* node, Study& study) {
  if (node != nullptr && node->kind() == Yaml::Kind::scalar)
    study.figures.wanted = std::exchange(node, nullptr)->boolean();
  if (node != nullptr) node->allow({"case", "mesh_case", "models", "curve_models", "scripts", "scale", "show"});
  const auto entry = [&](const char* key) { return node != nullptr ? node->find(key) : nullptr; };
  if (const Yaml* selector = entry("case")) study.figures.map_case = parse_selector(*selector, study);
  if (const Yaml* selector = entry("mesh_case")) study.figures.mesh_case = parse_selector(*selector, study);
  study.figures.models = figure_models(entry("models"), study, {"LIN2", "NLO2", "NLB2", "NLS2"});
  study.figures.curve_models = figure_models(entry("curve_models"), study, {"LIN2", "NLB2", "NLS2"});
  if (const Yaml* scripts = entry("scripts")) study.figures.scripts = scripts->path();
  if (const Yaml* scale = entry("scale")) study.figures.shares_scale = scale->choice({"own", "shared"}) == 1;
  if (const Yaml* show = entry("show")) {
    for (const Yaml& item : show->items())
      study.figures.kinds.push_back(static_cast<FigureKind>(item.choice({figure_names.begin(), figure_names.end()})));
  }
}

void parse_outputs(const Yaml& root, Study& study) {
  if (const Yaml* title = root.find("title")) study.title = title->name();
  if (const Yaml* keep = root.find("keep"))
    study.keep = static_cast<Study::Keep>(keep->choice({"none", "finest", "all"}));
  if (const Yaml* samples = root.find("samples")) study.samples = samples->integer(2, limits::samples);
  // With an accuracy, each table costs a ladder of solves. Only the default analysis gives every case one unasked.
  const bool is_default_analysis = study.analyses.empty() || study.fixed.analysis == study.analyses[0].name;
  if (study.accuracy && !is_default_analysis) {
    study.tables.clear();
    study.has_one_table = root.find("tables") == nullptr;
  }
  if (const Yaml* tables = root.find("tables")) study.tables = parse_selectors(*tables, study);
  if (const Yaml* profiles = root.find("profiles")) study.profiles = parse_selectors(*profiles, study);
  for (const std::string key : {"nominal", "j_radius", "sed_radius", "critical_distance"}) {
    const std::optional<double> value =
        root.find_positive(key, key == "nominal" ? Dimension::stress : Dimension::length);
    if (value) study.summary_options["--" + replace_all(key, "_", "-")] = *value;
  }
  parse_figures(root.find("figures"), study);
}

}  // namespace

Plate Study::plate_of(const CaseKey& key) const {
  const CaseKey all = key.merged(fixed);
  return make_plate(
      {all.shape.value_or(plate.shape), all.alpha, all.rc, all.depth, all.width, all.height, all.diameter, all.minor});
}

std::optional<std::string> Study::misfit(const CaseKey& key) const {
  try {
    if (!mesh) plate_tip(plate_of(key));
  } catch (const InputError& error) {
    return error.what();
  }
  return std::nullopt;
}

Study parse_study(const Yaml& root, const std::vector<Traits>& analyses) {
  std::vector<std::string> keys = split(
      "title mesh size problem models materials order levels growth refine_by accuracy max_dofs max_steps keep samples "
      "nominal j_radius sed_radius critical_distance tables profiles figures sweeps",
      ' ');
  std::ranges::copy(sweep_keys(), std::back_inserter(keys));
  root.allow(keys);
  Study study;
  study.analyses = analyses;
  parse_mechanics(root, study);
  parse_body(root, study);
  parse_cases(root, study);
  parse_method(root, study);
  parse_outputs(root, study);
  return study;
}

}  // namespace notchkit
