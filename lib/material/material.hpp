#pragma once

#include <notchkit/base/units.hpp>
#include <notchkit/material/law.hpp>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace notchkit {

/// A point of a measured curve: shear stress in Pa, and tensor shear strain.
struct CurvePoint {
  double stress = 0;
  double strain = 0;

  bool operator==(const CurvePoint&) const = default;
};

/// A law as plain data, as files hold it.
struct LawSpec {
  std::string law;
  std::map<std::string, double> parameters;
  std::vector<CurvePoint> curve;
  std::map<std::string, std::string> formulas = {};  // sigma and sigma1, or energy

  bool operator==(const LawSpec&) const = default;
  double operator[](const std::string& name) const { return parameters.at(name); }
};

struct Model {
  std::string name;
  LawSpec spec;

  bool operator==(const Model&) const = default;
};

struct LawParameter {
  std::string name;
  Dimension dimension = Dimension::none;
  double above = 0;
};

/// A kind of law. Each file NAME.cpp in laws/ defines `LawType NAME_law()`, and the build lists them.
struct LawType {
  std::string name;
  std::vector<LawParameter> parameters;
  std::function<std::shared_ptr<const Law>(const LawSpec&)> make;
  bool takes_curve = false;
};

/// The LawType::make of a law that is constructed from its spec.
template <class ConcreteLaw>
std::shared_ptr<const Law> construct(const LawSpec& spec) {
  return std::make_shared<const ConcreteLaw>(spec);
}

const LawType& find_law_type(const std::string& name);

/// Checks the spec and builds its law.
std::shared_ptr<const Law> make_law(const LawSpec& spec);

/// The twelve models of the titanium alloys.
std::vector<Model> builtin_models();

/// Adds a model to a catalogue, in place of one with the same name.
void add_model(std::vector<Model>& catalogue, const Model& model);

}  // namespace notchkit
