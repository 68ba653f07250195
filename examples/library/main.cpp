// The peak stress of a power-law alloy at a 90° notch, to six digits.

#include <notchkit/antiplane/accuracy.hpp>
#include <notchkit/antiplane/summary.hpp>

#include <iostream>

int main() {
  using namespace notchkit;
  try {
    Field field = plate_field({.shape = "vc", .alpha = 90, .rc = 0.01}, std::nullopt, 2);
    select_models(field, {{"alloy", {"power", {{"mu", 1001e9}, {"tau0", 0.5e9}, {"q", 9.15}}, {}}}});
    const AccuracyResult result = solve_to_accuracy(field, {.tolerance = 1e-6});
    if (!result.shortfall.empty()) throw std::runtime_error(result.shortfall);
    std::cout << summarise(result.field, {0})[0].t23_max / 1e6 << " MPa\n";
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
