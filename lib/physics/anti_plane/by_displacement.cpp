#include <notchkit/physics/anti_plane/anti_plane.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/physics/common/shear.hpp>
#include <notchkit/physics/common/tearing.hpp>
#include <notchkit/plane/wedge.hpp>

namespace notchkit {
namespace {

/// The same columns, with nan for Airy's function.
Outputs without_airy(Outputs outputs) {
  for (std::vector<PointColumn>* columns : {&outputs.points, &outputs.reordered_points})
    columns->front().value = [](const PointState& /*state*/) { return not_a_number; };
  std::erase_if(outputs.views, [](const ViewColumns& view) { return view.is_unknown; });
  return outputs;
}

/// Anti-plane shear with the unknown u, and the shear strain ½ ∇u.
class AntiPlaneByDisplacement : public DisplacementAnalysis {
 public:
  AntiPlaneByDisplacement()
      : DisplacementAnalysis({.name = first_analysis, .controls_x_line = true},
                             without_airy(anti_plane_analysis().outputs()),
                             {{{{0, 0, 1}, {.xz = 0.5}, {.yz = 0.5}}}, {{"a force", "N per m of length", {1}}}}) {}

  [[nodiscard]] std::vector<Condition> conditions(const Mesh& mesh, const Origin& origin,
                                                  const Problem& problem) const override {
    if (problem.is_standard())
      return anti_plane_analysis().conditions(mesh, origin, problem);  // as one load case may be
    return shear_conditions(problem, traits().name);
  }

  [[nodiscard]] std::optional<Corner> classify(const Setting& setting, const Material& /*material*/,
                                               const Joint& joint) const override {
    // Along a support that varies the stress is not zero, so the sides alone do not give its limit.
    std::optional<Corner> corner = classify_in_shear(setting, joint);
    const bool is_open = varies(*joint.before.rule) || varies(*joint.after.rule);
    if (!is_open || (corner && corner->kind == Corner::Kind::singular && corner->exponent < 1)) return corner;
    return corner ? std::optional(Corner{Corner::Kind::rough}) : std::nullopt;
  }

  [[nodiscard]] bool is_regular_at_interface(const Setting& setting, Side side) const override {
    return !setting.conditions().is_loaded(side) && !varies(setting.conditions().rule(side));
  }

  [[nodiscard]] Fracture fracture(const Solved& solved, const Wedge& wedge, double radius) const override {
    const Conditions& conditions = solved.setting().conditions();
    if (varies(conditions.rule(wedge.before)) || varies(conditions.rule(wedge.after))) return {};
    return with_tearing(solved, wedge, radius, kinematics(), energy_release(solved, wedge, radius));
  }

  void summarise(Summary& summary) const override {
    const Ligament* ligament = summary.ligament();
    const auto across = [&](const Site& site) {
      return dot(summary.solved().stress(site).steady.shear(), ligament->normal());
    };
    const auto force_up_to = [&](double r) { return ligament->integrate(across, 0, r); };
    summarise_anti_plane(summary, not_a_number, force_up_to);
    if (const double peak = summary.peak_at_tip(); !std::isnan(peak))
      summary.set_net(peak, std::abs(force_up_to(ligament->length())) / ligament->length());
  }

  [[nodiscard]] std::vector<Certificate> certify(const Setting& /*setting*/, const Field& /*field*/) const override {
    throw InputError("‹bound› takes no body force, and no support that varies; use ‹exact› or ‹reference›");
  }

 private:
  static bool varies(const Rule& rule) {
    const std::optional<Formula>& along = rule.displacement[2];
    return along && !along->is_constant();
  }
};

}  // namespace

const Analysis& anti_plane_by_displacement() {
  static const AntiPlaneByDisplacement analysis;
  return analysis;
}

}  // namespace notchkit
