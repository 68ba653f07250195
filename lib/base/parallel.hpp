#pragma once

#include <functional>

namespace notchkit {

/// Sets how many threads the loops below use. The default is one.
void set_thread_count(int threads);
int thread_count();

/// Overrides that on this thread, for as long as it lives.
class ThreadCount {
 public:
  explicit ThreadCount(int threads);
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount& operator=(const ThreadCount&) = delete;
  ~ThreadCount();

 private:
  int before_;
};

/// Calls task(0) … task(tasks − 1) in any order. If several throw, the lowest task's exception is passed on.
void parallel_for(int tasks, const std::function<void(int)>& task);

/// Calls work(first, last) on ranges of `grain` items. The ranges do not depend on the thread count, so sums
/// over them give the same bits with any number of threads.
void parallel_ranges(int items, int grain, const std::function<void(int, int)>& work);

}  // namespace notchkit
