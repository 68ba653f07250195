#include <notchkit/problem/field.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/fem/transfer.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/problem/cycles.hpp>

#include <utility>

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
  for (const Solution& solution : solutions) {
    if (std::ranges::count(names, solution.model.name) == 0) names.push_back(solution.model.name);
  }
  return names;
}

const Solution* Field::find(const std::string& model, const std::string& load_case) const {
  for (const std::vector<Solution>* list : {&solutions, &unchosen}) {
    for (const Solution& solution : *list) {
      if (solution.model.name == model && solution.load_case == load_case) return &solution;
    }
  }
  return nullptr;
}

std::vector<int> Field::choose(const std::vector<std::string>& models, const std::vector<std::string>& cases) const {
  std::vector<std::string> case_names;
  for (const Solution& solution : solutions) {
    for (const std::string& name : {solution.load_case, cycle_of(problem, solution.load_case).value_or("")}) {
      if (!name.empty() && !is_auxiliary(problem, name) && std::ranges::count(case_names, name) == 0)
        case_names.push_back(name);
    }
  }
  if (!cases.empty() && case_names.empty()) throw InputError("‹case›: this field has no load cases");
  std::vector<std::string> wanted;
  for (const int c : at_place("‹case›", [&] { return choose_names(cases, case_names, "case"); }))
    wanted.push_back(case_names[c]);
  const std::vector<std::string> names = model_names();
  std::vector<int> chosen;
  const auto add = [&](const std::string& model, const std::string* name) {
    for (int i = 0; i < count(solutions); ++i) {
      const std::string& own = solutions[i].load_case;
      if (solutions[i].model.name != model || is_auxiliary(problem, own) || std::ranges::count(chosen, i) > 0) continue;
      if (name == nullptr || own == *name || cycle_of(problem, own) == *name) chosen.push_back(i);
    }
  };
  for (const int m :
       at_place("‹model›", [&] { return choose_names(models.empty() ? names : models, names, "model"); })) {
    if (cases.empty()) add(names[m], nullptr);
    for (const std::string& name : wanted) add(names[m], &name);
  }
  return chosen;
}

Field Field::only(const std::vector<int>& chosen) const& { return Field(*this).only(chosen); }

Field Field::only(const std::vector<int>& chosen) && {
  std::vector<Solution> all = std::exchange(solutions, {});
  for (const int index : chosen) solutions.push_back(std::move(all[index]));
  const std::vector<std::string> models = model_names();
  for (int i = 0; i < count(all); ++i) {
    if (std::ranges::count(chosen, i) == 0 && std::ranges::count(models, all[i].model.name) > 0)
      unchosen.push_back(std::move(all[i]));
  }
  return std::move(*this);
}

Field Field::moved_to(Space other, std::vector<Values> guesses) const {
  Field result{std::move(other), tip, plate, problem, {}, history};
  auto guess = guesses.begin();
  for (const Solution& solution : solutions) {
    const bool has_guess = !solution.values.empty() && guess != guesses.end();
    result.solutions.push_back({solution.model, has_guess ? std::move(*guess++) : Values(), Record(),
                                solution.load_case, solution.mix, solution.terms});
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
    for (Solution& solution : plan_solutions(field.problem, model, Body(field.mesh(), field.problem, model.spec))) {
      const auto carried = std::ranges::find_if(
          field.solutions, [&](const Solution& s) { return s.model.spec == model.spec && s.mix == solution.mix; });
      if (carried != field.solutions.end()) solution.values = std::move(carried->values);
      selected.push_back(std::move(solution));
    }
  }
  field.solutions = std::move(selected);
}

void set_problem(Field& field, const Problem& problem) {
  if (problem == field.problem) return;
  Problem rescaled = field.problem;
  rescaled.load = problem.load;
  const bool scalable =
      problem.is_standard() && problem.cases.empty() && problem == rescaled && field.problem.load != 0;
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
    warn(fmt::format("{} missed the accuracy that was asked for; its estimated error is {:.1e}", solution.label(),
                     solution.record.error));
  }
}

}  // namespace notchkit
