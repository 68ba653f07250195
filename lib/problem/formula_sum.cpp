#include <notchkit/problem/formula_sum.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>

#include <charconv>
#include <map>

namespace notchkit {

std::string weighted_formula(const std::vector<std::pair<double, std::string>>& terms) {
  double constant = 0;
  std::map<std::string, double> weights;
  for (const auto& [weight, text] : terms) {
    double value = 0;
    const bool is_number =
        std::from_chars(text.data(), text.data() + text.size(), value).ptr == text.data() + text.size();
    (is_number ? constant : weights[text]) += is_number ? weight * value : weight;
  }
  std::string sum;
  for (const auto& [text, weight] : weights) {
    if (weight != 0) sum += fmt::format("{}({}) * ({})", sum.empty() ? "" : " + ", weight, text);
  }
  if (sum.empty()) return format_number(constant);
  return constant == 0 ? sum : fmt::format("{} + ({})", sum, constant);
}

bool is_within_word(const std::string& formula, std::size_t index) {
  const auto is_wordy = [&](std::size_t i) {
    return i < formula.size() &&
           (std::isalnum(static_cast<unsigned char>(formula[i])) != 0 || formula[i] == '_' || formula[i] == '.');
  };
  return index > 0 && is_wordy(index - 1) && is_wordy(index);
}

std::string with_load(const std::string& formula, double load) {
  std::string result;
  for (std::size_t i = 0; i < formula.size(); ++i) {
    const bool is_load =
        (formula[i] == 'F' || formula[i] == 'f') && !is_within_word(formula, i) && !is_within_word(formula, i + 1);
    result += is_load ? fmt::format("({})", load) : std::string(1, formula[i]);
  }
  return result;
}

}  // namespace notchkit
