#include <notchkit/cli/flags.hpp>

#include <notchkit/base/text.hpp>

namespace notchkit {

std::string with_flags(std::string message) {
  constexpr std::string_view open = "‹";
  constexpr std::string_view close = "›";
  for (std::size_t at = message.find(open); at != std::string::npos; at = message.find(open, at + 1)) {
    const std::size_t start = at + open.size();
    const std::size_t end = message.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", start);
    if (end == std::string::npos || end == start || !std::string_view(message).substr(end).starts_with(close)) continue;
    message.replace(at, end + close.size() - at, "--" + replace_all(message.substr(start, end - start), "_", "-"));
  }
  return message;
}

}  // namespace notchkit
