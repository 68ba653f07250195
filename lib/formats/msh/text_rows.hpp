#pragma once

#include <notchkit/base/files.hpp>
#include <notchkit/base/parallel.hpp>

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>
#include <vector>

namespace notchkit {

/// Rows of numbers with round-trip digits, separated by spaces.
class TextRows {
 public:
  void add(double value) { end_ = fmt::format_to(room(), FMT_COMPILE("{} "), value) - text_.data(); }
  void add(int value) {
    char* start = room();
    char* stop = std::to_chars(start, start + longest, value).ptr;
    *stop = ' ';
    end_ = stop + 1 - text_.data();
  }
  void end_row() { text_[end_ - 1] = '\n'; }
  void flush(Output& output) { output.write({text_.data(), std::exchange(end_, 0)}); }

 private:
  static constexpr std::size_t longest = 32;
  char* room() {
    if (end_ + longest >= text_.size()) text_.resize(2 * text_.size() + 4096);
    return &text_[end_];
  }

  std::string text_;
  std::size_t end_ = 0;
};

/// Writes `rows` lines, each filled by fill(row, Rows&). Threads format chunks of them side by side.
template <class Rows = TextRows, class Fill>
void write_rows(Output& output, int rows, const Fill& fill) {
  constexpr int chunk = 8192;
  std::vector<Rows> texts(thread_count() == 1 ? 1 : 8 * thread_count());
  const int batch = chunk * static_cast<int>(texts.size());
  for (int start = 0; start < rows; start += batch) {
    parallel_ranges(std::min(batch, rows - start), chunk, [&](int first, int last) {
      Rows text = std::move(texts[first / chunk]);  // a copy of its own keeps threads off each other's cache lines
      for (int row = start + first; row < start + last; ++row) {
        fill(row, text);
        text.end_row();
      }
      texts[first / chunk] = std::move(text);
    });
    for (Rows& text : texts) text.flush(output);
  }
}

}  // namespace notchkit
