#include <notchkit/problem/setting.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/problem/analysis.hpp>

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
  if (const Box box = mesh.bounds(); traits.is_revolved && box.low.x < -axis_rounding * box.extent()) {
    throw InputError("the mesh reaches x = {:g}, but in the analysis {} x is the radius; mesh the half with x ≥ 0",
                     box.low.x, traits.name);
  }
  return problem;
}

}  // namespace

Setting::Setting(const Analysis& analysis, const Field& field, Problem problem)
    : analysis_(&analysis),
      mesh_(field.space.shared_mesh()),
      problem_(checked(analysis, *mesh_, std::move(problem))),
      tip_(field.tip),
      origin_(field.origin()),
      extent_(mesh_->bounds().extent()),
      conditions_(*mesh_, analysis.conditions(*mesh_, origin_, problem_), problem_.load, analysis.traits().is_revolved),
      loops_(boundary_loops(*mesh_)),
      joints_(find_joints(*mesh_, loops_, conditions_)),
      parts_{this} {
  for (const auto& [other, its_problem] : analysis.added_parts(problem_))
    parts_.push_back(added_.emplace_back(std::make_unique<const Setting>(*other, field, its_problem)).get());
}

int Setting::unknowns() const {
  int sum = 0;
  for (const Setting* part : parts_) sum += part->analysis().traits().terms.unknowns;
  return sum;
}

std::string place_of(Vec2 point) { return fmt::format("({:g}, {:g})", point.x, point.y); }

}  // namespace notchkit
