#include <notchkit/plane/samples.hpp>

#include <notchkit/plane/station_warnings.hpp>

#include <numeric>

namespace notchkit {
namespace {

/// d ln |T| / ds along a direction, within one cell, so that no jump between cells counts.
double log_slope(const Solved& solved, const Site& site, Vec2 way) {
  constexpr double share = 1e-4;  // of the cell
  const PointBasis& basis = site.bases[0];
  Vec2 xi;
  for (int i = 0; i < count(basis.nodes); ++i) xi += basis.shapes.value[i] * solved.space().element().nodes()[i];
  const Vec2 rate{dot(basis.jacobian.gradient({1, 0}), way), dot(basis.jacobian.gradient({0, 1}), way)};
  const double step = share / norm(rate);
  const auto squared = [&](double s) {
    const Tensor stress = solved.stress(site.cell, xi + s * rate).at();
    return contract(stress, stress);
  };
  return std::log(squared(step) / squared(-step)) / (4 * step);
}

std::vector<PointState> states_at_nodes(const Solved& solved) {
  const Space& space = solved.space();
  std::vector<PointState> states(space.node_count());
  std::vector<int> cells(states.size());
  std::vector<int> surfaces(states.size());
  NodalStresses nodal(space, space.element());
  for_each_run(space, [&](int first, int last) {
    auto stress = nodal.of(solved, first, last).begin();
    const int surface = space.mesh().triangles[first].surface;
    for (int cell = first; cell < last; ++cell) {
      for (const int node : space.nodes(cell)) {
        const Stress& here = *stress++;
        if (cells[node] == 0) surfaces[node] = surface;
        if (surfaces[node] != surface) continue;
        states[node].stress += here;
        ++cells[node];
      }
    }
  });
  for (int node = 0; node < count(states); ++node) {
    PointState& state = states[node];
    state.unknown = solved.values()[node];
    state.stress = state.stress / cells[node];
    state.strain = solved.body().material(surfaces[node]).strain(state.stress.at());
  }
  return states;
}

}  // namespace

// An analysis may take all the solutions that it is given to have one setting, and to follow their laws.
Values displacement_in_case(const Setting& setting, const Field& field, const Solution& solution) {
  Values sum;
  for (const auto& [name, weight] : solution.terms.empty() ? Mix{{solution.load_case, 1}} : solution.terms) {
    const Solution& term = *field.find(solution.model.name, name);
    const Values own = setting.analysis().displacements(
        setting.of(term.mix, field.body(term)), {field.space, field.tip, field.plate, field.problem, {term}})[0];
    sum.resize(own.size());
    for (std::size_t i = 0; i < own.size(); ++i) sum[i] += weight * own[i];
  }
  return sum;
}

PointReader::PointReader(const Setting& setting, const Field& field, bool with_displacement) {
  for (const Solution& solution : field.solutions) {
    strained_.push_back(solved_.emplace_back(setting, field, solution).strained());
    if (with_displacement && field.problem.has_cases())
      displacements_.push_back(displacement_in_case(setting, field, solution));
  }
  if (with_displacement && displacements_.empty()) displacements_ = setting.analysis().displacements(setting, field);
}

PointState PointReader::at(int solution, const Site& site) const {
  const Solved& solved = solved_[solution];
  if (!site.is_inside()) return {.stress = no_stress(), .strain = no_stress().steady};
  PointState state{.unknown = site.value(solved.values()), .stress = solved.stress_or_limit(site), .strain = {}};
  const Stress strained = solved.is_nonlinear_sum() ? strained_[solution].stress_or_limit(site) : state.stress;
  state.strain =
      std::isnan(norm(strained)) ? strained.steady : strained_[solution].material(site.cell).strain(strained.at());
  for (int c = 0; c < 3 && !displacements_.empty(); ++c)
    state.displacement.at(c) = site.value(solved.space().component(displacements_[solution], c));
  return state;
}

std::vector<PointState> PointReader::at_nodes(int solution) const {
  std::vector<PointState> states = states_at_nodes(solved_[solution]);
  const std::vector<PointState> image =
      solved_[solution].is_nonlinear_sum() ? states_at_nodes(strained_[solution]) : std::vector<PointState>();
  for (int node = 0; node < count(states); ++node) {
    if (!image.empty()) states[node].strain = image[node].strain;
    for (int c = 0; c < 3 && !displacements_.empty(); ++c)
      states[node].displacement.at(c) = solved_[solution].space().component(displacements_[solution], c)[node];
  }
  return states;
}

ResultTable station_table(const Setting& setting, const Field& field, const std::vector<int>& chosen,
                          const Sampler& sampler, const std::vector<Station>& stations, bool with_displacement,
                          bool with_slope) {
  if (chosen.size() < field.solutions.size() || !std::ranges::is_sorted(chosen)) {
    const Field few = field.only(chosen);
    std::vector<int> all(chosen.size());
    std::ranges::iota(all, 0);
    return station_table(setting, few, all, sampler, stations, with_displacement, with_slope);
  }
  const PointReader reader(setting, field, with_displacement);
  ResultTable table{setting.analysis().point_columns()};
  if (with_slope) table.columns.insert(table.columns.end() - 1, quantity::slope);
  for (int m = 0; m < count(field.solutions); ++m) {
    StationWarnings warnings(reader.solved(m), sampler);
    for (const Station& station : stations) {
      const Site site = sampler.at(station);
      PointState state = reader.at(m, site);
      if (!warnings.admits(station, site, state.stress)) {
        state.stress = no_stress();
        state.strain = no_stress().steady;
      }
      std::vector<Cell>& row = table.rows.emplace_back(
          std::vector<Cell>{field.solutions[m].model.name, station.r, station.point.x, station.point.y});
      for (const PointColumn& column : setting.analysis().outputs().points) row.emplace_back(column.value(state));
      if (with_slope) {
        const Vec2 way = unit(stations.back().point - stations.front().point);
        row.emplace_back(std::isnan(norm(state.stress)) ? not_a_number
                                                        : station.r * log_slope(reader.solved(m), site, way) + 0.0);
      }
      row.emplace_back(field.solutions[m].load_case);
    }
    warnings.issue();
  }
  return table;
}

std::vector<View> derived_views(const Setting& setting, const Field& field, bool with_unknowns) {
  const PointReader reader(setting, field, true);
  std::vector<View> views;
  std::vector<View> unknowns;
  for (int m = 0; m < count(field.solutions); ++m) {
    const std::vector<PointState> states = reader.at_nodes(m);
    for (const auto& [name, columns, is_unknown] : setting.analysis().outputs().views) {
      if (is_unknown && !with_unknowns) continue;
      View& view = (is_unknown ? unknowns : views).emplace_back(View{field.solutions[m].label() + "_" + name, {}});
      for (const PointColumn& column : columns)
        std::ranges::transform(states, view.components.emplace_back(states.size()).begin(), column.value);
    }
  }
  std::ranges::move(views, std::back_inserter(unknowns));
  return unknowns;
}

Grid::Grid(const Box& window, int pixels)
    : window(window),
      columns(std::max(2, static_cast<int>(std::lround(pixels * (window.high.x - window.low.x) / window.extent())))),
      rows(std::max(2, static_cast<int>(std::lround(pixels * (window.high.y - window.low.y) / window.extent())))) {}

Vec2 Grid::point(int column, int row) const {
  const Vec2 span = window.high - window.low;
  return window.low + Vec2{span.x * (column + 0.5) / columns, span.y * (row + 0.5) / rows};
}

Box tip_window(const Field& field, std::optional<double> radius) {
  const Mesh& mesh = field.mesh();
  const Vec2 tip = field.require_tip();
  double reach = mesh.bounds().extent() / 20;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.across(side).exists() || mesh.vertices[mesh.start(side)] != tip || !mesh.edge(side).is_curved()) continue;
    const Edge edge = mesh.edge(side);
    const double turn = std::abs(angle_between(edge.velocity(0), edge.velocity(1e-3)));
    reach = std::min(3e-3 * norm(edge.velocity(0)) / turn, mesh.bounds().extent() / 4);
  }
  return Box{tip, tip}.widened(radius.value_or(reach));
}

}  // namespace notchkit
