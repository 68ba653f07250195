#include <notchkit/plane/peak_table.hpp>

#include <notchkit/plane/summary.hpp>
#include <notchkit/plane/surface.hpp>
#include <notchkit/results/hills.hpp>

namespace notchkit {
namespace {

constexpr double least_share = 0.1;
constexpr Quantity rank{"rank", "", "rank, from the highest", 0};
constexpr Quantity jump{"jump", "", "relative jump of the stress between the elements there", 1};

/// At a vertex, a curved side is more likely the notch than a straight one.
std::string boundary_of(const Mesh& mesh, const Peak& peak) {
  std::vector<SurfacePoint> surface = surface_at(mesh, peak.cell, peak.xi);
  if (const Corner* corner = peak.singularity; corner != nullptr && corner->joint != nullptr)
    surface = {{corner->joint->after.side}};
  std::ranges::stable_sort(surface, std::greater(),
                           [&](const SurfacePoint& at) { return mesh.edge(at.side).is_curved(); });
  return surface.empty() ? "" : group_name(mesh.boundary_names, mesh.groups(surface[0].side));
}

Row describe(const PlanePeaks& peaks, const Peak& peak, const Solution& solution, bool is_controlled) {
  const Solved& solved = peaks.solved();
  const Mesh& mesh = solved.mesh();
  const Vec2 point = peak.exists() ? peak.point : peak.singularity->point;
  Row row;
  row[quantity::model] = solution.model.name;
  row[quantity::load_case] = solution.load_case;
  row[quantity::x] = point.x;
  row[quantity::y] = point.y;
  row[quantity::boundary] = boundary_of(mesh, peak);
  row[quantity::region] = group_name(mesh.region_names, mesh.surfaces[mesh.triangles[peak.cell].surface]);
  row[quantity::status] = is_controlled ? status_of(solution.record) : "unestimated";
  if (!peak.exists()) {
    row[quantity::status] = "singular";
    return row;
  }
  for (const Measure& measure : solved.setting().analysis().peaks()) {
    row[measure.quantity] = measure.sign * measure(solved.material(peak.cell), peak.stress);
    if (!measure.is_strain() || !solved.is_nonlinear_sum()) continue;
    const Solved image = solved.strained();
    row[measure.quantity] = measure.sign * measure(image.material(peak.cell), image.stress(peak.cell, peak.xi));
  }
  row[jump] = relative_jump(solved, peak);
  return row;
}

}  // namespace

ResultTable peak_table(const Setting& setting, const Field& field, const std::vector<int>& chosen) {
  ResultTable table{{quantity::model, rank, quantity::x, quantity::y}};
  for (const Measure& measure : setting.analysis().peaks()) table.columns.push_back(measure.quantity);
  table.columns.insert(table.columns.end(),
                       {quantity::boundary, quantity::region, jump, quantity::status, quantity::load_case});
  for (const int index : chosen) {
    const Solution& solution = field.solutions[index];
    const Solved solved(setting, field, solution);
    const PlanePeaks peaks(solved, {setting.analysis().peaks().front()});
    const Hills hills(peaks, 0);
    const auto finite = std::ranges::find_if(hills.summits(), &Peak::exists);
    const double highest = finite == hills.summits().end() ? 0 : finite->value;
    int number = 0;
    for (const Peak& peak : hills.summits()) {
      if (peak.value < least_share * highest) break;
      // --accuracy controls only the peaks that could be the largest.
      const bool is_controlled =
          solved.corners().sharp_tip() == nullptr && peak.value >= (1 - solution.record.error) * peaks.highest(0).value;
      Row row = describe(peaks, peak, solution, is_controlled);
      row[rank] = 1.0 * ++number;
      table.add(row);
    }
  }
  return table;
}

}  // namespace notchkit
