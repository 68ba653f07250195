#include <notchkit/antiplane/newton.hpp>

#include <notchkit/base/eigen.hpp>

namespace notchkit {
namespace {

constexpr double small_step = 1e-3;        // below this the quadratic model holds, and no line search is needed
constexpr double stale_step = 0.1;         // a larger step outdates the factor
constexpr double good_contraction = 0.25;  // an old factor is kept while it shrinks the steps this fast

double inner(const std::vector<double>& a, const std::vector<double>& b) {
  return (as_const_array(a) * as_const_array(b)).sum();
}

class Iteration {
 public:
  Iteration(System& system, const Energy& energy, Values start)
      : system_(&system),
        energy_(&energy),
        extent_(system.space().mesh().bounds().extent()),
        result_{std::move(start), {}} {}

  NewtonResult run(const NewtonOptions& options) && {
    result_.reason = iterate(options);
    return std::move(result_);
  }

 private:
  Stop iterate(const NewtonOptions& options) {
    bool outdated = true;
    for (double previous = infinity; count(result_.residuals) < options.max_steps; previous = size_) {
      if (!outdated) find_direction();
      const bool stalled = !outdated && size_ > good_contraction * previous;
      // Rounding, and not the factor, stalls steps this small.
      const bool at_rounding = stalled && size_ < 100 * options.tolerance && size_ > 0.5 * previous;
      const bool fresh = outdated || (stalled && !at_rounding && !energy_->is_quadratic);
      if (fresh && !refactorise()) return Stop::breakdown;
      if (!std::isfinite(slope_)) return Stop::breakdown;
      result_.residuals.push_back(size_);
      const double left_after = fresh ? size_ : size_ * std::min(1.0, 4 * size_ / std::min(previous, 1.0));
      if (left_after <= options.tolerance || at_rounding) {
        result_.field = system_->advanced(result_.field, 1, direction_);
        return Stop::converged;
      }
      const double length = advance();
      if (length == 0 && fresh) return Stop::no_descent;
      outdated = !energy_->is_quadratic && (length != 1 || size_ > stale_step);
    }
    return Stop::too_many_steps;
  }

  [[nodiscard]] System::Fields fields(const Values& field) const {
    return energy_->second_field != nullptr ? System::Fields{&field, energy_->second_field} : System::Fields{&field};
  }

  bool refactorise() {
    std::optional<std::vector<double>> residual =
        system_->linearise(fields(result_.field), energy_->integrand, energy_->load_scale);
    if (!residual) return false;
    ++result_.factorisations;
    residual_ = std::move(*residual);
    find_direction();
    return true;
  }

  void find_direction() {
    direction_ = system_->direction(residual_);
    slope_ = inner(residual_, direction_);
    const auto values = as_const_array(result_.field);
    const double typical_gradient = (values.maxCoeff() - values.minCoeff()) / extent_;
    size_ = system_->relative_size(direction_, result_.field, 0.01 * typical_gradient + 1e-250);
  }

  /// Steps close to the energy's minimum along the direction, and returns the step length. The energy is convex, so
  /// its slope rises and brackets the minimum; unlike the energy itself, the slope is not lost in rounding.
  double advance() {
    double low = 0;
    double high = infinity;
    double low_slope = -1;
    double high_slope = infinity;
    double t = 1;
    for (int trial = 0; trial < 60; ++trial) {
      Values field = system_->advanced(result_.field, t, direction_);
      std::vector<double> residual = system_->residual(fields(field), energy_->integrand, energy_->load_scale);
      const double slope = inner(residual, direction_) / std::abs(slope_);
      const bool close = slope <= 0.1 && (slope >= -0.2 || t >= 16 || (t - low < 0.05 * t && slope < 0));
      if (close || energy_->is_quadratic || size_ < small_step) {
        result_.field = std::move(field);
        residual_ = std::move(residual);
        return t;
      }
      (slope < 0 ? low : high) = t;
      (slope < 0 ? low_slope : high_slope) = std::isnan(slope) ? infinity : slope;
      t = high == infinity ? 2 * t : std::lerp(low, high, std::clamp(low_slope / (low_slope - high_slope), 0.3, 0.9));
    }
    return 0;
  }

  System* system_;
  const Energy* energy_;
  double extent_;
  NewtonResult result_;
  std::vector<double> residual_;
  std::vector<double> direction_;
  double slope_ = 0;
  double size_ = 0;
};

}  // namespace

NewtonResult minimise(System& system, const Energy& energy, Values start, const NewtonOptions& options) {
  return Iteration(system, energy, std::move(start)).run(options);
}

}  // namespace notchkit
