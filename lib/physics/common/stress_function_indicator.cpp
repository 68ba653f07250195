#include <notchkit/physics/common/stress_function.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/solving/solve_field.hpp>

#include <numeric>

namespace notchkit {
namespace {

/// The flux of one cell at its nodes. Norms are means over the nodes, which is close enough to rank cells.
struct NodalFlux {
  std::vector<double> t2;
  std::vector<double> compliance;
  std::vector<double> softening;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> divergence;

  explicit NodalFlux(std::size_t n) : t2(n), compliance(n), softening(n), x(n), y(n), divergence(n) {}

  void evaluate(NodalGradients& gradients, const Law& law, const Values& values, double twist) {
    const std::span<const Vec2> gradient = gradients.of(values);
    std::ranges::transform(gradient, t2.begin(), [](Vec2 g) { return dot(g, g); });
    law.evaluate(t2, compliance, softening);
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] = compliance[i] * gradient[i].x;
      y[i] = compliance[i] * gradient[i].y;
    }
    std::ranges::transform(gradients.of_local(x), divergence.begin(), &Vec2::x);
    std::ranges::transform(gradients.of_local(y), divergence, divergence.begin(),
                           [&](Vec2 g, double sum) { return sum + g.y + twist; });
  }
};

/// The linear solution stands in for all models, but is nearly a polynomial in places where theirs are not: a law
/// bends the field wherever the stress varies. So area · (h v)^p, with v the relative variation of the stress over
/// the cell, is added as a fixed share of the total.
void add_nonlinear_share(const Space& space, const Values& values, std::vector<double>& errors) {
  constexpr double share = 0.7;  // with less the hardest power laws fall behind, and with more the linear one
  constexpr double least_variation = 1e-12;  // so that a uniform field ranks cells by size
  const Mesh& mesh = space.mesh();
  const double extent = mesh.bounds().extent();
  NodalGradients gradients(space, Lagrange(1));
  std::vector<double> bends(errors.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    gradients.select(cell);
    const std::span<const Vec2> g = gradients.of(values);
    const double variation =
        (norm(g[1] - g[0]) + norm(g[2] - g[1]) + norm(g[0] - g[2])) / (norm(g[0]) + norm(g[1]) + norm(g[2]) + 1e-300);
    bends[cell] = mesh.chord_jacobian(cell).determinant() *
                  std::pow((variation + least_variation) * mesh.diameter(cell) / extent, space.order());
  }
  const double scale = share * std::reduce(errors.begin(), errors.end()) / std::reduce(bends.begin(), bends.end());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) errors[cell] += scale * bends[cell];
}

}  // namespace

std::vector<double> residual_indicator(const Solved& solved, double twist) {
  const Space& space = solved.space();
  const Mesh& mesh = space.mesh();
  const int p = space.order();
  const int n = space.element().size();
  NodalGradients gradients(space);
  NodalFlux flux(n);
  std::vector<double> errors(mesh.cell_count());
  std::vector<double> compliance(mesh.cell_count());
  std::vector<double> outflow;  // f·n times the side's length, by side and node
  outflow.reserve(mesh.opposite.size() * (p + 1));
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    gradients.select(cell);
    flux.evaluate(gradients, solved.material(cell).shear(), solved.values(), twist);
    compliance[cell] = std::reduce(flux.compliance.begin(), flux.compliance.end()) / n;
    const double mean_square =
        std::inner_product(flux.divergence.begin(), flux.divergence.end(), flux.divergence.begin(), 0.0) / n;
    errors[cell] = square(mesh.chord_jacobian(cell).determinant() / p) / 2 * mean_square / compliance[cell];
    for (int k = 0; k < 3; ++k) {
      const Edge edge = mesh.edge(Side::of(cell, k));
      for (int i = 0; i <= p; ++i) {
        const int node = space.element().side_node(k, i);
        outflow.push_back(cross({flux.x[node], flux.y[node]}, edge.velocity(1.0 * i / p)));
      }
    }
  }
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    const Side other = mesh.across(side);
    if (!other.exists() && !solved.setting().conditions().rule(side).holds()) continue;
    const auto at = [&](Side s, int i) { return s.exists() ? outflow[std::size_t{1} * s.index * (p + 1) + i] : 0; };
    double sum = 0;
    for (int i = 0; i <= p; ++i) sum += square(at(side, i) + at(other, p - i));
    errors[side.cell()] +=
        sum / (2 * p * (p + 1) * std::max(compliance[side.cell()], other.exists() ? compliance[other.cell()] : 0));
  }
  if (!std::isfinite(std::reduce(errors.begin(), errors.end()))) throw ComputeError("the error indicator overflows");
  return errors;
}

std::vector<double> StressFunctionAnalysis::indicate_error(const Setting& setting, const Field& field,
                                                           const Solution* solution) const {
  if (field.problem.has_cases()) return Analysis::indicate_error(setting, field, solution);
  if (solution != nullptr) {
    const Solved solved(setting, field, *solution);
    return residual_indicator(solved, twist(solved));
  }
  const Body body = field.body(field.solutions.front());
  const Values values = linear_solution(setting, field, body);
  const Solved linear(setting, field.space, body.linearised(), values);
  std::vector<double> errors = residual_indicator(linear, twist(linear));
  add_nonlinear_share(field.space, values, errors);
  return errors;
}

}  // namespace notchkit
