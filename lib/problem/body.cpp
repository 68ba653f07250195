#include <notchkit/problem/body.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/material/formulas.hpp>
#include <notchkit/material/parameters.hpp>

namespace notchkit {

Material::Material(const LawSpec& spec)
    : spec_(spec), shear_(make_law(spec)), bulk_(bulk_law(spec)), coupled_(coupled_law(spec)) {}

bool Material::is_odd() const { return !coupled_ || coupled_->is_even(); }

bool Material::limits_strain() const {
  if (coupled_) return coupled_->limits_strain();
  return shear_->strain_limit() < infinity || (bulk_ && bulk_->curve && bulk_->curve->strain_limit() < infinity);
}

// ν = (3K − 2μ) / 2(3K + μ)
double Material::poisson_ratio() const {
  return bulk_ ? (3 * bulk_->modulus - 2 * shear_modulus()) / (2 * (3 * bulk_->modulus + shear_modulus()))
               : not_a_number;
}

Tensor Material::strain(const Tensor& stress, double compliance) const {
  const double trace = stress.trace();
  if (coupled_) {
    const CoupledResponse here = coupled_->response(std::sqrt(stress.shear_squared()), trace);
    return here.compliance * stress.deviator() + Tensor::isotropic(here.dilatation / 3);
  }
  const Tensor distortion = compliance * stress.deviator();
  if (!bulk_ || trace == 0) return distortion;
  return distortion + Tensor::isotropic(bulk_->response(std::abs(trace)).compliance * trace / 3);
}

// dE^d = c (dT^d + s T^d (T^d : dT) / 2t²), with the softening s
Tensor Material::strain_change(const Tensor& stress, const Tensor& change) const {
  const double t2 = stress.shear_squared();
  if (coupled_) {
    const CoupledResponse here = coupled_->response(std::sqrt(t2), stress.trace());
    const double work = contract(stress.deviator(), change);
    const double growth = (t2 > 0 ? here.rise * work / (2 * t2) : 0) + here.cross * change.trace();
    return here.compliance * change.deviator() + growth * stress.deviator() +
           Tensor::isotropic(here.cross * work + here.bulk_tangent * change.trace() / 3);
  }
  const auto [compliance, softening] = shear_->response(std::sqrt(t2));
  const double along = t2 > 0 ? softening * contract(stress.deviator(), change) / (2 * t2) : 0;
  const Tensor distortion = compliance * (change.deviator() + along * stress.deviator());
  if (!bulk_) return distortion;
  const Response bulk = bulk_->response(std::abs(stress.trace()));
  return distortion + Tensor::isotropic(bulk.compliance * (1 + bulk.softening) * change.trace() / 3);
}

double Material::strain_energy(const Tensor& stress) const {
  if (coupled_) {
    const double t = std::sqrt(stress.shear_squared());
    return contract(stress, strain(stress)) - shear_->complementary_energy(t) -
           coupled_->volume_energy(t, stress.trace());
  }
  const double distortion = shear_->strain_energy(std::sqrt(stress.shear_squared()));
  const double trace = std::abs(stress.trace());
  if (!bulk_ || trace == 0) return distortion;
  return distortion + bulk_->response(trace).compliance * trace * trace / 3 - bulk_->complementary_energy(trace);
}

double Material::expansion() const { return find_parameter(spec_, "expansion").value_or(0); }

bool Material::follows_masing() const {
  const bool is_metal = spec_.law == "ramberg-osgood" || spec_.law == "table";
  return !is_linear() && find_parameter(spec_, "masing").value_or(is_metal ? 1 : 0) != 0;
}

Body::Body(const Mesh& mesh, const Problem& problem, const LawSpec& model) {
  for (const Model* fixed : region_models(mesh, problem))
    materials_.emplace_back(fixed != nullptr ? fixed->spec : model);
}

bool Body::is_interface(const Mesh& mesh, Side side) const {
  const Side other = mesh.across(side);
  return other.exists() && mesh.triangles[side.cell()].surface != mesh.triangles[other.cell()].surface &&
         material(mesh, side.cell()) != material(mesh, other.cell());
}

Body Body::linearised() const {
  Body result = *this;
  for (Material& material : result.materials_) {
    if (!material.is_linear()) material = Material(notchkit::linearised(material.spec()));
  }
  return result;
}

void Body::require_parameter(const std::string& name, std::string_view load, std::string_view model) const {
  if (std::ranges::all_of(materials(), [&](const Material& m) { return m.spec().parameters.contains(name); })) return;
  throw InputError(
      "{} needs `{}` for every material, but the model {} or a region has none; give it in the materials file", load,
      name, model);
}

}  // namespace notchkit
