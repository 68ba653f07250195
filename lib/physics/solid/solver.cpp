#include <notchkit/physics/solid/solver.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/memory.hpp>
#include <notchkit/linalg/graph_dissection.hpp>
#include <notchkit/physics/solid/preconditioner.hpp>

namespace notchkit::solid {
namespace {

constexpr int low_order = 2;             // the lowest that bends without locking
constexpr double product_weight = 2;     // an iteration costs this many times the arithmetic of its product
constexpr int patient_iterations = 150;  // for one direction; about ten a digit are usual
constexpr int most_iterations = 5000;
constexpr double newton_forcing = 0.03;  // the share of its residual that a Newton step leaves, at most

double inner(const Vectors3& a, const Vectors3& b) {
  Point sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum += {a[i].x * b[i].x, a[i].y * b[i].y, a[i].z * b[i].z};
  return sum.x + sum.y + sum.z;
}

void add_to(Vectors3& a, double factor, const Vectors3& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += factor * b[i];
}

[[noreturn]] void refuse_size(double nodes, double bytes) {
  throw ComputeError(
      "{:.0f} nodes need about {:.2g} GB of memory, and {:.2g} GB are free; use a lower ‹order› or a coarser mesh",
      nodes, bytes / 1e9, free_memory() / 1e9);
}

/// Newton's method with conjugate gradients. They always see the true tangent, so a factor may be old.
class Newton {
 public:
  Newton(const Field& field, const Dissection& dissection, const SolveOptions& options)
      : space_(&field.space),
        dissection_(&dissection),
        options_(&options),
        conditions_(field),
        constraints_(field.space, conditions_),
        loads_(nodal_loads(field.space, conditions_)),
        stiffness_(field.space) {
    constraints_.balance(loads_);
  }

  void solve(const Body& body, Solution& solution) {
    name_ = solution.label();
    record_ = {Status::converged};
    const bool is_cold = solution.values.empty();
    displacement_ = is_cold ? Vectors3(space_->node_count()) : as_vectors(solution.values);
    constraints_.return_to_pins(displacement_);
    constraints_.admit(displacement_);
    use_order(std::min(space_->order(), low_order));
    constexpr double rough = 1e-2;
    if (is_cold && !body.is_linear()) minimise(body.linearised(), 1, rough);
    // The linear law's strain may be far beyond a strain limit, so the way there goes through milder laws.
    for (double blend = 0.25; is_cold && body.limits_strain() && blend < 1; blend += 0.25) minimise(body, blend, rough);
    minimise(body, 1, options_->tolerance);
    constraints_.centre(displacement_);
    solution.values = as_values(displacement_);
    solution.record = record_;
  }

 private:
  void use_order(int order) {
    preconditioner_.reset();  // its memory is needed
    preconditioner_ = std::make_unique<Preconditioner>(*space_, conditions_, constraints_, *dissection_, order);
    if (preconditioner_->cost().bytes > free_memory()) refuse_size(space_->node_count(), preconditioner_->cost().bytes);
    is_stale_ = true;
  }

  /// Whether factorising the whole would have been cheaper than these iterations, and fits.
  bool prefers_exact(int iterations) {
    if (preconditioner_->is_exact() || iterations < patient_iterations) return false;
    if (!exact_cost_) {
      const auto [operations, bytes] =
          Preconditioner(*space_, conditions_, constraints_, *dissection_, space_->order()).cost();
      exact_cost_ = bytes < free_memory() / 2 ? operations / iteration_cost() : infinity;
    }
    return iterations > *exact_cost_;
  }

  [[nodiscard]] double iteration_cost() const { return product_weight * stiffness_.operations(); }

  /// The loads less the inner forces. It leaves the tangent at that displacement.
  Vectors3 residual(const Body& body, double blend, const Vectors3& displacement) {
    Vectors3 forces = stiffness_.linearise(body, blend, displacement);
    for (std::size_t i = 0; i < forces.size(); ++i) forces[i] = loads_[i] - forces[i];
    work_ = inner(loads_, displacement) - inner(forces, displacement);
    constraints_.project(forces);
    return forces;
  }

  void factorise() {
    if (!preconditioner_->factorise(stiffness_))
      throw ComputeError("{}: the stiffness is singular; is a part of the body joined along an edge only?", name_);
    is_stale_ = false;
    since_factor_ = 0;
  }

  /// Solves K d = r until the error's energy has fallen to `forcing`² of its start, or to the tolerance. Returns the
  /// error that is left, relative to the solution.
  double find_direction(Vectors3 residual, double forcing, double tolerance, Vectors3& direction) {
    if (is_stale_) factorise();
    direction.assign(residual.size(), {});
    const Vectors3 first = residual;
    Vectors3 way = (*preconditioner_)(residual);
    double size = inner(residual, way);
    const double start = size;
    for (int iteration = 0; size > 0; ++iteration, ++since_factor_) {
      // With prescribed displacements, the work of a rough start is no measure of the solution's.
      const double gained = inner(first, direction);
      const double work = std::abs(work_ + gained + 2 * inner(loads_, direction) - 2 * gained);
      const double left = std::sqrt(size / std::max(work, 1e-12 * (std::abs(work_) + gained)));
      if (iteration > 0 && (size <= square(forcing) * start || left <= tolerance)) return left;
      if (options_->progress && iteration > 0 && iteration % 20 == 0)
        options_->progress(std::log(left) / std::log(tolerance), fmt::format("{}: residual {:.1e}", name_, left));
      if (iteration == most_iterations || !std::isfinite(size))
        throw ComputeError("{}: conjugate gradients stall at a residual of {:.1e}; is the body very thin?", name_,
                           left);
      // Where the low order fails, as in a thin wall, the whole is factorised once that has proved cheaper.
      if (prefers_exact(iteration)) {
        use_order(space_->order());
        factorise();
        size = inner(residual, way = (*preconditioner_)(residual));
      }
      Vectors3 product = stiffness_.times(way);
      constraints_.project(product);
      const double length = size / inner(way, product);
      add_to(direction, length, way);
      add_to(residual, -length, product);
      Vectors3 next = (*preconditioner_)(residual);
      const double before = std::exchange(size, inner(residual, next));
      add_to(next, size / before, way);
      way = std::move(next);
    }
    if (size != 0) throw ComputeError("{}: the stress is not finite; lower the load", name_);
    return 0;
  }

  /// The energy is convex, so its slope along the direction rises through zero. This stops near there.
  Vectors3 advance(const Body& body, double blend, const Vectors3& direction, double descent, bool is_small) {
    std::array<std::pair<double, double>, 2> bracket{{{0, -1}, {infinity, infinity}}};
    double t = 1;
    for (int trial = 0; trial < 60; ++trial) {
      Vectors3 moved = displacement_;
      add_to(moved, t, direction);
      Vectors3 forces = residual(body, blend, moved);
      const double slope = -inner(forces, direction) / descent;
      if (is_small || (slope <= 0.1 && (slope >= -0.2 || t >= 16 || t - bracket[0].first < 0.05 * t))) {
        displacement_ = std::move(moved);
        return forces;
      }
      bracket[slope < 0 ? 0 : 1] = {t, std::isnan(slope) ? infinity : slope};
      const auto [low, high] = bracket;
      t = high.first == infinity
              ? 2 * t
              : std::lerp(low.first, high.first, std::clamp(low.second / (low.second - high.second), 0.3, 0.9));
    }
    throw ComputeError("{}: Newton's method finds no descent; lower the load", name_);
  }

  void minimise(const Body& body, double blend, double tolerance) {
    Vectors3 forces = residual(body, blend, displacement_);
    Vectors3 direction;
    for (double forcing = body.is_linear() ? 0 : newton_forcing; record_.steps++ < options_->max_steps;) {
      const int before = since_factor_;
      const double left = find_direction(forces, forcing, tolerance, direction);
      const double descent = inner(forces, direction);
      const double step = descent == 0 ? 0 : std::sqrt(std::abs(descent / work_));
      // What a step leaves of the nonlinearity goes with its square; the factor is a margin for a small hot spot.
      record_.residual = body.is_linear() ? left : std::max(left, step * std::min(1.0, 1e3 * step));
      if (record_.residual <= tolerance) {
        add_to(displacement_, 1, direction);
        return;
      }
      forces = advance(body, blend, direction, descent, step < 1e-9);
      forcing = std::min(newton_forcing, 10 * step);
      // A new factor is due when the iterations that its age has added cost as much.
      if (preconditioner_->is_exact()) {
        is_stale_ = 2 * since_factor_ > preconditioner_->cost().operations / iteration_cost() + 10;
      } else {
        is_stale_ = step > 0.03 && since_factor_ > before;
      }
    }
    throw ComputeError("{}: no convergence in {} Newton steps; lower the load, or raise ‹max_steps›", name_,
                       options_->max_steps);
  }

  const Space* space_;
  const Dissection* dissection_;
  const SolveOptions* options_;
  Conditions conditions_;
  Constraints constraints_;
  Vectors3 loads_;
  Stiffness stiffness_;
  std::unique_ptr<Preconditioner> preconditioner_;
  std::optional<double> exact_cost_;  // of factorising the whole, in iterations
  bool is_stale_ = true;
  int since_factor_ = 0;  // iterations
  std::string name_;
  Record record_;
  Vectors3 displacement_;
  double work_ = 0;  // of the inner forces, at the last residual
};

}  // namespace

Dissection dissect(const Mesh& mesh) { return dissect_graph(neighbours_of(mesh), 6); }

void require_memory(double cells, double nodes, int order) {
  const double bytes = Stiffness::bytes(cells, order) + nodes * (600 + 40 * order * order);
  if (bytes > free_memory()) refuse_size(nodes, bytes);
}

void solve(Field& field, const Dissection& dissection, const SolveOptions& options) {
  require_memory(field.space.cell_count(), field.space.node_count(), field.space.order());
  for (const Solution& solution : field.solutions) {
    if (std::ranges::all_of(field.body(solution).materials(), [](const Material& m) { return m.bulk().has_value(); }))
      continue;
    throw InputError(
        "the model {} has no bulk law, which a solid needs; give a Poisson ratio with ‹nu›, or `nu` in the materials "
        "file",
        solution.model.name);
  }
  for (int i = 0; i < count(field.solutions); ++i) {
    const Field own = field.alone(i);
    Newton(own, dissection, options).solve(field.body(field.solutions[i]), field.solutions[i]);
  }
}

std::optional<Point> reaction(const Field& field, const Solution& solution) {
  if (std::ranges::none_of(field.problem.conditions, &Condition::holds)) return std::nullopt;
  const Conditions conditions(field);
  const Constraints constraints(field.space, conditions);
  const Vectors3 loads = nodal_loads(field.space, conditions);
  const Vectors3 forces = Stiffness(field.space).linearise(field.body(solution), 1, as_vectors(solution.values));
  Point sum;
  for (int node = 0; node < count(loads); ++node) {
    const Point net = forces[node] - loads[node];
    if (const Constraints::Hold* hold = constraints.hold(node)) sum += net - hold->free * net;
  }
  return sum;
}

}  // namespace notchkit::solid
