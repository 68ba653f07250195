#include <notchkit/physics/anti_plane/anti_plane.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/physics/common/flat_nominal.hpp>
#include <notchkit/physics/common/gross_width.hpp>
#include <notchkit/physics/common/measures.hpp>
#include <notchkit/physics/common/sections.hpp>
#include <notchkit/physics/common/shear.hpp>
#include <notchkit/plane/summary.hpp>

namespace notchkit {
namespace {

constexpr Quantity t_max{"T_max", "Pa", "peak of |T|"};
constexpr Quantity t23_max{"T23_max", "Pa", "maximum of T23"};
constexpr Quantity e23_max{"e23_max", "", "maximum of e23"};
constexpr Quantity t23_tip = at_tip({"T23_tip", "Pa", "T23 at the tip"});
constexpr Quantity e23_tip = at_tip({"e23_tip", "", "e23 at the tip"});
constexpr Quantity dt2 = at_tip({"DT2", "m", "distance at which T23 is 200 MPa"});
constexpr Quantity dt3 = at_tip({"DT3", "m", "distance at which T23 is 300 MPa"});
constexpr Quantity de1 = at_tip({"DE1", "m", "distance at which e23 is 0.01"});
constexpr Quantity peak_error{"T23_max_error", "", "estimated relative error of the peaks", 2, true};
constexpr Quantity j_error = at_tip({"J_error", "", "estimated relative error of J and K3", 2, true});
constexpr Quantity t_max_x{"T_max_x", "m", "x of T_max", 4};
constexpr Quantity t_max_y{"T_max_y", "m", "y of T_max", 4};
constexpr Quantity e_max{"e_max", "", "|e| at the place of T_max"};
constexpr PointColumn airy{{"A", "N/m", "Airy's function"}, [](const PointState& p) { return p.unknown; }};

double stress_23(const Stress& stress) { return stress.steady.yz; }
double reverse_23(const Stress& stress) { return -stress.steady.yz; }

void strain_23(const Material& material, std::span<const Stress> stresses, std::span<double> values) {
  std::vector<double> t2(stresses.size());
  std::vector<double> softening(stresses.size());
  std::ranges::transform(stresses, t2.begin(), [](const Stress& s) { return dot(s.steady.shear(), s.steady.shear()); });
  material.shear().evaluate(t2, values, softening);
  for (std::size_t i = 0; i < stresses.size(); ++i) values[i] *= stresses[i].steady.yz;
}

Outputs anti_plane_outputs() {
  using namespace quantity;
  using namespace column;
  constexpr double control_floor = 0.1;  // under a reversed load, the maximum of T23 is all but zero
  return {
      {{t_max, pointwise<shear_magnitude>, control_floor, 1, 0, Measure::Role::principal},
       {t23_max, pointwise<stress_23>, control_floor},
       {e23_max, strain_23}},
      {model,         t23_max,     e23_max,  x_max,         y_max,    t23_tip,  e23_tip,  dt2,      dt3,     de1,
       peak_error,    t_max,       kt_gross, kt_net,        t_neuber, e_neuber, t_glinka, e_glinka, j,       j_radius,
       j_error,       k3,          lambda,   sed,           t_point,  t_line,   status,   t_max_x,  t_max_y, e_max,
       nominal_gross, nominal_net, opening,  nonlinear_zone},
      {airy, t13, t23, e13, e23, u},
      {{"A", {airy}, true}, {"u", {u}}, {"stress", {t13, t23}}, {"strain", {e13, e23}}},
      {airy, u, t13, t23, e13, e23}};
}

/// The force through the body, which is the range of A on its outer boundary, over its width across the way that the
/// force takes. It is nan unless that enters and leaves through opposite sides.
double gross_stress(const Solved& solved) {
  const std::vector<Loop>& loops = solved.setting().loops();
  if (loops.back().piece > 0) return not_a_number;
  Box range;
  std::array<Vec2, 2> normals;  // weighted by the force that enters, and that leaves
  for (const Side side : loops[0].sides) {
    const auto at = [&](int i) { return solved.values()[solved.space().side_node(side, i)]; };
    for (int i = 0; i < solved.space().order(); ++i) {
      const double force = at(i + 1) - at(i);
      normals.at(force > 0 ? 0 : 1) +=
          std::abs(force) * outward_normal(solved.mesh().edge(side), (i + 0.5) / solved.space().order());
    }
    range.add(Vec2{at(0), 0});
  }
  if (!(std::abs(angle_between(unit(normals[0]), -1 * unit(normals[1]))) < drawing_kink)) return not_a_number;
  const auto [low, high] = bearing_span(solved.setting(), turn_left(unit(unit(normals[0]) - unit(normals[1]))));
  return (range.high.x - range.low.x) / (high - low);
}

void warn_of_negative_extreme(const Summary& summary) {
  constexpr double tie = 1e-3;
  const Peak* highest = summary.peak(t23_max);
  const Peak* magnitude = summary.peak(t_max);
  if (highest == nullptr || (magnitude != nullptr && magnitude->value <= (1 + tie) * highest->value)) return;
  const Peak lowest = Peaks(summary.solved(), {{t23_max, pointwise<reverse_23>}}).highest(0);
  if (!lowest.exists() || lowest.value <= (1 + tie) * highest->value ||
      (magnitude != nullptr && lowest.value < tie * magnitude->value))
    return;
  warn("T23 has a negative extreme at " + place_of(lowest.point) +
       " that is larger than its maximum, so T23_max and "
       "e23_max are not the peak; see T_max and e_max");
}

/// The columns of the line φ = 0°.
void add_x_line(Summary& summary, Vec2 tip) {
  const Solved& solved = summary.solved();
  const auto t23 = [&](const Site& site) { return solved.stress(site).steady.yz; };
  const Solved strained = solved.strained();
  const auto e23 = [&](const Site& site) {
    return site.is_inside() ? strained.material(site.cell).strain(strained.stress(site).steady).yz : not_a_number;
  };
  std::optional<Ligament> own;
  const bool is_ligament = summary.ligament() != nullptr && summary.ligament()->way() == Vec2{1, 0};
  const Ligament& line = is_ligament ? *summary.ligament() : own.emplace(summary.sampler(), tip, Vec2{1, 0});
  if (const Site site = line.at(0); !summary.is_sharp() && site.is_inside()) {
    const Tensor stress = solved.stress_or_limit(site).steady;
    summary[t23_tip] = stress.yz;
    summary[e23_tip] = strained.material(site.cell).strain(strained.stress_or_limit(site).steady).yz;
  }
  summary[dt2] = line.distance_to(t23, 200e6, summary.is_sharp());
  summary[dt3] = line.distance_to(t23, 300e6, summary.is_sharp());
  summary[de1] = line.distance_to(e23, 0.01, summary.is_sharp());
}

}  // namespace

// The line ahead of the tip is controlled point by point, however far its stress falls.
AntiPlane::AntiPlane()
    : StressFunctionAnalysis({.name = "anti-plane",
                              .has_stress_function = true,
                              .line_floor = 1e-5,
                              .controls_x_line = true,
                              .forecast = {4.05, 1.4}},
                             anti_plane_outputs()) {}

const Analysis& AntiPlane::suited_to(const Problem& problem) const {
  const auto needs_displacement = [](const Problem& p) { return !p.body_force.empty() || p.has_varying_support(); };
  return problem.any(needs_displacement) ? anti_plane_by_displacement() : *this;
}

std::vector<Condition> AntiPlane::conditions(const Mesh& mesh, const Origin& /*origin*/, const Problem& problem) const {
  Problem stated = problem;
  if (problem.is_standard()) {
    require_ends(mesh);
    stated.conditions = opposed_tractions();
  }
  if (&suited_to(problem) != this)
    throw InputError("with Airy's function, a support's displacement is a constant, and there is no body force");
  return shear_conditions(stated, traits().name);
}

void summarise_anti_plane(Summary& summary, double gross, const std::function<double(double)>& force_up_to) {
  const Solved& solved = summary.solved();
  summary.set_place(t23_max, quantity::x_max, quantity::y_max);
  summary.set_place(t_max, t_max_x, t_max_y);
  if (summary.peak(t23_max) != nullptr || summary.peak(t_max) != nullptr) summary[peak_error] = summary.error();
  if (const Peak* peak = summary.peak(t_max)) {
    const Solved strained = solved.strained();
    const double stress = solved.is_nonlinear_sum() ? norm(strained.stress(peak->cell, peak->xi)) : peak->value;
    summary[e_max] = strained.material(peak->cell).shear().compliance(stress) * stress;
  }
  if (summary.is_sharp() && !summary.options().j_radius && !std::isnan(summary.row().number(quantity::j)))
    summary[j_error] = summary.error();
  warn_of_negative_extreme(summary);
  summary.set_gross(gross);
  summary.set_notch_rules(t_max, {.yz = 1});
  if (const std::optional<Vec2> tip = solved.setting().tip()) add_x_line(summary, *tip);
  set_shear_across_ligament(summary, force_up_to);
}

void AntiPlane::summarise(Summary& summary) const {
  const Solved& solved = summary.solved();
  // The force across the ligament is −ΔA.
  const Ligament* ligament = summary.ligament();
  const auto force_up_to = [&](double r) {
    return ligament->at(0).value(solved.values()) - ligament->at(r).value(solved.values());
  };
  summarise_anti_plane(summary, gross_stress(solved), force_up_to);
  const double peak = summary.peak_at_tip();
  if (std::isnan(peak)) return;
  const std::optional<LoadedCut> net = section_beside_ligament(summary);
  summary.set_net(peak, net ? net->mean() : std::abs(force_up_to(ligament->length())) / ligament->length());
}

Nominal AntiPlane::nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                           const std::optional<Segment>& section) const {
  return flat_nominal(solved, sampler, notch, section);
}

const Analysis& anti_plane_analysis() {
  static const AntiPlane analysis;
  return analysis;
}

}  // namespace notchkit
