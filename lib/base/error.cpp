#include <notchkit/base/error.hpp>

#include <algorithm>
#include <cstdio>
#include <set>
#include <vector>

namespace notchkit {
namespace {

std::string& program_name() {
  static std::string name = "notchkit";
  return name;
}

struct Warnings {
  std::set<std::string> seen;
  std::vector<std::string> waiting;
  bool held = false;
};

Warnings& warnings() {
  static Warnings state;
  return state;
}

}  // namespace

void set_program_name(std::string name) { program_name() = std::move(name); }

void report(const std::string& message) {
  std::string line = program_name() + ": " + message;
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' '; }, ' ');
  std::fputs((line + '\n').c_str(), stderr);
}

void warn(const std::string& message) {
  if (!warnings().seen.insert(message).second) return;
  warnings().waiting.push_back(message);
  if (!warnings().held) release_warnings();
}

void hold_warnings() { warnings().held = true; }

void release_warnings() {
  warnings().held = false;
  for (const std::string& message : std::exchange(warnings().waiting, {})) report("warning: " + message);
}

}  // namespace notchkit
