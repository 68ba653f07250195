#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace notchkit {

/// The text of a file, or of one sheet of a workbook: a line for each row, with tabs between the cells.
struct Page {
  std::string name;  // empty for a file of text
  std::string text;
  bool is_hidden = false;
  bool lacks_results = false;  // of formulas, as when a script wrote them
};

/// The sheets of an .xlsx workbook. `limit` bounds both its unpacked size and their text.
std::vector<Page> workbook_pages(std::string_view bytes, std::size_t limit);

}  // namespace notchkit
