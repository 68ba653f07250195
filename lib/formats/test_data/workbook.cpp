#include <notchkit/formats/test_data/workbook.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/formats/test_data/archive.hpp>
#include <notchkit/formats/test_data/xml.hpp>

#include <charconv>
#include <filesystem>
#include <map>

// The parts and their elements are those of ECMA-376, SpreadsheetML.
namespace notchkit {
namespace {

constexpr int sheet_limit = 200;
constexpr int last_row = 1 << 20;
constexpr int last_column = 1 << 14;

template <class Number>
std::optional<Number> number_in(std::string_view text) {
  Number value = 0;
  text = trim(text);
  const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), value);
  return status == std::errc{} && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

void visit_part(Archive& archive, const std::string& part, const XmlVisitor& visitor) {
  const std::string document = archive.read(part);
  at_place(excerpt(part), [&] { read_xml(document, visitor); });
}

struct Relation {
  std::string type;  // the last word of its address
  std::string part;
};
using Relations = std::map<std::string, Relation, std::less<>>;

/// The parts that a part refers to, by their ids.
Relations relations_of(Archive& archive, const std::filesystem::path& part) {
  const std::filesystem::path folder = part.parent_path();
  const std::string list = folder / "_rels" / (part.filename().string() + ".rels");
  Relations relations;
  if (!archive.has(list)) return relations;
  visit_part(archive, list, {[&](const XmlTag& tag) {
               if (tag.name != "Relationship") return;
               const std::string_view type = tag["Type"];
               relations[std::string(tag["Id"])] = {std::string(type.substr(type.rfind('/') + 1)),
                                                    (folder / tag["Target"]).lexically_normal().relative_path()};
             }});
  return relations;
}

std::optional<std::string> part_of_type(const Relations& relations, std::string_view type) {
  for (const auto& [id, relation] : relations) {
    if (relation.type == type) return relation.part;
  }
  return std::nullopt;
}

/// Gathers the runs of a string, without its phonetic guide.
class RichText {
 public:
  void open(std::string_view name) { is_phonetic_ |= name == "rPh"; }
  void close(std::string_view name, std::string_view text) {
    if (name == "t" && !is_phonetic_) text_ += text;
    if (name == "rPh") is_phonetic_ = false;
  }
  std::string take() { return std::exchange(text_, {}); }

 private:
  std::string text_;
  bool is_phonetic_ = false;
};

/// Text without what would end or quote a cell in a line.
std::string as_cell(std::string text) {
  text = replace_all(replace_all(std::move(text), "_x000D_", ""), "\"", "”");
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

std::vector<std::string> shared_strings(Archive& archive, const std::string& part) {
  std::vector<std::string> strings;
  RichText rich;
  visit_part(archive, part,
             {[&](const XmlTag& tag) { rich.open(tag.name); },
              [&](std::string_view name, std::string_view text) {
                rich.close(name, text);
                if (name == "si") strings.push_back(as_cell(rich.take()));
              }});
  return strings;
}

/// Whether a number format has a per cent sign that is neither quoted nor escaped.
bool shows_percent(std::string_view format) {
  bool is_quoted = false;
  for (std::size_t i = 0; i < format.size(); ++i) {
    if (format[i] == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (format[i] == '%') return true;
    if (format[i] == '\\' || format[i] == '_' || format[i] == '*') ++i;
  }
  return false;
}

/// For each style of cells, whether it shows 0.002 as 0.2%.
std::vector<bool> percent_styles(Archive& archive, const std::string& part) {
  std::map<std::string, bool, std::less<>> formats{{"9", true}, {"10", true}};
  std::vector<bool> styles;
  bool is_for_cells = false;
  visit_part(archive, part,
             {[&](const XmlTag& tag) {
                const std::string id(tag["numFmtId"]);
                is_for_cells |= tag.name == "cellXfs";
                if (tag.name == "numFmt" && styles.empty()) formats[id] = shows_percent(tag["formatCode"]);
                if (tag.name == "xf" && is_for_cells) styles.push_back(formats.contains(id) && formats[id]);
              },
              [&](std::string_view name, std::string_view /*text*/) { is_for_cells &= name != "cellXfs"; }});
  return styles;
}

/// What the sheets of a workbook share.
struct SharedParts {
  std::vector<std::string> strings;
  std::vector<bool> percent_styles;
  std::size_t limit = 0;
  std::size_t written = 0;  // bytes of text; a short part can repeat a long string
};

/// Writes the cells of a sheet as they are shown, each in its row and column.
class PageWriter {
 public:
  PageWriter(Page& page, SharedParts& shared) : page_(&page), shared_(&shared) {}

  void open(const XmlTag& tag) {
    rich_.open(tag.name);
    if (tag.name == "row") start_row(tag["r"]);
    if (tag.name == "c") start_cell(tag);
    has_formula_ |= tag.name == "f";
  }

  void close(std::string_view name, std::string_view text) {
    rich_.close(name, text);
    if (name == "v") value_ = text;
    if (name == "c") write_cell(cell_text());
  }

 private:
  void write(std::string_view text) {
    shared_->written += text.size();
    if (shared_->written > shared_->limit)
      throw InputError("the cells hold more than {} MiB of text", shared_->limit >> 20);
    page_->text += text;
  }

  void start_row(std::string_view stated) {
    const int row = stated.empty() ? row_ + 1 : number_in<int>(stated).value_or(0);
    if (row <= row_ || row > last_row) throw InputError("row '{}' cannot follow row {}", excerpt(stated), row_);
    write(std::string(row - std::max(row_, 1), '\n'));
    row_ = row;
    column_ = 0;
    written_column_ = 1;
  }

  void start_cell(const XmlTag& tag) {
    const std::string_view address = tag["r"];
    int column = address.empty() ? column_ + 1 : 0;
    for (const char letter : address.substr(0, 3)) {
      if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
    }
    if (column <= column_ || column > last_column)
      throw InputError("row {}: cell '{}' is out of order", row_, excerpt(address));
    column_ = column;
    type_ = tag["t"];
    const std::size_t style = number_in<std::size_t>(tag["s"]).value_or(0);
    is_percent_ = style < shared_->percent_styles.size() && shared_->percent_styles[style];
    has_formula_ = false;
    value_.clear();
  }

  std::string cell_text() {
    if (type_ == "inlineStr") return as_cell(rich_.take());
    page_->lacks_results |= has_formula_ && value_.empty() && type_ != "str";
    if (value_.empty()) return "";
    if (type_ == "b") return value_ == "0" ? "FALSE" : "TRUE";
    if (type_ == "s") {
      const std::size_t index = number_in<std::size_t>(value_).value_or(shared_->strings.size());
      if (index >= shared_->strings.size()) throw InputError("row {}: there is no text '{}'", row_, excerpt(value_));
      return shared_->strings[index];
    }
    const std::optional<double> ratio = is_percent_ && type_ != "str" ? number_in<double>(value_) : std::nullopt;
    return ratio ? fmt::format("{:.15g}%", 100 * *ratio) : as_cell(value_);
  }

  void write_cell(const std::string& text) {
    if (text.empty()) return;
    write(std::string(column_ - std::exchange(written_column_, column_), '\t'));
    write(text);
  }

  Page* page_;
  SharedParts* shared_;
  RichText rich_;
  int row_ = 0;
  int column_ = 0;
  int written_column_ = 1;
  std::string type_;
  std::string value_;
  bool is_percent_ = false;
  bool has_formula_ = false;
};

}  // namespace

std::vector<Page> workbook_pages(std::string_view bytes, std::size_t limit) {
  Archive archive(bytes, limit);
  const std::string main = part_of_type(relations_of(archive, ""), "officeDocument").value_or("");
  const Relations relations = main.ends_with(".xml") ? relations_of(archive, main) : Relations();
  if (!part_of_type(relations, "worksheet"))
    throw InputError("this archive is no .xlsx workbook; save the sheet as .xlsx or CSV, or unpack the archive");
  SharedParts shared{{}, {}, limit};
  if (const auto part = part_of_type(relations, "sharedStrings")) shared.strings = shared_strings(archive, *part);
  if (const auto part = part_of_type(relations, "styles")) shared.percent_styles = percent_styles(archive, *part);
  std::vector<Page> pages;
  std::vector<std::string> parts;
  visit_part(archive, main, {[&](const XmlTag& tag) {
               const auto found = tag.name == "sheet" ? relations.find(tag["id"]) : relations.end();
               if (found == relations.end() || found->second.type != "worksheet") return;
               if (count(pages) == sheet_limit) throw InputError("there are more than {} sheets", sheet_limit);
               pages.push_back({excerpt(as_cell(std::string(tag["name"]))), "",
                                !tag["state"].empty() && tag["state"] != "visible"});
               parts.push_back(found->second.part);
             }});
  for (int i = 0; i < count(pages); ++i) {
    PageWriter writer(pages[i], shared);
    visit_part(archive, parts[i],
               {[&](const XmlTag& tag) { writer.open(tag); },
                [&](std::string_view name, std::string_view text) { writer.close(name, text); }});
    pages[i].text = decode_text(pages[i].text);  // for its plain spaces and minus signs
  }
  return pages;
}

}  // namespace notchkit
