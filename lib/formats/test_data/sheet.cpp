#include <notchkit/formats/test_data/sheet.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/units.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/formats/test_data/heading_rows.hpp>

#include <tuple>
#include <utility>

namespace notchkit {
namespace {

using Lines = std::span<const TextLine>;

/// A file with more lines of text than this is no table.
constexpr int remark_limit = 20'000;
constexpr std::size_t line_bytes_limit = 100'000;
constexpr int column_limit = 2000;
constexpr int table_limit = 1000;  // under different headings

/// The first line, or a few if a quoted cell has line breaks, as a spreadsheet's headings do.
std::string_view first_row(std::string_view text) {
  constexpr int most_breaks = 3;
  const std::string_view line = text.substr(0, text.find('\n'));
  if (std::ranges::count(line, '"') % 2 == 0) return line;
  const std::size_t opening = line.rfind('"');
  if (opening > 0 && !std::string_view(",;|\t").contains(line[opening - 1])) return line;
  const std::size_t closing = text.find('"', line.size());
  if (closing == std::string_view::npos || std::ranges::count(text.substr(0, closing), '\n') > most_breaks) return line;
  const std::size_t end = text.find('\n', closing);
  const std::string_view rest = text.substr(closing, end - closing);
  if (std::ranges::count(rest, '"') % 2 == 1) return text.substr(0, end);
  // Either the next cell breaks too, or this quote opens a cell and the first was a stray one.
  if (rest.size() < 2 || !std::string_view(",;|\t").contains(rest[1])) return line;
  return text.substr(
      0,
      closing + 1 + first_row(text.substr(closing + 1, line_bytes_limit - std::min(closing, line_bytes_limit))).size());
}

std::vector<TextLine> lines_of(std::string_view text, int row_limit) {
  // Some exports leave an empty line after each row.
  if (std::ranges::count(text, '\n') > 2 * row_limit + remark_limit)
    throw InputError("there are more than {} rows", row_limit);
  std::vector<TextLine> lines;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = first_row(text);
    if (line.size() > line_bytes_limit) throw InputError("line {} is longer than {} bytes", number, line_bytes_limit);
    if (line.find_first_not_of(" \t,;|\"") != std::string_view::npos) lines.push_back({number, line});
    number += static_cast<int>(std::ranges::count(line, '\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  if (count(lines) > row_limit + remark_limit) throw InputError("there are more than {} rows", row_limit);
  return lines;
}

int count_numbers(const Cells& cells) { return static_cast<int>(std::ranges::count_if(cells, looks_numeric)); }

/// Of the separators that split rows into numbers, the first that does so for clearly the most. Commas come late, as
/// they may mark decimals.
char find_separator(Lines lines) {
  constexpr std::size_t samples = 1000;
  const auto is_torn = [](std::string_view cell) {
    return looks_numeric(cell) && !cell.ends_with('%') && cell.contains(' ');
  };
  char best = 0;
  int most = 0;
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    int rows = 0;
    for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / samples) {
      const Cells cells = split_cells(lines[i].text, separator);
      const bool is_clean = separator != ',' || std::ranges::none_of(cells, is_torn);
      if (!is_comment(lines[i]) && count_numbers(cells) >= 2 && is_clean) ++rows;
    }
    if (rows > 3 * most / 2) std::tie(best, most) = std::pair(separator, rows);
  }
  if (most == 0) throw InputError("there are no rows of two or more numbers");
  return best;
}

/// The lines from one row of headings to the next.
struct Block {
  Lines lines;
  std::vector<int> full;  // the lines with two or more numbers
};

std::vector<Block> blocks_of(Lines lines, char separator) {
  std::vector<Block> blocks;
  std::vector<int> full;
  int start = 0;
  int remarks = 0;
  for (int i = 0; i < count(lines); ++i) {
    const Cells cells = split_cells(lines[i].text, separator);
    if (count(cells) > column_limit)
      throw InputError("line {} has more than {} columns", lines[i].number, column_limit);
    const int numbers = is_comment(lines[i]) ? 0 : count_numbers(cells);
    const bool is_prose = separator == ' ' && 2 * numbers <= count(cells) && count_measure_words(lines[i].text) >= 2;
    if (numbers >= 2 && !is_prose && !has_numbered_channels(cells)) {
      full.push_back(i - start);
    } else if (numbers != 1 || !looks_numeric(cells[0])) {
      if (++remarks > remark_limit) throw InputError("there are more than {} lines of text", remark_limit);
      if (full.empty() || count_measure_words(lines[i].text) < 2) continue;
      blocks.push_back({lines.subspan(start, i - start), std::exchange(full, {})});
      start = i;
    }
  }
  blocks.push_back({lines.subspan(start), full});
  return blocks;
}

/// Whether a line is a reading, if a damaged one: it has no word where the typical row has its first number.
bool is_reading(const TextLine& line, char separator, const Cells& typical) {
  const Cells cells = split_cells(line.text, separator);
  if (is_comment(line) || count_numbers(cells) == 0) return false;
  const auto first = std::ranges::find_if(typical, looks_numeric) - typical.begin();
  if (first >= count(cells) || !(looks_numeric(cells[first]) || is_blank(cells[first]))) return false;
  const auto is_unit = [](std::string_view cell) { return cell != "1" && cell != "-" && is_unit_cell(cell); };
  return count_numbers(cells) >= count_numbers(typical) || std::ranges::none_of(cells, is_unit);
}

struct Table {
  std::vector<std::string> headings;
  int heading_line = 0;
  std::vector<TextLine> rows;
  std::vector<int> restarts;
};

/// Whether a line next to the readings is one with a damaged number, such as "ca. 0.1" or "inf", and no title or
/// footer.
bool is_damaged_reading(const TextLine& line, char separator, const Cells& typical) {
  const Cells cells = split_cells(line.text, separator);
  if (is_comment(line) || cells.size() != typical.size() || count_numbers(cells) + 1 != count_numbers(typical))
    return false;
  const std::string_view cell = cells[std::ranges::find_if(typical, looks_numeric) - typical.begin()];
  const bool is_number_like = cell.find_first_of("0123456789") != std::string_view::npos || Words(cell).have({" inf"});
  return is_number_like && !looks_numeric(cell) && !unit_within(cell);
}

Table table_of(const Block& block, char separator, std::vector<TextLine>& remarks) {
  const Lines lines = block.lines;
  const Cells typical =
      block.full.empty() ? Cells() : split_cells(lines[block.full[block.full.size() / 2]].text, separator);
  int first = typical.empty() ? count(lines) : 0;
  int end = count(lines);
  while (first < end && !is_reading(lines[first], separator, typical)) ++first;
  while (first < end && !is_reading(lines[end - 1], separator, typical)) --end;
  if (first < end && first > 1 && is_damaged_reading(lines[first - 1], separator, typical)) --first;
  if (first < end && end < count(lines) && is_damaged_reading(lines[end], separator, typical)) ++end;
  Table table;
  for (int i = 0; i < count(lines); ++i) {
    // Among the readings, nothing that could be one is passed over.
    const Cells cells = split_cells(lines[i].text, separator);
    const bool is_full = count(cells) == count(typical) && count_numbers(cells) > 0 && !is_comment(lines[i]);
    const bool is_row = i >= first && i < end && (is_full || is_reading(lines[i], separator, typical));
    (is_row ? table.rows : remarks).push_back(lines[i]);
  }
  if (table.rows.empty()) return table;
  const HeadingRows found = find_headings(lines.first(first), separator, count(typical));
  table.headings = found.texts;
  table.heading_line = found.line;
  return table;
}

/// A block goes on an earlier table if it repeats its headings, or has none of its own.
void add_table(std::vector<Table>& tables, Table table) {
  auto same = std::ranges::find(tables, table.headings, &Table::headings);
  if (table.heading_line == 0 && !tables.empty() && tables.back().headings.size() == table.headings.size())
    same = tables.end() - 1;
  if (same == tables.end()) {
    if (count(tables) == table_limit) throw InputError("there are more than {} tables", table_limit);
    tables.push_back(std::move(table));
    return;
  }
  same->restarts.push_back(count(same->rows));
  same->rows.insert(same->rows.end(), table.rows.begin(), table.rows.end());
}

/// Whether the cells beyond the headings are a note, such as "Width, 10, mm", and no numbers torn at their commas.
bool is_side_note(std::span<const std::string_view> cells, char separator) {
  if (separator == ' ') return false;
  return cells[0].empty() || (separator != ',' && !looks_numeric(cells[0]));
}

}  // namespace

Cells Sheet::cells(const TextLine& row) const {
  Cells result = split_cells(row.text, separator);
  if (result.size() > headings.size() && !is_side_note(std::span(result).subspan(headings.size()), separator)) {
    throw InputError("it has {} cells, not {}; with decimal commas, separate cells by semicolons", result.size(),
                     headings.size());
  }
  // Blanks do not show which of the cells is the missing one.
  if (separator == ' ' && result.size() < headings.size()) result.clear();
  result.resize(headings.size());
  return result;
}

int Sheet::column(const std::string& choice) const {
  if (looks_numeric(choice)) return parse_integer(choice, 1, count(headings)) - 1;
  std::vector<int> found;
  std::vector<std::string> names;
  for (int i = 0; i < count(headings); ++i) {
    const std::string& text = headings[i].text;
    if (same_name(text, choice)) return i;
    const bool unit_follows = text.size() > choice.size() && unit_within(text.substr(choice.size())) &&
                              count_measure_words(text.substr(choice.size())) == 0 && text[choice.size()] == ' ';
    if (unit_follows && same_name(text.substr(0, choice.size()), choice)) found.push_back(i);
    names.push_back(text);
  }
  if (found.size() == 1) return found[0];
  throw InputError("no one column is headed '{}'; the nearest is '{}', and a number from 1 serves too", excerpt(choice),
                   excerpt(nearest_name(excerpt(choice), names)));
}

std::vector<int> Sheet::columns_of(ChannelKind measure) const {
  std::vector<int> columns;
  for (int i = 0; i < count(headings); ++i) {
    if (headings[i].measure == measure) columns.push_back(i);
  }
  return columns;
}

std::string Sheet::describe(int column) const {
  const std::string& text = headings[column].text;
  return fmt::format("column {}{}", column + 1, text.empty() ? "" : " '" + excerpt(text) + "'");
}

Sheet parse_sheet(std::string_view text, int row_limit) {
  constexpr int shortest_curve = 5;  // fewer rows under other headings are a summary of results
  const std::vector<TextLine> lines = lines_of(text, row_limit);
  Sheet sheet;
  sheet.separator = find_separator(lines);
  std::vector<Table> tables;
  for (const Block& block : blocks_of(lines, sheet.separator)) {
    Table table = table_of(block, sheet.separator, sheet.remarks);
    if (!table.rows.empty()) add_table(tables, std::move(table));
  }
  if (tables.empty()) throw InputError("there are no rows of two or more numbers");
  Table& longest = *std::ranges::max_element(tables, {}, [](const Table& table) { return table.rows.size(); });
  if (count(longest.rows) > row_limit) throw InputError("there are more than {} rows", row_limit);
  for (const Table& table : tables) {
    if (&table == &longest) continue;
    if (count(table.rows) >= shortest_curve && table.heading_line > 0) {
      sheet.other_tables.push_back(table.rows[0]);
    } else {
      sheet.remarks.insert(sheet.remarks.end(), table.rows.begin(), table.rows.end());
    }
  }
  std::ranges::sort(sheet.remarks, {}, &TextLine::number);
  for (const std::string& heading : longest.headings) sheet.headings.push_back(parse_heading(heading));
  sheet.heading_line = longest.heading_line;
  sheet.rows = std::move(longest.rows);
  sheet.restarts = longest.restarts;
  for (const TextLine& row : sheet.rows) {
    for (const std::string_view cell : split_cells(row.text, sheet.separator)) sheet.style.learn(cell);
  }
  return sheet;
}

}  // namespace notchkit
