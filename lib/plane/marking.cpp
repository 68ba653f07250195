#include <notchkit/plane/marking.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/fem/transfer.hpp>
#include <notchkit/meshing/symmetric_refinement.hpp>

namespace notchkit {
namespace {

constexpr int most_rounds = 64;  // each at least halves the cells that it marks

/// The breaks to make vertices of: one in each side, as splitting it renumbers the rest.
std::vector<std::pair<Side, double>> breaks_inside_sides(const Setting& setting, const Field& field) {
  std::vector<std::pair<Side, double>> breaks;
  for (const Solution& solution : field.solutions) {
    if (!breaks.empty()) break;
    const Conditions& conditions = setting.of(solution.mix, field.body(solution)).conditions();
    for (const Side side : conditions.loaded_sides()) {
      const std::vector<Break>& found = conditions.profile(side).breaks;
      if (!found.empty()) breaks.emplace_back(side, found[found.size() / 2].s);
    }
  }
  return breaks;
}

/// Whether the load on a side departs from the straight lines between a few of its points.
bool has_bump(const Conditions& conditions, Side side) {
  constexpr int chords = 4;
  constexpr double least_bump = 0.02;  // of the largest traction; the estimate sees to smaller ones
  const std::vector<double>& cuts = conditions.profile(side).cuts;
  const auto at = [&](double s) { return conditions.traction_beside(side, s, s < 0.5 ? 1 : -1); };
  for (int i = 1; i < count(cuts) && count(cuts) > 2; ++i) {
    const double s = (cuts[i - 1] + cuts[i]) / 2;
    const double chord = std::floor(s * chords);
    Triple line = at(chord / chords);
    const Triple end = at((chord + 1) / chords);
    for (int c = 0; c < 3; ++c) line.at(c) = std::lerp(line.at(c), end.at(c), s * chords - chord);
    if (distance(line, at(s)) > least_bump * conditions.scale()) return true;
  }
  return false;
}

/// Errors above 1 are to be halved until they are below it.
Marking cells_to_fit(const Setting& setting, const Field& field, double tolerance) {
  // Where the curvature jumps, the error is about this times the cell over the length of the curve.
  constexpr double rough_error = 2e-2;
  const Mesh& mesh = setting.mesh();
  const double finest = finest_rough_cell * setting.extent();
  Marking marking{std::vector<double>(mesh.cell_count()), 0, limits::elements, 1};
  for (const Solution& solution : field.solutions) {
    if (!solution.terms.empty()) continue;
    const Body body = field.body(solution);
    const Setting& own = setting.of(solution.mix, body);
    for (const Side side : own.conditions().loaded_sides()) {
      if (has_bump(own.conditions(), side)) marking.errors[side.cell()] = std::max(marking.errors[side.cell()], 2.0);
    }
    const Corners corners(own, body);
    for (const Corner& corner : corners.all()) {
      const bool is_rough_tip = corner.kind == Corner::Kind::rough && corner.point == setting.tip() &&
                                corner.joint != nullptr && corner.joint->angle == pi && setting.origin().is_standard();
      if (!is_rough_tip && (corner.kind != Corner::Kind::singular || corners.sharp_tip() != nullptr)) continue;
      const double size =
          is_rough_tip ? std::max(corner.joint->spacing * tolerance / rough_error, finest) : corner.radius;
      marking.singular_decay[corner.vertex] = 0.5;
      for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        if (corners.near(cell) == &corner && !corners.hides(cell))
          marking.errors[cell] = std::max(marking.errors[cell], square(mesh.diameter(cell) / size));
      }
    }
  }
  return marking;
}

/// Whether one unknown is even or odd, as far as a sample of the vertices shows.
bool has_parity(const Space& space, const Symmetry& symmetry, std::span<const double> values) {
  constexpr int samples = 1000;
  constexpr double noise = 1e-9;
  double even = 0;
  double odd = 0;
  for (int cell = 0; cell < space.mesh().cell_count(); cell += 1 + space.mesh().cell_count() / samples) {
    const double own = values[space.nodes(cell)[0]];
    const double image = values[space.side_node(symmetry.image(Side::of(cell, 0)), space.order())];
    even = std::max(even, std::abs(own + image));
    odd = std::max(odd, std::abs(own - image));
  }
  return std::min(even, odd) <= noise * std::max(even, odd);
}

bool has_symmetric_solutions(const Field& field, const Symmetry& symmetry) {
  return std::ranges::all_of(field.solutions, [&](const Solution& solution) {
    for (int c = 0; c < field.space.unknowns_in(solution.values); ++c) {
      if (!has_parity(field.space, symmetry, field.space.component(solution.values, c))) return false;
    }
    return true;
  });
}

}  // namespace

std::vector<double> indicate_error(const Setting& setting, const Field& field,
                                   const std::optional<std::string>& model) {
  const Solution* solution =
      model ? &field.solutions[field.choose(
                  {field.model_names()[require_name(*model, field.model_names(), "model in this field")]})[0]]
            : nullptr;
  return setting.analysis().indicate_error(setting, field, solution);
}

Marking mark(const Space& space, std::vector<double> errors, double growth) {
  // Where the solution is exact, the largest cells go first.
  constexpr double negligible = 1e-30;
  constexpr double tiny = 1e-200;
  constexpr double largest_int = 2e9;
  const double floor = std::max(negligible * std::ranges::max(errors), tiny) / space.mesh().bounds().extent();
  for (int cell = 0; cell < count(errors); ++cell) errors[cell] += floor * space.mesh().diameter(cell);
  const double cells = std::min(std::ceil(growth * count(errors)), largest_int);
  // η² goes as area · h^(2p), and a bisection halves both the area and h².
  return {std::move(errors), std::pow(0.5, space.order() + 1), static_cast<int>(cells)};
}

Refinement refine_mesh_of(const Field& field, const Marking& marking) {
  const std::optional<Symmetry> symmetry = find_symmetry(field.mesh());
  std::optional<Refinement> finer;
  if (symmetry && has_symmetric_solutions(field, *symmetry))
    finer = refine_symmetrically(field.mesh(), *symmetry, marking);
  return finer ? std::move(*finer) : refine(field.mesh(), marking);
}

Field carry_over(const Field& field, Refinement refinement) {
  Space space(std::move(refinement.mesh), field.space.order());
  std::vector<Values> guesses = transfer(field.space, field.all_values(), space, refinement.parents);
  return field.moved_to(std::move(space), std::move(guesses));
}

Field fit_to_problem(const Analysis& analysis, Field field, double tolerance) {
  for (int round = 0; round < most_rounds; ++round) {
    const Setting setting(analysis, field);
    const std::vector<std::pair<Side, double>> breaks = breaks_inside_sides(setting, field);
    Refinement finer;
    if (!breaks.empty()) {
      finer = split_sides(field.mesh(), breaks);
    } else if (const Marking marking = cells_to_fit(setting, field, tolerance); std::ranges::max(marking.errors) > 1) {
      finer = refine_mesh_of(field, marking);
    }
    if (finer.mesh.cell_count() <= field.mesh().cell_count()) break;
    field = carry_over(field, std::move(finer));
  }
  return field;
}

}  // namespace notchkit
