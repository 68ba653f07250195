#include <notchkit/formats/dxf/code_page.hpp>

#include <notchkit/base/text.hpp>

#include <iconv.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <map>

namespace notchkit {
namespace {

/// From this version of the format on, text is UTF-8 whatever the code page.
constexpr std::string_view first_in_utf8 = "AC1021";
constexpr std::size_t escape_digits = 4;

/// Nothing if the bytes are no text in that encoding.
std::optional<std::string> from_encoding(std::string_view bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  std::array<char, 4096> block{};
  char* next = const_cast<char*>(bytes.data());
  std::size_t left = bytes.size();
  // The last round, without input, gives up a letter that the converter holds back for an accent.
  for (bool is_last = false; !is_last;) {
    is_last = left == 0;
    char* end = block.data();
    std::size_t room = block.size();
    iconv(converter, is_last ? nullptr : &next, &left, &end, &room);
    text.append(block.data(), end);
    if (left > 0 && end == block.data()) break;
  }
  iconv_close(converter);
  return left == 0 ? std::optional(text) : std::nullopt;
}

/// The character whose two bytes start the text in hexadecimal.
std::optional<std::string> escaped_character(std::string_view text, const std::string& encoding) {
  const std::string_view digits = text.substr(0, escape_digits);
  unsigned code = 0;
  if (digits.size() != escape_digits || std::from_chars(digits.begin(), digits.end(), code, 16).ptr != digits.end() ||
      code >= 0xFFFE)
    return std::nullopt;
  return from_encoding(std::string{static_cast<char>(code / 256), static_cast<char>(code % 256)}, encoding);
}

std::string unescaped(std::string_view name) {
  static const std::map<std::string_view, std::string> escapes{{"\\U+", "UTF-16BE"}, {"\\M+1", "CP932"},
                                                               {"\\M+2", "CP950"},   {"\\M+3", "CP949"},
                                                               {"\\M+4", "CP1361"},  {"\\M+5", "CP936"}};
  std::string result;
  while (!name.empty()) {
    std::pair<std::string, std::size_t> next{name.substr(0, 1), 1};
    for (const auto& [start, encoding] : escapes) {
      if (!name.starts_with(start)) continue;
      if (const std::optional<std::string> character = escaped_character(name.substr(start.size()), encoding))
        next = {*character, start.size() + escape_digits};
    }
    result += next.first;
    name.remove_prefix(next.second);
  }
  return result;
}

}  // namespace

void NameDecoder::set_version(std::string_view version) {
  if (version >= first_in_utf8) is_utf8_ = true;
}

void NameDecoder::set_code_page(std::string_view page) {
  static const std::map<std::string, std::string> others{{"big5", "CP950"},          {"gb2312", "CP936"},
                                                         {"johab", "CP1361"},        {"ksc5601", "CP949"},
                                                         {"mac-roman", "MACINTOSH"}, {"macintosh", "MACINTOSH"}};
  const std::string name = lower(page);
  const std::string number = name.substr(name.find_last_not_of("0123456789") + 1);
  encoding_ = others.contains(name) ? others.at(name) : (name.starts_with("iso") ? "ISO-8859-" : "CP") + number;
}

std::string NameDecoder::operator()(std::string_view bytes) {
  std::string text(bytes);
  if (std::ranges::any_of(bytes, [](unsigned char c) { return c >= 0x80; })) {
    // Many programs write UTF-8 whatever code page they name, and other text is hardly ever valid as that.
    if (!is_utf8_) is_utf8_ = from_encoding(file_, "UTF-8").has_value();
    std::optional<std::string> name;
    for (const char* tried : {*is_utf8_ ? "UTF-8" : encoding_.c_str(), encoding_.c_str(), "CP1252", "ISO-8859-1"}) {
      if (!name) name = from_encoding(bytes, tried);
    }
    text = replace_all(name.value_or("?"), "\u00A0", " ");
  }
  if (text.contains('\\')) text = unescaped(text);
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, '?');
  return text;
}

}  // namespace notchkit
