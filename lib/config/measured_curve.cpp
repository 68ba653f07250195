#include <notchkit/config/measured_curve.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>

namespace notchkit {
namespace {

bool looks_numeric(const std::string& cell) {
  return cell.find_first_of("0123456789") != std::string::npos &&
         cell.find_first_not_of("0123456789+-.,eE %'") == std::string::npos;
}

bool is_data(const CsvRow& row) { return std::ranges::count_if(row.cells, looks_numeric) >= 2; }

/// Of the separators that split rows into numbers, the first that does so for the most rows. Commas come late, as
/// they may mark decimals.
std::vector<CsvRow> split_rows(const std::string& text) {
  std::vector<CsvRow> best;
  std::optional<std::string> failure;
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    std::vector<CsvRow> rows;
    try {
      rows = parse_csv(text, separator);
    } catch (const InputError& error) {
      failure = error.what();
    }
    std::erase_if(rows, [](const CsvRow& row) { return row.cells[0].starts_with('#') && is_data(row); });
    for (CsvRow& row : rows) {
      if (separator == ' ') std::erase(row.cells, "");
      while (row.cells.back().empty()) row.cells.pop_back();
    }
    if (std::ranges::count_if(rows, is_data) > 3 * std::ranges::count_if(best, is_data) / 2) best = std::move(rows);
  }
  if (best.empty()) throw InputError("{}", failure.value_or("there are no rows of two or more numbers"));
  return best;
}

std::vector<std::string> words_of(const std::string& heading) {
  std::string text = heading;
  std::ranges::replace_if(
      text, [](char c) { return std::string_view("()[]_,#").find(c) != std::string_view::npos; }, ' ');
  return split(replace_all(text, " / ", " "), ' ');
}

/// The columns that the user chose, or whose headings have one of the words.
std::vector<int> matching_columns(const CsvRow& row, const std::optional<std::string>& chosen,
                                  const std::vector<std::string>& words) {
  std::vector<int> columns;
  for (int i = 0; i < count(row.cells); ++i) {
    const auto is_in_heading = [&](const std::string& word) {
      return lower(row.cells[i]).find(word) != std::string::npos;
    };
    if (chosen ? same_name(row.cells[i], *chosen) : std::ranges::any_of(words, is_in_heading)) columns.push_back(i);
  }
  return columns;
}

struct Columns {
  int stress = 0;
  int strain = 0;
  const CsvRow* header = nullptr;
};

Columns find_columns(std::span<const CsvRow> above, const CurveFormat& format) {
  const auto numbered = [](const std::optional<std::string>& chosen) { return chosen && looks_numeric(*chosen); };
  const auto find = [&](const CsvRow& row, const std::optional<std::string>& chosen,
                        const std::vector<std::string>& words) {
    return numbered(chosen) ? std::vector{parse_integer(chosen.value_or(""), 1, 10000) - 1}
                            : matching_columns(row, chosen, words);
  };
  const CsvRow no_header;
  for (int i = count(above) - 1; i >= -1; --i) {
    const CsvRow& row = i >= 0 ? above[i] : no_header;
    const std::vector<int> stress = find(row, format.stress_column, {"stress", "tau", "τ"});
    const std::vector<int> strain = find(row, format.strain_column, {"strain", "gamma", "γ"});
    if (stress.size() == 1 && strain.size() == 1 && stress != strain)
      return {stress[0], strain[0], i >= 0 ? &above[i] : nullptr};
  }
  throw InputError(
      "cannot tell which column is the stress and which the strain; give them headings that say so, or set "
      "stress_column and strain_column");
}

/// A unit in a heading, or in a row of units below it, must be the one stated.
void check_units(const CsvRow& row, const Columns& columns, const CurveFormat& format) {
  const auto cell = [&](int column) { return column < count(row.cells) ? row.cells[column] : ""; };
  for (const std::string& word : words_of(cell(columns.stress))) {
    if (!find_name(word, {"Pa", "kPa", "MPa", "GPa", "psi", "ksi"})) continue;
    if (unit_value(lower(word), Dimension::stress) != unit_value(format.stress_unit, Dimension::stress)) {
      throw InputError("line {}: the heading says {}, but stress_unit is {}", row.line, word, format.stress_unit);
    }
  }
  if (cell(columns.strain).find('%') != std::string::npos && !format.is_percent) {
    throw InputError("line {}: the strain is in %; set `strain_unit: percent`", row.line);
  }
}

/// Whether some cell can only be read with a decimal comma; that settles cells such as 1,250.
bool has_decimal_commas(std::span<const CsvRow> rows) {
  return std::ranges::any_of(rows, [](const CsvRow& row) {
    return std::ranges::any_of(row.cells, [](const std::string& cell) {
      const std::size_t comma = cell.find(',');
      if (!looks_numeric(cell) || comma == std::string::npos || cell.find('.') != std::string::npos) return false;
      return cell.starts_with("0,") || (cell.size() - comma != 4 && cell.rfind(',') == comma);
    });
  });
}

double read_cell(const CsvRow& row, int column, bool decimal_commas, bool percent) {
  if (column >= count(row.cells) || row.cells[column].empty()) throw InputError("column {} is empty", column + 1);
  std::string cell = row.cells[column];
  if (percent && cell.ends_with('%')) cell.pop_back();
  if (decimal_commas && cell.find('.') != std::string::npos) {
    throw InputError("'{}' is ambiguous: the file has decimal commas, so its point may separate thousands",
                     excerpt(cell));
  }
  return parse_quantity(decimal_commas ? replace_all(cell, ",", ".") : cell);
}

}  // namespace

std::vector<CurvePoint> parse_measured_curve(const std::string& text, const CurveFormat& format) {
  if (std::ranges::count(text, '\n') > 2 * limits::table_rows)
    throw InputError("there are more than {} rows", limits::table_rows);
  const std::vector<CsvRow> rows = split_rows(text);
  // The data start at the first row with a number; only titles, headings and units may stand above.
  auto first = std::ranges::find_if(rows, is_data);
  while (first != rows.begin() && first[-1].cells.size() <= first->cells.size() && looks_numeric(first[-1].cells[0]))
    --first;
  const std::span data(first, rows.end());
  if (count(data) > limits::table_rows) throw InputError("there are more than {} rows", limits::table_rows);
  const Columns columns = find_columns({rows.begin(), first}, format);
  for (const CsvRow* row = columns.header; row != nullptr && row != data.data(); ++row)
    check_units(*row, columns, format);
  const bool headed_by_name = columns.header != nullptr && columns.header->cells.size() > 1;
  const std::size_t width = (headed_by_name ? *columns.header : data[0]).cells.size();
  const bool decimal_commas = has_decimal_commas(data);
  const double stress_unit = unit_value(format.stress_unit, Dimension::stress);
  const double strain_unit = (format.is_percent ? 0.01 : 1) * (format.is_engineering ? 0.5 : 1);

  std::vector<CurvePoint> curve{{0, 0}};
  for (const CsvRow& row : data) {
    if (row.cells[0].starts_with('#')) continue;
    at_place(fmt::format("row {}", row.line), [&] {
      if (row.cells.size() > width)
        throw InputError("it has {} cells, not {}; with decimal commas, separate cells by semicolons", row.cells.size(),
                         width);
      const CurvePoint point{stress_unit * read_cell(row, columns.stress, decimal_commas, false),
                             strain_unit * read_cell(row, columns.strain, decimal_commas, format.is_percent)};
      if (point == curve.back()) return;
      if (point.stress <= curve.back().stress || point.strain <= curve.back().strain) {
        throw InputError("the curve is not monotone: the {} does not rise above that of {}",
                         point.stress <= curve.back().stress ? "stress" : "strain",
                         curve.size() == 1 ? "the origin" : "the row before");
      }
      curve.push_back(point);
    });
  }
  return curve;
}

}  // namespace notchkit
