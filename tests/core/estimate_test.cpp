#include "parts.hpp"

#include <notchkit/base/error.hpp>
#include <notchkit/plane/accuracy.hpp>
#include <notchkit/plane/estimate.hpp>

#include <boost/test/unit_test.hpp>

#include <future>

using namespace notchkit;
using namespace notchkit::testing;

BOOST_AUTO_TEST_SUITE(estimate)

BOOST_AUTO_TEST_CASE(a_value_that_is_no_number_never_passes) {
  for (const Analysis* analysis : all_analyses()) {
    Field low = loaded_part(*analysis, every_material()[0], 4);
    const Setting setting(*analysis, low);
    solve_field(setting, low);
    Field high = with_order(low, 5);
    solve_field(setting, high);
    BOOST_TEST(estimate_error(setting, high, low).by_model[0] < 1);
    for (const int cell : {0, low.mesh().cell_count() / 2, low.mesh().cell_count() - 1}) {
      Field spoilt = low;
      spoilt.solutions[0].values[low.space.nodes(cell).back()] = not_a_number;
      BOOST_TEST(estimate_error(setting, high, spoilt).by_model[0] == infinity);
      spoilt = high;
      spoilt.solutions[0].values[high.space.nodes(cell).back()] = not_a_number;
      BOOST_CHECK_THROW(estimate_error(setting, spoilt, low), ComputeError);
    }
  }
}

BOOST_AUTO_TEST_CASE(two_threads_solve_at_once) {
  const auto solve = [](const char* name) {
    Field field = loaded_part(find_analysis(name), every_material()[1], 2);
    const Axis axis = find_analysis(name).traits().needs_bulk ? Axis::y : Axis::z;
    field.problem.conditions = {{"top", Condition::Kind::traction, "F * (1 + sin(x))", axis},
                                {"bottom", Condition::Kind::displacement, "0"}};
    for (int i = 0; i < 3; ++i) warn(fmt::format("a warning of a test, number {}", i));
    return solve_to_accuracy(find_analysis(name), field, {1e-2}).field.solutions[0].values;
  };
  std::future<Values> first = std::async(std::launch::async, solve, "anti-plane");
  std::future<Values> second = std::async(std::launch::async, solve, "plane-stress");
  const std::array together{first.get(), second.get()};
  BOOST_TEST((together[0] == solve("anti-plane")));
  BOOST_TEST((together[1] == solve("plane-stress")));
}

BOOST_AUTO_TEST_SUITE_END()
