#pragma once

#include <notchkit/material/material.hpp>
#include <notchkit/mesh/mesh.hpp>
#include "../released.hpp"

NOTCHKIT_RELEASED {
  inline constexpr double default_load = 100e6;

  /// Stands for every part of the boundary that no other entry names.
  inline constexpr const char* other_boundaries = "others";

  struct Boundary {
    std::string name;
    std::string traction;                               // an Expression, unless it is a support
    std::optional<double> displacement = std::nullopt;  // set on a support

    bool operator==(const Boundary&) const = default;
  };

  struct Region {
    std::string name;
    Model model;

    bool operator==(const Region&) const = default;
  };

  /// Loads, supports and fixed materials. The default is the paper's: F on top, and −F on the bottom.
  struct Problem {
    double load = default_load;  // F in the tractions
    std::vector<Boundary> boundaries{{"top", "F"}, {"bottom", "-F"}};
    std::vector<Region> regions = {};

    bool operator==(const Problem&) const = default;
    [[nodiscard]] bool uses_load() const;
    /// Whether supports strain the body, so that the stress depends on the size of the moduli.
    [[nodiscard]] bool imposes_strain() const;
  };

  /// T13 = ∂A/∂y, T23 = −∂A/∂x
  inline Vec2 stress_of(Vec2 airy_gradient) { return turn_right(airy_gradient); }

  /// The law of each surface of a mesh: that of its region, or else the model's.
  class Body {
   public:
    Body(const Mesh& mesh, const Problem& problem, const LawSpec& model);

    [[nodiscard]] const Law& law(int surface) const { return *laws_[surface]; }
    [[nodiscard]] const Law& law(const Mesh& mesh, int cell) const { return law(mesh.triangles[cell].surface); }
    [[nodiscard]] bool same_law(int surface, int other) const { return specs_[surface] == specs_[other]; }
    [[nodiscard]] bool is_homogeneous() const;
    [[nodiscard]] bool is_linear() const;
    /// The body with each law replaced by its tangent at zero stress.
    [[nodiscard]] Body linearised() const;
    bool operator==(const Body& other) const { return specs_ == other.specs_; }

   private:
    friend struct Access;
    std::vector<LawSpec> specs_;
    std::vector<std::shared_ptr<const Law>> laws_;
  };

  /// The model of each surface that the problem's regions fix, or null.
  std::vector<const Model*> region_models(const Mesh& mesh, const Problem& problem);
}
