#include <notchkit/base/parallel.hpp>

#include <notchkit/base/warnings.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace notchkit {
namespace {

std::atomic<int> configured_threads = 1;
thread_local int own_threads = 0;
thread_local bool inside_loop = false;

/// Returns a value that differs from `old`. A sleeping core takes longer to wake than most gaps between loops last, so
/// it stays awake for a moment first.
int changed(const std::atomic<int>& value, int old) {
  const auto bedtime = std::chrono::steady_clock::now() + std::chrono::microseconds(500);
  while (value == old && std::chrono::steady_clock::now() < bedtime) std::this_thread::yield();
  value.wait(old);
  return value;
}

/// The threads that help one thread. They outlive a loop, and so do the buffers that they have filled.
class Helpers {
 public:
  Helpers() = default;
  Helpers(const Helpers&) = delete;
  Helpers& operator=(const Helpers&) = delete;
  ~Helpers() {
    for (std::jthread& thread : threads_) thread.request_stop();
    ++round_;
    round_.notify_all();
  }

  /// Runs `work` here and on up to `wanted` helpers. One that comes when it is done here is not waited for.
  void share(int wanted, const std::function<void()>& work) {
    try {
      while (std::cmp_less(threads_.size(), wanted)) threads_.emplace_back(std::bind_front(&Helpers::serve, this));
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): the threads that did start take all tasks
    }
    work_ = &work;
    seats_ = wanted;
    ++round_;
    round_.notify_all();
    work();
    const int came = wanted - std::max(0, seats_.exchange(0));
    for (int done = finished_; done < came;) done = changed(finished_, done);
    finished_ = 0;
  }

 private:
  void serve(const std::stop_token& token) {
    for (int round = round_; !token.stop_requested(); round = changed(round_, round)) {
      if (seats_.fetch_sub(1) <= 0) continue;
      (*work_)();
      ++finished_;
      finished_.notify_one();
    }
  }

  const std::function<void()>* work_ = nullptr;
  std::atomic<int> round_ = 0;
  std::atomic<int> seats_ = 0;  // that are free in this round
  std::atomic<int> finished_ = 0;
  std::vector<std::jthread> threads_;  // last, so that they end first
};

}  // namespace

void set_thread_count(int threads) { configured_threads = std::max(threads, 1); }
int thread_count() { return own_threads > 0 ? own_threads : configured_threads.load(); }

ThreadCount::ThreadCount(int threads) : before_(std::exchange(own_threads, threads)) {}
ThreadCount::~ThreadCount() { own_threads = before_; }

void parallel_for(int tasks, const std::function<void(int)>& task) {
  const int threads = inside_loop ? 1 : std::min(thread_count(), tasks);
  if (threads <= 1) {
    for (int i = 0; i < tasks; ++i) task(i);
    return;
  }
  std::atomic<int> next = 0;
  std::vector<std::exception_ptr> failures(tasks);
  thread_local Helpers helpers;
  helpers.share(threads - 1, [&, warnings = WarningList::current()] {
    const WarningList::Use use(warnings);
    inside_loop = true;
    for (int i = next++; i < tasks; i = next++) {
      try {
        task(i);
      } catch (...) {
        failures[i] = std::current_exception();
      }
    }
    inside_loop = false;
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void parallel_ranges(int items, int grain, const std::function<void(int, int)>& work) {
  parallel_for((items + grain - 1) / grain, [&](int i) { work(i * grain, std::min(items, (i + 1) * grain)); });
}

}  // namespace notchkit
