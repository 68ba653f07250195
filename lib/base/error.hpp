#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace notchkit {

/// Bad usage or input: exit status 2.
class InputError : public std::runtime_error {
 public:
  template <class... Args>
  explicit InputError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// Valid input, but no result: exit status 1.
class ComputeError : public std::runtime_error {
 public:
  template <class... Args>
  explicit ComputeError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// Runs `action`, and puts `place` in front of any InputError that it throws.
template <class Action>
auto at_place(const std::string& place, Action&& action) {
  try {
    return std::forward<Action>(action)();
  } catch (const InputError& error) {
    throw InputError("{}: {}", place, error.what());
  }
}

/// The name that starts every message.
void set_program_name(std::string name);

/// Writes one line to standard error.
void report(const std::string& message);

/// Writes one warning to standard error, unless the same one was written before.
void warn(const std::string& message);

/// Holds warnings back until release_warnings(), so that a run that fails shows its error alone.
void hold_warnings();
void release_warnings();

}  // namespace notchkit
