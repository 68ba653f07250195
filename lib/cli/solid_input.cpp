#include <notchkit/cli/solid_input.hpp>

#include <notchkit/api/solids.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/formats/msh/field_file.hpp>

namespace notchkit {

std::variant<Field, solid::Field> read_any_field(const std::string& path) {
  const std::string bytes = read_msh_bytes(path);
  Geometry::State read = at_place(input_name(path), [&] { return parse_geometry(bytes); });
  if (read.field) return std::move(*read.field);
  return *read.solid;
}

}  // namespace notchkit
