#include <notchkit/formats/test_data/cells.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/units.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace notchkit {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Whether a number's marks all stand where separators of thousands would: 1,250 or 12.345.678,9.
bool is_grouped_by(std::string_view cell, char mark) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  cell = cell.substr(0, cell.find_first_of(replace_all(".,", {&mark, 1}, "")));
  const std::size_t first = cell.find(mark);
  if (first == 0 || first > 3 || cell.starts_with('0') || (cell.size() - first) % 4 != 0) return false;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    if (i % 4 == first % 4 ? cell[i] != mark : !is_digit(cell[i])) return false;
  }
  return true;
}

}  // namespace

bool is_comment(const TextLine& line) {
  const std::string_view text = trim(line.text);
  if (!text.starts_with('#')) return false;
  const std::string_view cell = text.substr(0, text.find_first_of(",;| \t"));
  return !is_blank(cell);
}

Cells split_cells(std::string_view line, char separator) {
  const std::string_view separators = separator == ' ' ? std::string_view(" \t") : std::string_view(&separator, 1);
  const std::string_view padding = separator == '\t' ? " " : " \t";
  Cells cells;
  for (std::size_t at = line.find_first_not_of(padding); at != npos;) {
    const std::size_t closing = line[at] == '"' ? line.find('"', at + 1) : npos;
    const std::size_t end = line.find_first_of(separators, closing == npos ? at : closing);
    std::string_view cell = trim(line.substr(at, end - at));
    if (cell.size() >= 2 && cell.starts_with('"') && cell.ends_with('"')) cell = trim(cell.substr(1, cell.size() - 2));
    cells.push_back(cell);
    at = end == npos ? npos : line.find_first_not_of(padding, end + 1);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool looks_numeric(std::string_view cell) {
  const auto may_occur = [](char c) { return is_digit(c) || std::string_view(".,-+eE %'").contains(c); };
  return std::ranges::any_of(cell, is_digit) && std::ranges::all_of(cell, may_occur) && cell[0] != 'e' &&
         cell[0] != 'E';
}

bool is_blank(std::string_view cell) {
  if (cell.find_first_not_of('-') == npos) return true;
  if (cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'))) return true;  // #DIV/0!, #NAME?
  static const std::vector<std::string> marks{"nan", "-nan", "na", "n/a", "n.a.", "#n/a", "#nv", "null", "none"};
  return !is_digit(cell.back()) && std::ranges::find(marks, lower(cell)) != marks.end();
}

void NumberStyle::learn(std::string_view cell) {
  for (const char mark : {' ', '\''}) {
    if (cell.contains(mark) && cell.find_first_of(".,") != npos && is_grouped_by(cell, mark)) thousands_mark_ = mark;
  }
  const std::size_t comma = cell.rfind(',');
  if (comma == npos || !looks_numeric(cell)) return;
  const std::size_t point = cell.rfind('.');
  if (point == npos) {
    decimal_commas_ |= cell.find(',') == comma && !is_grouped_by(cell, ',');
  } else if (point > comma) {
    thousands_commas_ |= is_grouped_by(cell, ',');
  } else if (is_grouped_by(cell, '.')) {
    thousands_points_ = decimal_commas_ = true;
  }
}

double NumberStyle::read(std::string_view cell) const {
  std::string plain(cell);
  if (thousands_mark_ != 0 && is_grouped_by(cell, thousands_mark_)) std::erase(plain, thousands_mark_);
  if (decimal_commas_) {
    if (thousands_points_ && is_grouped_by(cell, '.')) std::erase(plain, '.');
    if (plain.contains('.')) {
      throw InputError("'{}' is ambiguous: the file has decimal commas, so its point may separate thousands",
                       excerpt(cell));
    }
    std::ranges::replace(plain, ',', '.');
  } else if (thousands_commas_ && is_grouped_by(cell, ',')) {
    std::erase(plain, ',');
  }
  double value = 0;
  const auto [end, status] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  const bool is_plain = status == std::errc{} && end == plain.data() + plain.size() && std::isfinite(value);
  return is_plain ? value + 0.0 : parse_quantity(plain);  // which is slower, and explains what is wrong
}

}  // namespace notchkit
