#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace notchkit {

/// A line of a file, numbered from 1. It points into the file's text.
struct TextLine {
  int number = 0;
  std::string_view text;
};

/// Whether a line starts with #, other than in a spreadsheet's error such as #N/A.
bool is_comment(const TextLine& line);

using Cells = std::vector<std::string_view>;

/// The cells of a line without quotes, padding and empty cells at the end. A space stands for any run of blanks.
/// Unlike parse_csv this copies nothing, and a stray quote, such as an inch mark, is just a character.
Cells split_cells(std::string_view line, char separator);

/// Whether a cell is written like a number in some country.
bool looks_numeric(std::string_view cell);

/// Whether a cell is empty or says that there is no value.
bool is_blank(std::string_view cell);

/// How a file writes its numbers, as far as its cells prove it.
class NumberStyle {
 public:
  void learn(std::string_view cell);
  /// Refuses a cell that has two readings, such as 1,250 where nothing shows what commas mean.
  [[nodiscard]] double read(std::string_view cell) const;

 private:
  bool decimal_commas_ = false;
  bool thousands_commas_ = false;
  bool thousands_points_ = false;
  char thousands_mark_ = 0;  // a space or an apostrophe
};

}  // namespace notchkit
