#include <notchkit/base/files.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <vector>

namespace notchkit {
namespace {

namespace fs = std::filesystem;
constexpr std::size_t block_bytes = std::size_t{1} << 20;
constexpr std::size_t usual_stream_bytes = std::size_t{8} << 20;  // room that costs nothing until it is filled

/// Fewer, larger transfers through a pipe. A refusal is harmless.
void widen_pipe([[maybe_unused]] int descriptor) {
#ifdef F_SETPIPE_SZ
  fcntl(descriptor, F_SETPIPE_SZ, static_cast<int>(block_bytes));
#endif
}

std::string read_stream(std::FILE* file, std::size_t limit, const std::function<void(std::string_view)>& check_start) {
  struct stat status{};
  const std::size_t known_size = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
  if (S_ISFIFO(status.st_mode)) widen_pipe(fileno(file));
  std::string bytes;
  std::vector<char> block(std::size_t{1} << 16);
  while (std::max(known_size, bytes.size()) <= limit) {
    const std::size_t got = std::fread(block.data(), 1, block.size(), file);
    if (std::ferror(file) != 0) throw InputError("cannot read it: {}", std::strerror(errno));
    if (bytes.empty() && got == block.size()) {
      if (check_start) check_start({block.data(), got});
      bytes.reserve(known_size > 0 ? known_size : usual_stream_bytes);
    }
    bytes.append(block.data(), got);
    if (got < block.size()) return bytes;
  }
  throw InputError("it is larger than the limit of {} MiB", limit >> 20);
}

bool is_special_file(const std::string& path) {
  std::error_code ignored;
  return fs::is_other(fs::status(path, ignored));
}

}  // namespace

bool is_standard_stream(const std::string& path) { return path.empty() || path == "-"; }
std::string input_name(const std::string& path) { return is_standard_stream(path) ? "standard input" : path; }

std::string read_bytes(const std::string& path, std::size_t limit,
                       const std::function<void(std::string_view)>& check_start) {
  if (is_standard_stream(path) && isatty(STDIN_FILENO) != 0) {
    throw InputError("no input: name a file or pipe one in (see --help)");
  }
  return at_place(input_name(path), [&] {
    if (is_standard_stream(path)) return read_stream(stdin, limit, check_start);
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
    if (!file) throw InputError("cannot open it: {}", std::strerror(errno));
    return read_stream(file.get(), limit, check_start);
  });
}

std::string read_text(const std::string& path) {
  const std::string bytes = read_bytes(path, limits::text_bytes);
  return at_place(input_name(path), [&] { return decode_text(bytes); });
}

Output::Output(const std::string& path) : target_(path) {
  if (is_standard_stream(path) || path == "/dev/stdout") {
    target_ = "standard output";
    descriptor_ = dup(STDOUT_FILENO);
    widen_pipe(descriptor_);
  } else if (is_special_file(path)) {
    descriptor_ = open(path.c_str(), O_WRONLY);
  } else {
    std::error_code ignored;
    if (fs::is_symlink(path, ignored) && fs::exists(path, ignored)) target_ = fs::canonical(path).string();
    // An interrupt waits until the temporary file is renamed or removed.
    sigset_t interrupts;
    sigemptyset(&interrupts);
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&interrupts, number);
    pthread_sigmask(SIG_BLOCK, &interrupts, &signal_mask_);
    temporary_ = fmt::format("{}.{}.tmp", target_, getpid());
    unlink(temporary_.c_str());
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0666);
    struct stat old{};
    if (descriptor_ < 0) {
      pthread_sigmask(SIG_SETMASK, &signal_mask_, nullptr);
    } else if (stat(target_.c_str(), &old) == 0) {
      fchmod(descriptor_, old.st_mode & 0777);
    }
  }
  if (descriptor_ < 0) fail();
}

Output::~Output() {
  if (descriptor_ >= 0) close(descriptor_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  pthread_sigmask(SIG_SETMASK, &signal_mask_, nullptr);
}

void Output::fail() const {
  if (errno == EPIPE) throw ClosedPipe();
  throw ComputeError("cannot write {}: {}", target_, std::strerror(errno));
}

void Output::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(written);
  }
}

void Output::commit() {
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
}

void check_writable(const std::string& path) {
  if (is_standard_stream(path) || path == "/dev/stdout" || is_special_file(path)) return;
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw InputError("cannot write {}: it is a folder", path);
  const fs::path folder = fs::absolute(path).parent_path() / "";
  if (access(folder.c_str(), W_OK) != 0) throw InputError("cannot write {}: {}", path, std::strerror(errno));
}

void write_file(const std::string& path, std::string_view bytes) {
  Output output(path);
  output.write(bytes);
  output.commit();
}

bool file_holds(const std::string& path, std::string_view bytes) {
  std::error_code missing;
  return fs::file_size(path, missing) == bytes.size() && read_bytes(path, bytes.size()) == bytes;
}

void write_if_changed(const std::string& path, std::string_view bytes) {
  if (!file_holds(path, bytes)) write_file(path, bytes);
}

}  // namespace notchkit
