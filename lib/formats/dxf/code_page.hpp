#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace notchkit {

/// Turns the names in a DXF file into UTF-8. The file's bytes must outlive it.
class NameDecoder {
 public:
  explicit NameDecoder(std::string_view file) : file_(file) {}

  /// From $ACADVER, such as AC1015.
  void set_version(std::string_view version);
  /// From $DWGCODEPAGE, such as ANSI_1251 or dos850.
  void set_code_page(std::string_view page);

  /// It takes any bytes: what does not fit the code page is read as a Western one. AutoCAD's escapes for characters
  /// that a code page lacks, \U+XXXX and \M+NXXXX, are resolved.
  std::string operator()(std::string_view bytes);

 private:
  std::string_view file_;
  std::optional<bool> is_utf8_;  // found out when a name needs it
  std::string encoding_ = "CP1252";
};

}  // namespace notchkit
