#include <notchkit/formats/yaml/parameter_scope.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/text.hpp>

namespace notchkit {
namespace {

constexpr int most_parameters = 200;

std::vector<std::string> names_in_text(const std::string& text) {
  std::vector<std::string> names;
  with_names_replaced(text, [&](const std::string& name) { return names.emplace_back(name); });
  return names;
}

void check_parameter_name(const Yaml& entry) {
  const std::string name = entry.key_as_name();
  if (names_in_text(name) != std::vector{name} || name[0] <= '9')
    entry.fail("a parameter's name has letters, digits and _, and starts with no digit");
  const std::vector<std::string> taken{"x", "y", "z", "nx", "ny", "nz", "F", "t", "p", "pi"};
  if (std::ranges::count(taken, name) > 0)
    entry.fail(fmt::format("the names {} are taken; call it {}1, say", join(taken, ", "), name));
}

/// A plain number has the dimension of the value that it replaces.
Amount in_place_of(const Amount& usual, const Amount& given) {
  if (given.is_plain())
    return {usual.dimension() == Dimension::angle ? radians(given.value) : given.value, usual.powers};
  if (!usual.is_plain() && given.powers != usual.powers)
    throw InputError("{} cannot take the place of {}; check the unit", given.text(), usual.text());
  return given;
}

}  // namespace

ParameterScope::ParameterScope(const Yaml& root, const Overrides& overrides, Amounts of_mesh) : values_(of_mesh) {
  const Yaml* list = root.find("parameters");
  if (list == nullptr) return;
  if (count(list->entries()) > most_parameters) list->fail(fmt::format("there are more than {}", most_parameters));
  std::ranges::for_each(list->entries(), check_parameter_name);
  define(*list, {}, {});
  if (!overrides.empty()) define(*list, overrides, std::exchange(values_, of_mesh));
  for (const Yaml& entry : list->entries()) {
    const auto fixed = of_mesh.find(entry.key());
    if (fixed != of_mesh.end() &&
        std::abs(values_[entry.key()].value - fixed->second.value) > 1e-14 * std::abs(fixed->second.value))
      entry.fail(
          fmt::format("the mesh has this parameter too, as {}; remove it here, or rename it", fixed->second.text()));
  }
}

void ParameterScope::define(const Yaml& list, const Overrides& overrides, const Amounts& defaults) {
  for (const Yaml& entry : list.entries())
    definitions_[entry.key()] = overrides.contains(entry.key()) ? overrides.at(entry.key()) : entry.text();
  std::set<std::string> done;
  std::vector<std::string> chain;
  const std::function<void(const Yaml&)> visit = [&](const Yaml& entry) {
    const std::string& name = entry.key();
    if (const auto first = std::ranges::find(chain, name); first != chain.end())
      entry.fail(fmt::format("the definition is circular: {} needs {}; give one of them a value",
                             join({first, chain.end()}, " needs "), name));
    if (done.contains(name)) return;
    chain.push_back(name);
    const std::string& text = definitions_[name];
    for (const std::string& needed : entry.within([&] { return names_in_text(replace_all(text, "*", "+")); })) {
      const auto other = std::ranges::find(list.entries(), needed, &Yaml::key);
      if (other != list.entries().end()) visit(*other);
    }
    chain.pop_back();
    values_[name] = overrides.contains(name)
                        ? at_place("‹set› " + name, [&] { return in_place_of(defaults.at(name), evaluate(text)); })
                        : entry.within([&] { return evaluate(text); });
    done.insert(name);
  };
  std::ranges::for_each(list.entries(), visit);
}

void ParameterScope::refuse_unknown(const std::string& name) const {
  std::set<std::string> names;
  for (const auto& [other, value] : values_) names.insert(other);
  for (const auto& [other, text] : definitions_) names.insert(other);
  throw InputError("'{}' is not a finite number or a parameter; {}", excerpt(name),
                   names.empty() ? "define it under `parameters`"
                                 : "the parameters are " + join({names.begin(), names.end()}, ", "));
}

void ParameterScope::refuse_two_readings(const std::string& text) const {
  if (!text.contains('*')) return;
  const std::vector<std::string> names = names_in_text(text);
  const std::vector<std::string> without_products = names_in_text(replace_all(text, "*", "+"));
  for (const std::string& name : without_products) {
    if (values_.contains(name) && std::ranges::count(names, name) < std::ranges::count(without_products, name))
      throw InputError(
          "in '{0}', {1} may be a unit or the parameter; for the unit leave out the *, and for the parameter write "
          "({1})",
          excerpt(text), name);
  }
}

Amount ParameterScope::evaluate(const std::string& text) const {
  refuse_two_readings(text);
  // An unknown name is the likeliest fault, and needs no place in the formula.
  for (const std::string& name : names_in_text(text)) {
    if (looks_like_formula(text) && name != "pi" && !values_.contains(name)) refuse_unknown(name);
  }
  return evaluate_amount(text, [&](const std::string& name) {
    if (!values_.contains(name)) refuse_unknown(name);
    return values_.at(name);
  });
}

std::string ParameterScope::substitute(const std::string& text, const std::vector<std::string>& kept) const {
  if (values_.empty()) return text;
  refuse_two_readings(text);
  return with_names_replaced(text, [&](const std::string& name) {
    const bool is_replaced = values_.contains(name) && std::ranges::count(kept, name) == 0;
    return is_replaced ? "(" + format_number(values_.at(name).value) + ")" : name;
  });
}

std::set<std::string> ParameterScope::used_by(const std::string& formula) const {
  std::set<std::string> used;
  for (std::vector open{formula}; !open.empty() && !values_.empty();) {
    const std::vector<std::string> names = names_in_text(open.back());
    open.pop_back();
    for (const std::string& name : names) {
      if (values_.contains(name) && used.insert(name).second && definitions_.contains(name))
        open.push_back(definitions_.at(name));
    }
  }
  return used;
}

std::set<std::string> ParameterScope::used_by(const Yaml& node) const {
  std::set<std::string> used;
  node.visit_values([&](const Yaml& value) {
    if (!find_name(value.key(), {"name", "region"})) used.merge(used_by(value.text()));
  });
  return used;
}

Yaml with_scope(const Yaml& root) { return root.scope() != nullptr ? root : with_scope(root, {}); }

Yaml with_scope(const Yaml& root, const Overrides& overrides, const Amounts& of_mesh) {
  return root.in_scope(std::make_shared<const ParameterScope>(root, overrides, of_mesh));
}

std::vector<std::string> declared_parameters(const Yaml& root) {
  std::vector<std::string> names;
  if (const Yaml* list = root.find("parameters")) {
    for (const Yaml& entry : list->entries()) names.push_back(entry.key());
  }
  return names;
}

void require_parameter(const std::string& name, const std::vector<std::string>& declared, const std::string& setting) {
  if (std::ranges::count(declared, name) > 0) return;
  throw InputError("{} {}: nothing uses it, as there is no such parameter; {}", setting, excerpt(name),
                   declared.empty() ? "define it under `parameters`" : "the parameters are " + join(declared, ", "));
}

}  // namespace notchkit
