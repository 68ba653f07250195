#include <notchkit/material/axis_law.hpp>

#include <notchkit/base/eigen.hpp>
#include <notchkit/base/error.hpp>

#include <boost/math/quadrature/gauss.hpp>

namespace notchkit {
namespace {

constexpr double least_stress = 1e-30;
constexpr double other_stress = 1e-60;  // in place of 0, by which a formula may divide

}  // namespace

AxisLaw::AxisLaw(Expressions& graph, Expressions::Node compliance, int variable)
    : variable_(variable), is_smooth_(!graph.is_piecewise()) {
  using Op = Expressions::Op;
  const Expressions::Node stress = graph.variable(variable);
  const Expressions::Node rise = graph.apply(Op::multiply, stress, graph.derivative(compliance, stress));
  program_ = Program(graph, {compliance, graph.apply(Op::divide, rise, compliance)});
  floor_ = find_floor();
  const Reach reach = follow([&](std::span<const double> stresses) { return along(stresses); }, floor_);
  if (reach.fault != nullptr) flaw_ = flaw_at(reach, fmt::format("{} = {:.4g} Pa", "tp"[variable], reach.size));
  ceiling_ = std::min(reach.size, flaw_.stress);
  rungs_ = ladder(floor_, ceiling_);
  if (rungs_.empty()) throw InputError("{}", flaw_.message);
  if (reach.is_bounded) {
    const RayPoint last = along({&ceiling_, 1})[0];
    strain_limit_ = last.strain * (1 + std::max(last.slope, 0.0));
  }
  is_linear_ = reach.fault == nullptr &&
               std::ranges::all_of(along(rungs_), [](const RayPoint& at) { return std::abs(at.slope - 1) < 1e-13; });
  energies_ = {response(0).compliance * square(floor_)};
  for (int i = 1; i < count(rungs_); ++i)
    energies_.push_back(energies_.back() + energy_between(rungs_[i - 1], rungs_[i]));
}

void AxisLaw::run(std::span<const double> stresses, std::span<double> compliance, std::span<double> softening) const {
  thread_local std::vector<double> others;
  others.resize(std::max(others.size(), stresses.size()), other_stress);
  std::array<const double*, 2> variables{others.data(), others.data()};
  variables.at(variable_) = stresses.data();
  program_.run(stresses.size(), variables, std::array{compliance.data(), softening.data()});
}

std::vector<RayPoint> AxisLaw::along(std::span<const double> stresses) const {
  std::vector<double> compliance(stresses.size());
  std::vector<double> softening(stresses.size());
  run(stresses, compliance, softening);
  std::vector<RayPoint> points(stresses.size());
  for (int i = 0; i < count(points); ++i) {
    points[i] = {compliance[i] * stresses[i], 1 + softening[i]};
    if (!std::isfinite(compliance[i] + softening[i])) points[i].fault = not_finite;
    if (compliance[i] <= 0) points[i].fault = not_rising;
  }
  return points;
}

// The least stress from which differences agree with the derivative, so that the values have eight digits.
double AxisLaw::find_floor() const {
  constexpr double step = 1e-3;
  constexpr double agreement = 1e-5;
  constexpr int enough = 12;
  const std::vector<double> sizes = ladder(least_stress, highest_stress_checked);
  const std::vector<RayPoint> here = along(sizes);
  const std::vector<RayPoint> above = along(ladder(least_stress * std::exp(step), 2 * highest_stress_checked));
  for (int i = 0, sound = 0; i < count(sizes); ++i) {
    const double miss = std::log(above[i].strain / here[i].strain) / step - (here[i].slope + above[i].slope) / 2;
    sound = here[i].fault == nullptr && std::abs(miss) < agreement ? sound + 1 : 0;
    if (sound < enough) continue;
    if (std::abs(here[i + 1 - enough].slope - 1) < 0.01) return sizes[i + 1 - enough];
    break;
  }
  double value = 0;
  double softening = 0;
  run({&least_stress, 1}, {&value, 1}, {&softening, 1});
  throw InputError("{0} must tend to a finite, positive value at zero stress, but is {1:.3g} at {2} = {3:g} Pa{4}",
                   variable_ == 0 ? "sigma" : "sigma1", std::isnan(value) ? not_a_number : value, "tp"[variable_],
                   least_stress, value > 0 && value < infinity ? ", and still changes; add a linear term" : "");
}

// Above the ceiling a bounded strain goes on as limit − const/t, and any other along its tangent.
void AxisLaw::evaluate(std::span<const double> t2, std::span<double> compliance, std::span<double> softening) const {
  thread_local std::vector<double> memory;
  memory.resize(std::max(memory.size(), t2.size()));
  const std::span<double> stresses(memory.data(), t2.size());
  as_array(stresses) = as_const_array(t2).sqrt().max(floor_).min(ceiling_);
  run(stresses, compliance, softening);
  if (t2.empty() || as_const_array(t2).maxCoeff() <= square(ceiling_)) return;
  for (std::size_t i = 0; i < t2.size(); ++i) {
    const double share = ceiling_ / std::sqrt(t2[i]);
    if (share >= 1) continue;
    const double slope = std::max(1 + softening[i], 0.0);
    const double gain = strain_limit_ < infinity ? slope * share : slope / share;
    const double growth = 1 + std::abs(gain - slope);
    compliance[i] *= share * growth;
    softening[i] = gain / growth - 1;
  }
}

double AxisLaw::energy_between(double low, double high) const {
  constexpr int points = 8;
  using Rule = boost::math::quadrature::gauss<double, points>;
  std::array<double, points> s{};
  std::array<double, points> compliance{};
  std::array<double, points> softening{};
  for (int i = 0; i < points; ++i)
    s[i] = (low + high + (i % 2 == 0 ? high - low : low - high) * Rule::abscissa()[i / 2]) / 2;
  run(s, compliance, softening);
  double sum = 0;
  for (int i = 0; i < points; ++i) sum += Rule::weights()[i / 2] * compliance[i] * s[i];
  return (high - low) * sum;
}

double AxisLaw::complementary_energy(double t) const {
  if (!(t > floor_) || is_linear_) return energies_[0] * square(t / floor_);
  if (t > ceiling_) return Law::complementary_energy(t);
  const auto rung = std::ranges::upper_bound(rungs_, t) - 1;
  return energies_[rung - rungs_.begin()] + energy_between(*rung, t);
}

}  // namespace notchkit
