#include <notchkit/formats/yaml/case_key.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/meshing/plate.hpp>

namespace notchkit {

const std::vector<CaseParameter>& case_parameters() {
  using enum CaseParameter::Role;
  static const std::vector<CaseParameter> parameters{
      {.name = "shape", .plural = "shapes", .role = geometry, .text = &CaseKey::shape},
      {"alpha", "angles", geometry, &CaseKey::alpha, Dimension::angle, "opening angle"},
      {"rc", "radii", geometry, &CaseKey::rc, Dimension::length, "tip radius"},
      {"depth", "depths", geometry, &CaseKey::depth, Dimension::length},
      {"width", "widths", geometry, &CaseKey::width, Dimension::length},
      {"height", "heights", geometry, &CaseKey::height, Dimension::length},
      {"diameter", "diameters", geometry, &CaseKey::diameter, Dimension::length, "diameter"},
      {"minor", "minors", geometry, &CaseKey::minor, Dimension::length, "minor diameter"},
      {.name = "analysis", .plural = "analyses", .role = analysis, .text = &CaseKey::analysis},
      {"nu", "nus", material, &CaseKey::nu, Dimension::none, "Poisson ratio"},
      {"force", "forces", load, &CaseKey::force, Dimension::force},
      {"torque", "torques", load, &CaseKey::torque, Dimension::moment},
      {"moment", "moments", load, &CaseKey::moment, Dimension::moment},
      {"twist", "twists", load, &CaseKey::twist, Dimension::twist},
      {"load", "loads", load, &CaseKey::load, Dimension::stress, "load"}};
  return parameters;
}

bool CaseParameter::is_set(const CaseKey& key) const {
  return number != nullptr ? (key.*number).has_value() : (key.*text).has_value();
}

bool CaseParameter::agrees(const CaseKey& a, const CaseKey& b) const {
  return number != nullptr ? a.*number == b.*number : a.*text == b.*text;
}

std::string CaseParameter::value(const CaseKey& key) const {
  return number != nullptr ? format_number((key.*number).value_or(not_a_number)) : (key.*text).value_or("nan");
}

void CaseParameter::copy(const CaseKey& from, CaseKey& to) const {
  if (number != nullptr) to.*number = from.*number;
  if (text != nullptr) to.*text = from.*text;
}

void CaseParameter::parse(const std::string& typed, const std::vector<std::string>& analyses, CaseKey& to) const {
  if (number != nullptr) to.*number = parse_quantity(typed, dimension);
  if (text == nullptr) return;
  const std::vector<std::string> choices = role == Role::analysis ? analyses : names_of(all_shapes());
  to.*text = choices[require_name(typed, choices, name)];
}

bool CaseKey::selects(const CaseKey& other) const {
  return std::ranges::all_of(case_parameters(), [&](const CaseParameter& parameter) {
    return !parameter.is_set(*this) || parameter.agrees(*this, other);
  });
}

CaseKey CaseKey::merged(const CaseKey& other) const {
  CaseKey result = *this;
  for (const CaseParameter& parameter : case_parameters()) {
    if (!parameter.is_set(result)) parameter.copy(other, result);
  }
  return result;
}

CaseKey CaseKey::without(const CaseKey& other) const {
  CaseKey result;
  for (const CaseParameter& parameter : case_parameters()) {
    if (!parameter.agrees(*this, other)) parameter.copy(*this, result);
  }
  return result;
}

CaseKey CaseKey::geometry() const {
  CaseKey result;
  for (const CaseParameter& parameter : case_parameters()) {
    if (parameter.role == CaseParameter::Role::geometry) parameter.copy(*this, result);
  }
  return result;
}

std::vector<CaseParameter> varied_parameters(const std::vector<CaseKey>& keys) {
  std::vector<CaseParameter> varied;
  std::ranges::copy_if(case_parameters(), std::back_inserter(varied), [&](const CaseParameter& parameter) {
    return std::ranges::any_of(keys, [&](const CaseKey& key) { return !parameter.agrees(key, keys.front()); });
  });
  return varied;
}

CaseKey common_values(const std::vector<CaseKey>& keys) {
  CaseKey common = keys.empty() ? CaseKey() : keys.front();
  for (const CaseParameter& parameter : varied_parameters(keys)) parameter.copy({}, common);
  return common;
}

}  // namespace notchkit
