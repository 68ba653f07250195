#pragma once

#include <mutex>
#include <string>
#include <vector>

namespace notchkit {

/// Collects what warn() is given on this thread and in its parallel loops, for as long as it lives. A result takes its
/// warnings from one. Without any, warn() prints.
class WarningList {
 public:
  /// Sends a thread's warnings to a list for as long as it lives.
  class Use {
   public:
    explicit Use(WarningList* list);
    Use(const Use&) = delete;
    Use& operator=(const Use&) = delete;
    ~Use();

   private:
    WarningList* before_;
  };

  /// Of this thread; or null.
  static WarningList* current();

  /// It keeps each text once.
  void add(const std::string& message);
  std::vector<std::string> take();

 private:
  std::mutex mutex_;
  std::vector<std::string> messages_;
  Use use_{this};
};

}  // namespace notchkit
