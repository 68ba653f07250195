// Problems, bodies, fields and formulas.

#include "antiplane/conditions.hpp"
#include "conversion.hpp"

#include <notchkit/base/error.hpp>

namespace notchkit::v1 {
namespace {

/// Runs a function of the core on a field. The space stays in place, as callers may hold on to it.
template <class Change>
void change_field(Field& field, const Change& change) {
  core::Field own = to_core(field);
  change(own);
  Field changed = from_core(std::move(own));
  field.tip = changed.tip;
  field.solutions = std::move(changed.solutions);
}

}  // namespace

bool Problem::uses_load() const { return to_core(*this).uses_load(); }
bool Problem::imposes_strain() const { return to_core(*this).imposes_strain(); }

std::vector<const Model*> region_models(const Mesh& mesh, const Problem& problem) {
  const core::Problem own = to_core(problem);
  std::vector<const Model*> models = core::region_models(mesh, own);
  for (std::size_t r = 0; r < own.regions.size(); ++r)
    std::ranges::replace(models, &own.regions[r].model, &problem.regions[r].model);
  return models;
}

Body::Body(const Mesh& mesh, const Problem& problem, const LawSpec& model) {
  for (const Model* fixed : region_models(mesh, problem))
    laws_.push_back(make_law(specs_.emplace_back(fixed != nullptr ? fixed->spec : model)));
}

bool Body::is_homogeneous() const { return Access::body(*this).is_homogeneous(); }
bool Body::is_linear() const { return std::ranges::all_of(laws_, &Law::is_linear); }

Body Body::linearised() const {
  Body result = *this;
  for (std::size_t s = 0; s < laws_.size(); ++s) {
    if (!laws_[s]->is_linear()) result.laws_[s] = make_law(result.specs_[s] = core::linearised(specs_[s]));
  }
  return result;
}

std::vector<const Values*> Field::airy_functions() const {
  std::vector<const Values*> functions;
  for (const Solution& solution : solutions) {
    if (!solution.airy.empty()) functions.push_back(&solution.airy);
  }
  return functions;
}

std::vector<std::string> Field::model_names() const { return to_core(*this).model_names(); }
Field Field::moved_to(Space other, std::vector<Values> guesses) const {
  return from_core(to_core(*this).moved_to(std::move(other), std::move(guesses)));
}
Vec2 Field::require_tip() const { return tip ? *tip : to_core(*this).require_tip(); }

Field plate_field(const Plate& plate, std::optional<double> size, int order) {
  return from_core(core::plate_field(plate, size, order));
}
Field with_order(const Field& field, int order) { return from_core(core::with_order(to_core(field), order)); }
void require_solved(const Field& field) { core::require_solved(to_core(field)); }

void select_models(Field& field, const std::vector<Model>& models) {
  change_field(field, [&](core::Field& own) { core::select_models(own, models); });
}

void set_problem(Field& field, const Problem& problem) {
  change_field(field, [&](core::Field& own) { core::set_problem(own, to_core(problem)); });
  field.problem = problem;
}

void set_tip(Field& field, Vec2 tip) {
  core::Field own{field.space};
  core::set_tip(own, tip);
  field.tip = own.tip;
}

struct Expression::Core : Formula {
  using Formula::Formula;
};

Expression::Expression(const std::string& text, double load) : core_(std::make_shared<Core>(text, load)) {}
double Expression::operator()(Vec2 point, Vec2 normal) const { return (*core_)(point, normal); }
bool Expression::is_constant() const { return core_->is_constant(); }
bool Expression::uses_load() const { return core_->uses_load(); }
std::string normalise_traction(const std::string& text) { return normalise_formula(text, Dimension::stress); }

struct Conditions::Core : core::Conditions {
  using core::Conditions::Conditions;
};

Conditions::Conditions(const Mesh& mesh, const Problem& problem)
    : core_(std::make_shared<Core>(mesh, analysis().conditions(mesh, {}, to_core(problem)), problem.load, false)) {}

std::optional<double> Conditions::displacement(Side side) const {
  const std::optional<Formula>& formula = core_->rule(side).displacement[2];
  return formula ? std::optional((*formula)({}, {})) : std::nullopt;
}

bool Conditions::is_free(Side side) const { return core_->is_free(side); }
double Conditions::traction(Side side, double s) const { return core_->traction(side, s)[2]; }

double Conditions::force(Side side, double from, double to) const {
  double sum = 0;
  core_->integrate(side, std::min(from, to), std::max(from, to),
                   [&](double /*s*/, const Triple& part) { sum += part[2]; });
  return from <= to ? sum : -sum;
}

}  // namespace notchkit::v1
