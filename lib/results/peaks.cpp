#include <notchkit/results/peaks.hpp>

#include <notchkit/base/error.hpp>

#include <set>

namespace notchkit {
namespace {

constexpr double search_rounding = 1e-14;
constexpr double plateau = 1e-9;            // Newton's tolerance: values this close are one
constexpr double unexcited = 1e-7;          // a corner that stands no higher above the rest, as in a uniform field
constexpr double least_search_step = 1e-6;  // of a search, in the cell's coordinates; the value's error is its square
constexpr int most_search_rounds = 200;
constexpr double relevant_limit = 0.2;  // of a peak; a nonlinear limit may be some times its bound

/// Along the edges of a cell, so that a search can follow its surface. A triangle has the first six.
constexpr std::array<Point, 12> edge_ways{{{1, 0, 0},
                                           {-1, 0, 0},
                                           {0, 1, 0},
                                           {0, -1, 0},
                                           {1, -1, 0},
                                           {-1, 1, 0},
                                           {0, 0, 1},
                                           {0, 0, -1},
                                           {1, 0, -1},
                                           {-1, 0, 1},
                                           {0, 1, -1},
                                           {0, -1, 1}}};

bool is_in_cell(Point xi) { return std::min({1 - xi.x - xi.y - xi.z, xi.x, xi.y, xi.z}) >= -search_rounding; }

}  // namespace

Peaks::Peaks(const StressField& field, std::vector<Measure> measures, const StressField::Visitor& visit)
    : field_(&field),
      measures_(std::move(measures)),
      tops_(measures_.size(), std::vector<Top>(field.cell_count())),
      rim_values_(measures_.size()) {
  std::vector<double> values;
  field.visit_nodes([&](int first, int last, std::span<const Stress> stresses) {
    rank_nodes(first, last, stresses, values);
    if (visit) visit(first, last, stresses);
  });
  // Under a reversed load even a limit of zero may be the maximum of a component.
  double lowest_peak = std::sqrt(largest_square_);
  for (int measure = 0; measure < count(measures_); ++measure) {
    if (measures_[measure].control_floor > 0 && measures_[measure].controlled_from == 0)
      lowest_peak = std::min(lowest_peak, std::ranges::max(tops_[measure], {}, &Top::value).value);
  }
  for (const Corner& corner : field.corners().all()) {
    if (corner.limits && corner.bound >= relevant_limit * lowest_peak)
      limits_.emplace_back(&corner, field.limits(corner));
  }
  overloaded_ = field.hidden_overload(std::sqrt(largest_square_));
  for (int measure = 0; measure < count(measures_); ++measure) highest_.push_back(search(measure));
}

void Peaks::rank_nodes(int first, int last, std::span<const Stress> stresses, std::vector<double>& values) {
  const int n = count(stresses) / (last - first);
  const Corners& corners = field_->corners();
  values.resize(stresses.size());
  const int known = count(rim_);
  const int order_squared = field_->order() * field_->order();
  for (int cell = first; cell < last; ++cell) {
    bool is_outer = false;
    for (int face = 0; face <= field_->dimension(); ++face) is_outer |= field_->neighbour(cell, face) == none;
    if (is_outer) rim_.push_back(cell);
  }
  for (int measure = 0; measure < count(measures_); ++measure) {
    measures_[measure].evaluate(field_->material(first), stresses, values);
    for (const int cell : std::span(rim_).subspan(known))
      std::copy_n(&values[std::size_t{1} * (cell - first) * n], n, std::back_inserter(rim_values_[measure]));
    for (int i = 0, cell = first; i < count(values); i += n, ++cell) {
      if (corners.hides(cell)) continue;
      Top top;
      double lowest = infinity;
      double sum = 0;
      for (int node = 0; node < n; ++node) {  // without branches, which no processor foresees here
        top.node += static_cast<int>(values[i + node] > top.value) * (node - top.node);
        top.value = std::max(top.value, values[i + node]);
        lowest = std::min(lowest, values[i + node]);
        sum += values[i + node];
      }
      if (std::isnan(sum))
        throw ComputeError("the stress near {} is not a number", field_->place(field_->shape(cell).centre));
      // A parabola with this range over the cell rises by range · 4/3p² between nodes; the rest is a margin.
      top.ceiling = top.value + 3 * (top.value - lowest) / order_squared;
      tops_[measure][cell] = top;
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

std::span<const double> Peaks::at_surface(int measure, int cell) const {
  const std::size_t size = rim_values_[measure].size() / rim_.size();
  return std::span(rim_values_[measure]).subspan((std::ranges::lower_bound(rim_, cell) - rim_.begin()) * size, size);
}

/// Pattern search from the highest node.
Peak Peaks::climb(int measure, int cell, double to_beat) const {
  const auto value_at = [&](Point xi) {
    return measures_[measure](field_->material(cell), field_->stress_at(cell, xi));
  };
  Point best = top_node(measure, cell);
  double value = value_at(best);
  const std::span ways(edge_ways.data(), std::size_t{1} * field_->dimension() * (field_->dimension() + 1));
  double step = 0.5 / field_->order();
  for (int round = 0; round < most_search_rounds && step > least_search_step; ++round) {
    bool moved = false;
    double drop = 0;
    for (const Point way : ways) {
      const Point xi = best + step * way;
      const double there = is_in_cell(xi) ? value_at(xi) : -infinity;
      if (there > -infinity) drop = std::max(drop, value - there);
      if (there <= value + search_rounding * std::abs(value)) continue;
      best = xi;
      value = there;
      moved = true;
    }
    if (!moved && value + 2 * drop < to_beat) break;
    if (!moved) step /= 4;
  }
  return {value, cell, best, field_->position(cell, best), field_->stress_at(cell, best)};
}

Peak Peaks::search(int measure) const {
  const std::vector<Top>& tops = tops_[measure];
  const double highest = std::ranges::max(tops, {}, &Top::value).value;
  const Corners& corners = field_->corners();
  std::vector<int> cells;
  double highest_regular = -infinity;
  for (int cell = 0; cell < count(tops); ++cell) {
    if (ceiling(measure, cell) >= highest) cells.push_back(cell);
    if (tops[cell].value > highest_regular && !corners.spoils(cell)) highest_regular = tops[cell].value;
  }
  std::ranges::stable_sort(cells, std::greater(), [&](int cell) { return tops[cell].value; });
  const double noise = plateau * std::sqrt(largest_square_) * (measures_[measure].is_strain() ? 0 : 1);
  Peak best;
  for (const int cell : cells) {
    if (best.cell != none && ceiling(measure, cell) <= best.value + noise + plateau * std::abs(best.value)) continue;
    const Peak peak = climb(measure, cell, best.value);
    if (best.cell == none || peak.value > best.value) best = peak;
  }
  if (corners.spoils(best.cell) && best.value - highest_regular > unexcited * std::abs(best.value) + noise)
    best.singularity = corners.near(best.cell);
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
    peaks.push_back(limit_peak(*field_, measures_[measure], *corner, limits));
  return peaks;
}

std::vector<int> cells_around(const StressField& field, std::vector<int> seeds,
                              const std::function<bool(int)>& passes) {
  std::set<int> seen(seeds.begin(), seeds.end());
  seeds.assign(seen.begin(), seen.end());
  for (int i = 0; i < count(seeds); ++i) {
    for (int face = 0; face <= field.dimension(); ++face) {
      const int other = field.neighbour(seeds[i], face);
      if (other != none && seen.insert(other).second && passes(other)) seeds.push_back(other);
    }
  }
  return seeds;
}

Peak limit_peak(const StressField& field, const Measure& measure, const Corner& corner, const CornerLimits& limits) {
  const auto& [xi, stresses] = limits;
  if (stresses.empty()) return {infinity, corner.cell, xi, corner.point, no_stress(), &corner};
  std::vector<double> values(stresses.size());
  measure.evaluate(field.material(corner.cell), stresses, values);
  const auto top = std::ranges::max_element(values);
  double value = *top;
  if (top != values.begin() && top + 1 != values.end()) {  // the vertex of the parabola through three
    const double bend = 2 * value - top[-1] - top[1];
    if (bend > 0) value += square(top[1] - top[-1]) / (8 * bend);
  }
  return {value, corner.cell, xi, corner.point, stresses[top - values.begin()], nullptr, &corner};
}

int measure_with(const std::vector<Measure>& measures, Measure::Role role) {
  const auto found = std::ranges::find(measures, role, &Measure::role);
  return found == measures.end() ? none : static_cast<int>(found - measures.begin());
}

int ruling_principal(const Peaks& peaks) {
  constexpr double tie = 1e-3;  // as in torsion, where rounding should not decide
  int ruling = measure_with(peaks.measures(), Measure::Role::principal);
  for (int m = ruling + 1; m < count(peaks.measures()); ++m) {
    if (peaks.measures()[m].role == Measure::Role::principal &&
        peaks.highest(m).value > (1 + tie) * peaks.highest(ruling).value)
      ruling = m;
  }
  return ruling;
}

}  // namespace notchkit
