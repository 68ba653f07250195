#include <notchkit/fem/newton.hpp>

#include <notchkit/fem/points.hpp>
#include <notchkit/linalg/cell_block.hpp>

#include <cstdint>

namespace notchkit {
namespace {

// The size of a step is the largest relative change of the gradient that it makes in any cell.
constexpr double small_step = 1e-3;        // below this the quadratic model holds, and no line search is needed
constexpr double stale_step = 0.1;         // a larger step outdates the factor
constexpr double good_contraction = 0.25;  // an old factor is kept while it shrinks the steps this fast
constexpr double no_contraction = 0.5;     // tiny steps that shrink more slowly than this are rounding
constexpr double rounding_reach = 100;     // how far above the tolerance rounding may stall the steps
constexpr double quiet_share = 0.01;       // of the typical gradient: changes in quieter cells count against that

// A line search ends where the slope, which starts at −1, is between these.
constexpr double least_slope = -0.2;
constexpr double most_slope = 0.1;
constexpr double longest_step = 16;
constexpr double narrow_bracket = 0.05;
constexpr int most_trials = 60;

enum class Progress : std::uint8_t { fast, slow, at_rounding };

/// How a step with an old factor compares with the one before it.
Progress judge(double step, double previous, double tolerance) {
  if (step <= good_contraction * previous) return Progress::fast;
  const bool is_rounding = step < rounding_reach * tolerance && step > no_contraction * previous;
  return is_rounding ? Progress::at_rounding : Progress::slow;
}

/// A bound on what is still to come after a step with an old factor: the next step at this rate, with a margin.
double change_to_come(double step, double previous) {
  return step * std::min(1.0, step / good_contraction / std::min(previous, 1.0));
}

double inner(const std::vector<double>& a, const std::vector<double>& b) {
  return (as_const_array(a) * as_const_array(b)).sum();
}

class Iteration {
 public:
  Iteration(System& system, const Energy& energy, Values start)
      : system_(&system),
        energy_(&energy),
        extent_(system.space().mesh().bounds().extent()),
        load_scale_(energy.load_scale),
        loads_(energy.work ? system.loads() : std::vector<double>()),
        result_{std::move(start), {}} {
    if (!energy.work) return;
    double work = 0;
    for (const auto& [entry, load] : system.constraints().loads) work += load * result_.field[entry];
    if (work == 0) {
      missing_work_ = *energy.work;
    } else {
      as_array(result_.field) *= *energy.work / work;
    }
  }

  NewtonResult run(const NewtonOptions& options) && {
    if (energy_->is_factorised) {
      factor_is_usable_ = true;
      residual_ = system_->residual(fields(result_.field), integrand(), load_scale_);
      if (energy_->work) load_direction_ = system_->direction(loads_);
    }
    result_.reason = iterate(options);
    return std::move(result_);
  }

 private:
  enum class Step : std::uint8_t { with_new_factor, with_old_factor, lost_in_rounding, none };

  Stop iterate(const NewtonOptions& options) {
    for (double previous = infinity; count(result_.residuals) < options.max_steps; previous = size_) {
      const Step step = find_step(previous, options.tolerance);
      if (step == Step::none || !std::isfinite(slope_)) return Stop::breakdown;
      result_.residuals.push_back(size_);
      const bool shows_rate = step != Step::with_new_factor && (energy_->is_quadratic || previous < infinity);
      const double left = shows_rate ? change_to_come(size_, previous) : size_;
      if (left <= options.tolerance || step == Step::lost_in_rounding) {
        result_.field = system_->advanced(result_.field, 1, direction_);
        return Stop::converged;
      }
      const double length = advance();
      if (length == 0 && step == Step::with_new_factor) return Stop::no_descent;
      factor_is_usable_ = energy_->is_quadratic || (length == 1 && size_ <= stale_step);
    }
    return Stop::too_many_steps;
  }

  /// Tries the old factor first. A quadratic energy never needs another.
  Step find_step(double previous, double tolerance) {
    if (factor_is_usable_) {
      find_direction();
      const bool is_borrowed = previous == infinity && !energy_->is_quadratic;
      const Progress progress = judge(size_, is_borrowed ? small_step : previous, tolerance);
      if (progress == Progress::at_rounding && !is_borrowed) return Step::lost_in_rounding;
      if (progress == Progress::fast || energy_->is_quadratic) return Step::with_old_factor;
    }
    return refactorise() ? Step::with_new_factor : Step::none;
  }

  /// The energy's, with each block's memory.
  [[nodiscard]] System::Integrand integrand() {
    if (energy_->is_quadratic) return std::cref(energy_->integrand);
    const Mesh& mesh = system_->space().mesh();
    memories_.resize(mesh.cell_count() / CellBlock::lanes + mesh.surfaces.size());
    return [this](Points& points) {
      points.memory = &memories_.at(points.block);
      energy_->integrand(points);
    };
  }

  [[nodiscard]] System::Fields fields(const Values& field) const {
    return energy_->second_field != nullptr ? System::Fields{&field, energy_->second_field} : System::Fields{&field};
  }

  bool refactorise() {
    std::optional<std::vector<double>> residual = system_->linearise(fields(result_.field), integrand(), load_scale_);
    if (!residual) return false;
    ++result_.factorisations;
    residual_ = std::move(*residual);
    if (energy_->work) load_direction_ = system_->direction(loads_);
    find_direction();
    return true;
  }

  /// Changes the multiplier so that the direction does just the work that is missing.
  void keep_work() {
    const double change = (missing_work_ - inner(loads_, direction_)) / inner(loads_, load_direction_);
    load_scale_ += change;
    as_array(direction_) += change * as_const_array(load_direction_);
    as_array(residual_) += change * as_const_array(loads_);
  }

  void find_direction() {
    constexpr double tiny = 1e-250;  // for a field of zeros
    direction_ = system_->direction(residual_);
    if (energy_->work) keep_work();
    slope_ = inner(residual_, direction_);
    const auto values = as_const_array(result_.field);
    const double typical_gradient = (values.maxCoeff() - values.minCoeff()) / extent_;
    size_ = system_->relative_size(direction_, result_.field, quiet_share * typical_gradient + tiny);
  }

  /// Steps close to the energy's minimum along the direction, and returns the step length. The energy is convex, so
  /// its slope rises and brackets the minimum; unlike the energy itself, the slope is not lost in rounding.
  double advance() {
    const bool is_safe = energy_->is_quadratic || size_ < (energy_->has_barrier ? std::pow(small_step, 3) : small_step);
    double low = 0;
    double high = infinity;
    double low_slope = -1;
    double high_slope = infinity;
    double t = 1;
    for (int trial = 0; trial < most_trials; ++trial) {
      Values field = system_->advanced(result_.field, t, direction_);
      std::vector<double> residual = system_->residual(fields(field), integrand(), load_scale_);
      const double slope = inner(residual, direction_) / std::abs(slope_);
      const bool can_go_no_further = t >= longest_step || t - low < narrow_bracket * t;
      if (is_safe || (slope <= most_slope && (slope >= least_slope || can_go_no_further))) {
        result_.field = std::move(field);
        residual_ = std::move(residual);
        missing_work_ *= 1 - t;
        return t;
      }
      (slope < 0 ? low : high) = t;
      (slope < 0 ? low_slope : high_slope) = std::isnan(slope) ? infinity : slope;
      // The secant's root, kept off the ends so that the bracket shrinks.
      t = high == infinity ? 2 * t : std::lerp(low, high, std::clamp(low_slope / (low_slope - high_slope), 0.3, 0.9));
    }
    return 0;
  }

  System* system_;
  const Energy* energy_;
  double extent_;
  double load_scale_;
  std::vector<double> loads_;           // only if the work is kept
  std::vector<double> load_direction_;  // −K⁻¹ loads
  NewtonResult result_;
  std::vector<double> residual_;
  std::vector<double> direction_;
  std::vector<Points::Memory> memories_;  // by block
  double missing_work_ = 0;
  double slope_ = 0;
  double size_ = 0;
  bool factor_is_usable_ = false;
};

}  // namespace

NewtonResult minimise(System& system, const Energy& energy, Values start, const NewtonOptions& options) {
  return Iteration(system, energy, std::move(start)).run(options);
}

}  // namespace notchkit
