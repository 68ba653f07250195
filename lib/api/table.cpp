#include <notchkit/api/state.hpp>
#include <notchkit/base/csv.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/tables/tables.hpp>

namespace notchkit {
namespace {

const Cell& cell_of(const ResultTable& table, const std::string& column, int row) {
  const int index = require_name(column, names_of(table.columns), "column");
  if (row < 0 || row >= count(table.rows))
    throw InputError("there is no row {} in a table of {}", row, table.rows.size());
  return table.rows[row][index];
}

void warn_of_missing_tip(const ResultTable& summary) {
  for (int c = 0; c < count(summary.columns); ++c) {
    const auto is_empty = [&](const std::vector<Cell>& row) {
      return row[c].index() == 0 && std::isnan(std::get<double>(row[c]));
    };
    if (summary.columns[c].needs_tip && std::ranges::all_of(summary.rows, is_empty))
      warn(fmt::format("the field has no tip, so {} is nan; set one with ‹tip› X,Y", summary.columns[c].name));
  }
}

}  // namespace

std::vector<std::string> Table::columns() const { return names_of(state_->table.columns); }
int Table::rows() const { return count(state_->table.rows); }
const Warnings& Table::warnings() const { return state_->warnings; }

double Table::number(const std::string& column, int row) const {
  const Cell& cell = cell_of(state_->table, column, row);
  if (cell.index() != 0) throw InputError("the column {} holds text", column);
  return std::get<double>(cell);
}

std::string Table::text(const std::string& column, int row) const {
  const Cell& cell = cell_of(state_->table, column, row);
  return cell.index() == 0 ? format_number(std::get<double>(cell)) : std::get<std::string>(cell);
}

Table Table::with_columns(const std::vector<std::string>& names) const {
  return Table(with_warnings([&] {
    std::ranges::for_each(warnings(), warn);
    State state{at_place("‹columns›", [&] { return notchkit::with_columns(state_->table, names); }), state_->errors,
                state_->is_summary, state_->lacks_tip};
    if (state.lacks_tip) warn_of_missing_tip(state.table);
    return state;
  }));
}

std::string Table::csv() const { return as_csv(state_->table); }

std::string Table::aligned() const {
  std::vector<double> errors = state_->errors;
  errors.resize(rows(), not_a_number);
  return as_text(state_->hides_empty_columns ? without_empty_columns(state_->table) : state_->table, errors,
                 state_->is_summary);
}

}  // namespace notchkit
