#include <notchkit/formats/test_data/archive.hpp>

#include <notchkit/base/shared_library.hpp>
#include <notchkit/base/text.hpp>

#include <zip.h>

namespace notchkit {
namespace {

struct Libzip {
  SharedLibrary library{NOTCHKIT_LIBZIP, "reading a workbook", ", or save the sheet as CSV"};
  NOTCHKIT_IMPORT(zip_source_buffer_create);
  NOTCHKIT_IMPORT(zip_source_free);
  NOTCHKIT_IMPORT(zip_open_from_source);
  NOTCHKIT_IMPORT(zip_discard);
  NOTCHKIT_IMPORT(zip_name_locate);
  NOTCHKIT_IMPORT(zip_stat);
  NOTCHKIT_IMPORT(zip_fopen);
  NOTCHKIT_IMPORT(zip_fread);
  NOTCHKIT_IMPORT(zip_fclose);
};

const Libzip& libzip() {
  static const Libzip functions;
  return functions;
}

}  // namespace

Archive::Archive(std::string_view bytes, std::size_t limit) : handle_(nullptr, libzip().zip_discard), limit_(limit) {
  zip_source_t* source = libzip().zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  handle_.reset(libzip().zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (handle_) return;  // it owns the source
  libzip().zip_source_free(source);
  throw InputError("the workbook is damaged or cut short; save it again, as .xlsx or CSV");
}

bool Archive::has(const std::string& part) const {
  return libzip().zip_name_locate(handle_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::string Archive::read(const std::string& part) {
  const auto damaged = [&] {
    return InputError("the workbook's part '{}' is missing, damaged or locked; save it again, as .xlsx or CSV",
                      excerpt(part));
  };
  zip_stat_t stated{};
  if (libzip().zip_stat(handle_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) != 0) throw damaged();
  if (stated.size > limit_ - unpacked_)
    throw InputError("the workbook unpacks to more than {} MiB; save the sheet as CSV", limit_ >> 20);
  unpacked_ += stated.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      libzip().zip_fopen(handle_.get(), part.c_str(), ZIP_FL_NOCASE), libzip().zip_fclose);
  if (!file) throw damaged();
  std::string bytes(stated.size, '\0');
  char beyond = 0;  // reading to the end checks the sum, and that the stated size is true
  if (libzip().zip_fread(file.get(), bytes.data(), bytes.size()) != std::ssize(bytes) ||
      libzip().zip_fread(file.get(), &beyond, 1) != 0)
    throw damaged();
  return bytes;
}

}  // namespace notchkit
