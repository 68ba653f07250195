#include <notchkit/base/warnings.hpp>

#include <algorithm>
#include <utility>

namespace notchkit {
namespace {

thread_local WarningList* current_list = nullptr;

}  // namespace

WarningList::Use::Use(WarningList* list) : before_(std::exchange(current_list, list)) {}
WarningList::Use::~Use() { current_list = before_; }

WarningList* WarningList::current() { return current_list; }

void WarningList::add(const std::string& message) {
  const std::scoped_lock lock(mutex_);
  if (std::ranges::find(messages_, message) == messages_.end()) messages_.push_back(message);
}

std::vector<std::string> WarningList::take() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(messages_, {});
}

}  // namespace notchkit
