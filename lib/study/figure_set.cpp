#include <notchkit/study/figure_set.hpp>

#include <notchkit/base/plotting.hpp>
#include <notchkit/base/text.hpp>

namespace notchkit {

void GnuplotSettings::set(const std::string& name, const std::string& text) {
  text_ += fmt::format("{} = {}\n", name, gnuplot_quote(text));
}

void GnuplotSettings::set(const std::string& name, double number) { text_ += fmt::format("{} = {}\n", name, number); }

void GnuplotSettings::set(const std::string& name, const std::vector<std::string>& texts) {
  text_ += fmt::format("array {}[{}]\n", name, texts.size());
  for (std::size_t i = 0; i < texts.size(); ++i) set(fmt::format("{}[{}]", name, i + 1), texts[i]);
}

void GnuplotSettings::set(const std::string& name, const std::vector<double>& numbers) {
  text_ += fmt::format("array {}[{}]\n", name, numbers.size());
  // With a point, as gnuplot divides whole numbers without a remainder.
  for (std::size_t i = 0; i < numbers.size(); ++i) text_ += fmt::format("{}[{}] = {:#}\n", name, i + 1, numbers[i]);
}

void GnuplotSettings::set(const std::string& name, const std::vector<Shown>& quantities) {
  std::vector<std::string> labels;
  std::vector<double> units;
  for (const Shown& quantity : quantities) {
    labels.push_back(quantity.axis_label());
    units.push_back(quantity.unit.scale);
  }
  set(name + "_labels", labels);
  set(name + "_units", units);
}

std::string data_line(const TextTable& table, const TextTable::Row& row, const std::vector<std::string>& columns) {
  std::vector<std::string> cells;
  cells.reserve(columns.size());
  for (const std::string& column : columns)
    cells.push_back(std::isfinite(table.number(row, column)) ? table.text(row, column) : "NaN");
  return join(cells, " ") + '\n';
}

std::vector<std::string> columns_of(const std::vector<Shown>& quantities) {
  std::vector<std::string> columns(quantities.size());
  std::ranges::transform(quantities, columns.begin(), &Shown::column);
  return columns;
}

}  // namespace notchkit
