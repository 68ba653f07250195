#pragma once

#include <notchkit/fem/space.hpp>
#include <notchkit/linalg/frontal_cholesky.hpp>

#include <functional>

namespace notchkit {

class Assembler;
class Condensation;
struct Points;

/// What a weak form reads at a point, besides the gradients of its unknowns.
struct Terms {
  static constexpr int most_unknowns = 3;

  int unknowns = 1;  // per node
  std::array<bool, most_unknowns> uses_value{};
  bool uses_position = false;
  std::array<bool, most_unknowns> points_along_y{};  // so that a mirror in y reverses it

  [[nodiscard]] bool uses_any_value() const { return uses_value != std::array<bool, most_unknowns>{}; }
};

/// The admissible fields: each entry of Values is lift + weight · its unknown, or lift alone. Entries on the sides of
/// cells may share an unknown, if one of them has the weight 1; each inner entry has one of its own.
struct Constraints {
  std::vector<int> unknowns;  // by entry, or none
  int unknown_count = 0;
  Values lift;
  std::vector<std::pair<int, double>> loads;  // (entry, f) of a term Σ f · value in the energy
  Values weights = {};                        // empty if all are 1
  std::vector<int> pins = {};  // entries without an unknown that only stop a rigid motion, and so may have any value

  [[nodiscard]] double weight(int entry) const { return weights.empty() ? 1 : weights[entry]; }
  /// The admissible field that agrees with `field` at one entry of each unknown.
  [[nodiscard]] Values admit(const Values& field) const;
};

/// The gradient and Hessian of an energy on the admissible fields. Ordering and symbolic factorisation are done once,
/// for any number of integrands.
class System {
 public:
  using Fields = std::vector<const Values*>;
  using Integrand = std::function<void(Points&)>;

  /// The space must outlive it.
  System(const Space& space, Constraints constraints, const Terms& terms = {});
  System(const System&) = delete;
  System& operator=(const System&) = delete;
  ~System();

  [[nodiscard]] const Space& space() const { return *space_; }
  [[nodiscard]] const Constraints& constraints() const { return constraints_; }

  /// Whether other constraints differ from its own in their lift and loads at most.
  [[nodiscard]] bool has_unknowns_of(const Constraints& other) const {
    return other.unknowns == constraints_.unknowns && other.weights == constraints_.weights &&
           other.pins == constraints_.pins;
  }
  /// Takes the lift and the loads of such. The factor stays.
  void load_as(const Constraints& other) {
    constraints_.lift = other.lift;
    constraints_.loads = other.loads;
  }

  /// ∫ f·∇φ + load_scale · loads, by unknown.
  std::vector<double> residual(const Fields& fields, const Integrand& integrand, double load_scale);
  /// Factorises ∫ ∇φ·C∇φ, and returns the residual at the same fields; nothing if C is not positive definite.
  std::optional<std::vector<double>> linearise(const Fields& fields, const Integrand& integrand, double load_scale);
  /// The loads alone, by unknown.
  [[nodiscard]] std::vector<double> loads() const;
  /// −K⁻¹ r with the last factor, by unknown. It throws if there is none.
  [[nodiscard]] std::vector<double> direction(std::vector<double> residual) const;
  /// field + t · direction
  [[nodiscard]] Values advanced(const Values& field, double t, const std::vector<double>& direction) const;
  /// The largest change of the gradient that a direction makes in any cell, relative to the field's gradient there
  /// plus `floor`. It sees a small cell at a notch as well as a large one.
  [[nodiscard]] double relative_size(const std::vector<double>& direction, const Values& field, double floor) const;

 private:
  [[nodiscard]] std::vector<double> gather_residual(double load_scale) const;
  void add_loads(double scale, std::vector<double>& residual) const;
  void check_inner_unknowns() const;

  const Space* space_;
  Constraints constraints_;
  int per_node_;
  bool has_factor_ = false;
  std::vector<int> cell_unknowns_;
  std::vector<double> cell_weights_;  // beside cell_unknowns_, or empty
  std::vector<double> diameters_;
  std::unique_ptr<Assembler> assembler_;
  std::unique_ptr<Condensation> condensation_;
  std::unique_ptr<FrontalCholesky> cholesky_;
};

}  // namespace notchkit
