#pragma once

#include <functional>
#include <string_view>

namespace notchkit {

/// A start tag. Names come without the prefix of their namespace.
struct XmlTag {
  std::string_view name;
  const char** attributes;  // names and values in turn, up to a null pointer

  /// The value of an attribute; empty if there is none.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};

/// What to do on the way through a document.
struct XmlVisitor {
  std::function<void(const XmlTag&)> open;
  /// Gets the element's name, and its text if it has no children.
  std::function<void(std::string_view, std::string_view)> close = {};
};

/// Refuses a document that is not well formed, or that declares entities.
void read_xml(std::string_view document, const XmlVisitor& visitor);

}  // namespace notchkit
