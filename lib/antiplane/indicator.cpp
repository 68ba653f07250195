#include <notchkit/antiplane/indicator.hpp>

#include <notchkit/antiplane/conditions.hpp>
#include <notchkit/antiplane/solver.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/fem/nodal_gradients.hpp>
#include <notchkit/fem/transfer.hpp>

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

  void evaluate(NodalGradients& gradients, const Law& law, const Values& airy) {
    const std::span<const Vec2> gradient = gradients.of(airy);
    std::ranges::transform(gradient, t2.begin(), [](Vec2 g) { return dot(g, g); });
    law.evaluate(t2, compliance, softening);
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] = compliance[i] * gradient[i].x;
      y[i] = compliance[i] * gradient[i].y;
    }
    std::ranges::transform(gradients.of_local(x), divergence.begin(), &Vec2::x);
    std::ranges::transform(gradients.of_local(y), divergence, divergence.begin(),
                           [](Vec2 g, double sum) { return sum + g.y; });
  }
};

/// The linear solution stands in for all models, but is nearly a polynomial in places where theirs are not: a law
/// bends the field wherever the stress varies. So area · (h v)^p, with v the relative variation of the stress over
/// the cell, is added as a fixed share of the total.
void add_nonlinear_share(const Space& space, const Values& airy, std::vector<double>& errors) {
  constexpr double share = 0.7;
  const Mesh& mesh = space.mesh();
  const double extent = mesh.bounds().extent();
  NodalGradients gradients(space, Lagrange(1));
  std::vector<double> bends(errors.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    gradients.select(cell);
    const std::span<const Vec2> g = gradients.of(airy);
    const double variation =
        (norm(g[1] - g[0]) + norm(g[2] - g[1]) + norm(g[0] - g[2])) / (norm(g[0]) + norm(g[1]) + norm(g[2]) + 1e-300);
    bends[cell] = mesh.chord_jacobian(cell).determinant() *
                  std::pow((variation + 1e-12) * mesh.diameter(cell) / extent, space.order());
  }
  const double scale = share * std::reduce(errors.begin(), errors.end()) / std::reduce(bends.begin(), bends.end());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) errors[cell] += scale * bends[cell];
}

}  // namespace

std::vector<double> estimate_error(const Space& space, const Problem& problem, const Body& body, const Values& airy) {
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
    flux.evaluate(gradients, body.law(mesh, cell), airy);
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
  const Conditions conditions(mesh, problem);
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    const Side other = mesh.across(side);
    if (!other.exists() && !conditions.displacement(side)) continue;
    const auto at = [&](Side s, int i) { return s.exists() ? outflow[std::size_t{1} * s.index * (p + 1) + i] : 0; };
    double sum = 0;
    for (int i = 0; i <= p; ++i) sum += square(at(side, i) + at(other, p - i));
    errors[side.cell()] +=
        sum / (2 * p * (p + 1) * std::max(compliance[side.cell()], other.exists() ? compliance[other.cell()] : 0));
  }
  if (!std::isfinite(std::reduce(errors.begin(), errors.end()))) throw ComputeError("the error indicator overflows");
  return errors;
}

std::vector<double> estimate_error(const Field& field, const std::optional<std::string>& model) {
  if (model) {
    const Solution& solution = field.solutions[require_name(*model, field.model_names(), "model in this field")];
    return estimate_error(field.space, field.problem, field.body(solution), solution.airy);
  }
  const Body body = field.body(field.solutions.front());
  const Values airy = linear_solution(field, body);
  std::vector<double> errors = estimate_error(field.space, field.problem, body.linearised(), airy);
  add_nonlinear_share(field.space, airy, errors);
  return errors;
}

Marking mark(const Space& space, std::vector<double> errors, double growth) {
  // Where the solution is exact, the largest cells go first.
  const double floor = std::max(1e-30 * std::ranges::max(errors), 1e-200) / space.mesh().bounds().extent();
  for (int cell = 0; cell < count(errors); ++cell) errors[cell] += floor * space.mesh().diameter(cell);
  const double cells = std::min(std::ceil(growth * count(errors)), 2e9);
  // η² goes as area · h^(2p), and a bisection halves both the area and h².
  return {std::move(errors), std::pow(0.5, space.order() + 1), static_cast<int>(cells)};
}

Field carry_over(const Field& field, Refinement refinement) {
  Space space(std::move(refinement.mesh), field.space.order());
  std::vector<Values> guesses = transfer(field.space, field.airy_functions(), space, refinement.parents);
  return field.moved_to(std::move(space), std::move(guesses));
}

}  // namespace notchkit
