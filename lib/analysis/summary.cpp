#include <notchkit/analysis/summary.hpp>

#include <notchkit/analysis/hills.hpp>
#include <notchkit/analysis/hot_zone.hpp>
#include <notchkit/analysis/solver.hpp>
#include <notchkit/analysis/surface.hpp>
#include <notchkit/analysis/wedge.hpp>
#include <notchkit/base/error.hpp>

#include <boost/math/tools/toms748_solve.hpp>

namespace notchkit {
namespace {

constexpr double slope_share = 0.4;   // of a peak: a tip with less stress is not at its notch
constexpr double hot_share = 0.9;

/// The t at which a rising function reaches a target; nan if it never does.
double solve_rising(const std::function<double(double)>& function, double target, double guess) {
  constexpr double reach = 12;  // of ln(t / guess)
  if (!(guess > 0)) return guess;
  const auto excess = [&](double log_t) { return std::tanh(std::log(function(guess * std::exp(log_t)) / target)); };
  if (!(excess(-reach) <= 0 && excess(reach) >= 0)) return not_a_number;
  std::uintmax_t iterations = 200;
  const auto close = [](double low, double high) { return high - low < 1e-14; };
  return guess * std::exp(boost::math::tools::toms748_solve(excess, -reach, reach, close, iterations).first);
}

/// By K1, or without it by the stress just ahead. A smaller share than these is the error of pure sliding.
bool is_closing_crack(const Solved& solved, const Sampler& sampler, const Wedge& wedge, const Fracture& numbers) {
  if (wedge.whole_angle() < 2 * pi - rounding_kink) return false;
  if (!std::isnan(numbers.k[0])) return numbers.k[0] < -1e-3 * std::hypot(numbers.k[0], numbers.k[1]);
  const Site ahead = sampler.at(wedge.tip + 1e-3 * wedge.clearance * wedge.ahead);
  if (!ahead.is_inside()) return false;
  const Stress stress = solved.stress(ahead);
  return stress.at(stretched_fibre(solved.setting().problem())).normal(turn_left(wedge.ahead)) < -0.1 * norm(stress);
}

}  // namespace

std::string status_of(const Record& record) {
  return std::isnan(record.error) ? "unestimated" : status_names().at(static_cast<int>(record.status));
}

SummaryContext::SummaryContext(const Setting& setting, const Field& field, const SummaryOptions& options)
    : setting(&setting), field(&field), options(options), sampler(field.space) {
  if (!field.tip && !options.j_radius && !options.sed_radius && !options.critical_distance) return;
  const Vec2 tip = field.require_tip();
  const std::optional<Vec2> way = inward_direction(setting);
  if (!way) warn("the tip " + place_of(tip) + " is on no boundary, so the ligament is taken along the x axis");
  if (ligament.emplace(sampler, tip, way.value_or(Vec2{1, 0})).length() == 0) ligament.reset();
}

Summary::Summary(SummaryContext& context, const Solution& solution)
    : context_(&context), solution_(&solution), solved_(*context.setting, *context.field, solution) {
  row_[quantity::model] = solution.model.name;
  row_[quantity::status] = status_of(solution.record);
  row_[quantity::error] = solution.record.error;
  if (const Corner* tip = solved_.corners().sharp_tip()) {
    warn("the tip " + place_of(tip->point) +
         " is sharp, so the peak stress does not exist and is given as nan; use the intensities K, J or SED");
  } else {
    const Peaks& peaks = peaks_.emplace(solved_, setting().analysis().peaks());
    for (const Measure& measure : peaks.measures()) {
      if (const Peak* found = peak(measure.quantity)) row_[measure.quantity] = measure.sign * found->value;
    }
    warn_of_peaks(peaks);
  }
  if (setting().tip()) add_fracture();
}

int Summary::index_of(const Quantity& quantity) const {
  const std::vector<Measure>& measures = setting().analysis().peaks();
  return static_cast<int>(std::ranges::find(measures, quantity.name, [](const Measure& m) { return m.quantity.name; }) -
                          measures.begin());
}

const Peak* Summary::peak(const Quantity& quantity) const {
  return peaks_ && peaks_->highest(index_of(quantity)).exists() ? &peaks_->highest(index_of(quantity)) : nullptr;
}

const Quantity& Summary::larger(const Quantity& a, const Quantity& b) const {
  constexpr double tie = 1e-3;  // as in torsion, where rounding should not decide
  return peaks_ && peaks_->highest(index_of(b)).value > (1 + tie) * peaks_->highest(index_of(a)).value ? b : a;
}

void Summary::warn_of_peaks(const Peaks& peaks) const {
  for (int measure = 0; measure < count(peaks.measures()); ++measure) {
    if (const Corner* corner = peaks.highest(measure).singularity)
      warn("the stress is singular at " + place_of(corner->point) +
           ", so a peak there does not exist and is given as nan");
  }
  const Peak& main = peaks.highest(peaks.largest_controlled());
  if (!main.exists()) return;
  if (const Corner* corner = solved_.corners().first_singular())
    warn("the stress may be singular at " + place_of(corner->point) +
         "; the maxima leave out what is very close to such points");
  const ShapeError shape = shape_error(solved_, main);
  // An estimate is up to about ten times below the tolerance that it met.
  const double tolerance = std::isnan(error()) ? coarse_jump : 10 * error();
  if (shape.joint != nullptr && (shape.joint->is_in_polygon || shape.relative > tolerance)) warn(shape.advice());
  if (const double jump = relative_jump(solved_, main); jump > coarse_jump && std::isnan(error())) {
    warn(
        fmt::format("{}: the peak has not converged: the stress jumps by {:.0f} % between elements there; refine, or "
                    "use solve --accuracy",
                    solution_->model.name, 100 * jump));
  }
}

void Summary::add_fracture() {
  const std::optional<double> given = options().j_radius;
  if (const std::optional<double> radius = options().sed_radius)
    row_[quantity::sed] = mean_strain_energy(solved_, {context_->field->require_tip()}, *radius, stretched_fibre(setting().problem()));
  const std::optional<Plate>& plate = setting().plate();
  const bool is_slot = plate && find_notch_shape(plate->shape).is_slot && !setting().analysis().traits().is_revolved;
  if (!is_sharp() && !is_slot && !given) return;
  const std::optional<Wedge> wedge = find_wedge(solved_, is_sharp());
  if (!wedge) {
    warn(
        fmt::format("J and the intensities need a tip at a boundary vertex, with {}flanks in one material, straight "
                    "if it is sharp; they are given as nan",
                    is_sharp() && setting().analysis().traits().takes_loaded_flanks ? "" : "unloaded "));
    return;
  }
  const double radius = given.value_or(wedge->default_radius());
  if (radius > wedge->clearance) {
    throw InputError("--j-radius {} reaches another boundary, load, corner or material; use {:.3g} or less", radius,
                     0.99 * wedge->clearance);
  }
  // By default a U notch has a J only if the ring clears its arc, where J does not depend on the radius.
  if (is_slot && !given && radius / 2 < std::numbers::sqrt2 * plate->rc.value_or(0)) return;
  const Fracture numbers = setting().analysis().fracture(solved_, *wedge, radius);
  if (is_sharp() && is_closing_crack(solved_, sampler(), *wedge, numbers))
    warn("the load closes the crack: its faces pass through each other, as there is no contact, so J drives no growth");
  row_[quantity::j] = numbers.j;
  row_[quantity::j_radius] = radius;
  row_[quantity::k1] = numbers.k[0];
  row_[quantity::k2] = numbers.k[1];
  row_[quantity::k3] = numbers.k[2];
  row_[quantity::lambda] = std::isnan(numbers.exponent[0]) ? numbers.exponent[2] : numbers.exponent[0];
  row_[quantity::lambda2] = numbers.exponent[1];
}

void Summary::set_place(const Quantity& peak, const Quantity& x, const Quantity& y) {
  if (const Peak* found = this->peak(peak)) {
    row_[x] = found->point.x;
    row_[y] = found->point.y;
  }
}

void Summary::set_gross(const Quantity& peak, double nominal) {
  if (const std::optional<double> given = options().nominal) nominal = std::copysign(*given, row_.number(peak));
  if (std::isnan(nominal) && this->peak(peak) != nullptr)
    warn("no nominal stress follows from these loads, so Kt_gross is nan; give one with --nominal");
  row_[quantity::nominal_gross] = nominal;
  row_[quantity::kt_gross] = std::abs(row_.number(peak) / nominal);
}

void Summary::set_net(double peak, double nominal) {
  row_[quantity::nominal_net] = nominal;
  row_[quantity::kt_net] = std::abs(peak / nominal);
}

double Summary::peak_at_tip(const Quantity& peak) const {
  if (ligament() == nullptr || !peaks_ || !ligament()->at(0).is_inside()) return not_a_number;
  const int measure = index_of(peak);
  const Peak& highest = peaks_->highest(measure);
  const Site tip = ligament()->at(0);
  // The twin of a symmetric part counts as the same notch.
  const double tie = 1 - (std::isnan(error()) ? coarse_jump : 2 * error());
  const double at_tip = peaks_->measures()[measure](solved_.material(tip.cell), solved_.stress(tip));
  const bool is_at_tip = highest.cell == tip.cell || highest.point == tip.point || at_tip >= tie * highest.value;
  // In plane strain the peak may lie below the surface, behind a dip.
  const Vec2 offset = highest.point - tip.point;
  const bool is_below = dot(offset, ligament()->way()) > 2 * std::abs(dot(offset, ligament()->normal())) &&
                        norm(offset) < ligament()->length() &&
                        surface_at(solved_.mesh(), highest.cell, highest.xi).empty();
  if (is_at_tip || (is_below && at_tip >= slope_share * highest.value))
    return highest.exists() ? highest.value : not_a_number;
  const Hills hills(*peaks_, measure);
  const Peak* own = hills.above(tip.cell);
  if (own == nullptr || !own->exists()) return not_a_number;
  if (at_tip < slope_share * own->value) {
    warn("the tip " + place_of(tip.point) +
         " is at no peak, so Kt_net is nan; move it with --tip, or see probe --peaks");
    return not_a_number;
  }
  if (highest.exists() && own->value >= tie * highest.value) return highest.value;
  warn(
      fmt::format("the highest peak is at {}, but Kt_net is that of the notch at the tip {}; move the tip with --tip, "
                  "or see probe --peaks",
                  place_of(highest.point), place_of(tip.point)));
  return own->value;
}

// Neuber: T : E is that of the linear peak. Glinka: so is W.
void Summary::set_notch_rules(const Quantity& peak, const Tensor& direction) {
  const Body& body = solved_.body();
  if (!peaks_ || !body.is_homogeneous()) return;
  const Body linear = body.linearised();
  std::optional<std::pair<Body, double>>& known = context_->linear_peak;
  if (!known || !share_solution(setting(), known->first, linear)) {
    Peak found = peaks_->highest(index_of(peak));
    if (!body.is_linear()) {
      const Values values = linear_solution(setting(), *context_->field, body);
      const Solved solved(setting(), solved_.space(), linear, values);
      found = Peaks(solved, {peaks_->measures()[index_of(peak)]}).highest(0);
    }
    known.emplace(linear, found.exists() ? found.value : not_a_number);
  }
  const double linear_peak = known->second;
  const Material& material = body.material(0);
  const auto work = [&](double t) { return t * contract(direction, material.strain(t * direction)); };
  const double target = square(linear_peak) * contract(direction, linear.material(0).strain(direction));
  const double neuber = solve_rising(work, target, linear_peak);
  const double glinka =
      solve_rising([&](double t) { return material.strain_energy(t * direction); }, target / 2, linear_peak);
  const auto strain = [&](double t) {
    return contract(direction, material.strain(t * direction)) / contract(direction, direction);
  };
  row_[quantity::t_neuber] = neuber;
  row_[quantity::e_neuber] = strain(neuber);
  row_[quantity::t_glinka] = glinka;
  row_[quantity::e_glinka] = strain(glinka);
}

void Summary::set_critical_distance(const Ligament::Quantity& across,
                                    const std::function<double(double)>& force_up_to) {
  const std::optional<double> distance = options().critical_distance;
  if (!distance) return;
  const double length = ligament() == nullptr ? 0 : ligament()->length();
  if (2 * *distance > length)
    throw InputError("--critical-distance {} is more than half the ligament, which is {:g} long", *distance, length);
  row_[quantity::t_point] = across(ligament()->at(*distance / 2));
  row_[quantity::t_line] = force_up_to(2 * *distance) / (2 * *distance);
}

void Summary::set_gradient(const Quantity& peak) {
  if (const Peak* found = this->peak(peak))
    row_[quantity::gradient] = relative_gradient(solved_, setting().analysis().peaks()[index_of(peak)], *found);
}

void Summary::set_hot_zone(const Quantity& peak) {
  const Peak* found = this->peak(peak);
  if (found == nullptr || !peaks_ || !(found->value > 0)) return;
  const HotZone zone = hot_zone(*peaks_, index_of(peak), hot_share * found->value);
  row_[quantity::surface_90] = zone.surface;
  row_[quantity::volume_90] = zone.volume;
}

ResultTable summary_table(const Setting& setting, const Field& field, const std::vector<int>& chosen,
                          const SummaryOptions& options) {
  SummaryContext context(setting, field, options);
  ResultTable table{setting.analysis().summary_columns()};
  for (const int index : chosen) {
    Summary summary(context, field.solutions[index]);
    setting.analysis().summarise(summary);
    table.add(summary.row());
  }
  return table;
}

void warn_of_missing_tip(const Field& field, const ResultTable& summary) {
  for (int c = 0; c < count(summary.columns) && !field.tip; ++c) {
    const auto is_empty = [&](const std::vector<Cell>& row) {
      return row[c].index() == 0 && std::isnan(std::get<double>(row[c]));
    };
    if (summary.columns[c].needs_tip && std::ranges::all_of(summary.rows, is_empty))
      warn(fmt::format("the field has no tip, so {} is nan; set one with --tip X,Y", summary.columns[c].name));
  }
}

}  // namespace notchkit
