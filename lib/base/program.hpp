#pragma once

#include <string>
#include <vector>

namespace notchkit {

struct Run {
  bool has_started = false;
  int status = -1;  // unless it has ended by itself
  std::string output = {};
  std::string errors = {};  // or why it did not start
};

/// Runs a program to its end, with a file of these bytes as its input, and without one variable of the environment.
Run run_program(std::vector<std::string> words, const std::string& input, const std::string& unset = "");

}  // namespace notchkit
