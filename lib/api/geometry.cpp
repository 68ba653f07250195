#include <notchkit/api/state.hpp>
#include <notchkit/formats/msh/field_file.hpp>

namespace notchkit {

Geometry Geometry::read(const std::string& path) {
  return Geometry(with_warnings([&] { return State{read_field(path)}; }));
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
  if (const std::optional<Field>& field = state_->field) {
    add("boundary", list_boundaries(field->mesh()));
    add("region", list_regions(field->mesh()));
  }
  return Table(std::make_shared<const Table::State>(Table::State{std::move(table)}));
}

const std::string& Geometry::account() const { return state_->account; }
const Warnings& Geometry::warnings() const { return state_->warnings; }
void Geometry::write(const std::string& path, const Saving& saving) const {
  save(path, state_->require_field(), saving);
}

}  // namespace notchkit
