#include <notchkit/formats/test_data/header_block.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>

#include <functional>
#include <set>

namespace notchkit {
namespace {

/// Cuts "Area=33.9mm2" and "S0: 19,6" into words and numbers.
std::vector<std::string> tokens_of(const Cells& cells) {
  std::vector<std::string> tokens;
  for (const std::string_view cell : cells) {
    const std::string spaced =
        replace_all(replace_all(replace_all(std::string(cell), "=", " "), ":", " "), "sq ", "sq");
    for (std::string_view word : split_cells(spaced, ' ')) {
      if (word.ends_with(',') || word.ends_with(';')) word.remove_suffix(1);
      const std::size_t digits = std::min(word.find_first_not_of("0123456789.,"), word.size());
      if (digits > 0 && find_test_unit(word.substr(digits))) {
        tokens.emplace_back(word.substr(0, digits));
        word.remove_prefix(digits);
      }
      if (!word.empty()) tokens.emplace_back(word);
    }
  }
  return tokens;
}

using NameTest = std::function<bool(std::string_view)>;

/// Collects entries, line by line.
class EntryReader {
 public:
  /// `page` is the name of another sheet, where only the rows for `specimen` count if there are any.
  explicit EntryReader(NumberStyle style, std::string page = "", NameTest specimen = {})
      : style_(style), page_(std::move(page)), is_specimen_(std::move(specimen)) {}

  /// Along a line, as in "Area,33.9,mm2", or down the columns of a table of results.
  void read_remark(int line, const Cells& cells) {
    const auto numbers = std::ranges::count_if(cells, looks_numeric);
    const auto filled = count(cells) - std::ranges::count(cells, "");
    const auto is_unit = [](std::string_view cell) { return cell.empty() || find_test_unit(cell); };
    const bool fits = count(titles_) >= 2 && cells.size() <= titles_.size();
    if (fits && numbers >= (has_units_ ? 1 : 2) && 2 * numbers >= filled &&
        std::ranges::none_of(cells, [&](std::string_view cell) { return cell.size() > 1 && is_unit(cell); })) {
      const int first = count(entries_);
      for (int i = 0; i < count(cells); ++i) read_along(line, {titles_[i], cells[i]});
      const auto name = std::ranges::find_if(cells, [](std::string_view cell) { return !cell.empty(); });
      const bool is_own = is_specimen_ && std::ranges::any_of(cells, [&](const std::string_view& cell) {
                            return (&cell == &*name || !(cell.empty() || looks_numeric(cell))) && is_specimen_(cell);
                          });
      has_own_row_ |= is_own;
      for (int i = first; i < count(entries_); ++i) entries_[i].is_of_another_row = !is_own;
    } else if (fits && !has_units_ && std::ranges::all_of(cells, is_unit)) {
      for (int i = 0; i < count(cells); ++i) titles_[i] += " " + std::string(cells[i]);
      has_units_ = true;
    } else {
      read_along(line, cells);
      titles_.clear();
      has_units_ = false;
      if (numbers > 0) return;
      for (const std::string_view cell : cells) titles_.emplace_back(cell.substr(0, longest_label));
    }
  }

  void read_along(int line, const Cells& cells) {
    const std::vector<std::string> tokens = tokens_of(cells);
    std::string label;
    for (int i = 0; i < count(tokens); ++i) {
      if (!looks_numeric(tokens[i])) {
        if (label.size() < longest_label) label += (label.empty() ? "" : " ") + tokens[i].substr(0, longest_label);
        continue;
      }
      const std::string& number = tokens[i];
      std::optional<TestUnit> unit;
      if (i + 1 < count(tokens) && !looks_numeric(tokens[i + 1])) unit = find_test_unit(tokens[i + 1]);
      if (unit) ++i;
      if (!label.empty()) add(line, label, number, unit ? unit : unit_within(excerpt(label)));
      // On a sheet of sizes, further numbers may be those of other specimens.
      if (page_.empty() || i + 1 == count(tokens) || !looks_numeric(tokens[i + 1])) label.clear();
    }
  }

  void add(int line, const std::string& label, std::string_view number, const std::optional<TestUnit>& unit) {
    if (count(entries_) == most_entries)
      throw InputError("it has more than {} numbers outside the table", most_entries);
    const std::string place =
        page_.empty() ? fmt::format("line {}", line) : fmt::format("row {} of sheet '{}'", line, page_);
    entries_.push_back({place, label, Words(label), std::string(number), unit, style_});
  }

  [[nodiscard]] bool has_own_row() const { return has_own_row_; }
  [[nodiscard]] std::vector<HeaderEntry> entries() && { return std::move(entries_); }

 private:
  static constexpr std::size_t longest_label = 200;
  static constexpr int most_entries = 100'000;

  NumberStyle style_;
  std::string page_;
  NameTest is_specimen_;
  bool has_own_row_ = false;
  std::vector<std::string> titles_;
  bool has_units_ = false;
  std::vector<HeaderEntry> entries_;
};

/// The columns of a length or an area that hold one value, once or in every row; and notes to the right of the
/// readings.
void read_table(const Sheet& sheet, EntryReader& reader) {
  constexpr int first_rows = 100;
  constexpr int later_rows = 100;
  std::vector<TextLine> values(sheet.headings.size());
  std::vector<bool> varies(sheet.headings.size());
  for (int i = 0; i < count(sheet.rows); i += i < first_rows ? 1 : 1 + count(sheet.rows) / later_rows) {
    const TextLine& row = sheet.rows[i];
    const Cells cells = split_cells(row.text, sheet.separator);
    const auto note =
        std::ranges::find_if(cells, [](std::string_view cell) { return !is_blank(cell) && !looks_numeric(cell); });
    if (i < first_rows) reader.read_along(row.number, {note, cells.end()});
    for (int column = 0; column < std::min(count(cells), count(values)); ++column) {
      if (!looks_numeric(cells[column])) continue;
      if (values[column].text.empty()) values[column] = {row.number, cells[column]};
      if (values[column].text != cells[column]) varies[column] = true;
    }
  }
  for (int column = 0; column < count(values); ++column) {
    const Heading& heading = sheet.headings[column];
    if (!varies[column] && !values[column].text.empty() && heading.measure == ChannelKind::other)
      reader.add(values[column].number, heading.text, values[column].text, heading.unit);
  }
}

/// A specimen's name is that of its sheet, the end of it, or a title above the headings.
NameTest specimen_names(const Sheet& sheet) {
  std::set<std::string_view> titles;
  for (const TextLine& line : sheet.remarks) {
    const Cells cells = split_cells(line.text, sheet.separator);
    const std::set<std::string_view> distinct(cells.begin(), cells.end());
    if (line.number < sheet.heading_line && distinct.size() - distinct.count("") == 1) titles.insert(cells.back());
  }
  return [titles, name = " " + sheet.page->name](std::string_view cell) {
    return titles.contains(cell) || name.ends_with(" " + std::string(cell));
  };
}

std::vector<HeaderEntry> entries_on_other_pages(const Sheet& sheet) {
  std::vector<HeaderEntry> entries;
  if (sheet.other_pages.empty()) return entries;
  const NameTest is_specimen = specimen_names(sheet);
  bool has_own_row = false;
  for (const Page* page : sheet.other_pages) {
    EntryReader reader({}, page->name, is_specimen);
    int line = 0;
    for (const std::string& text : split(page->text, '\n')) {
      ++line;
      if (!text.empty()) reader.read_remark(line, split_cells(text, '\t'));
    }
    has_own_row |= reader.has_own_row();
    std::ranges::move(std::move(reader).entries(), std::back_inserter(entries));
  }
  if (has_own_row) std::erase_if(entries, [](const HeaderEntry& entry) { return entry.is_of_another_row; });
  return entries;
}

}  // namespace

std::vector<HeaderEntry> header_entries(const Sheet& sheet) {
  EntryReader reader(sheet.style);
  for (const TextLine& line : sheet.remarks) {
    // A comment need not use the table's separator, and its comma may be a decimal one.
    reader.read_remark(line.number, split_cells(line.text, line.text.starts_with('#') ? ';' : sheet.separator));
  }
  read_table(sheet, reader);
  std::vector<HeaderEntry> entries = std::move(reader).entries();
  std::ranges::move(entries_on_other_pages(sheet), std::back_inserter(entries));
  return entries;
}

}  // namespace notchkit
