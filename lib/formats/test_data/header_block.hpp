#pragma once

#include <notchkit/formats/test_data/sheet.hpp>

namespace notchkit {

/// A number that a file states about its test, with the words before it.
struct HeaderEntry {
  std::string place;  // "line 3", or "row 3 of sheet 'Results'"
  std::string label;
  Words words;  // of the label
  std::string number;
  std::optional<TestUnit> unit;
  NumberStyle style;
  bool is_of_another_row = false;  // in a table of results, than the one that names this specimen
};

/// The entries of the header block and of tables of results, of notes beside the readings, and of columns that hold one
/// value. On a workbook's other sheets, a table with a row for this specimen gives only that row.
std::vector<HeaderEntry> header_entries(const Sheet& sheet);

}  // namespace notchkit
