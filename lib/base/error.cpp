#include <notchkit/base/error.hpp>

#include <notchkit/base/warnings.hpp>

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <set>
#include <vector>

namespace notchkit {
namespace {

/// What the messages of all threads share.
struct Messages {
  std::recursive_mutex mutex;
  std::string program = "notchkit";
  std::set<std::string> seen;
  std::vector<std::string> waiting;
  bool held = false;
};

Messages& messages() {
  static Messages state;
  return state;
}

}  // namespace

void set_program_name(std::string name) {
  const std::scoped_lock lock(messages().mutex);
  messages().program = std::move(name);
}

void report(const std::string& message) {
  const std::scoped_lock lock(messages().mutex);
  std::string line = messages().program + ": " + message;
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' '; }, ' ');
  std::fputs((line + '\n').c_str(), stderr);
}

void warn(const std::string& message) {
  if (WarningList* list = WarningList::current()) {
    list->add(message);
    return;
  }
  const std::scoped_lock lock(messages().mutex);
  if (!messages().seen.insert(message).second) return;
  messages().waiting.push_back(message);
  if (!messages().held) release_warnings();
}

void hold_warnings() {
  const std::scoped_lock lock(messages().mutex);
  messages().held = true;
}

void release_warnings() {
  const std::scoped_lock lock(messages().mutex);
  messages().held = false;
  for (const std::string& message : std::exchange(messages().waiting, {})) report("warning: " + message);
}

}  // namespace notchkit
