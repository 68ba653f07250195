#include <notchkit/physics/anti_plane/anti_plane.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/boundary.hpp>

#include <ranges>
#include <tuple>

namespace notchkit {
namespace {

constexpr int interior = -2;
constexpr double balance_tolerance = 1e-6;  // of ∫ |g| ds: a smaller net force is rounding

/// Boundary sides that follow each other under traction, with A along them from zero.
struct Stretch {
  const Loop* loop = nullptr;
  Vec2 start;
  bool closed = false;
  std::vector<int> nodes = {};
  std::vector<double> force = {0};     // ∫ g ds up to each node
  std::vector<double> absolute = {0};  // ∫ |g| ds

  [[nodiscard]] bool is_balanced() const { return std::abs(force.back()) <= balance_tolerance * absolute.back(); }
};

std::string describe(const Mesh& mesh, const Loop& loop) {
  for (const Side side : loop.sides) {
    for (const int group : mesh.groups(side)) {
      const std::string& name = mesh.boundary_names.at(group);
      return "'" + (name.empty() ? std::to_string(group) : name) + "'";
    }
  }
  const Vec2 point = mesh.vertices[mesh.start(loop.sides[0])];
  return fmt::format("through ({:g}, {:g})", point.x, point.y);
}

/// Where A = 0 on a loop without supports: its lowest-left corner, which refinement leaves in place.
int anchor(const Mesh& mesh, const Loop& loop) {
  const auto rank = [&](int i) {
    const Side before = loop.before(i);
    const Side side = loop.sides[i];
    const bool corner =
        mesh.groups(before) != mesh.groups(side) || std::abs(interior_angle(mesh, before, side) - pi) > corner_kink;
    return std::tuple(!corner, !corner && mesh.curve(before) == mesh.curve(side), mesh.vertices[mesh.start(side)], i);
  };
  auto best = rank(0);
  for (int i = 1; i < count(loop.sides); ++i) best = std::min(best, rank(i));
  return std::get<3>(best);
}

class Builder {
 public:
  Builder(const Setting& setting, const Space& space)
      : space_(&space),
        mesh_(&space.mesh()),
        conditions_(&setting.conditions()),
        result_{std::vector<int>(space.node_count(), interior), 0, Values(space.node_count()), {}} {}

  void add_piece(std::span<const Loop> loops) {
    std::vector<Stretch> stretches;
    std::vector<const Loop*> supported;
    for (const Loop& loop : loops) {
      if (walk(loop, stretches)) supported.push_back(&loop);
    }
    check_balance(stretches, supported);
    if (stretches.empty()) result_.unknowns[space_->side_node(loops[0].sides[anchor(*mesh_, loops[0])], 0)] = none;
    std::ranges::stable_sort(stretches, {}, [](const Stretch& s) { return std::pair(s.loop->is_hole, s.start); });
    for (const Stretch& stretch : stretches) {
      const int unknown = &stretch == stretches.data() ? none : result_.unknown_count++;
      // What is left of the net force is rounding; it is taken out where the load acts.
      const bool close = stretch.closed && stretch.absolute.back() > 0;
      for (int i = 0; i < count(stretch.nodes); ++i) {
        const double correction = close ? stretch.force.back() * (stretch.absolute[i] / stretch.absolute.back()) : 0;
        result_.unknowns[stretch.nodes[i]] = unknown;
        result_.lift[stretch.nodes[i]] = stretch.force[i] - correction;
      }
    }
  }

  Constraints finish() && {
    for (int& unknown : result_.unknowns) {
      if (unknown == interior) unknown = result_.unknown_count++;
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::optional<double> displacement(Side side) const {
    const std::optional<Formula>& formula = conditions_->rule(side).displacement[2];
    return formula ? std::optional((*formula)({}, {})) : std::nullopt;
  }

  /// ∫ g ds from fraction `from` to `to` of a side.
  [[nodiscard]] double force_on(Side side, double from, double to) const {
    if (!conditions_->is_loaded(side)) return 0;
    const Edge edge = mesh_->edge(side);
    if (!conditions_->rule(side).varies() && !edge.is_curved())
      return conditions_->traction(side, from)[2] * norm(edge.velocity(from)) * (to - from);
    double force = 0;
    conditions_->integrate(side, from, to, [&](double /*s*/, const Triple& part) { force += part[2]; });
    return force;
  }

  /// Adds the loop's stretches and the work of its supports. Returns whether it has a support.
  bool walk(const Loop& loop, std::vector<Stretch>& stretches) {
    const auto support = std::ranges::find_if(loop.sides, [&](Side side) { return displacement(side).has_value(); });
    const bool supported = support != loop.sides.end();
    const int first = supported ? static_cast<int>(support - loop.sides.begin()) : anchor(*mesh_, loop);
    for (int step = 0; step < count(loop.sides); ++step) {
      const int i = (first + step) % count(loop.sides);
      const Side side = loop.sides[i];
      const Vec2 start = mesh_->vertices[mesh_->start(side)];
      const std::optional<double> before = displacement(loop.before(i));
      const std::optional<double> here = displacement(side);
      if (before && here && before != here) {
        throw InputError("two supports with different displacements meet at ({:g}, {:g}); the energy is infinite",
                         start.x, start.y);
      }
      // A support's work is −u ∫ T·n ds = −u (A at its end − A at its start).
      if (before != here) result_.loads.emplace_back(space_->side_node(side, 0), here.value_or(0) - before.value_or(0));
      if (here) continue;
      if (before || step == 0) stretches.push_back({&loop, start, !supported, {space_->side_node(side, 0)}});
      extend(stretches.back(), side);
    }
    return supported;
  }

  void extend(Stretch& stretch, Side side) const {
    const int order = space_->order();
    for (int i = 1; i <= order; ++i) {
      const double force = force_on(side, (i - 1.0) / order, 1.0 * i / order);
      stretch.nodes.push_back(space_->side_node(side, i));
      stretch.force.push_back(stretch.force.back() + force);
      stretch.absolute.push_back(stretch.absolute.back() + std::abs(force));
    }
  }

  /// A is single-valued only if no loop carries a net force.
  void check_balance(const std::vector<Stretch>& stretches, const std::vector<const Loop*>& supported) const {
    if (supported.size() > 1) {
      throw InputError(
          "the hole {} is supported, and so is another boundary; a hole that carries a net force is not solved",
          describe(*mesh_, *supported.back()));
    }
    double net = 0;
    double absolute = 0;
    for (const Stretch& stretch : stretches) {
      net += stretch.force.back();
      absolute += stretch.absolute.back();
    }
    if (supported.empty() && std::abs(net) > balance_tolerance * absolute) {
      throw InputError(
          "the tractions on the piece with boundary {} do not balance: the net force is {:g} N per m of length; "
          "balance them or add a support",
          describe(*mesh_, *stretches[0].loop), net);
    }
    // Holes come last, and are the ones to name.
    const auto stretch = std::ranges::find_if(std::views::reverse(stretches),
                                              [](const Stretch& s) { return s.closed && !s.is_balanced(); });
    if (stretch != stretches.rend()) {
      const bool own = stretch->loop->is_hole || supported.empty();
      throw InputError(
          "the hole {} carries a net force of {:g} N per m of length, which is not solved; cut the body open to the "
          "hole",
          describe(*mesh_, own ? *stretch->loop : *supported[0]), (own ? 1 : -1) * stretch->force.back());
    }
  }

  const Space* space_;
  const Mesh* mesh_;
  const Conditions* conditions_;
  Constraints result_;
};

}  // namespace

Discretisation AntiPlane::discretise(const Setting& setting, const Space& space) const {
  Builder builder(setting, space);
  const std::vector<Loop>& loops = setting.loops();
  for (auto first = loops.begin(); first != loops.end();) {
    const auto last = std::find_if(first + 1, loops.end(), [](const Loop& loop) { return !loop.is_hole; });
    builder.add_piece({first, last});
    first = last;
  }
  return {std::move(builder).finish()};
}

}  // namespace notchkit
