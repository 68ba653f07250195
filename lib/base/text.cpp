#include <notchkit/base/text.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/vec2.hpp>

#include <iconv.h>

#include <numeric>

namespace notchkit {
namespace {

std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string result(4 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = result.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = result.size();
  const bool failed = iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
  iconv_close(converter);
  if (failed) return std::nullopt;
  result.resize(result.size() - out_left);
  return result;
}

bool is_utf8(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; }) || convert(bytes, "UTF-8", "UTF-16LE");
}

std::optional<std::string> to_utf8(std::string_view bytes) {
  if (looks_like_utf16(bytes)) return convert(bytes, bytes[0] == '\0' || bytes[0] == '\xFE' ? "UTF-16BE" : "UTF-16LE");
  if (is_utf8(bytes)) return std::string(bytes);
  return convert(bytes, "WINDOWS-1252");
}

char fold(char c) {
  if (c == '_' || c == ' ') return '-';
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

int edit_distance(std::string_view a, std::string_view b) {
  std::vector<int> row(b.size() + 1);
  std::ranges::iota(row, 0);
  for (const char letter : a) {
    int diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const int substitution = diagonal + (fold(letter) == fold(b[j - 1]) ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, substitution}));
    }
  }
  return row.back();
}

}  // namespace

bool looks_like_utf16(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return true;
  return bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0');
}

std::string decode_text(std::string_view bytes) {
  std::optional<std::string> decoded = to_utf8(bytes);
  if (!decoded || decoded->contains('\0')) {
    throw InputError("this is not text in UTF-8, UTF-16 or Windows-1252");
  }
  std::string text = std::move(*decoded);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  for (const auto& [from, to] : std::initializer_list<std::pair<const char*, const char*>>{
           {"\uFEFF", ""}, {"\r\n", "\n"}, {"\r", "\n"}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2212", "-"}}) {
    text = replace_all(std::move(text), from, to);
  }
  return text;
}

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = fold(c);
  }
  return result;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  std::size_t found = text.find(from);
  if (found == std::string::npos) return text;
  std::string result;
  std::size_t done = 0;
  for (; found != std::string::npos; found = text.find(from, done)) {
    result.append(text, done, found - done).append(to);
    done = found + from.size();
  }
  return result.append(text, done);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.emplace_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.emplace_back(text);
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) result.append(&part == parts.data() ? "" : separator).append(part);
  return result;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string result(text.substr(0, longest));
  const bool readable = is_utf8(result);
  std::ranges::replace_if(result, [&](unsigned char c) { return c < ' ' || (c >= 0x7F && !readable); }, '?');
  return text.size() > longest ? result + "…" : result;
}

std::string escape_markup(const std::string& text) {
  const std::string tags_escaped = replace_all(replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
  return replace_all(replace_all(tags_escaped, "\"", "&quot;"), "'", "&#39;");
}

bool same_name(std::string_view a, std::string_view b) { return std::ranges::equal(a, b, {}, fold, fold); }

std::optional<int> find_name(std::string_view name, const std::vector<std::string>& names) {
  auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    found = std::ranges::find_if(names, [&](const std::string& other) { return same_name(trim(name), other); });
  }
  if (found == names.end()) return std::nullopt;
  return static_cast<int>(found - names.begin());
}

std::string nearest_name(std::string_view name, const std::vector<std::string>& names) {
  return std::ranges::min(names, {}, [&](const std::string& other) { return edit_distance(name, other); });
}

int require_name(std::string_view name, const std::vector<std::string>& names, std::string_view kind) {
  if (const std::optional<int> index = find_name(name, names)) return *index;
  const std::string typed = excerpt(name);
  if (names.empty()) throw InputError("unknown {} '{}'; there is none to choose from", kind, typed);
  const std::string choices = count(names) > 1 && count(names) <= 24 ? " (valid: " + join(names, ", ") + ")" : "";
  throw InputError("unknown {} '{}'; the nearest is '{}'{}", kind, typed, nearest_name(typed, names), choices);
}

std::vector<int> choose_names(const std::vector<std::string>& lists, const std::vector<std::string>& names,
                              const std::string& kind) {
  std::vector<int> chosen;
  const auto add = [&](int index) {
    if (std::ranges::find(chosen, index) == chosen.end()) chosen.push_back(index);
  };
  for (const std::string& list : lists) {
    for (const std::string& name : find_name(list, names) ? std::vector{list} : split(list, ',')) {
      if (same_name(name, "all") && !find_name(name, names)) {
        for (int i = 0; i < std::ssize(names); ++i) add(i);
      } else {
        add(require_name(name, names, kind));
      }
    }
  }
  return chosen;
}

}  // namespace notchkit
