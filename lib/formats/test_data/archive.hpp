#pragma once

#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace notchkit {

/// A zip archive in memory, which must outlive it.
class Archive {
 public:
  /// `limit` bounds the unpacked bytes of all the parts that are read.
  Archive(std::string_view bytes, std::size_t limit);

  [[nodiscard]] bool has(const std::string& part) const;
  [[nodiscard]] std::string read(const std::string& part);

 private:
  std::unique_ptr<zip, void (*)(zip*)> handle_;
  std::size_t limit_;
  std::size_t unpacked_ = 0;
};

}  // namespace notchkit
