#pragma once

#include <notchkit/formats/test_data/cells.hpp>

namespace notchkit {

struct HeadingRows {
  std::vector<std::string> texts;  // one for each column; empty ones if there are no headings
  int line = 0;
};

/// Whether cells with numbers are headings all the same: some channels go by a serial number.
bool has_numbered_channels(const Cells& cells);

/// Of the lines above a table's numbers, the nearest that names two measures, else the nearest of plain words; with
/// the rows of units below it.
HeadingRows find_headings(std::span<const TextLine> above, char separator, int width);

}  // namespace notchkit
