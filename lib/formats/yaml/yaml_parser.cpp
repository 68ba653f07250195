#include <notchkit/base/files.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/yaml/yaml.hpp>

#include <yaml-cpp/anchor.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <bit>
#include <map>
#include <sstream>

namespace notchkit {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// yaml-cpp writes the escapes \_ and \N as the lone bytes A0 and 85, where UTF-8 has C2 before them.
std::string with_escapes_in_utf8(const std::string& scalar) {
  std::string result;
  int bytes_due = 0;
  for (const char c : scalar) {
    const int high_bits = std::countl_one(static_cast<unsigned char>(c));
    if (high_bits == 1 && bytes_due == 0) result += '\xC2';
    bytes_due = std::max(0, (high_bits == 1 ? bytes_due : high_bits) - 1);
    result += c;
  }
  return result;
}

/// Where a value starts that may have an anchor and a tag before it.
std::size_t skip_properties(std::string_view text, std::size_t start) {
  while (start < text.size() && std::string_view("&!#").contains(text[start]))
    start = text.find_first_not_of(" \t\n", text.find_first_of(text[start] == '#' ? "\n" : " \t\n", start));
  return start;
}

std::size_t closing_quote(std::string_view text, std::size_t opening) {
  const char quote = text[opening];
  for (std::size_t i = opening + 1; i < text.size(); ++i) {
    const bool escapes_next = quote == '"' ? text[i] == '\\' : text.substr(i, 2) == "''";
    if (!escapes_next && text[i] == quote) return i;
    if (escapes_next) ++i;
  }
  return npos;
}

/// yaml-cpp lets a quoted value run to the end of the file, or over the keys below it to the next quotation mark.
bool is_left_open(std::string_view text, std::size_t start) {
  const std::size_t opening = skip_properties(text, start);
  if (opening >= text.size() || (text[opening] != '"' && text[opening] != '\'')) return false;
  const std::size_t closing = closing_quote(text, opening);
  if (closing == npos) return true;
  const std::vector<std::string> lines = split(text.substr(opening, closing - opening), '\n');
  if (lines.size() == 1) return false;
  const std::size_t indent = text.substr(text.rfind('\n', opening) + 1).find_first_not_of(" -");
  return std::any_of(lines.begin() + 1, lines.end(), [&](const std::string& line) {
    return line.find_first_not_of(' ') <= indent && (line + ' ').contains(": ");
  });
}

}  // namespace

/// Builds the tree from the parser's events, so that depth, size and duplicates are checked as it grows.
class YamlBuilder : public YAML::EventHandler {
 public:
  YamlBuilder(std::string_view text, const std::string& path) : text_(text) { root_.file_ = path; }
  Yaml take_root() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& mark) override { spend(1, make(Yaml::Kind::empty, mark), 1000); }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add(make(Yaml::Kind::empty, mark), anchor, spent_);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Yaml node = make(Yaml::Kind::scalar, mark);
    if (!value.empty() && is_left_open(text_, mark.pos)) node.fail("the quotation mark on this line is not closed");
    if (value.contains('\0')) node.fail("a value cannot hold the character \\0");
    node.text_ = trim(with_escapes_in_utf8(value));
    add(std::move(node), anchor, spent_);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const Yaml place = make(Yaml::Kind::empty, mark);
    if (!anchors_.contains(anchor)) place.fail("an alias refers to a value that contains it");
    const std::size_t before = spent_;
    spend(anchors_[anchor].second, place, 1);
    add(anchors_[anchor].first, YAML::NullAnchor, before);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Yaml::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Yaml::Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Yaml node;
    YAML::anchor_t anchor;
    std::size_t spent_before;
    std::optional<Yaml> key = std::nullopt;
    std::map<std::string, int> key_lines = {};
  };

  [[nodiscard]] Yaml make(Yaml::Kind kind, const YAML::Mark& mark) const {
    Yaml node;
    node.kind_ = kind;
    node.file_ = root_.file_;
    node.line_ = mark.line + 1;
    return node;
  }

  /// Aliases count at their full size, so that a few lines cannot fill the memory.
  void spend(std::size_t amount, const Yaml& place, std::size_t weight) {
    spent_ += amount * weight;
    if (spent_ > limits::yaml_nodes) place.fail(fmt::format("the file has more than {} values", limits::yaml_nodes));
  }

  void open(Yaml::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    open_.push_back({make(kind, mark), anchor, spent_});
    if (count(open_) > limits::yaml_depth)
      open_.back().node.fail(fmt::format("nesting is deeper than {} levels", limits::yaml_depth));
  }

  void close() {
    Open finished = std::move(open_.back());
    open_.pop_back();
    add(std::move(finished.node), finished.anchor, finished.spent_before);
  }

  void add(Yaml node, YAML::anchor_t anchor, std::size_t spent_before) {
    spend(1 + node.text_.size() / 64, node, 1);
    if (anchor != YAML::NullAnchor) anchors_[anchor] = {node, spent_ - spent_before};
    if (open_.empty()) {
      if (node.kind_ == Yaml::Kind::empty) return;
      if (root_.kind_ != Yaml::Kind::empty) node.fail("a second document starts here; is a line indented wrongly?");
      root_ = std::move(node);
      return;
    }
    Open& parent = open_.back();
    if (parent.node.kind_ == Yaml::Kind::map && !parent.key) {
      if (node.kind_ != Yaml::Kind::scalar) node.fail("a key must be a plain name");
      const std::optional<Yaml>& above = open_[std::max(count(open_) - 2, 0)].key;
      const bool heeds_case = above && same_name(above->text_, "parameters");
      const auto [first, is_new] = parent.key_lines.emplace(
          heeds_case ? node.text_ : replace_all(replace_all(lower(node.text_), "_", "-"), " ", "-"), node.line_);
      if (!is_new)
        node.fail(fmt::format("duplicate key '{}'; it is also on line {}", excerpt(node.text_), first->second));
      parent.key = std::move(node);
      return;
    }
    if (parent.key) {
      node.key_ = parent.key->text_;
      node.line_ = parent.key->line_;
      parent.key.reset();
    }
    parent.node.children_.push_back(std::move(node));
  }

  std::string_view text_;
  Yaml root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, std::pair<Yaml, std::size_t>> anchors_;
  std::size_t spent_ = 0;
};

namespace {

/// yaml-cpp scans a whole flow collection before its first event, so runaway brackets are stopped here. Trailing
/// blanks go, as it takes a tab on an empty line for indentation.
std::string prepare(const std::string& text, const std::string& path) {
  int depth = 0;
  int number = 0;
  std::string result;
  for (std::string& line : split(replace_all(text, "\uFEFF", ""), '\n')) {
    ++number;
    for (const char c : line) {
      depth += (c == '[' || c == '{' ? 1 : 0) - (depth > 0 && (c == ']' || c == '}') ? 1 : 0);
      if (depth > 30 * limits::yaml_depth)
        throw InputError("{}:{}: nesting is deeper than {} levels", path, number, limits::yaml_depth);
    }
    line.erase(line.find_last_not_of(" \t") + 1);
    if (line.starts_with('\t') && !trim(line).starts_with('#') && depth == 0)
      throw InputError("{}:{}: YAML is indented with spaces, not tabs", path, number);
    result += line + '\n';
  }
  return result;
}

}  // namespace

Yaml Yaml::parse(const std::string& text, const std::string& path) {
  const std::string prepared = prepare(text, path);
  YamlBuilder builder(prepared, path);
  std::istringstream stream(prepared);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    throw InputError("{}:{}: this is not valid YAML: {}", path, error.mark.line + 1, excerpt(error.msg));
  }
  Yaml root = builder.take_root();
  if (root.kind() == Kind::empty) throw InputError("{}: it is empty", path);
  return root;
}

Yaml Yaml::load(const std::string& path) {
  const std::string bytes = read_bytes(path, limits::yaml_bytes);
  return parse(at_place(input_name(path), [&] { return decode_text(bytes); }), input_name(path));
}

}  // namespace notchkit
