#include <notchkit/formats/dxf/dxf_screen.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/dxf/code_page.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <set>

namespace notchkit {
namespace {

/// The format allows 255 characters, and dxflib reads lines of 1024 bytes.
constexpr std::size_t longest_name = 1000;
/// Curves, vertices and definitions, whether they are used or not.
constexpr int most_items = 1'000'000;
constexpr int most_groups = 8 * most_items;
constexpr std::string_view binary_start = "AutoCAD Binary DXF";
constexpr std::string_view dwg_start = "AC10";

/// The group codes that have a rule here.
enum Code : std::uint8_t {
  record_type = 0,
  version = 1,
  record_name = 2,
  code_page = 3,
  linetype = 6,
  layer = 8,
  variable = 9,
  point_x = 10,
  fit_x = 11,
  knot = 40,
  bulge = 42,
  first_integer = 60,
  invisible = 60,
  paper_space = 67,
  flags = 70,
  knot_count = 72,
  control_count = 73,
  fit_count = 74,
  vertex_count = 90,
  last_integer = 99,
  first_normal = 210,
  last_normal = 230,
};
constexpr int comment = 999;
constexpr int spline_frame_flag = 16;  // of a VERTEX that steers a polyline but is not on it

struct Group {
  int code;
  std::string_view value;
  int line;
};

struct Record {
  Group head;
  std::vector<Group> groups = {};

  [[nodiscard]] const Group* find(int code) const {
    const auto found = std::ranges::find(groups, code, &Group::code);
    return found == groups.end() ? nullptr : &*found;
  }
};

template <class Number>
std::optional<Number> parse_whole(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

/// Some programs write the decimal comma of their locale.
double number_of(const Group& group) {
  std::optional<double> number = parse_whole<double>(group.value);
  if (!number)
    number = parse_whole<double>(replace_all(replace_all(std::string(group.value), ",", "."), "\u2212", "-"));
  const bool is_integer = group.code >= first_integer && group.code <= last_integer;
  if (!number || !(std::abs(*number) <= (is_integer ? 1e9 : limits::coordinate)))
    throw InputError("line {}: '{}' is not a number in range", group.line, excerpt(group.value));
  return is_integer ? std::trunc(*number) : *number;
}

int integer_of(const Record& record, int code) {
  const Group* group = record.find(code);
  return group == nullptr ? 0 : static_cast<int>(number_of(*group));
}

class GroupReader {
 public:
  explicit GroupReader(std::string_view text) : rest_(text) {
    while (!rest_.empty() && trim(first_line()).empty()) next_line();
  }

  Group next() {
    for (;;) {
      const std::string_view text = next_line();
      const std::optional<int> code = parse_whole<int>(text);
      if (!code) throw InputError("line {}: '{}' is not a DXF group code", line_, excerpt(text));
      const std::string_view value = next_line();
      if (*code != comment) return {*code, value, line_};
    }
  }

 private:
  [[nodiscard]] std::string_view first_line() const {
    return {rest_.begin(), std::ranges::find_if(rest_, [](char c) { return c == '\n' || c == '\r'; })};
  }

  std::string_view next_line() {
    if (rest_.empty()) throw InputError("it ends after line {} without EOF, so it is cut short or no DXF file", line_);
    const std::string_view line = first_line();
    rest_.remove_prefix(line.size());
    // A file that was converted twice ends its lines in CR CR LF.
    for (const std::string_view end : {"\r\r\n", "\r\n", "\r", "\n"}) {
      if (!rest_.starts_with(end)) continue;
      rest_.remove_prefix(end.size());
      break;
    }
    ++line_;
    return trim(line);
  }

  std::string_view rest_;
  int line_ = 0;
};

/// The counts of a list come first, once, and from the list itself.
std::string list_counts(const Record& record) {
  const auto count_of = [&](int code, int item) {
    const auto items = std::ranges::count(record.groups, item, &Group::code);
    if (record.find(code) != nullptr && integer_of(record, code) != items) {
      throw InputError("line {}: the {} has {} of the {} items that it announces", record.find(code)->line,
                       record.head.value, items, integer_of(record, code));
    }
    return fmt::format("{}\n{}\n", code, items);
  };
  if (record.head.value == "LWPOLYLINE") return count_of(vertex_count, point_x);
  if (record.head.value != "SPLINE") return "";
  return count_of(knot_count, knot) + count_of(control_count, point_x) + count_of(fit_count, fit_x);
}

std::string format_record(const Record& record, NameDecoder& decoded) {
  std::string text = fmt::format("{}\n{}\n{}", record.head.code, record.head.value, list_counts(record));
  bool has_point = false;
  for (const Group& group : record.groups) {
    const int code = group.code;
    has_point = has_point || code == point_x;
    const bool is_count =
        code == vertex_count || (record.head.value == "SPLINE" && code >= knot_count && code <= fit_count);
    if (is_count || (record.head.value == "LWPOLYLINE" && code == bulge && !has_point)) continue;
    if (code == record_name || code == linetype || code == layer) {
      const std::string name = decoded(group.value.substr(0, longest_name)).substr(0, longest_name);
      if (!name.empty()) text += fmt::format("{}\n{}\n", code, name);
    } else if (code >= first_integer && code <= last_integer) {
      text += fmt::format("{}\n{}\n", code, static_cast<int>(number_of(group)));
    } else if ((code >= point_x && code < first_integer) || (code >= first_normal && code <= last_normal)) {
      text += fmt::format("{}\n{}\n", code, number_of(group));
    }
  }
  return text;
}

/// The value of a group, or nothing.
std::string_view text_of(const Record& record, int code) {
  const Group* group = record.find(code);
  return group == nullptr ? "" : group->value;
}

class Screen {
 public:
  Screen(std::string_view file, Account& account) : account_(&account), decoder_(file) {}

  void add(const Record& record) {
    static const std::set<std::string_view> definitions{"$INSUNITS", "LAYER", "LTYPE", "BLOCK", "ENDBLK"};
    static const std::set<std::string_view> entities{"POINT",      "LINE",     "ARC",    "CIRCLE", "ELLIPSE",
                                                     "LWPOLYLINE", "POLYLINE", "SPLINE", "INSERT"};
    static const std::set<std::string_view> unreadable{"REGION", "3DSOLID", "BODY",
                                                       "MLINE",  "HELIX",   "ACAD_PROXY_ENTITY"};
    static const std::set<std::string_view> structure{"SECTION", "ENDSEC", "VERTEX", "SEQEND", "ATTRIB", "VIEWPORT"};
    const std::string_view type = record.head.value;
    const auto is_shown = [&] { return integer_of(record, invisible) == 0 && integer_of(record, paper_space) == 0; };
    bool keep = definitions.contains(type) || (entities.contains(type) && is_shown());
    if (type == "VERTEX") {
      keep = in_polyline_ && (integer_of(record, flags) & spline_frame_flag) == 0;
    } else {
      in_polyline_ = keep && type == "POLYLINE";
    }
    if (type == "$ACADVER") decoder_.set_version(text_of(record, version));
    if (type == "$DWGCODEPAGE") decoder_.set_code_page(text_of(record, code_page));
    if (type == "SECTION") in_entities_ = text_of(record, record_name) == "ENTITIES";
    if (keep) {
      items_ += std::max<std::ptrdiff_t>(1, std::ranges::count(record.groups, point_x, &Group::code));
      if (items_ > most_items) throw InputError("it has more than {} entities and vertices", most_items);
      text_ += format_record(record, decoder_);
    } else if (entities.contains(type)) {
      account_->leave_out("curve", integer_of(record, invisible) != 0 ? "marked as invisible" : "in paper space");
    } else if (unreadable.contains(type) && is_shown()) {
      account_->warn("object", fmt::format("line {}: a {} is left out; explode it if it belongs to the body",
                                           record.head.line, type));
    } else if (in_entities_ && !structure.contains(type)) {
      account_->leave_out(excerpt(type) + " object", "");
    }
  }

  [[nodiscard]] std::string text() const { return text_ + "0\nEOF\n"; }

 private:
  Account* account_;
  NameDecoder decoder_;
  std::ptrdiff_t items_ = 0;
  std::string text_;
  bool in_entities_ = false;
  bool in_polyline_ = false;
};

}  // namespace

bool looks_like_drawing(std::string_view bytes) {
  std::string start(bytes.substr(0, 64));
  std::erase_if(start, [](unsigned char c) { return c == 0 || c >= 0x80; });  // so that no encoding matters
  const std::string_view text = trim(start);
  const std::string_view code = trim(text.substr(0, text.find_first_of("\r\n")));
  const bool starts_with_code = code.size() < text.size() && (code == "0" || code == "999");
  return starts_with_code || bytes.starts_with(binary_start) || bytes.starts_with(dwg_start);
}

std::string screen_dxf(std::string_view bytes, Account& account) {
  if (bytes.empty()) throw InputError("it is empty");
  if (bytes.starts_with(binary_start)) throw InputError("it is a binary DXF file; save it as ASCII DXF");
  if (bytes.starts_with(dwg_start)) throw InputError("it is a DWG file; save it as ASCII DXF");
  const std::string narrow = looks_like_utf16(bytes) ? decode_text(bytes) : "";
  if (!narrow.empty()) bytes = narrow;
  while (bytes.starts_with("\uFEFF")) bytes.remove_prefix(3);
  GroupReader reader(bytes);
  Screen screen(bytes, account);
  Record record{{record_type, "", 0}};
  while (record.head.code != record_type || !record.head.value.starts_with("EOF")) {
    const Group group = reader.next();
    if (group.code != record_type && group.code != variable) {
      record.groups.push_back(group);
      if (count(record.groups) > most_groups)
        throw InputError("line {}: the {} has more than {} values", record.head.line, excerpt(record.head.value),
                         most_groups);
      continue;
    }
    screen.add(record);
    record.head = group;
    record.groups.clear();
  }
  return screen.text();
}

}  // namespace notchkit
