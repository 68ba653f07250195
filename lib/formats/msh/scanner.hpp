#pragma once

#include <notchkit/base/error.hpp>

#include <charconv>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace notchkit {

/// How the numbers of an MSH file are stored.
struct Encoding {
  bool binary = false;
  bool swapped = false;
  int size_bytes = 8;
};

/// Reads the numbers and words of one section. Errors name the line, or the section of a binary file.
class Scanner {
 public:
  /// `section` is a part of `file`.
  Scanner(std::string_view file, std::string_view name, std::string_view section)
      : file_(file), name_(name), at_(section.data()), end_(section.data() + section.size()) {}

  /// From the next line on, numbers are stored this way.
  void use(Encoding encoding, bool from_next_line);

  double real() { return encoding_.binary ? raw<double>() : number<double>("a number"); }
  int integer() { return encoding_.binary ? raw<std::int32_t>() : number<int>("a whole number"); }
  std::uint64_t size() {
    if (!encoding_.binary) return number<std::uint64_t>("a count or tag");
    return encoding_.size_bytes == 8 ? raw<std::uint64_t>() : raw<std::uint32_t>();
  }
  double finite();
  /// Passes over a number of any size: Gmsh gives an empty bounding box as just over the largest double.
  void skip_real() { encoding_.binary ? static_cast<void>(real()) : static_cast<void>(word()); }
  /// Refuses a number of items that what is left of the section cannot hold.
  [[nodiscard]] int plausible(std::int64_t items, int numbers_each) const;
  int count(int numbers_each) { return plausible(static_cast<std::int64_t>(size()), numbers_each); }
  std::string_view word();
  /// The text between the next two quotation marks.
  std::string_view quoted();
  /// The text between the next quotation mark and the last one of its line.
  std::string_view quoted_line();
  std::string_view rest_of_line();

  bool done();
  void expect_end();
  [[noreturn]] void fail(const std::string& what) const;

 private:
  static bool is_space(char c) { return static_cast<unsigned char>(c) <= ' '; }
  void skip_space() {
    while (at_ != end_ && is_space(*at_)) ++at_;
  }
  [[noreturn]] void fail_expecting(const char* what);
  void read_raw(void* target, std::size_t bytes);

  template <class T>
  T number(const char* what) {
    skip_space();
    T value{};
    const auto [rest, status] = std::from_chars(at_ != end_ && *at_ == '+' ? at_ + 1 : at_, end_, value);
    if (status != std::errc{} || (rest != end_ && !is_space(*rest))) fail_expecting(what);
    at_ = rest;
    return value;
  }
  template <class T>
  T raw() {
    T value{};
    if (encoding_.swapped || end_ - at_ < std::ptrdiff_t{sizeof value}) {
      read_raw(&value, sizeof value);
    } else {
      std::memcpy(&value, at_, sizeof value);
      at_ += sizeof value;
    }
    return value;
  }

  std::string_view file_;
  std::string_view name_;
  const char* at_;
  const char* end_;
  Encoding encoding_;
};

}  // namespace notchkit
