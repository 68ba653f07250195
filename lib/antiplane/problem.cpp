#include <notchkit/antiplane/problem.hpp>

#include <notchkit/antiplane/expression.hpp>
#include <notchkit/base/error.hpp>

#include <set>

namespace notchkit {

bool Problem::uses_load() const {
  return std::ranges::any_of(
      boundaries, [](const Boundary& b) { return !b.displacement && Expression(b.traction, 0).uses_load(); });
}

bool Problem::imposes_strain() const {
  std::set<double> values;
  for (const Boundary& boundary : boundaries) {
    if (boundary.displacement) values.insert(*boundary.displacement);
  }
  return values.size() > 1;
}

std::vector<const Model*> region_models(const Mesh& mesh, const Problem& problem) {
  std::vector<const Model*> models(mesh.surfaces.size());
  for (const Region& region : problem.regions) {
    const int group = require_group(mesh.region_names, region.name, "region");
    for (int s = 0; s < count(models); ++s) {
      if (!std::ranges::binary_search(mesh.surfaces[s], group)) continue;
      if (models[s] != nullptr && models[s]->spec != region.model.spec) {
        throw InputError(
            "region '{}' overlaps one with another model; name only the inner one, and give the rest with --model",
            region.name);
      }
      models[s] = &region.model;
    }
  }
  return models;
}

Body::Body(const Mesh& mesh, const Problem& problem, const LawSpec& model) {
  for (const Model* fixed : region_models(mesh, problem)) {
    specs_.push_back(fixed != nullptr ? fixed->spec : model);
    laws_.push_back(make_law(specs_.back()));
  }
}

bool Body::is_homogeneous() const { return std::ranges::count(specs_, specs_[0]) == count(specs_); }
bool Body::is_linear() const { return std::ranges::all_of(laws_, &Law::is_linear); }

Body Body::linearised() const {
  Body result = *this;
  for (std::size_t s = 0; s < laws_.size(); ++s) {
    if (laws_[s]->is_linear()) continue;
    result.specs_[s] = {"linear", {{"mu", 0.5 / laws_[s]->compliance(0)}}, {}};
    result.laws_[s] = make_law(result.specs_[s]);
  }
  return result;
}

}  // namespace notchkit
