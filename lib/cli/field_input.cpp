#include <notchkit/cli/field_input.hpp>

#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/yaml/materials_file.hpp>

#include <numeric>

namespace notchkit {

void check_solved(const Field& field, const std::string& path) {
  at_place(input_name(path), [&] { require_solved(field); });
  for (const Solution& solution : field.solutions) {
    if (solution.record.status != Status::inaccurate) continue;
    warn(fmt::format("{} missed the accuracy that was asked for; its estimated error is {:.1e}", solution.model.name,
                     solution.record.error));
  }
}

Field read_solved_field(const std::string& path) {
  Field field = read_field(path);
  check_solved(field, path);
  return field;
}

std::vector<int> chosen_solutions(const Field& field, const Arguments& arguments) {
  if (arguments.has("--model"))
    return at_place("--model", [&] { return choose_models(arguments.all("--model"), field.model_names()); });
  std::vector<int> all(field.solutions.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void keep_chosen_solutions(Field& field, const Arguments& arguments) {
  std::vector<Solution> kept;
  for (const int index : chosen_solutions(field, arguments)) kept.push_back(std::move(field.solutions[index]));
  field.solutions = std::move(kept);
}

}  // namespace notchkit
