#pragma once

#include <csignal>
#include <cstddef>
#include <exception>
#include <functional>
#include <string>
#include <string_view>

namespace notchkit {

/// Paths "" and "-" stand for standard input and output.
bool is_standard_stream(const std::string& path);

/// The name of an input in messages.
std::string input_name(const std::string& path);

/// Reads a whole file of at most `limit` bytes. `check_start` sees the first block of a long file, so that the
/// wrong kind of file is refused before it fills the memory.
std::string read_bytes(const std::string& path, std::size_t limit,
                       const std::function<void(std::string_view)>& check_start = {});

/// Reads a file that a person typed or exported; see decode_text.
std::string read_text(const std::string& path);

/// The reader of standard output has gone, as in `probe | head`.
class ClosedPipe : public std::exception {};

/// Output that appears whole or not at all: a temporary file that commit() renames.
class Output {
 public:
  explicit Output(const std::string& path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string target_;
  std::string temporary_;  // empty for standard output, pipes and devices
  int descriptor_ = -1;
  sigset_t signal_mask_{};
};

/// Refuses a path that cannot be written, before any time is spent on its contents.
void check_writable(const std::string& path);

void write_file(const std::string& path, std::string_view bytes);

bool file_holds(const std::string& path, std::string_view bytes);

/// Leaves the file and its date alone if it already holds these bytes.
void write_if_changed(const std::string& path, std::string_view bytes);

}  // namespace notchkit
