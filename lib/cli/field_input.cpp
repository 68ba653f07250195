#include <notchkit/cli/field_input.hpp>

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
  std::vector<Solution> kept;
  for (const int index : field.choose(arguments.all("--model"))) kept.push_back(std::move(field.solutions[index]));
  field.solutions = std::move(kept);
}

}  // namespace notchkit
