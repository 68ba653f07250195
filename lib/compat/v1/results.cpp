// Sampling, peaks and notch quantities.

#include "antiplane/fracture.hpp"
#include "antiplane/ligament.hpp"
#include "antiplane/peaks.hpp"
#include "antiplane/summary.hpp"
#include "conversion.hpp"

#include <notchkit/plane/summary.hpp>
#include <notchkit/plane/wedge.hpp>

#include <ranges>

namespace notchkit::v1 {
namespace {

std::vector<Station> from_core(const std::vector<core::Station>& stations) {
  std::vector<Station> result;
  result.reserve(stations.size());
  for (const core::Station& station : stations) result.push_back({station.r, station.point, station.location});
  return result;
}

}  // namespace

double Site::value(const Values& field) const { return is_inside() ? bases[0].value(field) : not_a_number; }

Vec2 Site::stress(const Values& airy) const {
  if (!is_inside()) return {not_a_number, not_a_number};
  Vec2 sum;
  for (const PointBasis& basis : bases) sum += basis.gradient(airy);
  return v1::stress_of(sum / count(bases));
}

Sampler::Sampler(const Space& space) : space_(&space), core_(std::make_shared<Core>(space)) {}
Site Sampler::at(Vec2 point) const { return v1::from_core(core_->at(point)); }
Site Sampler::at(const Station& station) const {
  return v1::from_core(core_->at(core::Station{station.r, station.point, station.location}));
}
double Sampler::first_exit(Vec2 origin, Vec2 way) const { return core_->first_exit(origin, way); }
std::vector<Station> Sampler::ray(Vec2 origin, Vec2 way, int samples) const {
  return from_core(core_->ray(origin, way, samples));
}
std::vector<double> Sampler::march(Vec2 origin, Vec2 way, double length) const {
  return core_->march(origin, way, length);
}
std::vector<Station> segment_stations(Vec2 from, Vec2 to, int samples) {
  return from_core(core::segment_stations(from, to, samples));
}

std::vector<Station> boundary_stations(const Mesh& mesh, const std::string& name, int samples) {
  return from_core(core::boundary_stations(mesh, name, samples));
}

struct Ligament::Core : core::Ligament {
  using core::Ligament::Ligament;
};

Ligament::Ligament(const Sampler& sampler, Vec2 tip)
    : sampler_(&sampler),
      tip_(tip),
      core_(std::make_shared<Core>(Access::sampler(sampler), tip, Vec2{1, 0})),
      length_(core_->length()) {
  for (const core::Site& site : core_->sites()) sites_.push_back(v1::from_core(site));
}

double Ligament::distance_to(const std::function<double(const Site&)>& quantity, double level,
                             bool singular_tip) const {
  return core_->distance_to([&](const core::Site& site) { return quantity(v1::from_core(site)); }, level, singular_tip);
}

std::vector<Singularity> find_singularities(const Field& field, const Body& body) {
  const Attached own(field);
  const Corners corners(own.setting, Access::body(body));
  std::vector<Singularity> found;
  for (const Corner& corner : corners.all()) {
    const int vertex = corner.vertex != none ? corner.vertex : field.mesh().start(corner.joint->after.side);
    if (corner.kind == Corner::Kind::singular) found.push_back({vertex, corner.exponent});
    if (corner.kind != Corner::Kind::facet) continue;
    const double turn =
        corner.joint == nullptr ? 0 : angle_between(corner.joint->after.normal, corner.joint->before.normal);
    if (corner.joint == nullptr || turn > drawing_kink) found.push_back({vertex, pi / (pi + turn), true});
  }
  std::ranges::stable_sort(found, {}, [](const Singularity& s) { return std::pair(s.vertex, s.is_facet); });
  return found;
}

std::optional<Singularity> sharp_tip(const Field& field, const std::vector<Singularity>& singularities) {
  for (const Singularity& singularity : singularities) {
    if (!singularity.is_facet && field.mesh().vertices[singularity.vertex] == field.tip) return singularity;
  }
  return std::nullopt;
}

std::optional<Singularity> singularity_at(const Mesh& mesh, int cell, const std::vector<Singularity>& singularities) {
  std::optional<Singularity> result;
  for (const int vertex : mesh.triangles[cell].vertices) {
    const auto found = std::ranges::lower_bound(singularities, vertex, {}, &Singularity::vertex);
    if (found != singularities.end() && found->vertex == vertex && (!result || result->is_facet)) result = *found;
  }
  return result;
}

Peaks find_peaks(const Space& space, const Body& body, const Values& airy,
                 const std::vector<Singularity>& singularities) {
  const Detached own(space, body, airy, singularities);
  const core::Peaks peaks(own.solved, analysis().peaks());
  const auto peak = [&](std::string_view name) {
    const auto measure = std::ranges::find(peaks.measures(), name, [](const Measure& m) { return m.quantity.name; });
    const core::Peak& found = peaks.highest(static_cast<int>(measure - peaks.measures().begin()));
    return Peak{found.value, found.cell, found.point,
                found.exists() ? std::nullopt : singularity_at(space.mesh(), found.cell, singularities)};
  };
  return {peak("T23_max"), peak("e23_max"), peak("T_max")};
}

double relative_jump(const Space& space, const Values& airy, const Peak& peak) {
  const Detached own(space, Body(space.mesh(), {}, builtin_models()[0].spec), airy);
  return core::relative_jump(own.solved, {.cell = peak.cell, .stress = {{.yz = peak.value}}});
}

std::optional<Wedge> find_wedge(const Field& field, const Body& body, bool is_sharp) {
  const Attached own(field);
  const Values zeros(field.space.node_count());
  const std::optional<core::Wedge> wedge =
      core::find_wedge(Solved(own.setting, field.space, Access::body(body), zeros), is_sharp);
  if (!wedge) return std::nullopt;
  return Wedge{wedge->tip, wedge->ahead, wedge->angle, wedge->is_half, wedge->clearance};
}

FractureNumbers integrate_fracture(const Space& space, const Body& body, const Values& airy, const Wedge& wedge,
                                   double radius) {
  const Mesh& mesh = space.mesh();
  const auto gap = [&](int side) { return norm(mesh.vertices[mesh.start({side})] - wedge.tip); };
  const Side leaving{std::ranges::min(std::views::iota(0, count(mesh.opposite)), {}, gap)};
  const Detached own(space, body, airy, {{mesh.start(leaving)}}, mesh.vertices[mesh.start(leaving)]);
  const Fracture numbers =
      analysis().fracture(own.solved, {wedge.tip, wedge.ahead, wedge.angle, wedge.is_half, {}, leaving}, radius);
  return {numbers.j, numbers.k[2]};
}

double mean_strain_energy(const Space& space, const Body& body, const Values& airy, Vec2 centre, double radius) {
  return core::mean_strain_energy(Detached(space, body, airy).solved, {centre}, radius);
}

std::vector<Summary> summarise(const Field& field, const std::vector<int>& chosen, const SummaryOptions& options) {
  const Attached own(field);
  SummaryContext context(own.setting, own.field,
                         {options.nominal, options.j_radius, options.sed_radius, options.critical_distance});
  std::vector<Summary> summaries;
  for (const int index : chosen) {
    core::Summary summary(context, own.field.solutions[index]);
    analysis().summarise(summary);
    const auto at = [&](std::string_view name) { return std::get<double>(summary.row().get(name)); };
    summaries.push_back({at("T23_max"),  at("e23_max"),  {at("x_max"), at("y_max")},
                         at("T23_tip"),  at("e23_tip"),  at("DT2"),
                         at("DT3"),      at("DE1"),      at("T23_max_error"),
                         at("T_max"),    at("Kt_gross"), at("Kt_net"),
                         at("T_neuber"), at("e_neuber"), at("T_glinka"),
                         at("e_glinka"), at("J"),        at("J_radius"),
                         at("K3"),       at("lambda"),   at("J_error"),
                         at("SED"),      at("T_point"),  at("T_line")});
  }
  return summaries;
}

}  // namespace notchkit::v1
