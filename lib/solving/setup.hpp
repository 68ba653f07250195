#pragma once

#include <notchkit/problem/setting.hpp>

namespace notchkit {

/// What a user changes in the problem that a field carries.
struct LoadChange {
  std::optional<double> load = std::nullopt;
  std::map<Resultant, double> resultants = {};  // they replace all earlier ones
  std::optional<double> thickness = std::nullopt;
  std::optional<double> ratio = std::nullopt;
};

/// The problem that a field carries, for an analysis. Loads on a whole section that it does not take
/// are dropped, with a warning unless new loads replace them.
Problem for_analysis(Problem problem, const Analysis& analysis, const LoadChange& change);

/// A file's problem in place of the one that a field carries. F and the loads on a whole section stay, as options do,
/// unless the file gives its own. What is dropped gets a warning.
Problem superseded(const Problem& carried, Problem given, bool gives_load, const LoadChange& change);

/// The problem with the change. A load that would have no effect is refused.
Problem with_loads(Problem problem, const LoadChange& change);

/// Sets the problem, and drops a result that was named after regions which it no longer has.
void replace_problem(Field& field, const Problem& problem);

/// The model of a body whose regions are all fixed, named after them; nothing if some region is left open.
std::optional<Model> model_of_regions(const Field& field);

/// A name means the catalogue's own model, else the one that the field carries, else the built-in one. A new Poisson
/// ratio replaces one that an earlier solve gave to a built-in model.
std::vector<Model> known_models(const Field& field, const std::vector<Model>& catalogue, bool has_poisson_ratio);

/// The problem with its regions' models looked up again, by the same rule.
Problem with_known_regions(Problem problem, const std::vector<Model>& catalogue, bool has_poisson_ratio);

/// Makes these the field's models, unless its regions fix them all. Those without a bulk law get the Poisson ratio.
void apply_models(const Analysis& analysis, Field& field, std::vector<Model> models,
                  const std::vector<Model>& catalogue, std::optional<double> poisson_ratio);

/// The order of a solve on the field's own mesh. It warns if the one that was asked for may lock.
int order_for(const Analysis& analysis, const Field& field, std::optional<int> wanted);

/// Warns if the mesh looks as if it were in millimetres, and the stress depends on that.
void warn_of_millimetres(const Field& field);

/// Warns of each model whose stress passes the end of its measured curve or fitted range.
void warn_beyond_data(const Analysis& analysis, const Field& field);

}  // namespace notchkit
