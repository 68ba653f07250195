#include <notchkit/physics/common/measures.hpp>

#include <boost/math/tools/minima.hpp>

namespace notchkit {
namespace {

// A peak far below the largest, such as the tension in a part that is pressed, is controlled against this share of it.
constexpr double control_floor = 0.2;

/// The angle at which a function of the tensor is highest, and its value there.
template <class Function>
std::pair<double, double> search_round(const Stress& stress, const Function& function) {
  if (!stress.varies()) return {0, function(stress.steady)};
  constexpr int steps = 12;  // a first harmonic has at most two maxima, far apart
  constexpr int bits = 20;
  constexpr double probe = 1e-3;
  const auto at = [&](double theta) { return function(stress.at({std::cos(theta), std::sin(theta)})); };
  static const std::array<Vec2, steps> angles = [] {
    std::array<Vec2, steps> result;
    for (int i = 0; i < steps; ++i) result.at(i) = direction(360.0 * i / steps);
    return result;
  }();
  // Without torsion the two halves of the circumference are mirror images.
  const bool is_mirrored = stress.steady.shear() == Vec2{};
  std::array<double, steps> values{};
  for (int i = 0; i < steps; ++i)
    values[i] = is_mirrored && 2 * i > steps ? values[steps - i] : function(stress.at(angles[i]));
  std::pair<double, double> best{0, values[0]};
  for (int i = 0; i < (is_mirrored ? steps / 2 + 1 : steps); ++i) {
    if (values[i] < values[(i + 1) % steps] || values[i] <= values[(i + steps - 1) % steps]) continue;
    std::pair<double, double> top{2 * pi * i / steps, values[i]};
    if (!is_mirrored || i % (steps / 2) != 0 || at(top.first + probe) > top.second) {
      const auto [theta, lowest] = boost::math::tools::brent_find_minima(
          [&](double t) { return -at(t); }, top.first - 2 * pi / steps, top.first + 2 * pi / steps, bits);
      top = {theta, -lowest};
    }
    if (top.second > best.second) best = top;
  }
  return best;
}

/// Whether a first harmonic alone stays below `level` for all θ from −90° to 90°. With c = cos θ, the largest principal
/// values a in the plane and z round the shaft, and the shear b, it does if (level − ca)(level − cz) ≥ (1 − c²) b².
bool stays_below(const Tensor& wave, double level) {
  const double a = Tensor{wave.xx, wave.yy, -infinity, wave.xy}.largest_principal();
  const double b2 = dot(wave.shear(), wave.shear());
  const double bend = a * wave.zz + b2;
  const double c = bend > 0 ? level * (a + wave.zz) / (2 * bend) : 0;
  return square(level) >= b2 && (c <= 0 || c >= 1 || (level - c * a) * (level - c * wave.zz) >= (1 - c * c) * b2);
}

void largest_strain(const Material& material, std::span<const Stress> stresses, std::span<double> values) {
  // A stress that varies round a shaft comes with a linear law, so one compliance serves both its parts.
  std::vector<double> t2(stresses.size());
  std::vector<double> softening(stresses.size());
  std::ranges::transform(stresses, t2.begin(), [](const Stress& s) { return s.steady.shear_squared(); });
  material.shear().evaluate(t2, values, softening);
  for (std::size_t i = 0; i < stresses.size(); ++i) {
    const auto& [steady, wave] = stresses[i];
    values[i] = largest_principal(
        {material.strain(steady, values[i]), stresses[i].varies() ? material.strain(wave, values[i]) : wave});
  }
}

double shear_mises(const Stress& stress) { return std::numbers::sqrt3 * shear_magnitude(stress); }

std::vector<Quantity> summary_with(const std::vector<Quantity>& middle, const std::vector<Quantity>& end) {
  using namespace quantity;
  std::vector columns{model,    t1_max,   x_max,   y_max,         mises_max,   e1_max,   error,    kt_gross,
                      kt_net,   gradient, status,  nominal_gross, nominal_net, t_neuber, e_neuber, t_glinka,
                      e_glinka, sed,      t_point, t_line,        j,           j_radius};
  columns.insert(columns.end(), middle.begin(), middle.end());
  columns.insert(columns.end(), end.begin(), end.end());
  columns.insert(columns.end(), {opening, nonlinear_zone});
  return columns;
}

}  // namespace

double largest_principal(const Stress& stress) {
  if (!stress.varies()) return stress.steady.largest_principal();
  if (stress.steady == Tensor{}) {
    const double outer = std::max(stress.at({1, 0}).largest_principal(), stress.at({-1, 0}).largest_principal());
    if (stays_below(stress.wave, outer) && stays_below(-1 * stress.wave, outer)) return outer;
  }
  return search_round(stress, [](const Tensor& t) { return t.largest_principal(); }).second;
}

double largest_compression(const Stress& stress) { return largest_principal(stress / -1); }

double largest_mises(const Stress& stress) {
  // Either part alone has a square that is linear in cos² θ.
  if (!stress.varies() || stress.steady == Tensor{})
    return std::max(stress.at({1, 0}).mises(), stress.varies() ? stress.at({0, 1}).mises() : 0);
  return std::sqrt(3 * search_round(stress, [](const Tensor& t) { return t.shear_squared(); }).second);
}

double worst_angle(const Stress& stress, double sign) {
  return std::remainder(search_round(stress / sign, [](const Tensor& t) { return t.largest_principal(); }).first,
                        2 * pi);
}

double shear_magnitude(const Stress& stress) { return norm(stress.steady.shear()); }

std::vector<Measure> solid_peaks() {
  constexpr double could_rule = 0.5;  // in pure shear, the least principal stress is 0.58 of von Mises'
  return {{quantity::t1_max, pointwise<largest_principal>, control_floor, 1, 0, Measure::Role::principal},
          {quantity::t3_min, pointwise<largest_compression>, control_floor, -1, could_rule, Measure::Role::principal},
          {quantity::mises_max, pointwise<largest_mises>, control_floor, 1, 0, Measure::Role::equivalent},
          {quantity::e1_max, largest_strain}};
}

std::vector<Measure> shear_peaks() {
  return {{quantity::t1_max, pointwise<shear_magnitude>, control_floor, 1, 0, Measure::Role::principal},
          {quantity::mises_max, pointwise<shear_mises>},
          {quantity::e1_max, largest_strain}};
}

Outputs solid_outputs(const std::vector<Quantity>& summary, const std::vector<PointColumn>& points) {
  using namespace column;
  Outputs outputs{solid_peaks(),
                  summary_with({quantity::k1, quantity::k2, quantity::lambda, quantity::lambda2, quantity::t3_min,
                                quantity::x_min, quantity::y_min, quantity::x_mises, quantity::y_mises},
                               summary),
                  {ux, uy, t11, t22, t33, t12, e11, e22, e33, e12, t1, mises},
                  {{"u", {ux, uy, u}},
                   {"stress", {t11, t22, t33, t12, t23, t13}},
                   {"strain", {e11, e22, e33, e12, e23, e13}},
                   {"T1", {t1}},
                   {"mises", {mises}}}};
  outputs.points.insert(outputs.points.end(), points.begin(), points.end());
  return outputs;
}

Outputs torsion_outputs(const PointColumn& unknown, const std::vector<Quantity>& summary) {
  using namespace column;
  return {shear_peaks(),
          summary_with({quantity::k3, quantity::lambda, quantity::torque, quantity::twist}, summary),
          {unknown, t13, t23, e13, e23, u, t1, mises},
          {{std::string(unknown.quantity.name), {unknown}, true},
           {"u", {u}},
           {"stress", {t13, t23}},
           {"strain", {e13, e23}},
           {"T1", {t1}},
           {"mises", {mises}}}};
}

}  // namespace notchkit
