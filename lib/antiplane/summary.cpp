#include <notchkit/antiplane/summary.hpp>

#include <notchkit/antiplane/fracture.hpp>
#include <notchkit/antiplane/ligament.hpp>
#include <notchkit/antiplane/peaks.hpp>
#include <notchkit/antiplane/solver.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/mesh/boundary.hpp>

#include <boost/math/tools/roots.hpp>

namespace notchkit {
namespace {

/// The t at which a rising function reaches a target; nan if it never does.
double solve_rising(const std::function<double(double)>& function, double target, double guess) {
  if (!(guess > 0)) return guess;
  const auto excess = [&](double log_t) { return function(guess * std::exp(log_t)) > target ? 1.0 : -1.0; };
  if (excess(-12) > 0 || excess(12) < 0) return not_a_number;
  const auto close = [](double low, double high) { return high - low < 1e-14; };
  return guess * std::exp(boost::math::tools::bisect(excess, -12.0, 12.0, close).first);
}

std::string place(const Field& field, const Singularity& singularity) {
  const Vec2 point = field.mesh().vertices[singularity.vertex];
  return fmt::format("({:g}, {:g})", point.x, point.y);
}

class Summariser {
 public:
  Summariser(const Field& field, const SummaryOptions& options)
      : field_(&field),
        options_(options),
        sampler_(field.space),
        outer_(boundary_loops(field.mesh())),
        singularities_(find_singularities(field, field.body(field.solutions.front()))) {
    std::erase_if(outer_, [](const Loop& loop) { return loop.is_hole; });
    if (field.tip || options.j_radius || options.sed_radius || options.critical_distance)
      ligament_.emplace(sampler_, field.require_tip());
  }

  Summary operator()(const Solution& solution) {
    const Body body = field_->body(solution);
    if (!field_->problem.regions.empty())
      singularities_ = find_singularities(*field_, body);  // interfaces vary by model
    const std::optional<Singularity> sharp = sharp_tip(*field_, singularities_);
    Summary summary;
    if (sharp) {
      warn("the tip " + place(*field_, *sharp) +
           " is sharp, so the peak stress does not exist and is given as nan; use K3, J or SED");
    } else {
      add_peaks(summary, solution, body);
      add_estimates(summary, body);
    }
    summary.kt_gross = summary.t_max / gross_stress(solution.airy);
    if (ligament_) add_ligament(summary, *ligament_, solution.airy, body, sharp.has_value());
    if (ligament_) add_fracture(summary, solution, body, sharp.has_value());
    return summary;
  }

 private:
  void add_peaks(Summary& summary, const Solution& solution, const Body& body) const {
    const auto [t23, e23, magnitude] = find_peaks(field_->space, body, solution.airy, singularities_);
    if (t23.exists()) {
      summary.t23_max = t23.value;
      summary.peak_point = t23.point;
      summary.t23_max_error = solution.record.error;
    }
    if (e23.exists()) summary.e23_max = e23.value;
    if (magnitude.exists()) summary.t_max = magnitude.value;
    for (const Peak* peak : {&t23, &e23, &magnitude}) {
      if (!peak->singularity) continue;
      warn(peak->exists() ? "the peak is at a kink of the boundary, " + place(*field_, *peak->singularity) +
                                ", and grows with refinement; mesh curves with elements of order 2 or more"
                          : "the stress is singular at " + place(*field_, *peak->singularity) +
                                ", so a peak there does not exist and is given as nan");
    }
    if (magnitude.singularity) return;
    if (const auto corner = std::ranges::find(singularities_, false, &Singularity::is_facet);
        corner != singularities_.end()) {
      warn("the stress may be singular at " + place(*field_, *corner) + "; the maxima are those of this mesh");
    }
    const double jump = relative_jump(field_->space, solution.airy, magnitude);
    if (jump > 0.02 && std::isnan(solution.record.error)) {
      warn(
          fmt::format("{}: the peak has not converged: the stress jumps by {:.0f} % between elements there; refine, or "
                      "use solve --accuracy",
                      solution.model.name, 100 * jump));
    }
  }

  // Neuber: σ(t) t² = σ(0) t_L². Glinka: W(t) = σ(0) t_L². t_L is the peak of the linear solution.
  void add_estimates(Summary& summary, const Body& body) {
    if (!body.is_homogeneous()) return;
    if (!linear_peak_ || field_->problem.imposes_strain()) {
      const Peak peak =
          find_peaks(field_->space, body.linearised(), linear_solution(*field_, body), singularities_).magnitude;
      linear_peak_ = peak.exists() ? peak.value : not_a_number;
    }
    const Law& law = body.law(0);
    const double target = law.compliance(0) * square(*linear_peak_);
    summary.t_neuber = solve_rising([&](double t) { return law.compliance(t) * t * t; }, target, *linear_peak_);
    summary.t_glinka = solve_rising([&](double t) { return law.strain_energy(t); }, target, *linear_peak_);
    summary.e_neuber = law.compliance(summary.t_neuber) * summary.t_neuber;
    summary.e_glinka = law.compliance(summary.t_glinka) * summary.t_glinka;
  }

  /// The force that passes through the body, over its width.
  [[nodiscard]] double gross_stress(const Values& airy) const {
    if (options_.nominal) return *options_.nominal;
    if (outer_.size() > 1) return not_a_number;
    Box range;  // of (x, A)
    for (const Side side : outer_[0].sides)
      range.add(Vec2{field_->mesh().vertices[field_->mesh().start(side)].x, airy[field_->space.side_node(side, 0)]});
    return (range.high.y - range.low.y) / (range.high.x - range.low.x);
  }

  void add_ligament(Summary& summary, const Ligament& ligament, const Values& airy, const Body& body,
                    bool is_sharp) const {
    const auto t23 = [&](const Site& site) { return site.stress(airy).y; };
    const auto e23 = [&](const Site& site) {
      return site.is_inside() ? body.law(field_->mesh(), site.cell).strain(site.stress(airy)).y : not_a_number;
    };
    if (!is_sharp) {
      summary.t23_tip = t23(ligament.at(0));
      summary.e23_tip = e23(ligament.at(0));
    }
    summary.dt2 = ligament.distance_to(t23, 200e6, is_sharp);
    summary.dt3 = ligament.distance_to(t23, 300e6, is_sharp);
    summary.de1 = ligament.distance_to(e23, 0.01, is_sharp);
    summary.kt_net = summary.t_max / std::abs(ligament.mean_stress(airy, ligament.length()));
    if (!options_.critical_distance) return;
    const double distance = *options_.critical_distance;
    if (2 * distance > ligament.length()) {
      throw InputError("--critical-distance {} is more than half the ligament, which is {:g} long", distance,
                       ligament.length());
    }
    summary.t_point = t23(ligament.at(distance / 2));
    summary.t_line = ligament.mean_stress(airy, 2 * distance);
  }

  void add_fracture(Summary& summary, const Solution& solution, const Body& body, bool is_sharp) const {
    if (options_.sed_radius)
      summary.sed = mean_strain_energy(field_->space, body, solution.airy, field_->require_tip(), *options_.sed_radius);
    const bool is_u = field_->plate && field_->plate->shape == "u";
    if (!is_sharp && !is_u && !options_.j_radius) return;
    const std::optional<Wedge> wedge = find_wedge(*field_, body, is_sharp);
    if (!wedge) {
      warn(
          "J and K3 need a tip at a boundary vertex, with unloaded flanks in one material, straight if it is sharp; "
          "they are given as nan");
      return;
    }
    const double radius = options_.j_radius.value_or(wedge->default_radius());
    if (radius > wedge->clearance)
      throw InputError("--j-radius {} reaches another boundary or material; use {:.3g} or less", radius,
                       0.99 * wedge->clearance);
    // By default a U notch has a J only if the ring clears its arc, where J does not depend on the radius.
    if (is_u && !options_.j_radius && radius / 2 < std::numbers::sqrt2 * field_->plate->rc.value_or(0)) return;
    const FractureNumbers numbers = integrate_fracture(field_->space, body, solution.airy, *wedge, radius);
    summary.j = numbers.j;
    summary.j_radius = radius;
    if (!is_sharp) return;
    if (!options_.j_radius) summary.j_error = solution.record.error;
    if (!body.law(field_->mesh(), sampler_.at(wedge->tip).cell).is_linear()) return;
    summary.k3 = numbers.k3;
    summary.lambda = wedge->exponent();
  }

  const Field* field_;
  SummaryOptions options_;
  Sampler sampler_;
  std::vector<Loop> outer_;
  std::vector<Singularity> singularities_;
  std::optional<Ligament> ligament_;
  std::optional<double> linear_peak_;
};

}  // namespace

std::vector<Summary> summarise(const Field& field, const std::vector<int>& chosen, const SummaryOptions& options) {
  Summariser summariser(field, options);
  std::vector<Summary> summaries;
  summaries.reserve(chosen.size());
  for (const int index : chosen) summaries.push_back(summariser(field.solutions[index]));
  return summaries;
}

}  // namespace notchkit
