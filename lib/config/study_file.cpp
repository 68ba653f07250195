#include <notchkit/config/study_file.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/config/materials_file.hpp>

#include <set>

namespace notchkit {
namespace {

using Axis = std::vector<std::optional<double>>;

std::vector<double> expand_range(double from, double to, double step) {
  const double steps = std::floor((to - from) / step + 1e-9);
  if (!(steps >= 0)) throw InputError("the range from {:g} to {:g} is empty", from, to);
  if (steps >= limits::study_cases) throw InputError("the range has more than {} values", limits::study_cases);
  std::vector<double> values;
  // Twelve digits, so that three steps of 0.1 give 0.3.
  for (int i = 0; i <= steps; ++i) values.push_back(parse_quantity(fmt::format("{:.12g}", from + i * step)));
  return values;
}

/// A value, "FROM..TO", "FROM..TO step STEP", or {from, to, step}.
std::vector<double> parse_values(const Yaml& item, Dimension dimension) {
  if (item.kind() == Yaml::Kind::map) {
    item.allow({"from", "to", "step"});
    const double step =
        dimension == Dimension::angle && item.find("step") == nullptr ? 1 : item["step"].positive(dimension);
    return item.within([&, from = item["from"].quantity(dimension), to = item["to"].quantity(dimension)] {
      return expand_range(from, to, step);
    });
  }
  const std::string& text = item.text();
  const std::size_t dots = text.find("..");
  if (dots == std::string::npos) return {item.quantity(dimension)};
  return item.within([&] {
    const std::size_t step = lower(text).find("step", dots);
    if (step == std::string::npos && dimension != Dimension::angle)
      throw InputError("this range needs a step, as in `1..5 step 2`");
    // In "10..30 MPa" the 10 would be in Pa, which is never what is meant.
    const std::string from = text.substr(0, dots);
    const auto has_unit = [](std::string_view part) {
      return trim(part).find_first_not_of("0123456789+-.,eE") != std::string::npos;
    };
    const auto lacks_unit = [&](const std::string& part) { return !has_unit(part) && parse_quantity(part) != 0; };
    const std::string to = text.substr(dots + 2, step - dots - 2);
    if (dimension != Dimension::angle) {
      const std::array parts{from, to, text.substr(step + 4)};
      if (std::ranges::any_of(parts, has_unit) && std::ranges::any_of(parts, lacks_unit))
        throw InputError("give a unit with each number of the range, or with none");
    }
    return expand_range(parse_quantity(from, dimension), parse_quantity(to, dimension),
                        step == std::string::npos ? 1 : parse_positive(text.substr(step + 4), dimension));
  });
}

Axis parse_axis(const Yaml* list, Dimension dimension, std::optional<double> fallback = std::nullopt) {
  if (list == nullptr) return {fallback};
  Axis axis;
  std::set<double> seen;
  for (const Yaml& item : list->items()) {
    for (const double value : parse_values(item, dimension)) {
      if (seen.insert(value).second) axis.emplace_back(value);
    }
    if (count(axis) > limits::study_cases)
      list->fail(fmt::format("there are more than {} values", limits::study_cases));
  }
  return axis;
}

void refuse_together(const Yaml& root, const std::string& key, const std::vector<std::string>& others) {
  for (const std::string& other : others) {
    if (root.find(key) != nullptr && root.find(other) != nullptr)
      root[other].fail(fmt::format("it cannot be used together with '{}'", key));
  }
}

void parse_geometry(const Yaml& root, Study& study) {
  refuse_together(root, "mesh", {"shape", "angles", "radii", "width", "height", "depth"});
  if (const Yaml* mesh = root.find("mesh")) study.mesh = mesh->path();
  if (const Yaml* shape = root.find("shape"))
    study.plate.shape = notch_shapes()[shape->choice(names_of(notch_shapes()))].name;
  study.plate.depth = root.find_positive("depth", Dimension::length);
  study.plate.width = root.find_positive("width", Dimension::length).value_or(1);
  study.plate.height = root.find_positive("height", Dimension::length).value_or(1);
  study.size = root.find_positive("size", Dimension::length);
  const NotchShape& shape = find_notch_shape(study.plate.shape);
  const Axis angles =
      parse_axis(!study.mesh && shape.takes_alpha ? &root["angles"] : root.find("angles"), Dimension::angle);
  const Axis radii = parse_axis(!study.mesh && shape.takes_rc ? &root["radii"] : root.find("radii"), Dimension::length);
  const bool uses_load = study.problem.problem.uses_load();
  if (root.find("loads") != nullptr && !uses_load)
    root["loads"].fail("they have no effect, as no traction of the problem uses F");
  const Axis loads = parse_axis(root.find("loads"), Dimension::stress,
                                uses_load ? std::optional(study.problem.problem.load) : std::nullopt);
  if (1.0 * count(angles) * count(radii) * count(loads) > limits::study_cases)
    root.fail(fmt::format("there are more than {} cases", limits::study_cases));
  for (const std::optional<double>& alpha : angles) {
    for (const std::optional<double>& rc : radii) {
      if (!study.mesh) root.within([&] { check_parameters(study.plate_of({alpha, rc})); });
      for (const std::optional<double>& load : loads) study.cases.push_back({alpha, rc, load});
    }
  }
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
  node.allow({"alpha", "rc", "load"});
  const auto value = [&](const char* key, Dimension dimension) {
    return node.find(key) != nullptr ? std::optional(node[key].quantity(dimension)) : std::nullopt;
  };
  const CaseKey selector{value("alpha", Dimension::angle), value("rc", Dimension::length),
                         value("load", Dimension::stress)};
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
  if (node != nullptr) node->allow({"case", "mesh_case", "models", "curve_models", "scripts"});
  const auto entry = [&](const char* key) { return node != nullptr ? node->find(key) : nullptr; };
  if (const Yaml* selector = entry("case")) study.figures.map_case = parse_selector(*selector, study);
  if (const Yaml* selector = entry("mesh_case")) study.figures.mesh_case = parse_selector(*selector, study);
  study.figures.models = figure_models(entry("models"), study, {"LIN2", "NLO2", "NLB2", "NLS2"});
  study.figures.curve_models = figure_models(entry("curve_models"), study, {"LIN2", "NLB2", "NLS2"});
  if (const Yaml* scripts = entry("scripts")) study.figures.scripts = scripts->path();
}

void parse_outputs(const Yaml& root, Study& study) {
  if (const Yaml* title = root.find("title")) study.title = title->name();
  if (const Yaml* keep = root.find("keep"))
    study.keep = static_cast<Study::Keep>(keep->choice({"none", "finest", "all"}));
  if (const Yaml* samples = root.find("samples")) study.samples = samples->integer(2, limits::samples);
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

Study parse_study(const Yaml& root) {
  root.allow({"title",      "shape",
              "angles",     "radii",
              "depth",      "width",
              "height",     "mesh",
              "size",       "loads",
              "problem",    "models",
              "materials",  "order",
              "levels",     "growth",
              "refine_by",  "accuracy",
              "max_dofs",   "max_steps",
              "keep",       "samples",
              "nominal",    "j_radius",
              "sed_radius", "critical_distance",
              "tables",     "profiles",
              "figures"});
  Study study;
  parse_mechanics(root, study);
  parse_geometry(root, study);
  parse_method(root, study);
  parse_outputs(root, study);
  return study;
}

}  // namespace notchkit
