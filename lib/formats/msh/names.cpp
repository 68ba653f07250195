#include <notchkit/formats/msh/names.hpp>

#include <notchkit/base/text.hpp>

namespace notchkit {

std::string quote(const std::string& text) {
  std::string result = "\"";
  std::size_t line_start = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (result.size() - line_start > 250 && (byte & 0xC0U) != 0x80) line_start = (result += '\n').size();
    result += byte < ' ' || c == '"' || c == '%' || c == '$' ? fmt::format("%{:02X}", byte) : std::string(1, c);
  }
  return result + '"';
}

std::string unquote(Scanner& in) {
  const std::string_view text = in.quoted();
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    if (byte < ' ') continue;
    if (byte == '%') {
      const std::string_view digits = text.substr(i + 1, 2);
      if (std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr - digits.data() != 2)
        in.fail("a % needs two hexadecimal digits");
      i += 2;
    }
    result += static_cast<char>(byte);
  }
  return result;
}

std::string msh_name(const std::string& name) {
  return replace_all(replace_all(replace_all(name, "\"", "'"), "\\", "/"), "$End", "$end");
}

std::string unknown_name(const std::string& model, int unknown, int unknowns) {
  return unknowns == 1 ? model : fmt::format("{}:{}", model, unknown + 1);
}

}  // namespace notchkit
