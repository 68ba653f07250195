#include <notchkit/physics/common/wedge_limit.hpp>

#include <notchkit/base/eigen.hpp>

#include <Eigen/LU>

namespace notchkit {
namespace {

using Eigen::Vector3d;

constexpr int rough_steps = 8;
constexpr int fine_steps = 128;
constexpr double rough_misfit = 1e-6;  // on the way to the full load
constexpr double fine_misfit = 1e-9;
constexpr int most_iterations = 12;
constexpr int most_stages = 200;
constexpr double least_stride = 1e-4;
constexpr double longest_correction = 0.1;
constexpr int most_halvings = 24;  // of a step in θ

double size_of(const Tensor& tensor) { return std::sqrt(norm_squared(tensor)); }

/// The wedge under a share of its load.
struct WedgeState {
  double share = 0;
  /// Trr and Tzz at the first flank over the size of the whole load, and the constant c of compatibility over strain().
  Vector3d unknowns = Vector3d::Zero();
  double compliance = 0;   // about the largest strain in the wedge, over the share
  double orientation = 0;  // the sign of the Jacobian's determinant, which changes at a fold

  [[nodiscard]] double strain() const { return compliance * share; }
};

/// Shoots from one flank to the other.
class Shooter {
 public:
  Shooter(const Material& material, const LoadedWedge& wedge, double size, int steps, double tolerance)
      : material_(&material), wedge_(&wedge), size_(size), steps_(steps), tolerance_(tolerance) {}

  /// Newton's method. It gives up if a step is longer than `reach` or grows, so that it stays on the branch of its
  /// start.
  bool solve(WedgeState& state, double reach) {
    for (int iteration = 0; iteration < most_iterations && lay_path(state); ++iteration) {
      const Vector3d here = misfit(state, end_);
      if (here.norm() < tolerance_) {
        const double growth = largest_strain() / state.strain();
        state.unknowns[2] /= growth;
        state.compliance *= growth;
        return true;
      }
      const double nudge = 1e-8 * (1 + state.unknowns.norm());
      Eigen::Matrix3d slope;
      for (int k = 0; k < 3; ++k) {
        WedgeState nudged = state;
        nudged.unknowns[k] += nudge;
        slope.col(k) = (misfit(nudged, retrace(nudged)) - here) / nudge;
      }
      const Vector3d step = slope.inverse() * here;
      if (!(step.norm() < reach)) return false;
      reach = std::min(reach, step.norm());
      state.orientation = std::copysign(1.0, slope.determinant());
      state.unknowns -= step;
    }
    return false;
  }

  /// At equal steps of θ, for the state that was last solved.
  [[nodiscard]] const std::vector<Tensor>& stresses() const { return stresses_; }

 private:
  [[nodiscard]] Tensor start(const WedgeState& state) const {
    return {size_ * state.unknowns[0], state.share * wedge_->first.x, size_ * state.unknowns[1],
            state.share * wedge_->first.y};
  }

  // Equilibrium: Tθθ′ = −2 Trθ and Trθ′ = Tθθ − Trr. Compatibility: e_rr′ − 2 e_rθ = c, and e_zz′ = 0 or Tzz′ = 0.
  [[nodiscard]] Tensor rate(const Tensor& t, double c) const {
    const Tensor change{0, -2 * t.xy, 0, t.yy - t.xx};
    const Tensor known = material_->strain_change(t, change);
    const Tensor by_rr = material_->strain_change(t, {.xx = 1});
    const double wanted = c + 2 * material_->strain(t).xy - known.xx;
    if (!wedge_->strain_zz) return change + Tensor{.xx = wanted / by_rr.xx};
    const Tensor by_zz = material_->strain_change(t, {.zz = 1});
    const Vec2 rest = Jacobian{{by_rr.xx, by_rr.zz}, {by_zz.xx, by_zz.zz}}.solve({wanted, -known.zz});
    return change + Tensor{.xx = rest.x, .zz = rest.y};
  }

  /// A step of Runge and Kutta's rule.
  [[nodiscard]] Tensor advanced(const WedgeState& state, const Tensor& t, double h) const {
    const double c = state.unknowns[2] * state.strain();
    const Tensor k1 = rate(t, c);
    const Tensor k2 = rate(t + h / 2 * k1, c);
    const Tensor k3 = rate(t + h / 2 * k2, c);
    return t + h / 6 * (k1 + 2 * k2 + 2 * k3 + rate(t + h * k3, c));
  }

  /// Extends the path by h, in steps that are halved until that changes nothing: a law may turn at a knee.
  bool extend(const WedgeState& state, const Tensor& whole, double h, int halvings) {
    const Tensor half = advanced(state, end_, h / 2);
    const Tensor halves = advanced(state, half, h / 2);
    if (size_of(halves - whole) <= tolerance_ * state.share * size_ &&
        size_of(material_->strain(halves) - material_->strain(whole)) <= tolerance_ * state.strain()) {
      strides_.insert(strides_.end(), 2, h / 2);
      end_ = halves;
      return true;
    }
    return halvings < most_halvings && extend(state, half, h / 2, halvings + 1) &&
           extend(state, advanced(state, end_, h / 2), h / 2, halvings + 1);
  }

  bool lay_path(const WedgeState& state) {
    const double h = wedge_->angle / steps_;
    strides_.clear();
    stresses_ = {end_ = start(state)};
    for (int i = 0; i < steps_; ++i) {
      if (count(strides_) > 100 * steps_ || !extend(state, advanced(state, end_, h), h, 0)) return false;
      stresses_.push_back(end_);
    }
    return true;
  }

  /// The end of the path of another state, by the same steps, so that the difference is smooth.
  [[nodiscard]] Tensor retrace(const WedgeState& state) const {
    Tensor t = start(state);
    for (const double h : strides_) t = advanced(state, t, h);
    return t;
  }

  [[nodiscard]] double largest_strain() const {
    double largest = 0;
    for (const Tensor& stress : stresses_) largest = std::max(largest, size_of(material_->strain(stress)));
    return largest;
  }

  [[nodiscard]] Vector3d misfit(const WedgeState& state, const Tensor& end) const {
    const Vec2 traction = (Vec2{end.yy, end.xy} / state.share - wedge_->second) / size_;
    if (!wedge_->strain_zz) return {traction.x, traction.y, state.unknowns[1]};
    return {traction.x, traction.y,
            (material_->strain(start(state)).zz - state.share * *wedge_->strain_zz) / state.strain()};
  }

  const Material* material_;
  const LoadedWedge* wedge_;
  double size_;
  int steps_;
  double tolerance_;
  std::vector<double> strides_;
  std::vector<Tensor> stresses_;
  Tensor end_;
};

/// Raises the load from nothing, by strides that grow after a success and shrink after a failure. Under a steep law the
/// solution may end at a fold. Others exist beyond it, but a rising load does not lead to them.
std::optional<WedgeState> follow_load(Shooter& shooter, const WedgeState& linear) {
  WedgeState reached{0, {0, 0, linear.unknowns[2]}, linear.compliance};
  Vector3d slope = linear.unknowns - reached.unknowns;
  double growth = 0;  // d ln compliance / d share
  double stride = 1;
  for (int stage = 0; stage < most_stages && stride > least_stride; ++stage) {
    const double share = std::min(1.0, reached.share + stride);
    stride = share - reached.share;
    WedgeState next{share, reached.unknowns + stride * slope, reached.compliance * std::exp(stride * growth),
                    linear.orientation};
    if (!shooter.solve(next, longest_correction) || next.orientation != linear.orientation) {
      stride /= 2;
      continue;
    }
    if (share == 1) return next;
    slope = (next.unknowns - reached.unknowns) / stride;
    growth = std::log(next.compliance / reached.compliance) / stride;
    stride *= 1.5;
    reached = next;
  }
  return std::nullopt;
}

double largest_shear(const std::vector<Tensor>& stresses) {
  return std::sqrt(std::ranges::max(stresses, {}, &Tensor::shear_squared).shear_squared());
}

/// Along a nearly flat surface the equations hardly fix Trr, and under a steep law it can run away. A field would need
/// hundreds of decades of r to follow. A law that softens relieves a peak, so the linear law's stress tells this case.
bool runs_away(const Material& material, const Material& linear, LoadedWedge wedge, double size, double shear) {
  constexpr double margin = 1.1;
  if (material.shear().response(shear).softening <= 0) return false;
  const double by_stretch = material.shear().stress_at(std::abs(wedge.strain_zz.value_or(0)));
  wedge.strain_zz.reset();
  WedgeState state{1, Vector3d::Zero(), size / (2 * material.shear_modulus())};
  Shooter shooter(linear, wedge, size, rough_steps, rough_misfit);
  return shooter.solve(state, infinity) && shear > margin * std::hypot(largest_shear(shooter.stresses()), by_stretch);
}

}  // namespace

std::vector<Tensor> wedge_limit(const Material& material, const LoadedWedge& wedge) {
  const double loads = norm(wedge.first) + norm(wedge.second);
  const double stretch = std::abs(wedge.strain_zz.value_or(0));
  const double size = loads + std::min(material.shear().stress_at(stretch), 2 * material.shear_modulus() * stretch);
  if (size == 0) return {Tensor{}};
  const Material linear(linearised(material.spec()));
  WedgeState state{1, Vector3d::Zero(), size / (2 * material.shear_modulus())};
  Shooter(linear, wedge, size, rough_steps, rough_misfit).solve(state, infinity);
  Shooter rough(material, wedge, size, rough_steps, rough_misfit);
  std::optional<WedgeState> loaded = follow_load(rough, state);
  // Without tractions the stress is the same in all directions.
  Shooter fine(material, wedge, size, loads == 0 ? 1 : fine_steps, fine_misfit);
  if (!loaded || !fine.solve(*loaded, longest_correction)) return {};
  if (loads > 0 && runs_away(material, linear, wedge, size, largest_shear(fine.stresses()))) return {};
  return fine.stresses();
}

}  // namespace notchkit
