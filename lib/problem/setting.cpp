#include <notchkit/problem/setting.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/material/parameters.hpp>
#include <notchkit/problem/analysis.hpp>

#include <mutex>

namespace notchkit {
namespace {

Problem checked(const Analysis& analysis, const Mesh& mesh, Problem problem) {
  const Traits& traits = analysis.traits();
  for (const auto& [resultant, name, dimension] : resultant_types) {
    if (problem.find(resultant) && std::ranges::count(traits.resultants, resultant) == 0)
      throw InputError("‹{}› makes no sense for the analysis {}; choose another with ‹analysis›", name, traits.name);
  }
  if (problem.find(Resultant::twist) && problem.find(Resultant::torque))
    throw InputError("‹twist› and ‹torque› cannot be used together");
  if (!traits.needs_bulk && (problem.spin_squared != 0 || !problem.temperature.empty()))
    throw InputError("{} makes no sense for the analysis {}", problem.temperature.empty() ? "a spin" : "a temperature",
                     traits.name);
  if (problem.thickness && !traits.is_plate())
    throw InputError("‹thickness› makes no sense for the analysis {}", traits.name);
  if (const Box box = mesh.bounds(); traits.is_revolved && box.low.x < -axis_rounding * box.extent()) {
    throw InputError("the mesh reaches x = {:g}, but in the analysis {} x is the radius; mesh the half with x ≥ 0",
                     box.low.x, traits.name);
  }
  return problem;
}

}  // namespace

/// What the settings of one field share.
struct Setting::Family {
  Family(const Setting* head, const Field& field)
      : head(head), mesh(field.space.shared_mesh()), problem(field.problem), tip(field.tip), origin(field.origin()) {}

  const Setting* head;
  std::shared_ptr<const Mesh> mesh;
  Problem problem;
  std::optional<Vec2> tip;
  Origin origin;
  std::mutex mutex;
  std::map<std::tuple<Mix, bool, std::vector<double>>, std::unique_ptr<const Setting>> members;

  [[nodiscard]] Mix first_mix() const { return {{state_names(problem).at(0), 1}}; }
};

Setting::Setting(const Analysis& analysis, const Field& field)
    : Setting(analysis, std::make_shared<Family>(this, field)) {}

Setting::Setting(const Analysis& analysis, std::shared_ptr<Family> family)
    : Setting(analysis, *family, problem_of(family->problem, family->first_mix())) {
  own_family_ = std::move(family);
}

Setting::Setting(const Analysis& analysis, Family& family, Problem problem)
    : family_(&family),
      analysis_(&analysis),
      mesh_(family.mesh),
      problem_(checked(analysis, *mesh_, std::move(problem))),
      tip_(family.tip),
      origin_(family.origin),
      extent_(mesh_->bounds().extent()),
      conditions_(*mesh_, analysis.conditions(*mesh_, origin_, problem_), problem_.load, analysis.traits().is_revolved),
      terms_(analysis.traits().terms),
      loops_(boundary_loops(*mesh_)),
      joints_(find_joints(*mesh_, loops_, conditions_)) {
  if (!problem_.temperature.empty()) temperature_.emplace(problem_.temperature, problem_.load, Dimension::temperature);
  terms_.uses_position |= problem_.any([](const Problem& p) { return !p.temperature.empty(); });
  const Analysis::Parts parts = analysis.parts(problem_);
  if (parts.has_own) parts_.push_back(this);
  for (const auto& [other, its_problem] : parts.added) {
    added_.push_back(std::unique_ptr<const Setting>(new Setting(*other, family, its_problem)));
    parts_.push_back(added_.back().get());
  }
}

const Setting& Setting::of(const Mix& mix, const Body& body) const {
  const Problem& whole = family_->problem;
  const bool has_linear_laws = !family_->head->analysis().traits().couples_nonlinear_parts || body.is_linear();
  std::vector<double> densities;
  if (whole.any([](const Problem& p) { return p.spin_squared != 0; })) {
    for (const Material& material : body.materials())
      densities.push_back(find_parameter(material.spec(), "density").value_or(0));
  }
  if (mix == family_->first_mix() && has_linear_laws && densities.empty()) return *family_->head;
  const std::scoped_lock lock(family_->mutex);
  std::unique_ptr<const Setting>& member = family_->members[{mix, has_linear_laws, densities}];
  if (member) return *member;
  Problem problem = problem_of(whole, mix);
  problem.densities = densities;
  problem.has_linear_laws = has_linear_laws;
  member = std::unique_ptr<const Setting>(new Setting(family_->head->analysis(), *family_, std::move(problem)));
  return *member;
}

double Setting::warming(Vec2 point) const {
  const double rise = temperature_ ? (*temperature_)(point, {not_a_number, not_a_number}) : 0;
  if (!std::isfinite(rise)) throw InputError("the temperature is {} at {}", rise, place_of(point));
  return rise;
}

int Setting::unknowns() const {
  int sum = 0;
  for (const Setting* part : parts_) sum += part->analysis().traits().terms.unknowns;
  return sum;
}

std::string place_of(Vec2 point) { return fmt::format("({:g}, {:g})", point.x, point.y); }

}  // namespace notchkit
