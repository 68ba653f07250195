#pragma once

#include <notchkit/formats/test_data/sheet.hpp>

namespace notchkit {

/// A size of the specimen in SI, and where the file states it.
struct StatedSize {
  double value = 0;
  std::string source;
};

/// The area before the test, as stated or from the width and thickness or the diameter. Two readings are refused.
std::optional<StatedSize> stated_area(const Sheet& sheet);

/// The gauge length before the test; for the travel of a crosshead, rather the length between the grips.
std::optional<StatedSize> stated_gauge_length(const Sheet& sheet, bool for_crosshead);

}  // namespace notchkit
