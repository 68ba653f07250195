#include <notchkit/base/parallel.hpp>

#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <thread>
#include <vector>

using namespace notchkit;

BOOST_AUTO_TEST_SUITE(parallel)

namespace {

/// Many short loops, some with a loop inside, on a changing number of threads.
bool runs_each_task_once() {
  for (int loop = 0; loop < 3000; ++loop) {
    const ThreadCount threads(1 + loop % 5);
    std::vector<int> runs(loop % 23);
    parallel_for(static_cast<int>(runs.size()), [&](int task) { parallel_for(3, [&](int) { ++runs[task]; }); });
    if (!std::ranges::all_of(runs, [](int count) { return count == 3; })) return false;
  }
  return true;
}

}  // namespace

BOOST_AUTO_TEST_CASE(loops_of_several_callers_run_each_task_once) {
  std::atomic<int> successes = 0;
  {
    std::vector<std::jthread> callers(3);
    for (std::jthread& caller : callers) caller = std::jthread([&] { successes += runs_each_task_once() ? 1 : 0; });
  }
  BOOST_TEST(successes.load() == 3);
}

BOOST_AUTO_TEST_CASE(the_helpers_serve_again_after_a_failure_and_a_sleep) {
  const ThreadCount threads(2);
  const auto fail_from_the_third = [](int task) {
    if (task >= 2) throw std::out_of_range(std::to_string(task));
  };
  BOOST_CHECK_EXCEPTION(parallel_for(9, fail_from_the_third), std::out_of_range,
                        [](const std::out_of_range& error) { return error.what() == std::string("2"); });
  std::this_thread::sleep_for(std::chrono::milliseconds(20));
  // Each task waits for the other, so one thread alone would never see both.
  std::atomic<int> begun = 0;
  std::atomic<int> met = 0;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  parallel_for(2, [&](int) {
    ++begun;
    while (begun < 2 && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
    met += begun / 2;
  });
  BOOST_TEST(met.load() == 2);
}

BOOST_AUTO_TEST_SUITE_END()
