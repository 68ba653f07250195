#include <notchkit/results/peaks.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/exact_map.hpp>

#include <set>

namespace notchkit {
namespace {

constexpr double search_rounding = 1e-14;
constexpr double plateau = 1e-9;            // Newton's tolerance: values this close are one
constexpr double unexcited = 1e-7;          // a corner that stands no higher above the rest, as in a uniform field
constexpr double least_search_step = 1e-6;  // of a search, in the cell's coordinates; the value's error is its square
constexpr int most_search_rounds = 200;
constexpr double relevant_limit = 0.2;  // of a peak; a nonlinear limit may be some times its bound

bool is_singular(const Corner* corner) { return corner != nullptr && corner->kind == Corner::Kind::singular; }

/// No stress is below the traction that it carries, so a singular point that hides a larger one than `stress` rules.
const Corner* hidden_overload(const Solved& solved, double stress) {
  constexpr double margin = 1.05;  // for the mesh's error where the traction itself is the peak
  const Conditions& conditions = solved.setting().conditions();
  if (conditions.scale() <= margin * stress) return nullptr;
  for (const Side side : conditions.loaded_sides()) {
    const Corner* corner = solved.corners().near(side.cell());
    const std::vector<double>& cuts = conditions.profile(side).cuts;
    for (int i = 1; i < count(cuts) && is_singular(corner); ++i) {
      if (distance(conditions.traction(side, (cuts[i - 1] + cuts[i]) / 2), {}) > margin * stress) return corner;
    }
  }
  return nullptr;
}

}  // namespace

Peaks::Peaks(const Solved& solved, std::vector<Measure> measures, const Visitor& visit)
    : solved_(&solved),
      measures_(std::move(measures)),
      tops_(measures_.size(), std::vector<Top>(solved.mesh().cell_count())),
      rim_values_(measures_.size()) {
  NodalStresses nodal(solved.space(), solved.space().element());
  std::vector<double> values;
  for_each_run(solved.space(), [&](int first, int last) {
    const std::span<const Stress> stresses = nodal.of(solved, first, last);
    rank_nodes(first, stresses, values);
    if (visit) visit(first, last, stresses);
  });
  // Under a reversed load even a limit of zero may be the maximum of a component.
  double lowest_peak = std::sqrt(largest_square_);
  for (int measure = 0; measure < count(measures_); ++measure) {
    if (measures_[measure].control_floor > 0 && measures_[measure].controlled_from == 0)
      lowest_peak = std::min(lowest_peak, std::ranges::max(tops_[measure], {}, &Top::value).value);
  }
  for (const Corner& corner : solved.corners().all()) {
    if (corner.limits && corner.bound >= relevant_limit * lowest_peak)
      limits_.emplace_back(&corner, corner.limits(solved));
  }
  overloaded_ = hidden_overload(solved, std::sqrt(largest_square_));
  for (int measure = 0; measure < count(measures_); ++measure) highest_.push_back(search(measure));
}

void Peaks::rank_nodes(int first, std::span<const Stress> stresses, std::vector<double>& values) {
  const Lagrange& element = solved_->space().element();
  const int n = element.size();
  values.resize(stresses.size());
  const int known_sides = count(rim_);
  for (Side side = Side::of(first, 0); side.cell() < first + count(values) / n; ++side.index) {
    if (!solved_->mesh().across(side).exists()) rim_.push_back(side);
  }
  for (int measure = 0; measure < count(measures_); ++measure) {
    measures_[measure].evaluate(solved_->material(first), stresses, values);
    for (const Side side : std::span(rim_).subspan(known_sides)) {
      for (int i = 0; i <= element.order(); ++i)
        rim_values_[measure].push_back(values[(side.cell() - first) * n + element.side_node(side.k(), i)]);
    }
    for (int i = 0, cell = first; i < count(values); i += n, ++cell) {
      if (solved_->corners().hides(cell)) continue;
      Top& top = tops_[measure][cell];
      double lowest = infinity;
      double sum = 0;
      for (int node = 0; node < n; ++node) {
        if (values[i + node] > top.value) top = {values[i + node], 0, node};
        lowest = std::min(lowest, values[i + node]);
        sum += values[i + node];
      }
      if (std::isnan(sum))
        throw ComputeError("the stress near {} is not a number", place_of(solved_->mesh().centroid(cell)));
      top.range = top.value - lowest;
      largest_square_ = std::max(largest_square_, norm_squared(stresses[i + top.node]));
    }
  }
}

int Peaks::largest_controlled() const {
  int largest = 0;
  for (int m = 1; m < count(measures_); ++m) {
    if (measures_[m].control_floor > 0 && highest_[m].value > highest_[largest].value) largest = m;
  }
  return largest;
}

std::span<const double> Peaks::along(int measure, Side side) const {
  const std::size_t size = solved_->space().order() + 1;
  const auto place = std::ranges::lower_bound(rim_, side.index, {}, &Side::index) - rim_.begin();
  return std::span(rim_values_[measure]).subspan(place * size, size);
}

// A parabola with this range over the cell rises by range · 4/3p² between nodes; the rest is a margin.
double Peaks::ceiling(int measure, int cell) const {
  const Top& top = tops_[measure][cell];
  return top.value + 3 * top.range / square(solved_->space().order());
}

/// Pattern search from the highest node, along the directions of the sides, so that it can follow the cell's edge.
Peak Peaks::climb(int measure, int cell, double to_beat) const {
  const Space& space = solved_->space();
  const auto value_at = [&](Vec2 xi) { return measures_[measure](solved_->material(cell), solved_->stress(cell, xi)); };
  Vec2 best = top_node(measure, cell);
  double value = value_at(best);
  constexpr std::array<Vec2, 6> ways{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}}};
  double step = 0.5 / space.order();
  for (int round = 0; round < most_search_rounds && step > least_search_step; ++round) {
    bool moved = false;
    double drop = 0;
    for (const Vec2 way : ways) {
      const Vec2 xi = best + step * way;
      const double there = std::ranges::min(barycentric(xi)) < -search_rounding ? -infinity : value_at(xi);
      if (there > -infinity) drop = std::max(drop, value - there);
      if (there <= value + search_rounding * std::abs(value)) continue;
      best = xi;
      value = there;
      moved = true;
    }
    if (!moved && value + 2 * drop < to_beat) break;
    if (!moved) step /= 4;
  }
  return {value, cell, best, space.at(cell, best).position, solved_->stress(cell, best)};
}

Peak Peaks::search(int measure) const {
  const std::vector<Top>& tops = tops_[measure];
  const double highest = std::ranges::max(tops, {}, &Top::value).value;
  std::vector<int> cells;
  double highest_regular = -infinity;
  for (int cell = 0; cell < count(tops); ++cell) {
    if (ceiling(measure, cell) >= highest) cells.push_back(cell);
    if (!is_singular(solved_->corners().near(cell))) highest_regular = std::max(highest_regular, tops[cell].value);
  }
  std::ranges::stable_sort(cells, std::greater(), [&](int cell) { return tops[cell].value; });
  const double noise = plateau * std::sqrt(largest_square_) * (measures_[measure].quantity.unit.empty() ? 0 : 1);
  Peak best;
  for (const int cell : cells) {
    if (best.cell != none && ceiling(measure, cell) <= best.value + noise + plateau * std::abs(best.value)) continue;
    const Peak peak = climb(measure, cell, best.value);
    if (best.cell == none || peak.value > best.value) best = peak;
  }
  if (const Corner* corner = solved_->corners().near(best.cell);
      is_singular(corner) && best.value - highest_regular > unexcited * std::abs(best.value) + noise)
    best.singularity = corner;
  if (overloaded_ != nullptr) best.singularity = overloaded_;
  for (const Peak& peak : corner_peaks(measure)) {
    if (peak.value > best.value || !peak.exists()) best = peak;
  }
  return best;
}

std::vector<Peak> Peaks::corner_peaks(int measure) const {
  std::vector<Peak> peaks;
  peaks.reserve(limits_.size());
  for (const auto& [corner, limits] : limits_)
    peaks.push_back(limit_peak(*solved_, measures_[measure], *corner, limits));
  return peaks;
}

std::vector<int> cells_around(const Mesh& mesh, std::vector<int> seeds, const std::function<bool(int)>& passes) {
  std::set<int> seen(seeds.begin(), seeds.end());
  seeds.assign(seen.begin(), seen.end());
  for (int i = 0; i < count(seeds); ++i) {
    for (int k = 0; k < 3; ++k) {
      const Side other = mesh.across(Side::of(seeds[i], k));
      if (other.exists() && seen.insert(other.cell()).second && passes(other.cell())) seeds.push_back(other.cell());
    }
  }
  return seeds;
}

Peak limit_peak(const Solved& solved, const Measure& measure, const Corner& corner, const std::vector<Stress>& limits) {
  const Vec2 xi = on_reference_side(corner.joint->after.side.k(), 0);
  if (limits.empty()) return {infinity, corner.cell, xi, corner.point, no_stress(), &corner};
  std::vector<double> values(limits.size());
  measure.evaluate(solved.material(corner.cell), limits, values);
  const auto top = std::ranges::max_element(values);
  double value = *top;
  if (top != values.begin() && top + 1 != values.end()) {  // the vertex of the parabola through three
    const double bend = 2 * value - top[-1] - top[1];
    if (bend > 0) value += square(top[1] - top[-1]) / (8 * bend);
  }
  return {value, corner.cell, xi, corner.point, limits[top - values.begin()], nullptr, &corner};
}

double relative_jump(const Solved& solved, const Peak& peak) {
  const Mesh& mesh = solved.mesh();
  double jump = 0;
  for (int k = 0; k < 3 && peak.limit == nullptr; ++k) {
    const Side other = mesh.across(Side::of(peak.cell, k));
    if (!other.exists() || mesh.triangles[other.cell()].surface != mesh.triangles[peak.cell].surface) continue;
    for (const double s : {0.0, 0.5, 1.0}) {
      jump = std::max(jump, norm(solved.stress(peak.cell, on_reference_side(k, s)) -
                                 solved.stress(other.cell(), on_reference_side(other.k(), 1 - s))));
    }
  }
  return jump == 0 ? 0 : jump / norm(peak.stress);
}

// Next to a kink of κ the stress goes as r^(−κ/π), or twice that in the plane, which over the distances that a mesh
// resolves changes it by up to about 3κ.
ShapeError shape_error(const Solved& solved, const Peak& peak) {
  constexpr double per_kink = 3;
  ShapeError result;
  const Joint* nearest = nullptr;
  const auto gap = [&](const Joint* joint) { return joint == nullptr ? infinity : norm(joint->point - peak.point); };
  for (const Joint& joint : solved.setting().joints()) {
    if (gap(&joint) < gap(nearest)) nearest = &joint;
  }
  for (const Joint& joint : solved.setting().joints()) {
    const bool is_close = gap(&joint) <= joint.spacing && gap(&joint) <= gap(nearest) + nearest->spacing;
    if (is_close && per_kink * joint.kink > result.relative) result = {per_kink * joint.kink, &joint};
  }
  return result;
}

// An estimate is up to about ten times below the tolerance that it met.
bool ShapeError::matters(double error) const {
  return joint != nullptr && (joint->is_in_polygon || relative > (std::isnan(error) ? coarse_jump : 10 * error));
}

std::string ShapeError::advice() const {
  return fmt::format(
      "the boundary has a kink of {:.2g}° at {}, next to the peak; if it stands for a smooth curve, the peak is good "
      "to about {:.0e} only, so mesh that curve finer or at a higher order (gmsh -order 5)",
      degrees(joint->kink), place_of(joint->point), relative);
}

}  // namespace notchkit
