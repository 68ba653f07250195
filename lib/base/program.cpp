#include <notchkit/base/program.hpp>

#include <notchkit/base/error.hpp>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <memory>

namespace notchkit {
namespace {

/// A file without a name. Unlike a pipe, it never makes either side wait.
class Scratch {
 public:
  explicit Scratch(const std::string& text = "") : file_(std::tmpfile(), std::fclose) {
    if (!file_ || std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size() ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0)
      throw ComputeError("cannot write a temporary file: {}", std::strerror(errno));
  }
  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }
  [[nodiscard]] std::string contents() const {
    std::string bytes(std::max<off_t>(lseek(descriptor(), 0, SEEK_END), 0), '\0');
    if (pread(descriptor(), bytes.data(), bytes.size(), 0) != std::ssize(bytes))
      throw ComputeError("cannot read a temporary file: {}", std::strerror(errno));
    return bytes;
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace

Run run_program(std::vector<std::string> words, const std::string& input, const std::string& unset) {
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  std::vector<char*> variables;
  for (char* const* entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with(unset + '=')) variables.push_back(*entry);
  }
  variables.push_back(nullptr);
  const std::array streams{Scratch(input), Scratch(), Scratch()};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; ++i) posix_spawn_file_actions_adddup2(&actions, streams.at(i).descriptor(), i);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), variables.data());
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) return {.errors = std::strerror(failure)};
  int status = 0;
  const bool has_ended = waitpid(child, &status, 0) == child && WIFEXITED(status);
  return {true, has_ended ? WEXITSTATUS(status) : -1, streams[1].contents(), streams[2].contents()};
}

}  // namespace notchkit
