// Usage: in_process sheared|pulled REPEATS
// Meshes, solves to 1e-6 and finds the peaks through the library. Each repeat prints a line of JSON, as the peers do.

#include <notchkit/notchkit.hpp>

#include <chrono>
#include <print>
#include <span>

using namespace notchkit;

namespace {

Table sheared() {
  const Job job{.model = {"LIN2,NLB1,NLB2,NLB3,NLS1,NLS2,NLS3"}, .accuracy = 1e-6};
  return solve(Geometry::standard({.alpha = 100, .rc = 0.001}), job).summary({.columns = {"model", "T23_max"}});
}

Table pulled() {
  const Job job{.analysis = "plane-strain", .modulus = 208e9, .nu = 0.3, .loads = {.load = 20e6}, .accuracy = 1e-6};
  return solve(Geometry::standard({.alpha = 90, .rc = 0.01}), job).summary({.columns = {"model", "Kt_gross"}});
}

}  // namespace

int main(int argc, char** argv) try {
  const std::span words(argv, argc);
  if (words.size() != 3) throw std::invalid_argument("give sheared or pulled, and the number of repeats");
  const bool is_sheared = std::string_view(words[1]) == "sheared";
  for (int left = std::stoi(words[2]); left > 0; --left) {
    const auto started = std::chrono::steady_clock::now();
    const Table table = is_sheared ? sheared() : pulled();
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;
    std::print(R"({{"seconds": {}, "stresses": {{)", seconds.count());
    for (int row = 0; row < table.rows(); ++row) {
      std::print(R"({}"{}": {})", row > 0 ? ", " : "", is_sheared ? table.text("model", row) : "elastic",
                 table.number(is_sheared ? "T23_max" : "Kt_gross", row));
    }
    std::println("}}}}");
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
