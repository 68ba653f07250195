#include <notchkit/material/coupled_law.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/material/law_check.hpp>

#include <boost/math/quadrature/gauss.hpp>

namespace notchkit {
namespace {

/// The (t, p) with |T| = 1, from pure pressure at −90° through pure shear to a pure pull.
Vec2 stress_towards(double angle) {
  return {direction(angle).x / std::numbers::sqrt2, direction(angle).y * std::numbers::sqrt3};
}

/// T : E
double work_of(const CoupledResponse& at, double t, double p) {
  return 2 * at.compliance * t * t + p * at.dilatation / 3;
}

constexpr const char* no_potential =
    "sigma and sigma1 come from no potential, which needs 6 t dsigma/dp = p dsigma1/dt,";

/// The Hessian of W* in (t, p) is [2(σ + t σ_t), 2t σ_p; 2t σ_p, v_p/3].
RayPoint judge_coupled(const CoupledResponse& at, double shear_slope, double t, double p) {
  constexpr double rounding = 1e-10;
  constexpr double mismatch = 1e-6;
  const double tt = 2 * (at.compliance + at.rise);
  const double tp = 2 * t * at.cross;
  const double pp = at.bulk_tangent / 3;
  const double scale = at.compliance + std::abs(tt) + std::abs(pp);
  const double work = work_of(at, t, p);
  RayPoint point{work / std::sqrt(2 * t * t + p * p / 3), (tt * t * t + 2 * tp * t * p + pp * p * p) / work};
  if (!std::isfinite(scale + tp + work + shear_slope)) {
    point.fault = not_finite;
  } else if (std::abs(3 * tp - shear_slope) > mismatch * scale) {
    point.fault = no_potential;
  } else if (!(at.compliance > 0 && work > 0) || std::min(tt, pp) < -rounding * scale) {
    point.fault = not_rising;
  } else if (tt * pp - tp * tp < -rounding * scale * (std::abs(tt) + std::abs(pp))) {
    point.fault = "the energy is not convex";
  }
  return point;
}

}  // namespace

CoupledLaw::CoupledLaw(Expressions& graph, StrainNodes nodes, Vec2 floors) : floors_(floors) {
  constexpr int directions = 32;
  const Expressions::Node t = graph.variable(0);
  const Expressions::Node p = graph.variable(1);
  const auto [sigma, v] = nodes;
  program_ = Program(graph, {sigma, graph.apply(Expressions::Op::multiply, t, graph.derivative(sigma, t)),
                             graph.derivative(sigma, p), v, graph.derivative(v, p), graph.derivative(v, t)});
  survey(stress_towards(-90));
  is_separate_ = is_even_ && !graph.uses(sigma, p) && !graph.uses(v, t);
  if (is_separate_) return;
  const auto angle = [](int i) { return 180.0 * i / directions - 90; };
  for (int i = 1; i <= directions; ++i) survey(stress_towards(angle(i)));
  for (int i = 1; i <= directions; ++i) refuse_jumps(angle(i - 1), angle(i));
}

/// Between two rays, as where a shear modulus switches with the sign of p.
void CoupledLaw::refuse_jumps(double low_angle, double high_angle) const {
  constexpr int halvings = 30;
  constexpr int stride = 13;  // of the ladder: about a decade
  constexpr double least_jump = 1e-5;
  const std::vector<double> sizes = ladder(least_size(), std::min(flaw_.stress, highest_stress_checked));
  for (int k = 0; k < count(sizes); k += stride) {
    const auto strain_at = [&](double angle) {
      const Vec2 stress = sizes[k] * stress_towards(angle);
      const CoupledResponse at = response(stress.x, stress.y);
      return Vec2{at.compliance * stress.x, at.dilatation};
    };
    std::array angles{low_angle, high_angle};
    std::array strains{strain_at(low_angle), strain_at(high_angle)};
    const double size = norm(strains[0]) + norm(strains[1]);
    for (int i = 0; norm(strains[1] - strains[0]) > least_jump * size; ++i) {
      const double middle = (angles[0] + angles[1]) / 2;
      const Vec2 strain = strain_at(middle);
      const Vec2 stress = sizes[k] * stress_towards(std::round(1e6 * middle) / 1e6);
      if (i == halvings) throw InputError("the strain jumps at t = {:.4g} Pa, p = {:.4g} Pa", stress.x, stress.y);
      if (norm(strains[0] + strains[1] - 2 * strain) < least_jump * size) break;
      const int end = norm(strain - strains[0]) > norm(strain - strains[1]) ? 1 : 0;
      std::tie(angles.at(end), strains.at(end)) = std::pair(middle, strain);
    }
  }
}

/// Along the stresses |T| · way.
void CoupledLaw::survey(Vec2 way) {
  const auto respond = [&](std::span<const double> sizes, double sign, std::vector<double>* shear_slopes) {
    std::vector<double> t(sizes.size());
    std::vector<double> p(sizes.size());
    for (int i = 0; i < count(sizes); ++i) std::tie(t[i], p[i]) = std::pair(sizes[i] * way.x, sign * sizes[i] * way.y);
    std::vector<CoupledResponse> at(sizes.size());
    run(t, p, at, shear_slopes);
    return at;
  };
  const Ray ray = [&](std::span<const double> sizes) {
    std::vector<double> shear_slopes;
    const std::vector<CoupledResponse> at = respond(sizes, 1, &shear_slopes);
    std::vector<RayPoint> points(sizes.size());
    for (int i = 0; i < count(sizes); ++i)
      points[i] = judge_coupled(at[i], shear_slopes[i], sizes[i] * way.x, sizes[i] * way.y);
    return points;
  };
  const double start = least_size();
  const Reach reach = follow(ray, start);
  if (reach.fault != nullptr) {
    const Flaw flaw =
        flaw_at(reach, fmt::format("t = {:.4g} Pa, p = {:.4g} Pa", reach.size * way.x, reach.size * way.y));
    if (reach.size == start || reach.fault == no_potential) throw InputError("{}", flaw.message);
    if (flaw.stress < flaw_.stress) flaw_ = flaw;
  }
  constexpr double rounding = 1e-9;
  const std::vector<double> sizes = ladder(start, reach.size);
  if (reach.is_bounded) {
    const std::vector<RayPoint> points = ray(sizes);
    std::vector<Flattening>& steps = flattenings_.emplace_back();
    for (int i = 0; i < count(sizes); ++i) {
      const double tangent = points[i].strain * points[i].slope / sizes[i];
      if (steps.empty() || tangent < 0.9 * steps.back().tangent) steps.push_back({sizes[i], tangent});
    }
  }
  const std::vector<CoupledResponse> own = respond(sizes, 1, nullptr);
  const std::vector<CoupledResponse> mirrored = respond(sizes, -1, nullptr);
  for (int i = 0; i < count(sizes); ++i) {
    const double difference = std::abs(own[i].compliance - mirrored[i].compliance) * sizes[i] +
                              std::abs(own[i].dilatation + mirrored[i].dilatation);
    if (difference <= rounding * (own[i].compliance * sizes[i] + std::abs(own[i].dilatation))) continue;
    is_even_ = false;
    dilates_ |= way.y == 0;
  }
}

void CoupledLaw::run(std::span<const double> t, std::span<const double> p, std::span<CoupledResponse> responses,
                     std::vector<double>* shear_slopes) const {
  const std::size_t n = t.size();
  std::vector<double> memory(8 * n);
  std::array<double*, 8> rows{};
  for (std::size_t k = 0; k < rows.size(); ++k) rows.at(k) = memory.data() + k * n;
  const auto [own_t, own_p, sigma, rise, cross, v, v_p, v_t] = rows;
  for (std::size_t i = 0; i < n; ++i) {
    own_t[i] = std::max(t[i], floors_.x);
    own_p[i] = std::copysign(std::max(std::abs(p[i]), floors_.y), p[i]);
  }
  program_.run(n, std::array<const double*, 2>{own_t, own_p}, std::span(rows).subspan(2));
  for (std::size_t i = 0; i < n; ++i)
    responses[i] = {sigma[i], rise[i], cross[i], v[i] + v_p[i] * (p[i] - own_p[i]), v_p[i]};
  if (shear_slopes != nullptr) shear_slopes->assign(v_t, v_t + n);
}

// Beyond a flaw the strain grows in proportion to the stress. Only iterates may get there.
void CoupledLaw::evaluate(std::span<const double> t, std::span<const double> p,
                          std::span<CoupledResponse> responses) const {
  run(t, p, responses);
  for (int i = 0; i < count(t) && flaw_.stress < infinity; ++i) {
    const double share = flaw_.stress / std::sqrt(2 * square(t[i]) + square(p[i]) / 3);
    if (share >= 1) continue;
    CoupledResponse& at = responses[i];
    run(std::array{share * t[i]}, std::array{share * p[i]}, {&at, 1});
    at = {at.compliance, 0, 0, at.dilatation / share, std::max(at.bulk_tangent, at.compliance)};
  }
}

CoupledLaw::Flattening CoupledLaw::flattening(double share) const {
  Flattening first;
  for (const std::vector<Flattening>& steps : flattenings_) {
    const auto is_steep = [&](const Flattening& step) { return step.tangent >= share * steps[0].tangent; };
    const Flattening& last = *(std::partition_point(steps.begin() + 1, steps.end(), is_steep) - 1);
    if (last.stress < first.stress) first = last;
  }
  return first;
}

CoupledResponse CoupledLaw::response(double t, double p) const {
  CoupledResponse result;
  evaluate({&t, 1}, {&p, 1}, {&result, 1});
  return result;
}

// Panels shrink towards p = 0, where the law need not be smooth. Once they add little, the last takes all the rest.
double CoupledLaw::volume_energy(double t, double p) const {
  constexpr int points = 16;
  constexpr double little = 1e-3;
  using Rule = boost::math::quadrature::gauss<double, points>;
  std::array<double, points> shears{};
  std::array<double, points> traces{};
  std::array<CoupledResponse, points> at{};
  shears.fill(t);
  double sum = 0;
  double sizes = 0;
  bool is_last = false;
  for (double high = p; std::abs(high) > 0;) {
    const double low = is_last ? 0 : high / 4;
    for (int i = 0; i < points; ++i)
      traces[i] = (low + high + (i % 2 == 0 ? high - low : low - high) * Rule::abscissa()[i / 2]) / 2;
    evaluate(shears, traces, at);
    double panel = 0;
    for (int i = 0; i < points; ++i) panel += (high - low) / 6 * Rule::weights()[i / 2] * at[i].dilatation;
    sum += panel;
    sizes += std::abs(panel);
    is_last = !(std::abs(panel) > little * sizes);
    high = low;
  }
  return sum;
}

}  // namespace notchkit
