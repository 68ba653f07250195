// The stress concentration factor of a bent shaft's shoulder, to six digits.

#include <notchkit/notchkit.hpp>

#include <iostream>

int main() {
  using namespace notchkit;
  try {
    const Geometry shaft = Geometry::standard({.shape = "shoulder", .rc = 0.001, .diameter = 0.04, .minor = 0.032});
    const Result result = solve(
        shaft, {.analysis = "shaft-bending", .model = {"LIN2"}, .nu = 0.3, .loads = {.moment = 300}, .accuracy = 1e-6});
    for (const std::string& warning : result.warnings()) std::cerr << warning << '\n';
    std::cout << "Kt = " << result.notches().number("Kt") << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
