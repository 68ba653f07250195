#pragma once

#include <notchkit/base/error.hpp>
#include <notchkit/formats/test_data/sheet.hpp>

namespace notchkit {

struct FileLimits {
  std::size_t bytes;  // also of a workbook when unpacked
  int rows;
};

/// The tables of readings in a file: one in text, and in a workbook one for each sheet that holds a curve.
class TestFile {
 public:
  /// `chosen` names the only sheet of a workbook to be read as a curve.
  TestFile(std::string_view bytes, FileLimits limits, const std::optional<std::string>& chosen = std::nullopt);
  TestFile(const TestFile&) = delete;  // its sheets point into its pages
  TestFile& operator=(const TestFile&) = delete;

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void find_curves(int row_limit);

  std::vector<Page> pages_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> warnings_;
};

/// Runs `action`, and names a workbook's sheet in any error.
template <class Action>
auto on_page(const Page& page, Action action) {
  if (page.name.empty()) return action();
  const char* gap = page.lacks_results ? ", whose formulas have no results until a spreadsheet saves it" : "";
  return at_place(fmt::format("sheet '{}'{}", page.name, gap), action);
}

}  // namespace notchkit
