#pragma once

#include <notchkit/fem/space.hpp>
#include <notchkit/linalg/frontal_cholesky.hpp>

#include <functional>

namespace notchkit {

class Assembler;
class Condensation;
struct Points;

/// The admissible fields: each node is lift + its unknown, or lift alone. Nodes on the sides of cells may share
/// an unknown; each inner node has one of its own.
struct Constraints {
  std::vector<int> unknowns;  // by node, or none
  int unknown_count = 0;
  Values lift;
  std::vector<std::pair<int, double>> loads;  // (node, f) of a term Σ f · value in the energy

  /// The admissible field that agrees with `field` at one node of each unknown.
  [[nodiscard]] Values admit(const Values& field) const;
};

/// The gradient and Hessian of an energy on the admissible fields. Ordering and symbolic factorisation are done once,
/// for any number of integrands.
class System {
 public:
  using Fields = std::vector<const Values*>;
  using Integrand = std::function<void(Points&)>;

  /// The space must outlive it.
  System(const Space& space, Constraints constraints);
  System(const System&) = delete;
  System& operator=(const System&) = delete;
  ~System();

  [[nodiscard]] const Space& space() const { return *space_; }
  [[nodiscard]] const Constraints& constraints() const { return constraints_; }

  /// ∫ f·∇φ + load_scale · loads, by unknown.
  std::vector<double> residual(const Fields& fields, const Integrand& integrand, double load_scale);
  /// Factorises ∫ ∇φ·C∇φ, and returns the residual at the same fields; nothing if C is not positive definite.
  std::optional<std::vector<double>> linearise(const Fields& fields, const Integrand& integrand, double load_scale);
  /// −K⁻¹ r with the last factor, by unknown.
  [[nodiscard]] std::vector<double> direction(std::vector<double> residual) const;
  /// field + t · direction
  [[nodiscard]] Values advanced(const Values& field, double t, const std::vector<double>& direction) const;
  /// The largest change of the gradient that a direction makes in any cell, relative to the field's gradient there
  /// plus `floor`. It sees a small cell at a notch as well as a large one.
  [[nodiscard]] double relative_size(const std::vector<double>& direction, const Values& field, double floor) const;

 private:
  [[nodiscard]] std::vector<double> gather_residual(double load_scale) const;

  const Space* space_;
  Constraints constraints_;
  std::vector<int> cell_unknowns_;
  std::vector<double> diameters_;
  std::unique_ptr<Assembler> assembler_;
  std::unique_ptr<Condensation> condensation_;
  std::unique_ptr<FrontalCholesky> cholesky_;
};

}  // namespace notchkit
