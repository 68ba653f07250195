#include <notchkit/problem/field.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/fem/transfer.hpp>
#include <notchkit/mesh/exact_map.hpp>

#include <numeric>

namespace notchkit {

const NotchError* error_near(const Record& record, Vec2 point, double reach) {
  const auto gap = [&](const NotchError& notch) { return norm(notch.root - point); };
  const auto nearest = std::ranges::min_element(record.notches, {}, gap);
  return nearest != record.notches.end() && gap(*nearest) <= reach ? &*nearest : nullptr;
}

std::vector<const Values*> Field::all_values() const {
  std::vector<const Values*> functions;
  for (const Solution& solution : solutions) {
    if (!solution.values.empty()) functions.push_back(&solution.values);
  }
  return functions;
}

std::vector<std::string> Field::model_names() const {
  std::vector<std::string> names;
  names.reserve(solutions.size());
  for (const Solution& solution : solutions) names.push_back(solution.model.name);
  return names;
}

std::vector<int> Field::choose(const std::vector<std::string>& models) const {
  if (!models.empty()) return at_place("‹model›", [&] { return choose_names(models, model_names(), "model"); });
  std::vector<int> all(solutions.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Field Field::only(const std::vector<int>& chosen) const {
  Field result{space, tip, plate, problem, {}, history};
  for (const int index : chosen) result.solutions.push_back(solutions[index]);
  return result;
}

Field Field::moved_to(Space other, std::vector<Values> guesses) const {
  Field result{std::move(other), tip, plate, problem, {}, history};
  auto guess = guesses.begin();
  for (const Solution& solution : solutions) {
    const bool has_guess = !solution.values.empty() && guess != guesses.end();
    result.solutions.push_back({solution.model, has_guess ? std::move(*guess++) : Values()});
  }
  return result;
}

Origin Field::origin() const {
  if (!plate) return {};
  return {plate->shape,
          plate_tip(*plate),
          plate->diameter,
          plate->minor,
          find_notch_shape(plate->shape).is_slot ? std::optional(plate->rc.value_or(0)) : std::nullopt,
          plate->bore.value_or(0)};
}

Field Field::graded(const Grading& grading) const {
  return plate && tip == plate_tip(*plate) ? moved_to(Space(mesh_graded_plate(*plate, grading), 1), {}) : *this;
}

bool Field::is_other_part(const Field& other) const {
  return plate && other.plate && (plate->alpha != other.plate->alpha || plate_tip(*plate) != plate_tip(*other.plate));
}

Vec2 Field::require_tip() const {
  if (!tip) throw InputError("the field has no tip; set `tip: [x, y]` in the problem file, or pass ‹tip› X,Y");
  return *tip;
}

Field plate_field(const Plate& plate, std::optional<double> size, int order) {
  return {Space(mesh_plate(plate, size), order), plate_tip(plate), plate};
}

Field with_order(const Field& field, int order) {
  Space space(field.space.shared_mesh(), order);
  std::vector<Values> guesses = change_order(field.space, field.all_values(), space);
  return field.moved_to(std::move(space), std::move(guesses));
}

void select_models(Field& field, const std::vector<Model>& models) {
  std::vector<Solution> selected;
  for (const Model& model : models) {
    const auto carried = std::ranges::find(field.solutions, model.spec, [](const Solution& s) { return s.model.spec; });
    selected.push_back({model, carried == field.solutions.end() ? Values() : std::move(carried->values)});
  }
  field.solutions = std::move(selected);
}

void set_problem(Field& field, const Problem& problem) {
  if (problem == field.problem) return;
  Problem rescaled = field.problem;
  rescaled.load = problem.load;
  const bool scalable = problem.is_standard() && problem == rescaled && field.problem.load != 0;
  for (Solution& solution : field.solutions) {
    if (!scalable) solution.values.clear();
    for (double& value : solution.values) value *= problem.load / field.problem.load;
    solution.record = {};
  }
  field.problem = problem;
}

void set_tip(Field& field, Vec2 tip) {
  constexpr double near_miss = 0.05;     // of the cell; a typed tip may miss a meshed curve by this
  constexpr double typed_digits = 1e-6;  // of the body, but at most a hundredth of the cell
  const Mesh& mesh = field.mesh();
  const Location location = Locator(mesh).nearest(tip);
  if (location.cell == none || location.gap > near_miss * mesh.diameter(location.cell)) {
    throw InputError("the tip ({}, {}) is outside the body", tip.x, tip.y);
  }
  if (location.gap > 0) {
    Vec2 xi{std::max(location.xi.x, 0.0), std::max(location.xi.y, 0.0)};
    xi = xi / std::max(1.0, xi.x + xi.y);
    const Jacobian chords = mesh.chord_jacobian(location.cell);
    tip = mesh.corner(location.cell, 0) + xi.x * chords.d_xi + xi.y * chords.d_eta +
          ExactMap(mesh, location.cell).bulge(xi);
  }
  const Vec2 vertex = std::ranges::min(mesh.vertices, {}, [&](Vec2 v) { return dot(v - tip, v - tip); });
  const double reach = std::min(typed_digits * mesh.bounds().extent(), mesh.diameter(location.cell) / 100);
  field.tip = norm(vertex - tip) <= reach ? vertex : tip;
}

void require_solved(const Field& field) {
  if (field.solutions.empty()) throw InputError("this is a mesh with no solution; run solve on it first");
  for (const Solution& solution : field.solutions) {
    if (solution.record.status == Status::guess) {
      throw InputError("{} is only a starting guess from a coarser mesh; run solve first", solution.model.name);
    }
  }
}

void check_solved(const Field& field) {
  require_solved(field);
  for (const Solution& solution : field.solutions) {
    if (solution.record.status != Status::inaccurate) continue;
    warn(fmt::format("{} missed the accuracy that was asked for; its estimated error is {:.1e}", solution.model.name,
                     solution.record.error));
  }
}

}  // namespace notchkit
