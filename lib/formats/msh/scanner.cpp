#include <notchkit/formats/msh/scanner.hpp>

#include <notchkit/base/text.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

namespace notchkit {

void Scanner::use(Encoding encoding, bool from_next_line) {
  if (encoding.binary && from_next_line) rest_of_line();
  encoding_ = encoding;
}

double Scanner::finite() {
  const double value = real();
  if (!std::isfinite(value)) fail(fmt::format("{} is not a finite number", value));
  return value;
}

int Scanner::plausible(std::int64_t items, int numbers_each) const {
  if (items < 0 || items > std::min<std::int64_t>((end_ - at_ + 1) / 2 / numbers_each, INT32_MAX)) {
    fail(fmt::format("the count {} is more than the section holds", items));
  }
  return static_cast<int>(items);
}

std::string_view Scanner::word() {
  skip_space();
  const char* start = at_;
  at_ = std::find_if(at_, end_, is_space);
  return {start, at_};
}

std::string_view Scanner::quoted() {
  skip_space();
  const char* close = at_ != end_ && *at_ == '"' ? std::find(at_ + 1, end_, '"') : end_;
  if (close == end_) fail_expecting("a quoted name");
  return {std::exchange(at_, close + 1) + 1, close};
}

std::string_view Scanner::quoted_line() {
  skip_space();
  const std::string_view line(at_, std::find(at_, end_, '\n'));
  const std::size_t close = line.rfind('"');
  if (!line.starts_with('"') || close == 0) fail_expecting("a quoted name");
  at_ += close + 1;
  return line.substr(1, close - 1);
}

std::string_view Scanner::rest_of_line() {
  const char* stop = std::find(at_, end_, '\n');
  return {std::exchange(at_, stop == end_ ? end_ : stop + 1), stop};
}

bool Scanner::done() {
  skip_space();
  return at_ == end_;
}

void Scanner::expect_end() {
  if (!done()) fail("there is more data than the counts announce");
}

void Scanner::fail(const std::string& what) const {
  if (encoding_.binary) throw InputError("in ${}: {}", name_, what);
  throw InputError("line {}, in ${}: {}", 1 + std::ranges::count(file_.substr(0, at_ - file_.data()), '\n'), name_,
                   what);
}

void Scanner::fail_expecting(const char* what) {
  if (done()) fail("the section ends before the data that its counts announce");
  fail(fmt::format("expected {}, found '{}'", what, excerpt(word())));
}

void Scanner::read_raw(void* target, std::size_t bytes) {
  if (std::cmp_less(end_ - at_, bytes)) fail("the section ends before the data that its counts announce");
  auto* out = static_cast<char*>(target);
  std::copy_n(at_, bytes, out);
  if (encoding_.swapped) std::reverse(out, out + bytes);
  at_ += bytes;
}

}  // namespace notchkit
