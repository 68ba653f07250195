#include <notchkit/cli/field_input.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/field_file.hpp>

namespace notchkit {

void check_solved(const Field& field, const std::string& path) {
  at_place(input_name(path), [&] { check_solved(field); });
}

Field read_solved_field(const std::string& path) {
  Field field = read_field(path);
  check_solved(field, path);
  return field;
}

void keep_chosen_solutions(Field& field, const Arguments& arguments) {
  const std::vector<int> chosen = field.choose(
      arguments.all("--model"), arguments.offers("--case") ? arguments.all("--case") : std::vector<std::string>());
  field = std::move(field).only(chosen);
}

}  // namespace notchkit
