#include <notchkit/antiplane/displacement.hpp>
#include <notchkit/fem/nodal_gradients.hpp>
#include <notchkit/io/viewers.hpp>

namespace notchkit {

std::vector<View> derived_views(const Field& field) {
  if (field.solutions.empty()) return {};
  const Mesh& mesh = field.mesh();
  const Values zeros(field.space.node_count());
  std::vector<Values> displacements = recover_displacements(field);
  std::vector<View> views;
  NodalGradients gradients(field.space);
  for (int m = 0; m < count(field.solutions); ++m) {
    const Solution& solution = field.solutions[m];
    std::vector<Vec2> sums(zeros.size());
    std::vector<int> cells(zeros.size());
    std::vector<int> surfaces(zeros.size());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      gradients.select(cell);
      auto gradient = gradients.of(solution.airy).begin();
      for (const int node : field.space.nodes(cell)) {
        const Vec2 stress = stress_of(*gradient++);
        if (cells[node] == 0) surfaces[node] = mesh.triangles[cell].surface;
        if (surfaces[node] != mesh.triangles[cell].surface) continue;
        sums[node] += stress;
        ++cells[node];
      }
    }
    const Body body = field.body(solution);
    View stresses{solution.model.name + "_stress", {zeros, zeros}};
    View strains{solution.model.name + "_strain", {zeros, zeros}};
    for (int node = 0; node < count(sums); ++node) {
      const Vec2 stress = sums[node] / cells[node];
      const Vec2 strain = body.law(surfaces[node]).strain(stress);
      stresses.components[0][node] = stress.x;
      stresses.components[1][node] = stress.y;
      strains.components[0][node] = strain.x;
      strains.components[1][node] = strain.y;
    }
    views.push_back({solution.model.name + "_u", {std::move(displacements[m])}});
    views.push_back(std::move(stresses));
    views.push_back(std::move(strains));
  }
  return views;
}

}  // namespace notchkit
