#include <notchkit/formats/test_data/test_file.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>

namespace notchkit {
namespace {

/// A table of so many rows is no list of results or settings.
constexpr int long_table = 50;

Sheet sheet_of(const Page& page, int row_limit) {
  Sheet sheet = on_page(page, [&] { return parse_sheet(page.text, row_limit); });
  sheet.page = &page;
  return sheet;
}

bool names_curve(const Sheet& sheet) {
  const auto has = [&](ChannelKind measure) { return !sheet.columns_of(measure).empty(); };
  return (has(ChannelKind::stress) || has(ChannelKind::force)) &&
         (has(ChannelKind::strain) || has(ChannelKind::length));
}

bool is_long(const Page& page) {
  int lines = 0;
  for (std::size_t i = 1; i < page.text.size(); ++i) lines += page.text[i] == '\n' && page.text[i - 1] != '\n' ? 1 : 0;
  return lines >= 10 * long_table;
}

}  // namespace

TestFile::TestFile(std::string_view bytes, FileLimits limits, const std::optional<std::string>& chosen) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError("this is an old .xls workbook, or one with a password; save it as .xlsx or CSV");
  if (!bytes.starts_with("PK\x03\x04")) {
    if (chosen) throw InputError("this is text and no workbook; drop --sheet");
    pages_.push_back({"", decode_text(bytes)});
    sheets_.push_back(sheet_of(pages_[0], limits.rows));
    return;
  }
  pages_ = workbook_pages(bytes, limits.bytes);
  if (pages_.empty()) throw InputError("the workbook has no sheet of cells");
  find_curves(limits.rows);
  std::vector<const Page*> others;
  for (const Page& page : pages_) {
    if (std::ranges::count(sheets_, &page, &Sheet::page) == 0 && !is_long(page)) others.push_back(&page);
  }
  if (chosen) {
    const Page& page = pages_[at_place("--sheet", [&] { return require_name(*chosen, names_of(pages_), "sheet"); })];
    std::erase(others, &page);
    sheets_ = {sheet_of(page, limits.rows)};
    warnings_.clear();
  }
  if (sheets_.empty()) {
    // The fullest sheet says best what is wrong.
    sheets_ = {sheet_of(*std::ranges::max_element(pages_, {}, [](const Page& page) { return page.text.size(); }),
                        limits.rows)};
  }
  for (Sheet& sheet : sheets_) {
    sheet.other_pages = others;
    if (sheet.page->lacks_results)
      warnings_.push_back(
          fmt::format("sheet '{}' has formulas without results, which count as empty", sheet.page->name));
  }
}

/// Keeps the sheets whose headings name a curve, or else the longest; but no short list of results beside long curves.
void TestFile::find_curves(int row_limit) {
  for (const Page& page : pages_) {
    try {
      sheets_.push_back(sheet_of(page, row_limit));
    } catch (const InputError& error) {
      if (is_long(page)) warnings_.push_back(fmt::format("{}; it is left out", error.what()));
    }
  }
  if (sheets_.empty()) return;
  const auto merit = [](const Sheet& sheet) {
    return std::tuple(!sheet.page->is_hidden, names_curve(sheet) && count(sheet.rows) > 1, count(sheet.rows));
  };
  const Sheet& best = *std::ranges::max_element(sheets_, {}, merit);
  const Page* best_page = best.page;
  const int fewest = std::min(long_table, std::max(count(best.rows) / 2, 2));
  std::erase_if(sheets_, [&](const Sheet& sheet) {
    const bool is_curve = names_curve(sheet) && count(sheet.rows) >= fewest;
    if (sheet.page == best_page || (is_curve && !sheet.page->is_hidden)) return false;
    if (count(sheet.rows) >= (names_curve(sheet) ? 3 : long_table)) {
      warnings_.push_back(fmt::format("sheet '{}' is left out, as it {}", sheet.page->name,
                                      is_curve ? "is hidden" : "does not look like a whole curve"));
    }
    return true;
  });
}

}  // namespace notchkit
