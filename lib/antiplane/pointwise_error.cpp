#include <notchkit/antiplane/pointwise_error.hpp>

#include <notchkit/antiplane/fracture.hpp>
#include <notchkit/antiplane/ligament.hpp>
#include <notchkit/antiplane/peaks.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/fem/nodal_gradients.hpp>

namespace notchkit {
namespace {

// The difference of two orders is about the error of the lower one, which makes it a bound for the higher one as
// long as an order at least halves the error. Below this, the two could agree by their rounding alone.
constexpr double rounding = 1e-9;

/// A place where the stress must be right.
struct Target {
  Vec2 point;
  double stress;
  double compliance;
};

/// How the stresses of two solutions differ in one cell. The mean difference comes from elsewhere, and refining the
/// cell does not lessen it; the rest is the cell's own.
struct CellDifference {
  double largest = 0;
  double own = 0;
  double energy = 0;  // of its own part
};

double relative_difference(double high, double low) { return high == low ? 0 : std::abs(high - low) / std::abs(high); }

class Estimator {
 public:
  Estimator(const Field& high, const Field& low)
      : high_(&high),
        low_(&low),
        sampler_(high.space),
        low_sampler_(low.space),
        gradients_(high.space),
        low_gradients_(low.space, high.space.element()) {
    if (high.tip) line_ = Ligament(sampler_, *high.tip).sites();
    for (const Site& site : line_) low_line_.push_back(low_sampler_.at(site.point));
    result_.marking.errors.resize(high.mesh().cell_count());
    result_.marking.decay = std::pow(0.5, low.space.order() / 2.0);
  }

  void add_model(const Solution& high, const Solution& low) {
    const Body body = high_->body(high);
    const std::vector<Singularity> singularities = find_singularities(*high_, body);
    // Next to a singularity the energy error falls only as h^(2λ), and a bisection halves h².
    for (const Singularity& s : singularities) result_.marking.singular_decay[s.vertex] = std::pow(0.5, s.exponent);
    differences_ = cell_differences(body, high.airy, low.airy);
    targets_.clear();
    double line_start = 0;
    double difference = sharp_tip(*high_, singularities) ? compare_fracture(body, high.airy, low.airy, line_start)
                                                         : compare_peaks(body, high.airy, singularities);
    difference = std::max(difference, compare_line(body, high.airy, low.airy, line_start));
    result_.by_model.push_back(std::isnan(difference) ? infinity : difference + rounding);
    share_out(result_.by_model.back());
  }

  PointwiseError finish() && { return std::move(result_); }

 private:
  std::vector<CellDifference> cell_differences(const Body& body, const Values& high, const Values& low) {
    const Mesh& mesh = high_->mesh();
    std::vector<CellDifference> differences(mesh.cell_count());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      gradients_.select(cell);
      low_gradients_.select(cell);
      const std::span<const Vec2> a = gradients_.of(high);
      const std::span<const Vec2> b = low_gradients_.of(low);
      Vec2 mean;
      for (std::size_t i = 0; i < a.size(); ++i) mean += (a[i] - b[i]) / count(a);
      double largest = 0;
      double own = 0;
      double sum = 0;
      for (std::size_t i = 0; i < a.size(); ++i) {
        const Vec2 difference = a[i] - b[i];
        largest = std::max(largest, dot(difference, difference));
        own = std::max(own, dot(difference - mean, difference - mean));
        sum += dot(difference - mean, difference - mean);
      }
      const double area = mesh.chord_jacobian(cell).determinant() / 2;
      differences[cell] = {std::sqrt(largest), std::sqrt(own),
                           body.law(mesh, cell).compliance(norm(a.back())) * area * sum / count(a)};
    }
    return differences;
  }

  void add_target(const Body& body, int cell, Vec2 point, double stress) {
    if (stress > 0) targets_.push_back({point, stress, body.law(high_->mesh(), cell).compliance(stress)});
  }

  /// The whole cell counts, so that the two orders cannot agree at the peak by chance.
  double compare_peaks(const Body& body, const Values& high, const std::vector<Singularity>& singularities) {
    const Peaks peaks = find_peaks(high_->space, body, high, singularities);
    if (peaks.magnitude.singularity && !peaks.magnitude.exists() && line_.empty()) {
      const Vec2 corner = high_->mesh().vertices[peaks.magnitude.singularity->vertex];
      throw InputError(
          "the stress is singular at ({0:g}, {1:g}), so its peak has no accuracy; set `tip: [{0}, {1}]` to control J "
          "and K3 there",
          corner.x, corner.y);
    }
    double difference = 0;
    for (const Peak* peak : {&peaks.t23, &peaks.magnitude}) {
      const double scale = std::max(std::abs(peak->value), 1e-3 * peaks.magnitude.value);
      if (!peak->exists() || scale == 0) continue;
      difference = std::max(difference, differences_[peak->cell].largest / scale);
      add_target(body, peak->cell, peak->point, scale);
    }
    return difference;
  }

  double compare_fracture(const Body& body, const Values& high, const Values& low, double& line_start) {
    const std::optional<Wedge> wedge = find_wedge(*high_, body, true);
    if (!wedge)
      throw InputError(
          "--accuracy at a sharp tip controls J and K3, which need straight, unloaded flanks in one material");
    const double radius = wedge->default_radius();
    const FractureNumbers a = integrate_fracture(high_->space, body, high, *wedge, radius);
    const FractureNumbers b = integrate_fracture(low_->space, body, low, *wedge, radius);
    line_start = radius / 1000;
    const Site ahead = sampler_.at(wedge->tip + 0.75 * radius * wedge->ahead);
    if (ahead.is_inside()) add_target(body, ahead.cell, ahead.point, norm(ahead.stress(high)));
    // Their error falls only as p^(−4λ), so the difference of two orders is about p/2 times smaller than it.
    const double slow = high_->space.order() / 2.0;
    return slow * std::max(relative_difference(a.j, b.j), body.is_linear() ? relative_difference(a.k3, b.k3) : 0);
  }

  double compare_line(const Body& body, const Values& high, const Values& low, double start) {
    double largest = 0;
    for (const Site& site : line_) largest = std::max(largest, norm(site.stress(high)));
    double difference = 0;
    for (int i = 0; i < count(line_); ++i) {
      if (line_[i].point.x - line_[0].point.x < start || largest == 0) continue;
      const Vec2 stress = line_[i].stress(high);
      const double scale = std::max(norm(stress), start > 0 ? 0 : 1e-5 * largest);
      difference = std::max(difference, norm(stress - low_line_[i].stress(low)) / scale);
      if (i % high_->space.order() == 0) add_target(body, line_[i].cell, line_[i].point, scale);
    }
    return difference;
  }

  /// A cell harms a target in two ways: its own error, which fades within a few cells, and its energy error, which
  /// reaches as far as the second derivative of Green's function.
  void share_out(double estimate) {
    const Mesh& mesh = high_->mesh();
    std::vector<double> local(mesh.cell_count());
    std::vector<double> far(mesh.cell_count());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const double h = mesh.diameter(cell);
      const Vec2 centre = mesh.centroid(cell);
      for (const Target& target : targets_) {
        const double nearness = h / std::max(h, norm(target.point - centre) + 0.5 * h);
        local[cell] =
            std::max(local[cell], differences_[cell].own / target.stress * square(square(nearness) * nearness));
        far[cell] =
            std::max(far[cell], differences_[cell].energy * square(nearness / (h * target.stress)) / target.compliance);
      }
    }
    // Neither kind may outweigh the estimate, and together they must explain it.
    estimate = std::min(estimate, 10.0);
    const double local_part = std::min(estimate, std::ranges::max(local));
    const double far_part = std::min(estimate, std::ranges::max(far));
    const double boost = estimate / std::max({local_part, far_part, 1e-300});
    const double local_scale = boost * local_part / std::max(std::ranges::max(local), 1e-300);
    const double far_scale = boost * far_part / std::max(std::ranges::max(far), 1e-300);
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      double& error = result_.marking.errors[cell];
      error = std::max({error, local_scale * local[cell], far_scale * far[cell]});
    }
  }

  const Field* high_;
  const Field* low_;
  Sampler sampler_;
  Sampler low_sampler_;
  NodalGradients gradients_;
  NodalGradients low_gradients_;
  std::vector<Site> line_;
  std::vector<Site> low_line_;
  std::vector<CellDifference> differences_;  // of the model at hand
  std::vector<Target> targets_;
  PointwiseError result_;
};

}  // namespace

PointwiseError estimate_pointwise_error(const Field& high, const Field& low) {
  Estimator estimator(high, low);
  for (int m = 0; m < count(high.solutions); ++m) estimator.add_model(high.solutions[m], low.solutions[m]);
  return std::move(estimator).finish();
}

}  // namespace notchkit
