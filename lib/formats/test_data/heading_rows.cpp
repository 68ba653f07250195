#include <notchkit/formats/test_data/heading_rows.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/formats/test_data/heading.hpp>

namespace notchkit {
namespace {

/// The cells of a line above the numbers; nothing unless it can be one of headings or units.
std::vector<std::string> heading_cells(const TextLine& line, char separator, int width) {
  const std::string_view text = is_comment(line) ? trim(line.text).substr(1) : line.text;
  for (const char candidate : {separator, ';', '\t', ','}) {
    const Cells cells = split_cells(text, candidate);
    if (candidate != ' ' && count(cells) >= 2 && (candidate == separator || count(cells) == width))
      return {cells.begin(), cells.end()};
  }
  return separator == ' ' || is_comment(line) ? group_headings(text, width) : std::vector<std::string>();
}

int count_measures(const std::vector<std::string>& cells) {
  return static_cast<int>(
      std::ranges::count_if(cells, [](const std::string& cell) { return count_measure_words(cell) > 0; }));
}

bool has_units(std::span<const std::string> cells) { return std::ranges::any_of(cells, is_unit_cell); }

/// Headings, their second line or a row of units, as far as they stand above the table's columns.
bool continues_headings(std::span<const std::string> cells, int width) {
  const bool is_whole = count(cells) >= width;
  cells = cells.first(std::min(count(cells), width));
  const auto is_words = [](const std::string& cell) { return cell.empty() || cell == "1" || !looks_numeric(cell); };
  const auto is_unit = [](const std::string& cell) { return cell.empty() || unit_within("(" + excerpt(cell) + ")"); };
  return !cells.empty() &&
         (std::ranges::all_of(cells, is_words) || (has_units(cells) && std::ranges::all_of(cells, is_unit)) ||
          (is_whole && has_numbered_channels({cells.begin(), cells.end()})));
}

}  // namespace

bool has_numbered_channels(const Cells& cells) {
  const auto is_reading = [](std::string_view cell) {
    return looks_numeric(cell) && cell.find_first_not_of("0123456789- ") != std::string_view::npos;
  };
  const auto names_measure = [](std::string_view cell) {
    return !looks_numeric(cell) && count_measure_words(cell) > 0;
  };
  return count(cells) >= std::ranges::count_if(cells, looks_numeric) + 2 && std::ranges::none_of(cells, is_reading) &&
         std::ranges::count_if(cells, names_measure) >= 2 &&
         std::ranges::none_of(cells, [](std::string_view cell) { return cell != "1" && find_test_unit(cell); });
}

HeadingRows find_headings(std::span<const TextLine> above, char separator, int width) {
  constexpr std::size_t farthest = 200;  // lines between the headings and the numbers
  above = above.last(std::min(above.size(), farthest));
  std::vector<std::vector<std::string>> rows;
  for (const TextLine& line : above) rows.push_back(heading_cells(line, separator, width));
  int first = count(rows) - 1;
  while (first >= 0 && !(continues_headings(rows[first], width) && count_measures(rows[first]) >= 2)) --first;
  if (first < 0) {
    first = count(rows) - (rows.size() > 1 && has_units(rows.back()) ? 2 : 1);
    if (first < 0 || !continues_headings(rows[first], width) || count(rows[first]) < width)
      return {std::vector<std::string>(width)};
  }
  HeadingRows found{rows[first], above[first].number};
  for (const std::vector<std::string>& row : std::span(rows).subspan(first + 1)) {
    if (!continues_headings(row, width)) continue;
    for (int i = 0; i < std::min(count(row), count(found.texts)); ++i) {
      const bool is_bare_unit = find_test_unit(row[i]) && row[i].find_first_of("([") != 0;
      if (!row[i].empty() && !(is_blank(row[i]) && unit_within(found.texts[i])))
        found.texts[i] += is_bare_unit ? " (" + row[i] + ")" : " " + row[i];
    }
  }
  for (std::string& text : found.texts)
    text = replace_all(replace_all(replace_all(text, "\n", " "), "（", "("), "）", ")");
  return found;
}

}  // namespace notchkit
