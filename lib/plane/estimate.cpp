#include <notchkit/plane/estimate.hpp>

#include <notchkit/adaptivity/order_pair.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/plane/ligament.hpp>
#include <notchkit/plane/notches.hpp>
#include <notchkit/plane/wedge.hpp>

namespace notchkit {
namespace {

constexpr double controlled_share =
    0.3;  // of the highest notch; a little below a third, which an error must not decide
constexpr double line_start_share = 1e-3;  // of the radius of J, at a sharp tip
constexpr double unexcited_share = 1e-2;   // of the stress round a tip: intensities below it count against that

/// A line from the tip, as both orders see it.
struct ControlledLine {
  Ligament line;
  std::vector<Site> low_sites;
};

/// The pair, with its solutions as the plane knows them.
struct PlanePair : OrderPair {
  PlanePair(const Solved& high, const Solved& low) : OrderPair{&high, &low}, fine(&high), rough(&low) {}

  const Solved* fine;
  const Solved* rough;
};

/// A load with fine structure can pass between the nodes of both orders, so it is compared with the stress itself.
void add_load_misfits(const Solved& solved, std::vector<CellDifference>& differences) {
  const Conditions& conditions = solved.setting().conditions();
  if (solved.setting().parts().size() > 1 || !solved.terms().empty()) return;  // they have no one list of loads
  for (const Side side : conditions.loaded_sides()) {
    const std::vector<double>& cuts = conditions.profile(side).cuts;
    if (cuts.size() == 2 || conditions.rule(side).holds()) continue;
    const Edge edge = solved.mesh().edge(side);
    CellDifference& difference = differences[side.cell()];
    for (int i = 1; i < count(cuts); ++i) {
      const double s = (cuts[i - 1] + cuts[i]) / 2;
      const Stress stress = solved.stress(side.cell(), on_reference_side(side.k(), s));
      const double misfit =
          distance((stress.steady + stress.wave).traction(outward_normal(edge, s)), conditions.traction(side, s));
      difference.largest = worse(difference.largest, misfit);
      difference.own = std::max(difference.own, misfit);
    }
  }
}

[[noreturn]] void refuse_singular(const Corner& corner, const Traits& traits) {
  // Only between free flanks, or at a plane of symmetry, is there a J.
  const bool can_be_tip = corner.joint != nullptr && corner.exponent < 1 && (corner.is_of_shape || !traits.needs_bulk);
  const std::string remedy = can_be_tip ? fmt::format("set `tip: [{}, {}]` to control J and the intensities there",
                                                      corner.point.x, corner.point.y)
                                        : "make the load, support or interface smooth there, set `tip:` at the notch "
                                          "that matters, or solve without ‹accuracy›";
  throw InputError("the stress is singular at {}, so its peak has no accuracy; {}", place_of(corner.point), remedy);
}

double compare_fracture(PlanePair& pair, const Sampler& sampler, double& line_start) {
  const Analysis& analysis = pair.fine->setting().analysis();
  if (pair.fine->setting().is_heated())
    throw InputError(
        "‹accuracy› at a sharp tip controls J and the intensities, which are not given under a temperature");
  const std::optional<Wedge> wedge = find_wedge(*pair.fine, true);
  const double radius = wedge ? wedge->default_radius() : 0;
  const Fracture a = wedge ? analysis.fracture(*pair.fine, *wedge, radius) : Fracture{};
  if (!wedge || (std::isnan(a.j) && std::isnan(a.k[0]))) {
    throw InputError(
        "‹accuracy› at a sharp tip controls J and the intensities, which need straight{} flanks in one material",
        analysis.traits().takes_loaded_flanks ? "" : ", unloaded");
  }
  const Fracture b = analysis.fracture(*pair.rough, *wedge, radius);
  line_start = line_start_share * radius;
  const Site ahead = sampler.at(wedge->tip + 0.75 * radius * wedge->ahead);
  const Stress stress = pair.fine->stress(ahead);
  if (!ahead.is_inside()) return not_a_number;
  pair.add_target(ahead.cell, Point::of(ahead.point), norm(stress));
  const auto relative = [](double difference, double scale) {
    return difference == 0 ? 0 : std::abs(difference) / scale;
  };
  const double typical_j = pair.fine->material(ahead.cell).strain_energy(stress.at()) * radius;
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

double compare_line(PlanePair& pair, const ControlledLine& controlled, double start) {
  const std::vector<Site>& sites = controlled.line.sites();
  const Corners& corners = pair.fine->corners();
  const double finest = finest_rough_cell * pair.fine->setting().extent();
  std::vector<std::pair<int, Stress>> stresses;
  double largest = 0;
  double mean = 0;
  for (int i = 0; i < count(sites); ++i) {
    if (!sites[i].is_inside() || controlled.line.distances()[i] < start) continue;
    // No mesh resolves the stress in the cells at another corner.
    const Corner* corner = corners.near(sites[i].cell);
    if (corner != nullptr && corner->kind != Corner::Kind::rough && corner != corners.sharp_tip()) continue;
    const bool is_rough = corner != nullptr && corner->kind == Corner::Kind::rough;
    if (is_rough && pair.fine->mesh().diameter(sites[i].cell) <= finest) continue;
    const double size = norm(stresses.emplace_back(i, pair.fine->stress(sites[i])).second);
    largest = worse(largest, size);
    if (i > 0)
      mean += size * (controlled.line.distances()[i] - controlled.line.distances()[i - 1]) / controlled.line.length();
  }
  const double floor = pair.fine->setting().analysis().traits().line_floor * (start > 0 ? mean : largest);
  double error = 0;
  for (const auto& [i, stress] : stresses) {
    if (largest == 0) break;
    const double scale = std::max({norm(stress), floor, pair.least_scale});
    const double here = norm(stress - pair.rough->stress(controlled.low_sites[i])) / scale;
    if (i % pair.fine->space().order() == 0) pair.add_target(sites[i].cell, Point::of(sites[i].point), scale);
    pair.note(sites[i].cell, stress);
    error = worse(error, here);
    double& share = pair.shares[sites[i].cell];
    share = std::max(share, std::min(here, pair.differences[sites[i].cell].own / scale));
  }
  return error;
}

// It goes with the energy, so each cell's share is that of its energy error.
double compare_stiffness(PlanePair& pair) {
  const Analysis& analysis = pair.fine->setting().analysis();
  if (pair.fine->is_nonlinear_sum()) return 0;
  const double error = pair.slowness() * std::abs(analysis.stiffness(*pair.rough) / analysis.stiffness(*pair.fine) - 1);
  const double largest = std::ranges::max(pair.differences, {}, &CellDifference::energy).energy;
  for (int cell = 0; cell < count(pair.shares) && error * largest > 0; ++cell)
    pair.shares[cell] = std::max(pair.shares[cell], error * pair.differences[cell].energy / largest);
  return error;
}

/// The terms of a sum may cancel, and so may the strains of heat. What is left is then measured against a share of
/// them.
double least_scale(const Solved& solved, const Field& field, const Solution& solution) {
  constexpr double share_of_terms = 0.1;
  constexpr double share_of_heat = 1e-2;
  double scale = 0;
  for (int cell = 0; cell < solved.cell_count() && solved.setting().is_heated(); ++cell) {
    const Material& material = solved.material(cell);
    const double strain = material.expansion() * solved.setting().warming(solved.mesh().centroid(cell));
    scale = std::max(scale, share_of_heat * 2 * material.shear_modulus() * std::abs(strain));
  }
  for (const auto& [name, weight] : solution.terms) {
    const Solved term(solved.setting(), field, *field.find(solution.model.name, name));
    const Peaks peaks(term, notch_measures(solved.setting().analysis()));
    if (const Peak& peak = peaks.highest(ruling_principal(peaks)); peak.exists())
      scale = std::max(scale, share_of_terms * std::abs(weight) * peak.value);
  }
  return scale;
}

class Estimator {
 public:
  Estimator(const Setting& setting, const Field& high, const Field& low, const std::vector<int>& notch_groups)
      : sampler_(high.space), low_nodes_(low.space, high.space.element()), notch_groups_(&notch_groups) {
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

  void add_model(PlanePair pair, double least_scale) {
    const PlanePeaks peaks = survey(pair);
    pair.least_scale = least_scale;
    for (const Corner& corner : pair.fine->corners().all()) {
      // Next to a singular point the energy error falls only as h^(2λ), and at a milder corner the stress's as h.
      const bool is_singular = corner.kind == Corner::Kind::singular;
      if (corner.vertex != none)
        result_.marking.singular_decay[corner.vertex] = std::pow(0.5, is_singular ? corner.exponent : 1);
    }
    double line_start = 0;
    pair.shares.resize(pair.differences.size());
    const bool is_sharp = pair.fine->corners().sharp_tip() != nullptr;
    // A nonlinear sum has no J, and is as good at a sharp tip as its terms are.
    double error = is_sharp ? 0 : compare_body(pair, peaks);
    if (is_sharp && pair.fine->is_nonlinear_sum()) {
      line_start = infinity;
      for (int term = 0; term < count(pair.fine->terms()); ++term) {
        PlanePair own(pair.fine->terms()[term].second, pair.rough->terms()[term].second);
        double unused = 0;
        error = worse(error, compare_fracture(own, sampler_, unused));
      }
    } else if (is_sharp) {
      error = compare_fracture(pair, sampler_, line_start);
    }
    std::vector<NotchError>& notches = result_.notches.emplace_back();
    const std::optional<double> notch_error = compare_notches(pair, peaks, notches);
    error = worse(error, notch_error.value_or(0));
    if (const Peak& largest = peaks.highest(peaks.largest_controlled()); !is_sharp && !largest.exists())
      error = worse(error, compare_without_peak(pair, largest, notch_error.has_value()));
    for (const ControlledLine& line : lines_) error = worse(error, compare_line(pair, line, line_start));
    const bool is_smooth =
        std::ranges::all_of(pair.fine->body().materials(), [](const Material& m) { return m.shear().is_smooth(); });
    // Across a knot no order gains as much from a bisection as a smooth solution does.
    constexpr double rate_at_knots = 3;
    if (!is_smooth) result_.marking.decay = std::max(result_.marking.decay, std::pow(0.5, rate_at_knots / 2));
    // The stress has a jump in its curvature where it passes a knot of its law, so it converges as slowly as at a
    // corner.
    const double margin = is_smooth ? 1 : std::max(2.0, pair.slowness());
    const auto with_margins = [&](double difference) {
      return std::isnan(difference) ? infinity : margin * difference + least_difference;
    };
    for (NotchError& notch : notches) notch.error = with_margins(notch.error);
    if (!pair.fine->terms().empty()) pair.controlled.clear();  // a sum does not follow its law
    for (const auto& [material, range] : pair.controlled)
      result_.is_at_strain_limit |= range.passes(pair.fine->setting().analysis().resolvable_stress(*material));
    result_.by_model.push_back(with_margins(error));
    blames_.push_back({std::move(pair.differences), std::move(pair.targets), std::move(pair.shares)});
  }

  ErrorEstimate finish(const StressField& cells, double enough) && {
    if (std::ranges::all_of(result_.by_model, [&](double error) { return error < enough; })) return std::move(result_);
    for (int m = 0; m < count(blames_); ++m) {
      auto& [differences, targets, shares] = blames_[m];
      share_out(cells, differences, targets, result_.by_model[m], shares);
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
  PlanePeaks survey(PlanePair& pair) {
    const std::size_t n = pair.fine->space().element().size();
    PlanePeaks peaks(*pair.fine, measures_, [&](int first, int last, std::span<const Stress> high) {
      const std::span<const Stress> low = low_nodes_.of(*pair.rough, first, last);
      for (int cell = first; cell < last; ++cell) {
        const std::size_t start = (cell - first) * n;
        pair.differences.push_back(compare_in_cell(*pair.fine, cell, high.subspan(start, n), low.subspan(start, n)));
      }
    });
    add_load_misfits(*pair.fine, pair.differences);
    return peaks;
  }

  double compare_body(PlanePair& pair, const PlanePeaks& peaks) {
    if (peaks.is_left_alone()) return 0;
    const Peak& largest = peaks.highest(peaks.largest_controlled());
    if (const ShapeError shape = shape_error(*pair.fine, largest);
        largest.exists() && shape.relative > result_.shape.relative)
      result_.shape = shape;
    return compare_peaks(pair, peaks);
  }

  /// Adds each rounded notch's error to a list, and returns the largest of those that are controlled, if any is.
  std::optional<double> compare_notches(PlanePair& pair, const PlanePeaks& peaks, std::vector<NotchError>& errors) {
    const auto is_asked_for = [&](Side side) {
      return std::ranges::find_first_of(pair.fine->mesh().groups(side), *notch_groups_) !=
             pair.fine->mesh().groups(side).end();
    };
    const std::vector<Notch> notches = find_notches(peaks, is_asked_for);
    std::optional<double> largest;
    for (const Notch& notch : notches) {
      if (notch.is_sharp()) break;
      for (const Side side : notch.hollow.sides)
        std::ranges::copy(pair.fine->mesh().groups(side),
                          std::inserter(result_.notch_groups, result_.notch_groups.end()));
      // A polygon has no peak that refinement could find.
      const ShapeError shape = shape_error(*pair.fine, notch.surface);
      const bool is_polygon = shape.joint != nullptr && shape.joint->is_in_polygon;
      const bool is_controlled = !is_polygon && (notch.peak.value + pair.error_in(notch.peak.cell) >=
                                                     controlled_share * notches[0].peak.value ||
                                                 std::ranges::any_of(notch.hollow.sides, is_asked_for));
      double error = is_polygon ? shape.relative : 0;
      const auto compare = [&](int measure, const Peak& peak) {
        error = worse(error, compare_notch_peak(pair, peaks, measure, peak, notch.peak.value, is_controlled));
      };
      compare(notch.measure, notch.peak);
      if (notch.mises.cell != none) compare(measure_with(measures_, Measure::Role::equivalent), notch.mises);
      errors.push_back({notch.root, error});
      if (is_controlled) largest = worse(largest.value_or(0), error);
    }
    return largest;
  }

  /// Where the body's peak is singular, something else must be there to control.
  double compare_without_peak(PlanePair& pair, const Peak& largest, bool has_notch) {
    const Analysis& analysis = pair.fine->setting().analysis();
    const bool has_stiffness = !std::isnan(analysis.stiffness(*pair.fine));
    if (largest.value == infinity || (lines_.empty() && !has_notch && !has_stiffness))
      refuse_singular(*largest.singularity, analysis.traits());
    result_.singular_point = largest.singularity->point;
    return has_stiffness ? compare_stiffness(pair) : 0;
  }

  Sampler sampler_;
  NodalStresses low_nodes_;
  const std::vector<int>* notch_groups_;
  std::vector<Measure> measures_;
  std::vector<ControlledLine> lines_;
  std::vector<Blame> blames_;  // by model
  ErrorEstimate result_;
};

}  // namespace

ErrorEstimate estimate_error(const Setting& setting, const Field& high, const Field& low, double enough,
                             const std::vector<int>& notch_groups) {
  Estimator estimator(setting, high, low, notch_groups);
  for (int m = 0; m < count(high.solutions); ++m) {
    const Solved fine(setting, high, high.solutions[m]);
    estimator.add_model({fine, Solved(setting, low, low.solutions[m])}, least_scale(fine, high, high.solutions[m]));
  }
  return std::move(estimator).finish(Solved(setting, high, high.solutions[0]), enough);
}

}  // namespace notchkit
