#pragma once

// How the public types treat a solid.

#include <notchkit/api/state.hpp>
#include <notchkit/formats/yaml/yaml.hpp>
#include <notchkit/physics/solid/field.hpp>
#include <notchkit/plane/accuracy.hpp>
#include <notchkit/solving/setup.hpp>

namespace notchkit {

/// The steps of solve() that do not depend on the dimension.
AccuracyOptions accuracy_options(const Job& job);
LoadChange change_of(const Loads& loads);
std::vector<Model> models_of(const Field& field, const Job& job);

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
