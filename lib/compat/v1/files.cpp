// Reading and writing.

#include "config/study_file.hpp"
#include "conversion.hpp"
#include "io/header.hpp"
#include "io/tables.hpp"
#include "io/viewers.hpp"

#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/msh/header.hpp>
#include <notchkit/formats/msh/names.hpp>
#include <notchkit/formats/tables/tables.hpp>
#include <notchkit/formats/viewers/viewers.hpp>
#include <notchkit/formats/yaml/study_file.hpp>
#include <notchkit/plane/summary.hpp>
#include <notchkit/solving/setup.hpp>

namespace notchkit::v1 {
namespace {

template <class To, class From>
std::vector<To> views_as(const std::vector<From>& views) {
  std::vector<To> result;
  result.reserve(views.size());
  for (const auto& [name, components] : views) result.push_back({name, components});
  return result;
}

CaseKey key_of(const core::CaseKey& key) { return {key.alpha, key.rc, key.load}; }

std::vector<CaseKey> keys_of(const std::vector<core::CaseKey>& keys) {
  std::vector<CaseKey> result(keys.size());
  std::ranges::transform(keys, result.begin(), key_of);
  return result;
}

}  // namespace

Field read_field(const std::string& path) { return from_core(core::read_field(path)); }
Field parse_field(std::string_view bytes) { return from_core(core::parse_field(bytes)); }

void write_field(const std::string& path, const Field& field, const std::vector<View>& views) {
  core::write_field(path, to_core(field), views_as<core::View>(views));
}

std::string format_header(const Field& field) { return core::format_header(to_core(field)); }
std::string msh_name(const std::string& name) { return core::msh_name(name); }

Header parse_header(Scanner in) {
  core::Header header = core::parse_header(in);
  Header result{header.curves, header.tip, header.plate, from_core(header.problem), {}, header.history};
  for (core::Solution& solution : header.solutions) result.solutions.push_back(from_core(std::move(solution)));
  return result;
}

std::string station_table(const Field& field, const Sampler& sampler, const std::vector<Station>& stations,
                          bool with_displacement) {
  const Attached own(field);
  std::vector<core::Station> points;
  points.reserve(stations.size());
  for (const auto& [r, point, location] : stations) points.push_back({r, point, location});
  const ResultTable table = core::station_table(own.setting, own.field, own.field.choose({}), Access::sampler(sampler),
                                                points, with_displacement);
  return as_csv(with_columns(table, {"model,r,x,y,A,T13,T23,e13,e23,u"}));
}

// Later columns follow `status`.
std::vector<std::string> summary_columns() {
  std::vector<std::string> names = names_of(analysis().summary_columns());
  names.erase(std::ranges::find(names, quantity::status.name) + 1, names.end());
  return names;
}

std::string summary_table(const Field& field, const std::vector<int>& chosen, const SummaryOptions& options) {
  const Attached own(field);
  const core::SummaryOptions same{options.nominal, options.j_radius, options.sed_radius, options.critical_distance};
  return as_csv(with_columns(core::summary_table(own.setting, own.field, chosen, same), summary_columns()));
}

std::vector<View> derived_views(const Field& field) {
  if (field.solutions.empty()) return {};
  const Attached own(field);
  return views_as<View>(core::derived_views(own.setting, own.field, false));
}

void write_vtu(const std::string& path, const Field& field, const std::vector<View>& views) {
  std::vector<core::View> all = views_as<core::View>(views);
  for (int m = 0; m < count(field.solutions); ++m)
    all.insert(all.begin() + m, {field.solutions[m].model.name + "_A", {field.solutions[m].airy}});
  core::write_vtu(path, field.space, all);
}

Box tip_window(const Field& field, std::optional<double> radius) {
  return core::tip_window({field.space, field.tip}, radius);
}

void write_gnuplot_map(const std::string& path, const Field& field, const Box& window, int pixels) {
  const Attached own(field);
  core::write_gnuplot_map(path, own.field, PointReader(own.setting, own.field, true), analysis().outputs().grid(),
                          {window, pixels});
}

void write_gnuplot_edges(const std::string& path, const Space& space, bool outline_only) {
  core::write_gnuplot_edges(path, space, outline_only);
}

ProblemFile parse_problem(const Yaml& root, const std::vector<Model>& catalogue, const Mesh* mesh) {
  const core::ProblemFile file = core::parse_problem(root, catalogue, mesh);
  return {from_core(file.problem), file.tip};
}

std::optional<Model> model_of_regions(const Field& field) { return core::model_of_regions(to_core(field)); }

Study parse_study(const Yaml& root) {
  const core::Study s = core::parse_study(root);
  if (!s.parameters.empty() || s.is_solid || (s.outline && !s.mesh) ||
      std::ranges::any_of(s.cases,
                          [](const core::CaseKey& key) { return key != core::CaseKey{key.alpha, key.rc, key.load}; }))
    root.fail("this interface sweeps only angles, radii and loads; run the study with Makefile.study");
  const core::FigureSettings& f = s.figures;
  return {s.title,
          s.mesh,
          s.plate,
          keys_of(s.cases),
          s.materials,
          s.models,
          s.problem_path,
          {from_core(s.problem.problem), s.problem.tip},
          s.size,
          s.order,
          s.levels,
          s.growth,
          s.refine_by,
          s.accuracy,
          s.max_dofs,
          s.max_steps,
          static_cast<Study::Keep>(s.keep),
          s.samples,
          s.summary_options,
          keys_of(s.tables),
          keys_of(s.profiles),
          {f.wanted, key_of(f.map_case), key_of(f.mesh_case), f.models, f.curve_models, f.scripts}};
}

}  // namespace notchkit::v1
