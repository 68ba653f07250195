#include <notchkit/analysis/estimate.hpp>

#include <notchkit/analysis/differences.hpp>
#include <notchkit/analysis/ligament.hpp>
#include <notchkit/analysis/wedge.hpp>
#include <notchkit/base/error.hpp>

namespace notchkit {
namespace {

// The difference of two orders is about the error of the lower one, which makes it a bound for the higher one as
// long as an order at least halves the error. Below this, the two could agree by their rounding alone.
constexpr double rounding = 1e-9;
constexpr double rival_margin = 4;  // a cell could hold the peak if this many times its difference would lift it there
constexpr double knot_margin = 2;   // where the stress passes a knot of its law, an order may not halve the error
constexpr int most_rival_targets = 24;
constexpr double line_start_share = 1e-3;  // of the radius of J, at a sharp tip
constexpr double unexcited_share = 1e-2;   // of the stress round a tip: intensities below it count against that

/// A line from the tip, as both orders see it.
struct ControlledLine {
  Ligament line;
  std::vector<Site> low_sites;
};

/// One model's two solutions.
struct Pair {
  Solved high;
  Solved low;
  std::vector<CellDifference> differences = {};
  std::vector<Target> targets = {};
  std::map<int, double> largest_shear = {};  // by surface: of the stresses that are controlled

  void add_target(int cell, Vec2 point, double stress) {
    if (stress > 0) targets.push_back({point, stress, high.material(cell).shear().compliance(stress)});
  }
  void note(int cell, const Stress& stress) {
    double& largest = largest_shear[high.mesh().triangles[cell].surface];
    largest = std::max(largest, std::sqrt(stress.at().shear_squared()));
  }
  /// An error that falls only as p^(−2), as at a corner, is this many times the difference of two orders.
  [[nodiscard]] double slowness() const { return std::max(1.0, high.space().order() / 2.0); }
  /// What a singular point sends through the body converges as slowly as the point itself.
  [[nodiscard]] double pollution(int cell) const {
    return high.corners().first_singular() == nullptr ? 0 : (slowness() - 1) * differences[cell].mean;
  }
  [[nodiscard]] double error_in(int cell) const {
    return (high.corners().near(cell) == nullptr ? 1 : slowness()) * differences[cell].largest + pollution(cell);
  }
};

[[noreturn]] void refuse_singular(const Corner& corner, const Traits& traits) {
  // Only between free flanks, or at a plane of symmetry, is there a J.
  const bool can_be_tip = corner.joint != nullptr && corner.exponent < 1 && (corner.is_of_shape || !traits.needs_bulk);
  const std::string remedy = can_be_tip ? fmt::format("set `tip: [{}, {}]` to control J and the intensities there",
                                                      corner.point.x, corner.point.y)
                                        : "make the load, support or interface smooth there, set `tip:` at the notch "
                                          "that matters, or solve without --accuracy";
  throw InputError("the stress is singular at {}, so its peak has no accuracy; {}", place_of(corner.point), remedy);
}

/// The true peak is between the highest point less its error, and any cell's highest point plus its own. Whole cells
/// count, so that the two orders cannot agree by chance.
double compare_peak(Pair& pair, const Peaks& peaks, int measure, double scale, std::vector<double>& shares) {
  const Peak& peak = peaks.highest(measure);
  double error = 0;
  if (peak.limit != nullptr) {
    error = std::abs(peak.value -
                     limit_peak(pair.low, peaks.measures()[measure], *peak.limit, peak.limit->limits(pair.low)).value) *
            pair.slowness();
  } else {
    error = pair.error_in(peak.cell);
  }
  // A limit is far better than the cells round it, and must not draw all refinement to them.
  const double advantage = std::max(1.0, pair.error_in(peak.cell) / std::max(error, rounding * scale));
  pair.add_target(peak.cell, peak.point, advantage * scale);
  pair.note(peak.cell, peak.stress);
  std::vector<std::pair<double, int>> rivals;
  for (int cell = 0; cell < count(pair.differences); ++cell) {
    if (pair.high.corners().hides(cell)) continue;
    const double excess = peaks.ceiling(measure, cell) + rival_margin * pair.error_in(cell) - peak.value;
    if (excess <= 0) continue;
    rivals.emplace_back(std::min(excess, pair.error_in(cell)), cell);
    error = worse(error, rivals.back().first);
    // A rival that is worse than its own difference explains is at a corner, or polluted; only the first is its fault.
    const double own = (pair.high.corners().near(cell) == nullptr ? 1 : pair.slowness()) * pair.differences[cell].own;
    shares[cell] = std::max(shares[cell], std::min({excess, own, scale}) / scale);
  }
  std::ranges::sort(rivals, std::greater());
  rivals.resize(std::min(count(rivals), most_rival_targets));
  std::erase_if(rivals, [&](const auto& rival) { return pair.high.corners().near(rival.second) != nullptr; });
  for (const auto& [harm, cell] : rivals)
    pair.add_target(cell, pair.high.mesh().centroid(cell), scale * std::max(1.0, pair.error_in(cell) / harm));
  return error / scale;
}

double compare_fracture(Pair& pair, const Sampler& sampler, double& line_start) {
  const Analysis& analysis = pair.high.setting().analysis();
  const std::optional<Wedge> wedge = find_wedge(pair.high, true);
  const double radius = wedge ? wedge->default_radius() : 0;
  const Fracture a = wedge ? analysis.fracture(pair.high, *wedge, radius) : Fracture{};
  if (!wedge || (std::isnan(a.j) && std::isnan(a.k[0]))) {
    throw InputError(
        "--accuracy at a sharp tip controls J and the intensities, which need straight{} flanks in one material",
        analysis.traits().takes_loaded_flanks ? "" : ", unloaded");
  }
  const Fracture b = analysis.fracture(pair.low, *wedge, radius);
  line_start = line_start_share * radius;
  const Site ahead = sampler.at(wedge->tip + 0.75 * radius * wedge->ahead);
  const Stress stress = pair.high.stress(ahead);
  if (!ahead.is_inside()) return not_a_number;
  pair.add_target(ahead.cell, ahead.point, norm(stress));
  const auto relative = [](double difference, double scale) {
    return difference == 0 ? 0 : std::abs(difference) / scale;
  };
  const double typical_j = pair.high.material(ahead.cell).strain_energy(stress.at()) * radius;
  double error = std::isnan(a.j) ? 0 : relative(a.j - b.j, std::max(std::abs(a.j), unexcited_share * typical_j));
  // As stresses at the radius, the modes have one unit, and each counts against the largest.
  double largest = unexcited_share * norm(stress);
  double difference = 0;
  for (int mode = 0; mode < 3; ++mode) {
    if (std::isnan(a.exponent.at(mode))) continue;
    const double to_stress = std::pow(radius, a.exponent.at(mode) - 1) / std::sqrt(2 * pi);
    largest = std::max(largest, std::abs(a.k.at(mode)) * to_stress);
    difference = worse(difference, std::abs(a.k.at(mode) - b.k.at(mode)) * to_stress);
  }
  return pair.slowness() * worse(error, relative(difference, largest));
}

double compare_line(Pair& pair, const ControlledLine& controlled, double start, std::vector<double>& shares) {
  const std::vector<Site>& sites = controlled.line.sites();
  const Corners& corners = pair.high.corners();
  const double finest = finest_rough_cell * pair.high.setting().extent();
  std::vector<std::pair<int, Stress>> stresses;
  double largest = 0;
  double mean = 0;
  for (int i = 0; i < count(sites); ++i) {
    if (!sites[i].is_inside() || controlled.line.distances()[i] < start) continue;
    // No mesh resolves the stress in the cells at another corner.
    const Corner* corner = corners.near(sites[i].cell);
    if (corner != nullptr && corner->kind != Corner::Kind::rough && corner != corners.sharp_tip()) continue;
    const bool is_rough = corner != nullptr && corner->kind == Corner::Kind::rough;
    if (is_rough && pair.high.mesh().diameter(sites[i].cell) <= finest) continue;
    const double size = norm(stresses.emplace_back(i, pair.high.stress(sites[i])).second);
    largest = worse(largest, size);
    if (i > 0)
      mean += size * (controlled.line.distances()[i] - controlled.line.distances()[i - 1]) / controlled.line.length();
  }
  const double floor = pair.high.setting().analysis().traits().line_floor * (start > 0 ? mean : largest);
  double error = 0;
  for (const auto& [i, stress] : stresses) {
    if (largest == 0) break;
    const double scale = std::max(norm(stress), floor);
    const double here = norm(stress - pair.low.stress(controlled.low_sites[i])) / scale;
    if (i % pair.high.space().order() == 0) pair.add_target(sites[i].cell, sites[i].point, scale);
    pair.note(sites[i].cell, stress);
    error = worse(error, here);
    double& share = shares[sites[i].cell];
    share = std::max(share, std::min(here, pair.differences[sites[i].cell].own / scale));
  }
  return error;
}

class Estimator {
 public:
  Estimator(const Setting& setting, const Field& high, const Field& low)
      : sampler_(high.space), low_nodes_(low.space, high.space.element()) {
    if (high.tip) {
      const Vec2 way = inward_direction(setting).value_or(Vec2{1, 0});
      const Sampler low_sampler(low.space);
      add_line(low_sampler, *high.tip, way);
      if (setting.analysis().traits().controls_x_line && way != Vec2{1, 0}) add_line(low_sampler, *high.tip, {1, 0});
    }
    std::ranges::copy_if(setting.analysis().peaks(), std::back_inserter(measures_),
                         [](const Measure& measure) { return measure.control_floor > 0; });
    result_.marking.errors.resize(high.mesh().cell_count());
    result_.marking.decay = std::pow(0.5, low.space.order() / 2.0);  // the error goes as h^p, and a bisection halves h²
  }

  void add_model(Pair pair) {
    const Peaks peaks = survey(pair);
    for (const Corner& corner : pair.high.corners().all()) {
      // Next to a singular point the energy error falls only as h^(2λ), and at a milder corner the stress's as h.
      const bool is_singular = corner.kind == Corner::Kind::singular;
      if (corner.vertex != none)
        result_.marking.singular_decay[corner.vertex] = std::pow(0.5, is_singular ? corner.exponent : 1);
    }
    double line_start = 0;
    std::vector<double> shares(pair.differences.size());
    double error = pair.high.corners().sharp_tip() != nullptr ? compare_fracture(pair, sampler_, line_start)
                                                              : compare_peaks(pair, peaks, shares);
    for (const ControlledLine& line : lines_) error = worse(error, compare_line(pair, line, line_start, shares));
    if (!std::ranges::all_of(pair.high.body().materials(), [](const Material& m) { return m.shear().is_smooth(); }))
      error *= knot_margin;
    for (const auto& [surface, shear] : pair.largest_shear)
      result_.is_at_strain_limit |=
          shear > pair.high.setting().analysis().resolvable_stress(pair.high.body().material(surface));
    result_.by_model.push_back(std::isnan(error) ? infinity : error + rounding);
    blames_.push_back({std::move(pair.differences), std::move(pair.targets), std::move(shares)});
  }

  ErrorEstimate finish(const Mesh& mesh, double enough) && {
    if (std::ranges::all_of(result_.by_model, [&](double error) { return error < enough; })) return std::move(result_);
    for (int m = 0; m < count(blames_); ++m) {
      auto& [differences, targets, shares] = blames_[m];
      share_out(mesh, differences, targets, result_.by_model[m], shares);
      std::ranges::transform(result_.marking.errors, shares, result_.marking.errors.begin(), worse);
    }
    return std::move(result_);
  }

 private:
  /// What it takes to share one model's error out among the cells.
  struct Blame {
    std::vector<CellDifference> differences;
    std::vector<Target> targets;
    std::vector<double> shares;
  };

  void add_line(const Sampler& low_sampler, Vec2 tip, Vec2 way) {
    ControlledLine controlled{Ligament(sampler_, tip, way), {}};
    for (const Site& site : controlled.line.sites()) controlled.low_sites.push_back(low_sampler.at(site.point));
    if (!controlled.low_sites.empty()) lines_.push_back(std::move(controlled));
  }

  /// One pass over the nodes finds the peaks and the differences.
  Peaks survey(Pair& pair) {
    const std::size_t n = pair.high.space().element().size();
    Peaks peaks(pair.high, measures_, [&](int first, int last, std::span<const Stress> high) {
      const std::span<const Stress> low = low_nodes_.of(pair.low, first, last);
      for (int cell = first; cell < last; ++cell) {
        const std::size_t start = (cell - first) * n;
        pair.differences.push_back(compare_in_cell(pair.high, cell, high.subspan(start, n), low.subspan(start, n)));
      }
    });
    add_load_misfits(pair.high, pair.differences);
    return peaks;
  }

  double compare_peaks(Pair& pair, const Peaks& peaks, std::vector<double>& shares) {
    const Peak& largest = peaks.highest(peaks.largest_controlled());
    if (!largest.exists() && (lines_.empty() || largest.value == infinity))
      refuse_singular(*largest.singularity, pair.high.setting().analysis().traits());
    double error = 0;
    for (int m = 0; m < count(measures_); ++m) {
      const Peak& peak = peaks.highest(m);
      const double scale = std::max(std::abs(peak.value), measures_[m].control_floor * largest.value);
      const double least = measures_[m].controlled_from;
      if (!peak.exists() || scale == 0 || (least > 0 && peak.value < least * largest.value)) continue;
      error = worse(error, compare_peak(pair, peaks, m, scale, shares));
    }
    if (const ShapeError shape = shape_error(pair.high, largest);
        largest.exists() && shape.relative > result_.shape.relative)
      result_.shape = shape;
    return error;
  }

  Sampler sampler_;
  NodalStresses low_nodes_;
  std::vector<Measure> measures_;
  std::vector<ControlledLine> lines_;
  std::vector<Blame> blames_;  // by model
  ErrorEstimate result_;
};

}  // namespace

ErrorEstimate estimate_error(const Setting& setting, const Field& high, const Field& low, double enough) {
  Estimator estimator(setting, high, low);
  for (int m = 0; m < count(high.solutions); ++m)
    estimator.add_model({Solved(setting, high, high.solutions[m]), Solved(setting, low, low.solutions[m])});
  return std::move(estimator).finish(high.mesh(), enough);
}

}  // namespace notchkit
