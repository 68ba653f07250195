#include <notchkit/config/materials_file.hpp>

#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/config/measured_curve.hpp>

namespace notchkit {
namespace {

std::vector<CurvePoint> load_curve(const Yaml& node) {
  CurveFormat format{node["stress_unit"].text(), node["strain"].choice({"tensor", "engineering"}) == 1};
  node["stress_unit"].within([&] { return unit_value(format.stress_unit, Dimension::stress); });
  if (const Yaml* unit = node.find("strain_unit")) format.is_percent = unit->choice({"1", "percent", "%"}) > 0;
  if (const Yaml* column = node.find("stress_column")) format.stress_column = column->text();
  if (const Yaml* column = node.find("strain_column")) format.strain_column = column->text();
  const std::string path = node["file"].path();
  const std::string text = node["file"].within([&] { return read_text(path); });
  return at_place(path, [&] { return parse_measured_curve(text, format); });
}

LawSpec parse_law(const Yaml& node) {
  if (node.find("law") == nullptr)
    node.allow({"law", "mu", "tau0", "tau", "q", "a", "alpha", "n", "file", "stress_unit", "strain"});
  const LawType& type = *node["law"].within([&, &name = node["law"].text()] { return &find_law_type(name); });
  std::vector<std::string> keys = names_of(type.parameters);
  keys.emplace_back("law");
  if (type.takes_curve)
    keys.insert(keys.end(), {"file", "stress_unit", "strain", "strain_unit", "stress_column", "strain_column"});
  node.allow(keys);
  LawSpec spec{type.name, {}, type.takes_curve ? load_curve(node) : std::vector<CurvePoint>()};
  for (const LawParameter& parameter : type.parameters)
    spec.parameters[parameter.name] = node[parameter.name].quantity(parameter.dimension);
  node.within([&] { return make_law(spec); });
  return spec;
}

}  // namespace

std::vector<Model> parse_materials(const Yaml& root) {
  root.allow({"models"});
  std::vector<Model> catalogue = builtin_models();
  for (const Yaml& entry : root["models"].entries()) add_model(catalogue, {entry.key_as_name(), parse_law(entry)});
  return catalogue;
}

std::vector<Model> load_catalogue(const std::optional<std::string>& path) {
  return path ? parse_materials(Yaml::load(*path)) : builtin_models();
}

std::vector<int> choose_models(const std::vector<std::string>& lists, const std::vector<std::string>& names) {
  std::vector<int> chosen;
  const auto add = [&](int index) {
    if (std::ranges::find(chosen, index) == chosen.end()) chosen.push_back(index);
  };
  for (const std::string& list : lists) {
    for (const std::string& name : find_name(list, names) ? std::vector{list} : split(list, ',')) {
      if (same_name(name, "all") && !find_name(name, names)) {
        for (int i = 0; i < count(names); ++i) add(i);
      } else {
        add(require_name(name, names, "model"));
      }
    }
  }
  return chosen;
}

}  // namespace notchkit
