#include <notchkit/formats/yaml/problem_file.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/problem/formula.hpp>

namespace notchkit {
namespace {

std::string group_name(const Yaml& entry, const std::map<int, std::string>* names, const std::string& kind) {
  if (kind == "boundary" && same_name(entry.key(), other_boundaries)) return other_boundaries;
  if (names == nullptr || names->empty()) return entry.key_as_name();
  const int group = entry.within([&] { return require_group(*names, entry.key(), kind); });
  return names->at(group).empty() ? std::to_string(group) : names->at(group);
}

std::string parse_formula(const Yaml& node, Dimension dimension) {
  return node.within([&, &text = node.text()] { return normalise_formula(text, dimension); });
}

/// The components of [x, y] or {x: …, y: …}, each with a z if it has one.
std::vector<std::pair<Axis, const Yaml*>> components(const Yaml& node, std::vector<Yaml>& items) {
  std::vector<std::pair<Axis, const Yaml*>> found;
  if (node.kind() == Yaml::Kind::map) {
    node.allow({axis_names.begin(), axis_names.end()});
    if (node.entries().empty()) node.fail("give x, y or both");
    for (int axis = 0; axis < 3; ++axis) {
      if (const Yaml* value = node.find(axis_names.at(axis))) found.emplace_back(static_cast<Axis>(axis), value);
    }
  } else if (node.kind() == Yaml::Kind::list) {
    items = node.items();
    if (items.size() != 2 && items.size() != 3) node.fail("a vector is [x, y]; quote a formula that has a comma");
    for (int axis = 0; axis < count(items); ++axis) found.emplace_back(static_cast<Axis>(axis), &items[axis]);
  } else {
    found.emplace_back(Axis::whole, &node);
  }
  return found;
}

void parse_boundary(const Yaml& entry, const Mesh* mesh, std::vector<Condition>& conditions) {
  using Kind = Condition::Kind;
  const std::string name = group_name(entry, mesh != nullptr ? &mesh->boundary_names : nullptr, "boundary");
  if (entry.kind() == Yaml::Kind::scalar) {
    if (!same_name(entry.text(), "symmetry"))
      entry.fail("give `symmetry`, or a traction, pressure or displacement, as in {traction: F}");
    conditions.push_back({name, Kind::symmetry});
    return;
  }
  entry.allow({"traction", "displacement", "pressure"});
  if (entry.entries().empty()) entry.fail("give a traction, a pressure or a displacement");
  std::vector<Condition> own;
  for (const Kind kind : {Kind::traction, Kind::displacement, Kind::pressure}) {
    const Yaml* node = entry.find(Condition::kind_names.at(static_cast<int>(kind)));
    if (node == nullptr) continue;
    std::vector<Yaml> items;
    for (const auto& [axis, value] : components(*node, items)) {
      if (kind == Kind::pressure && axis != Axis::whole)
        node->fail("a pressure is one value; give a vector as a traction");
      Condition& condition = own.emplace_back(Condition{name, kind, "", axis});
      condition.formula = parse_formula(*value, condition.dimension());
    }
  }
  // A load on a component that is held would do nothing.
  const auto is_held = [&](Axis axis) {
    return std::ranges::any_of(
        own, [&](const Condition& c) { return c.holds() && (c.axis == axis || c.axis == Axis::whole); });
  };
  for (const Condition& load : own) {
    const bool is_idle =
        load.axis == Axis::whole ? is_held(Axis::x) && is_held(Axis::y) : is_held(load.axis) && load.formula != "0";
    if (!load.holds() && is_idle) entry.fail("give either a traction or a displacement for each direction");
  }
  conditions.insert(conditions.end(), own.begin(), own.end());
}

std::vector<std::string> parse_body_force(const Yaml& node) {
  std::vector<Yaml> items;
  std::vector<std::string> formulas(2, "0");
  for (const auto& [axis, value] : components(node, items)) {
    if (axis == Axis::whole) return {"0", "0", parse_formula(*value, Dimension::none)};  // in shear it acts along z
    formulas.resize(std::max(count(formulas), static_cast<int>(axis) + 1));
    formulas[static_cast<int>(axis)] = parse_formula(*value, Dimension::none);
  }
  return formulas;
}

}  // namespace

ProblemFile parse_problem(const Yaml& root, const std::vector<Model>& catalogue, const Mesh* mesh) {
  root.allow({"analysis", "boundaries", "body_force", "regions", "tip", "load"});
  ProblemFile file;
  if (const Yaml* analysis = root.find("analysis")) file.analysis = analysis->name();
  file.problem.analysis = file.analysis.value_or(first_analysis);
  if (const Yaml* force = root.find("body_force")) file.problem.body_force = parse_body_force(*force);
  if (const Yaml* boundaries = root.find("boundaries")) {
    std::vector<Condition>& conditions = file.problem.conditions;
    for (const Yaml& entry : boundaries->entries()) parse_boundary(entry, mesh, conditions);
    if (conditions.empty()) boundaries->fail("name one or more boundaries");
    if (conditions == opposed_tractions() && !file.analysis && file.problem.body_force.empty()) conditions.clear();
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

}  // namespace notchkit
