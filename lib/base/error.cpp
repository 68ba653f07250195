#include <notchkit/base/error.hpp>

#include <algorithm>
#include <cstdio>
#include <set>

namespace notchkit {
namespace {

std::string& program_name() {
  static std::string name = "notchkit";
  return name;
}

}  // namespace

void set_program_name(std::string name) { program_name() = std::move(name); }

void report(const std::string& message) {
  std::string line = program_name() + ": " + message;
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' '; }, ' ');
  std::fputs((line + '\n').c_str(), stderr);
}

void warn(const std::string& message) {
  static std::set<std::string> written;
  if (written.insert(message).second) report("warning: " + message);
}

}  // namespace notchkit
