#pragma once

#include <notchkit/cli/arguments.hpp>

#include <functional>

namespace notchkit {

struct Tool {
  std::string name;
  std::string purpose;
  std::vector<Option> options;
  std::vector<std::string> examples;
  std::function<void(const Arguments&)> run;
};

/// Parses the command line and runs the tool. Returns the exit status: 0 if done, 1 if the computation failed, and 2
/// for bad usage or input.
int run_tool(const Tool& tool, int argc, const char* const* argv);

/// A bar on standard error if that is a terminal, and nothing otherwise. It erases itself.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void show(double fraction, const std::string& label);

 private:
  bool shown_ = false;
};

}  // namespace notchkit
