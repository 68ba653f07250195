#include <notchkit/formats/msh/side_sections.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/names.hpp>

namespace notchkit {

std::string format_notch_errors(const std::vector<Solution>& solutions) {
  std::string text;
  for (const Solution& solution : solutions) {
    const Record& record = solution.record;
    if (record.notches.empty()) continue;
    text += fmt::format("{} {} {}\n", quote(solution.label()), record.tolerance, record.notches.size());
    for (const auto& [root, error, z] : record.notches)
      text += fmt::format("{} {} {}\n", root.x, root.y, format_number(error));
  }
  return text;
}

void parse_notch_errors(Scanner in, std::vector<Solution>& solutions) {
  while (!in.done()) {
    const auto solution = std::ranges::find(solutions, unquote(in), &Solution::label);
    if (solution == solutions.end()) in.fail("$Notchkit has no such model");
    solution->record.tolerance = in.finite();
    solution->record.notches.resize(in.count(3));
    for (NotchError& notch : solution->record.notches) notch = {{in.finite(), in.finite()}, in.real()};
  }
}

std::string parameter_section(const Amounts& parameters) {
  std::string text;
  for (const auto& [name, amount] : parameters)
    text += join(with_numbers({quote(name), format_number(amount.value)}, {amount.powers.begin(), amount.powers.end()}),
                 " ") +
            '\n';
  return text.empty() ? "" : "$Parameters\n" + text + "$EndParameters\n";
}

Amounts parse_parameters(std::optional<Scanner> in) {
  Amounts parameters;
  while (in && !in->done()) {
    Amount& amount = parameters[unquote(*in)];
    amount.value = in->finite();
    for (double& power : amount.powers) power = in->finite();
  }
  return parameters;
}

}  // namespace notchkit
