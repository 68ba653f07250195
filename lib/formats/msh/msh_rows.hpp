#pragma once

#include <notchkit/formats/msh/text_rows.hpp>

#include <cstdint>
#include <cstring>

/// The two encodings of MSH 4.1 behind one interface. A count or tag is eight bytes long in a binary file.
namespace notchkit {

struct MshTextRows : TextRows {
  static constexpr std::string_view format = "4.1 0 8\n";
  static constexpr std::string_view end_of_data{};

  void add_size(int value) { add(value); }
};

class MshBinaryRows {
 public:
  static constexpr std::string_view format = "4.1 1 8\n";
  static constexpr std::string_view end_of_data = "\n";

  void add(double value) { append(value); }
  void add(int value) { append<std::int32_t>(value); }
  void add_size(int value) { append<std::uint64_t>(value); }
  void end_row() {}
  void flush(Output& output) { output.write({bytes_.data(), std::exchange(end_, 0)}); }

 private:
  template <class T>
  void append(T value) {
    if (end_ + sizeof value > bytes_.size()) bytes_.resize(2 * bytes_.size() + 4096);
    std::memcpy(&bytes_[end_], &value, sizeof value);
    end_ += sizeof value;
  }

  std::string bytes_;
  std::size_t end_ = 0;
};

}  // namespace notchkit
