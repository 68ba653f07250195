#include <notchkit/api/solids.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/formats/msh/field_file.hpp>

namespace notchkit {

Geometry Geometry::read(const std::string& path) {
  return Geometry(with_warnings([&] {
    const std::string bytes = read_msh_bytes(path);
    return at_place(input_name(path), [&] { return parse_geometry(bytes); });
  }));
}

Table Geometry::groups() const {
  ResultTable table{{{"kind", "", ""},
                     {"number", "", "", 0},
                     {"name", "", ""},
                     {"x_min", "m", ""},
                     {"y_min", "m", ""},
                     {"x_max", "m", ""},
                     {"y_max", "m", ""},
                     {"measure", "", "length or area"}}};
  const auto add = [&](const std::string& kind, const std::vector<ListedGroup>& groups) {
    for (const ListedGroup& group : groups) {
      const auto [low, high] = group.extent;
      table.rows.push_back(
          {kind, std::to_string(group.number), group.name, low.x, low.y, high.x, high.y, group.measure});
    }
  };
  add("body", state_->bodies);
  if (state_->solid || !state_->solid_bodies.empty())
    table.columns.insert(table.columns.end(), {{"z_min", "m", ""}, {"z_max", "m", ""}, {"shape", "", ""}});
  for (int i = 0; i < count(state_->solid_bodies); ++i) add_listed(table, "body", {i + 1}, state_->solid_bodies[i]);
  if (state_->solid) list_solid(*state_->solid, table);
  if (const std::optional<Field>& field = state_->field) {
    add("boundary", list_boundaries(field->mesh()));
    add("region", list_regions(field->mesh()));
  }
  return Table(std::make_shared<const Table::State>(Table::State{std::move(table)}));
}

const std::string& Geometry::account() const { return state_->account; }
const Warnings& Geometry::warnings() const { return state_->warnings; }
void Geometry::write(const std::string& path, const Saving& saving) const {
  state_->solid ? save_solid(path, *state_->solid, saving) : save(path, state_->require_field(), saving);
}

}  // namespace notchkit
