#pragma once

// How the public types treat a solid.

#include <notchkit/api/state.hpp>
#include <notchkit/formats/yaml/problem_file.hpp>
#include <notchkit/physics/solid/field.hpp>
#include <notchkit/plane/accuracy.hpp>

namespace notchkit {

/// The steps of solve() that do not depend on the dimension.
AccuracyOptions accuracy_options(const Job& job);
/// Gives a field, or the ledger of a solid, the job's problem and models.
const Analysis& apply_job(Field& field, const Job& job, solid::Field* solid);

/// The faces that the problem chooses by formulas get its names.
ProblemFile parse_solid_problem(const Yaml& root, const std::vector<Model>& catalogue, solid::Field& field);
/// Refuses an analysis of the other dimension.
void check_solid_analysis(const std::optional<std::string>& name, bool is_solid);

/// From the bytes of an MSH file, whichever dimension it has. `unit` is for a solid from another program.
Geometry::State parse_geometry(std::string_view bytes, double unit = 1);
Geometry::State solid_state(solid::Field field);

/// Rows for Geometry::groups.
void list_solid(const solid::Field& field, ResultTable& table);
void add_listed(ResultTable& table, const std::string& kind, const solid::Entity& entity, const solid::Extent& extent);

Result::State solve_solid(const solid::Field& input, const Job& job);
void save_solid(const std::string& path, solid::Field field, const Saving& saving);

/// Refuses the first setting that is given, as one that only plane analyses take.
void refuse_for_solid(const std::vector<std::pair<const char*, bool>>& settings);

}  // namespace notchkit
