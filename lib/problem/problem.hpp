#pragma once

#include <notchkit/material/material.hpp>
#include <notchkit/mesh/mesh.hpp>

#include <cstdint>

namespace notchkit {

/// The default analysis, and the only one of format version 1.
inline constexpr const char* first_analysis = "anti-plane";
inline constexpr double default_load = 100e6;

/// Stands for every part of the boundary that no other entry names.
inline constexpr const char* other_boundaries = "others";

/// The component that a condition sets. A value that was given without one is `whole`, and the analysis reads it.
enum class Axis : std::uint8_t { x, y, z, whole };
inline constexpr std::array<const char*, 3> axis_names{"x", "y", "z"};

/// One thing that is prescribed on one boundary.
struct Condition {
  enum class Kind : std::uint8_t {
    traction,
    displacement,
    pressure,
    symmetry,
    grip,   // turns as a whole, under the torque in `formula`; only analyses set it
    drive,  // with its chamfers it takes a torque, which the analysis spreads; only analyses set it
  };
  static constexpr std::array<const char*, 4> kind_names{"traction", "displacement", "pressure", "symmetry"};

  std::string boundary;
  Kind kind = Kind::traction;
  std::string formula = {};
  Axis axis = Axis::whole;

  bool operator==(const Condition&) const = default;
  [[nodiscard]] Dimension dimension() const {
    return kind == Kind::displacement ? Dimension::length : Dimension::stress;
  }
  [[nodiscard]] bool holds() const { return kind == Kind::displacement || kind == Kind::symmetry; }
};

/// Loads on a whole section.
enum class Resultant : std::uint8_t { force, torque, moment, twist };

struct ResultantType {
  Resultant resultant;
  const char* name;
  Dimension dimension;
};
inline constexpr std::array resultant_types{ResultantType{Resultant::force, "force", Dimension::force},
                                            ResultantType{Resultant::torque, "torque", Dimension::moment},
                                            ResultantType{Resultant::moment, "moment", Dimension::moment},
                                            ResultantType{Resultant::twist, "twist", Dimension::twist}};

struct Region {
  std::string name;
  Model model;

  bool operator==(const Region&) const = default;
};

/// The analysis, loads, supports and fixed materials.
struct Problem {
  std::string analysis = first_analysis;
  double load = default_load;  // F
  std::vector<Condition> conditions = {};
  std::vector<std::string> body_force = {};  // formulas by component, per volume
  std::map<Resultant, double> resultants = {};
  std::vector<Region> regions = {};

  bool operator==(const Problem&) const = default;
  /// Whether it leaves the load to the analysis, which applies F in its standard way.
  [[nodiscard]] bool is_standard() const { return conditions.empty() && body_force.empty() && resultants.empty(); }
  [[nodiscard]] bool uses_load() const;
  /// Whether supports or a twist strain the body, so that the stress depends on the size of the moduli.
  [[nodiscard]] bool imposes_strain() const;
  [[nodiscard]] bool has_varying_support() const;
  [[nodiscard]] std::optional<double> find(Resultant resultant) const;
};

/// F on top and −F on the bottom: how files of format version 1 spell the standard load.
std::vector<Condition> opposed_tractions();

/// The model of each surface that the problem's regions fix, or null.
std::vector<const Model*> region_models(const Mesh& mesh, const Problem& problem);

}  // namespace notchkit
