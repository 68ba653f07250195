#pragma once

#include <notchkit/curves/sheet.hpp>

namespace notchkit {

/// A number that a file states about its test, with the words before it.
struct HeaderEntry {
  std::string place;  // "line 3"
  std::string label;
  Words words;  // of the label
  std::string number;
  std::optional<TestUnit> unit;
  NumberStyle style;
};

/// The entries of the header block and of tables of results, of notes beside the readings, and of columns that hold one
/// value.
std::vector<HeaderEntry> header_entries(const Sheet& sheet);

}  // namespace notchkit
