#include <notchkit/config/problem_file.hpp>

#include <notchkit/antiplane/expression.hpp>
#include <notchkit/base/text.hpp>

namespace notchkit {
namespace {

std::string group_name(const Yaml& entry, const std::map<int, std::string>* names, const std::string& kind) {
  if (kind == "boundary" && same_name(entry.key(), other_boundaries)) return other_boundaries;
  if (names == nullptr || names->empty()) return entry.key_as_name();
  const int group = entry.within([&] { return require_group(*names, entry.key(), kind); });
  return names->at(group).empty() ? std::to_string(group) : names->at(group);
}

Boundary parse_boundary(const Yaml& entry, const Mesh* mesh) {
  entry.allow({"traction", "displacement"});
  if (entry.entries().size() != 1) entry.fail("give either a traction or a displacement");
  const std::string name = group_name(entry, mesh != nullptr ? &mesh->boundary_names : nullptr, "boundary");
  if (const Yaml* displacement = entry.find("displacement"))
    return {name, "", displacement->quantity(Dimension::length)};
  return entry["traction"].within([&, &text = entry["traction"].text()] {
    static_cast<void>(Expression(text, 0));
    return Boundary{name, normalise_traction(text)};
  });
}

}  // namespace

ProblemFile parse_problem(const Yaml& root, const std::vector<Model>& catalogue, const Mesh* mesh) {
  root.allow({"boundaries", "regions", "tip", "load"});
  ProblemFile file;
  if (const Yaml* boundaries = root.find("boundaries")) {
    file.problem.boundaries.clear();
    for (const Yaml& entry : boundaries->entries()) file.problem.boundaries.push_back(parse_boundary(entry, mesh));
    if (file.problem.boundaries.empty()) boundaries->fail("name one or more boundaries");
  }
  if (const Yaml* regions = root.find("regions")) {
    for (const Yaml& entry : regions->entries()) {
      if (entry.kind() == Yaml::Kind::map) entry.allow({"model"});
      const Yaml& model = entry.kind() == Yaml::Kind::map ? entry["model"] : entry;
      const int index =
          model.within([&, &name = model.text()] { return require_name(name, names_of(catalogue), "model"); });
      file.problem.regions.push_back(
          {group_name(entry, mesh != nullptr ? &mesh->region_names : nullptr, "region"), catalogue[index]});
    }
  }
  if (const Yaml* load = root.find("load")) {
    file.problem.load = load->quantity(Dimension::stress);
    if (!file.problem.uses_load()) load->fail("it has no effect, as no traction uses F");
  }
  if (const Yaml* tip = root.find("tip")) file.tip = tip->point();
  return file;
}

std::optional<Model> model_of_regions(const Field& field) {
  std::vector<std::string> names;
  for (const Model* model : region_models(field.mesh(), field.problem)) {
    if (model == nullptr) return std::nullopt;
    if (!find_name(model->name, names)) names.push_back(model->name);
  }
  const std::string name = join(names, "+");
  return Model{name.size() <= 120 ? name : "regions", field.problem.regions.front().model.spec};
}

}  // namespace notchkit
