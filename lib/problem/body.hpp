#pragma once

#include <notchkit/material/bulk.hpp>
#include <notchkit/problem/problem.hpp>
#include <notchkit/problem/tensor.hpp>

namespace notchkit {

class CoupledLaw;

/// The largest shear stress t and the largest |tr T| of some stresses.
struct StressRange {
  double shear = 0;
  double trace = 0;

  StressRange& add(const Tensor& stress) {
    return *this = {std::max(shear, std::sqrt(stress.shear_squared())), std::max(trace, std::abs(stress.trace()))};
  }
  [[nodiscard]] bool passes(const StressRange& limit) const { return shear > limit.shear || trace > limit.trace; }
};

/// A shear law and a bulk law: E^d = c(t) T^d and tr E = c₁(|tr T|) tr T. Without the bulk law it takes shear alone.
/// Under a coupled law those two hold only in pure shear and under a hydrostatic pull.
class Material {
 public:
  explicit Material(const LawSpec& spec);

  bool operator==(const Material& other) const { return spec_ == other.spec_; }
  [[nodiscard]] const LawSpec& spec() const { return spec_; }
  [[nodiscard]] const Law& shear() const { return *shear_; }
  [[nodiscard]] const std::optional<BulkLaw>& bulk() const { return bulk_; }
  /// Null unless shear and volume depend on each other, or tension differs from compression.
  [[nodiscard]] const CoupledLaw* coupled() const { return coupled_.get(); }
  [[nodiscard]] bool is_linear() const { return !coupled_ && shear_->is_linear() && (!bulk_ || bulk_->is_linear()); }
  /// Whether the opposite stress gives the opposite strain, as an anti-mirror needs.
  [[nodiscard]] bool is_odd() const;
  /// Whether some part of the strain stays bounded however the stress grows.
  [[nodiscard]] bool limits_strain() const;
  /// The strain per kelvin.
  [[nodiscard]] double expansion() const;
  /// Whether it unloads along its curve scaled by two, and not back along the curve itself.
  [[nodiscard]] bool follows_masing() const;
  /// At zero stress.
  [[nodiscard]] double shear_modulus() const { return 0.5 / shear_->compliance(0); }
  [[nodiscard]] double poisson_ratio() const;

  [[nodiscard]] Tensor strain(const Tensor& stress) const {
    return strain(stress, shear_->compliance(std::sqrt(stress.shear_squared())));
  }
  /// The same, with the shear law's compliance at hand.
  [[nodiscard]] Tensor strain(const Tensor& stress, double compliance) const;
  /// The change of the strain with a small change of the stress.
  [[nodiscard]] Tensor strain_change(const Tensor& stress, const Tensor& change) const;
  /// W = T : E − W*
  [[nodiscard]] double strain_energy(const Tensor& stress) const;

 private:
  LawSpec spec_;
  std::shared_ptr<const Law> shear_;
  std::optional<BulkLaw> bulk_;
  std::shared_ptr<const CoupledLaw> coupled_;
};

/// The material of each surface of a mesh: that of its region, or else the model's.
class Body {
 public:
  Body(const Mesh& mesh, const Problem& problem, const LawSpec& model);
  /// By surface.
  explicit Body(const std::vector<LawSpec>& specs) : materials_(specs.begin(), specs.end()) {}

  bool operator==(const Body&) const = default;
  [[nodiscard]] const std::vector<Material>& materials() const { return materials_; }
  [[nodiscard]] const Material& material(int surface) const { return materials_[surface]; }
  [[nodiscard]] const Material& material(const Mesh& mesh, int cell) const {
    return material(mesh.triangles[cell].surface);
  }
  /// Whether a side lies between two different materials.
  [[nodiscard]] bool is_interface(const Mesh& mesh, Side side) const;
  [[nodiscard]] bool is_homogeneous() const {
    return std::ranges::count(materials_, materials_[0]) == count(materials_);
  }
  [[nodiscard]] bool is_linear() const { return std::ranges::all_of(materials_, &Material::is_linear); }
  [[nodiscard]] bool is_odd() const { return std::ranges::all_of(materials_, &Material::is_odd); }
  [[nodiscard]] bool limits_strain() const { return std::ranges::any_of(materials_, &Material::limits_strain); }
  /// The body with each law replaced by its tangent at zero stress.
  [[nodiscard]] Body linearised() const;
  /// Refuses a load that needs a constant which some material lacks.
  void require_parameter(const std::string& name, std::string_view load, std::string_view model) const;

 private:
  std::vector<Material> materials_;
};

}  // namespace notchkit
