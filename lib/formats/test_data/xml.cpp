#include <notchkit/formats/test_data/xml.hpp>

#include <notchkit/base/shared_library.hpp>

#include <expat.h>

#include <memory>

namespace notchkit {
namespace {

struct Expat {
  SharedLibrary library{NOTCHKIT_LIBEXPAT, "reading a workbook", ", or save the sheet as CSV"};
  NOTCHKIT_IMPORT(XML_ParserCreate);
  NOTCHKIT_IMPORT(XML_ParserFree);
  NOTCHKIT_IMPORT(XML_SetUserData);
  NOTCHKIT_IMPORT(XML_SetElementHandler);
  NOTCHKIT_IMPORT(XML_SetCharacterDataHandler);
  NOTCHKIT_IMPORT(XML_SetStartDoctypeDeclHandler);
  NOTCHKIT_IMPORT(XML_Parse);
  NOTCHKIT_IMPORT(XML_StopParser);
};

const Expat& expat() {
  static const Expat functions;
  return functions;
}

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

struct XmlWalk {
  XML_Parser parser;
  const XmlVisitor* visitor;
  std::string text = {};
  int depth = 0;
  std::exception_ptr failure = nullptr;
};

/// An exception must not pass through the frames of a C library.
template <class Step>
void take_step(void* data, Step step) {
  XmlWalk& walk = *static_cast<XmlWalk*>(data);
  if (walk.failure) return;
  try {
    step(walk);
  } catch (...) {
    walk.failure = std::current_exception();
    expat().XML_StopParser(walk.parser, XML_FALSE);
  }
}

void open_element(void* data, const char* name, const char** attributes) {
  take_step(data, [&](XmlWalk& walk) {
    constexpr int deepest = 64;
    if (++walk.depth > deepest) throw InputError("its XML is more than {} levels deep", deepest);
    walk.text.clear();
    if (walk.visitor->open) walk.visitor->open({local_name(name), attributes});
  });
}

void close_element(void* data, const char* name) {
  take_step(data, [&](XmlWalk& walk) {
    --walk.depth;
    if (walk.visitor->close) walk.visitor->close(local_name(name), walk.text);
    walk.text.clear();
  });
}

void add_characters(void* data, const char* text, int size) {
  take_step(data, [&](XmlWalk& walk) { walk.text.append(text, size); });
}

void refuse_document_type(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                          int /*subset*/) {
  take_step(data, [](XmlWalk& /*walk*/) { throw InputError("its XML declares a document type, as no workbook does"); });
}

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute) return pair[1];
  }
  return {};
}

void read_xml(std::string_view document, const XmlVisitor& visitor) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(expat().XML_ParserCreate(nullptr),
                                                                       expat().XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlWalk walk{parser.get(), &visitor};
  expat().XML_SetUserData(walk.parser, &walk);
  expat().XML_SetElementHandler(walk.parser, open_element, close_element);
  expat().XML_SetCharacterDataHandler(walk.parser, add_characters);
  expat().XML_SetStartDoctypeDeclHandler(walk.parser, refuse_document_type);
  // In one piece, since expat reads a long token again for each piece that it gets.
  const XML_Status status =
      expat().XML_Parse(walk.parser, document.data(), static_cast<int>(document.size()), XML_TRUE);
  if (walk.failure) std::rethrow_exception(walk.failure);
  if (status != XML_STATUS_OK) throw InputError("its XML is damaged; save the workbook again, as .xlsx or CSV");
}

}  // namespace notchkit
