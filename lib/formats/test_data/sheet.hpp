#pragma once

#include <notchkit/formats/test_data/cells.hpp>
#include <notchkit/formats/test_data/heading.hpp>
#include <notchkit/formats/test_data/workbook.hpp>

namespace notchkit {

/// The table of numbers in a file as a test machine or a spreadsheet saved it. It points into the file's text.
struct Sheet {
  char separator = ',';
  NumberStyle style;
  std::vector<Heading> headings;  // one for each column, with its row of units; without text if the file has none
  int heading_line = 0;
  std::vector<TextLine> rows;
  std::vector<int> restarts;           // the rows that follow repeated headings
  std::vector<TextLine> remarks;       // titles, the header block, footers
  std::vector<TextLine> other_tables;  // the first row of each table of some length under other headings
  const Page* page = nullptr;
  std::vector<const Page*> other_pages;  // a workbook's sheets without a curve, which may give the sizes

  /// The cells of a row, one for each column.
  [[nodiscard]] Cells cells(const TextLine& row) const;
  /// The column that the user chose by its heading, or by its number from 1.
  [[nodiscard]] int column(const std::string& choice) const;
  [[nodiscard]] std::vector<int> columns_of(ChannelKind measure) const;
  /// "column 2 'Load (kN)'"
  [[nodiscard]] std::string describe(int column) const;
};

/// Finds the separator, the longest table and its headings in decoded text.
Sheet parse_sheet(std::string_view text, int row_limit);

}  // namespace notchkit
