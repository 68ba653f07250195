#include <notchkit/material/material.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/material/parameters.hpp>

#include <law_types.hpp>

namespace notchkit {

const LawType& find_law_type(const std::string& name) {
  static const std::vector<LawType> types = all_law_types();
  return types[require_name(name, names_of(types), "law")];
}

std::shared_ptr<const Law> make_law(const LawSpec& spec) {
  const LawType& type = find_law_type(spec.law);
  if (!spec.formulas.empty() && type.name != "formula") throw InputError("the {} law takes no formula", type.name);
  const LawSpec in_shear = in_shear_terms(spec);
  for (const LawParameter& parameter : type.parameters) checked_parameter(in_shear, parameter.name, parameter.above);
  return type.make(in_shear);
}

std::vector<Model> builtin_models() {
  const auto linear = [](const char* name, double mu) { return Model{name, {"linear", {{"mu", mu}}, {}}}; };
  const auto power = [](const char* name, double q, double mu) {
    return Model{name, {"power", {{"mu", mu}, {"tau0", 0.5e9}, {"q", q}}, {}}};
  };
  // 1: Gum Metal; 2: Ti-30Nb-10Ta-5Zr; 3: Ti-24Nb-4Zr-7.9Sn. The NLS moduli are as published.
  return {linear("LIN1", 23.5e9),       linear("LIN2", 21.75e9),     linear("LIN3", 22.05e9),
          power("NLB1", 2.23, 20.2e9),  power("NLB2", 2.49, 22.3e9), power("NLB3", 2.99, 16.5e9),
          power("NLS1", 7.65, 18668e9), power("NLS2", 9.15, 1001e9), power("NLS3", 15.68, 3378e9),
          power("NLO1", 1.92, 20.9e9),  power("NLO2", 1.88, 24.5e9), power("NLO3", 2.14, 18.6e9)};
}

void add_model(std::vector<Model>& catalogue, const Model& model) {
  if (const std::optional<int> index = find_name(model.name, names_of(catalogue))) {
    catalogue[*index] = model;
  } else {
    catalogue.push_back(model);
  }
}

}  // namespace notchkit
