#pragma once

#include <notchkit/fem/fold.hpp>
#include <notchkit/fem/newton.hpp>
#include <notchkit/problem/corners.hpp>
#include <notchkit/problem/outputs.hpp>
#include <notchkit/problem/setting.hpp>

namespace notchkit {

class Summary;
struct Notch;
struct Wedge;
class Sampler;

/// The unknowns and their gradients at a point.
struct Jet {
  Vec2 position;
  double cell_size = 0;
  Triple value{};
  std::array<Vec2, 3> gradient{};
  double warming = 0;  // the rise of the temperature
};

/// For the first mesh of a standard part under --accuracy. The numbers are those that make one pass enough for most
/// proportions; they change the time, and not what is controlled.
struct Forecast {
  /// On edges of length h at distance r from the tip, order p has an error of about (h / (reach · r))^p.
  double reach = 2.1;
  double steepest_slope = 1.15;  // of the edges' growth away from the ligament
};

struct Traits {
  std::string name;
  Terms terms = {};
  std::vector<Resultant> resultants = {};  // those that it takes
  bool is_revolved = false;                // x is the radius
  bool needs_bulk = false;
  bool is_linear_only = false;
  /// The unknown is a stress function, so the stress is its turned gradient, whatever the law.
  bool has_stress_function = false;
  bool takes_loaded_flanks = false;  // at a sharp tip, in J and the intensities
  int least_order = 2;               // by default; lower ones may lock
  /// --accuracy controls the line ahead of the tip relative to the stress at each point, or to this share of the
  /// largest on it.
  double line_floor = 0.1;
  bool controls_x_line = false;  // and the line φ = 0° too
  Forecast forecast = {};
  bool couples_nonlinear_parts = false;  // its parts depend on Problem::has_linear_laws

  /// Whether its totals need a thickness.
  [[nodiscard]] bool is_plate() const { return needs_bulk && !is_revolved; }
};

/// The admissible fields and loads on one space.
struct Discretisation {
  Constraints constraints;
  /// Picks one of the solutions that differ by a rigid motion.
  std::function<void(Values&)> normalise = {};
  FreeMotions free_motions = {};  // those that the pins stop, if the body is one piece
};

/// Solves for one body under loads that depend on its law or on its solution. It hands each discretisation that it
/// tries to `solve`, and the last solution is the result.
using Driver = std::function<void(const Body&, double tolerance, const std::function<Values(Discretisation)>& solve)>;

/// By mode: opening, sliding and tearing. What does not exist is nan.
struct Fracture {
  double j = not_a_number;
  Triple k{not_a_number, not_a_number, not_a_number};
  Triple exponent{not_a_number, not_a_number, not_a_number};
};

struct Segment {
  Vec2 from{not_a_number, not_a_number};
  Vec2 to{not_a_number, not_a_number};
};

/// The stress that statics gives in a section.
struct Nominal {
  double stress = not_a_number;
  Segment section = {};
  std::string doubt = {};  // why no section is the evident one
};

/// A force or a moment that acts on a boundary.
struct BoundaryLoad {
  std::string name;
  std::string unit;
  double value = 0;
};

/// A bound on the energy error of the stress.
struct Certificate {
  double energy = 0;  // ∫ W*(T_h)
  double gap = 0;     // ∫ W(∇u_h) + W*(T_h) − T_h·∇u_h

  [[nodiscard]] double relative_bound() const { return gap == 0 ? 0 : std::sqrt(gap / energy); }
};

/// One kind of mechanics on a plane mesh. It has no state, so threads share it.
class Analysis {
 public:
  Analysis(Traits traits, Outputs outputs) : traits_(std::move(traits)), outputs_(std::move(outputs)) {}
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;
  virtual ~Analysis() = default;

  [[nodiscard]] const Traits& traits() const { return traits_; }
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }
  [[nodiscard]] const std::vector<Measure>& peaks() const { return outputs_.peaks; }
  [[nodiscard]] const std::vector<Quantity>& summary_columns() const { return outputs_.summary; }
  [[nodiscard]] std::vector<Quantity> point_columns() const;

  /// Itself, or a form of it with other unknowns, if the problem needs those.
  [[nodiscard]] virtual const Analysis& suited_to(const Problem& /*problem*/) const { return *this; }
  /// The problem's conditions with their axes, and those of its standard load. Refuses what makes no sense here.
  [[nodiscard]] virtual std::vector<Condition> conditions(const Mesh& mesh, const Origin& origin,
                                                          const Problem& problem) const = 0;
  /// The solutions whose stresses add up to the problem's: the analysis's own, and those of further analyses.
  struct Parts {
    bool has_own = true;
    std::vector<std::pair<const Analysis*, Problem>> added = {};
  };
  /// They are the same for all cases of a problem.
  [[nodiscard]] virtual Parts parts(const Problem& /*problem*/) const { return {}; }
  [[nodiscard]] virtual Discretisation discretise(const Setting& setting, const Space& space) const = 0;
  /// If there is one, it takes the place of `discretise`.
  [[nodiscard]] virtual Driver driver(const Setting& /*setting*/, const Space& /*space*/) const { return {}; }
  /// The weak form. A `blend` below 1 gives a milder law, and 0 a nearly linear one. The body must outlive it.
  [[nodiscard]] virtual Energy energy(const Setting& setting, const Body& body, double blend) const = 0;
  virtual void add_stresses(const Material& material, std::span<const Jet> jets, std::span<Stress> stresses) const = 0;
  /// Up to which the unknowns can tell the stress.
  [[nodiscard]] virtual StressRange resolvable_stress(const Material& /*material*/) const {
    return {infinity, infinity};
  }

  /// What the stress does at a joint of the boundary; nothing if it is as smooth there as elsewhere.
  [[nodiscard]] virtual std::optional<Corner> classify(const Setting& setting, const Material& material,
                                                       const Joint& joint) const = 0;
  /// Whether the stress stays finite where an interface meets this side at a right angle.
  [[nodiscard]] virtual bool is_regular_at_interface(const Setting& setting, Side side) const = 0;
  /// J, and at a sharp tip in a linear material the intensities, from the disc of this radius.
  [[nodiscard]] virtual Fracture fracture(const Solved& solved, const Wedge& wedge, double radius) const = 0;

  /// By solution: the displacement's x, y and z, one after the other.
  [[nodiscard]] virtual std::vector<Values> displacements(const Setting& setting, const Field& field) const = 0;
  /// The loads and reactions on some sides. By default the force along z, from the stress there.
  [[nodiscard]] virtual std::vector<BoundaryLoad> resultants(const Solved& solved,
                                                             const std::vector<Side>& sides) const;
  /// Fills the summary's own columns.
  virtual void summarise(Summary& summary) const = 0;
  /// At a notch, in the given section or else in the handbook's. By default there is none.
  [[nodiscard]] virtual Nominal nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                                        const std::optional<Segment>& section) const;
  /// A result that goes with the energy of the whole body, so that --accuracy can control it where the stress has no
  /// peak. By default it is nan.
  [[nodiscard]] virtual double stiffness(const Solved& /*solved*/) const { return not_a_number; }
  /// Each cell's share in the squared energy error, of one solution's model or else of all. By default from the
  /// stress's jumps.
  [[nodiscard]] virtual std::vector<double> indicate_error(const Setting& setting, const Field& field,
                                                           const Solution* solution) const;
  /// By solution. By default it is refused.
  [[nodiscard]] virtual std::vector<Certificate> certify(const Setting& setting, const Field& field) const;

 private:
  Traits traits_;
  Outputs outputs_;
};

}  // namespace notchkit
